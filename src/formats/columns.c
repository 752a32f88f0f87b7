#include "formats/columns.h"

#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/column_names.h"
#include "formats/text.h"

typedef struct {
  int count;
  int columns[MAX_COLUMNS];
} Candidates;

static void add(Candidates *candidates, int column) {
  candidates->columns[candidates->count++] = column;
}

Label column_label(const Sheet *sheet, int column) {
  const char *unit = row_cell(&sheet->units, column);
  if (text_is_digit(*unit)) unit = "";
  Label label;
  snprintf(label.text, sizeof label.text, "%.120s%s%.120s%s",
           text_excerpt(row_cell(&sheet->names, column)).text, *unit ? " (" : "",
           text_excerpt(unit).text, *unit ? ")" : "");
  return label;
}

typedef struct {
  char text[512];
} Listing;

/* 2 "Q", 3 "level" */
static Listing list(const Sheet *sheet, const Candidates *candidates) {
  Listing out = {""};
  for (int k = 0; k < candidates->count; k++) {
    char *end = strchr(out.text, '\0');
    if (end - out.text > (int)sizeof out.text - 160) {
      stpcpy(end, ", ...");
      break;
    }
    const char *name = row_cell(&sheet->names, candidates->columns[k]);
    snprintf(end, 150, "%s%d%s%s%s", k ? ", " : "", candidates->columns[k] + 1, *name ? " \"" : "",
             text_excerpt(name).text, *name ? "\"" : "");
  }
  return out;
}

static int heading_line(const Sheet *sheet) {
  return sheet->names.count ? sheet->names_line : sheet->first.number;
}

/* The whole heading, or failing that the part before its unit, or failing that a number. */
static shoal_status find_given(const Sheet *sheet, const SeriesOptions *options, const char *key,
                               const char *given, int *column, shoal_error *error) {
  const int width =
      sheet->names.count > sheet->shape.width ? sheet->names.count : sheet->shape.width;
  Candidates whole = {0}, partial = {0}, all = {0};
  for (int k = 0; k < width; k++) {
    const char *name = row_cell(&sheet->names, k);
    add(&all, k);
    if (!text_starts_with(name, given)) continue;
    const char *rest = name + strlen(given);
    if (strchr("([", rest[strspn(rest, " ")])) add(*rest ? &partial : &whole, k);
  }
  Candidates *found = whole.count ? &whole : &partial;
  double number;
  if (number_parse(given, &number) && number >= 1 && number <= width && number == (int)number &&
      (found->count == 0 || found->columns[0] != number - 1) && found->count < MAX_COLUMNS)
    add(found, (int)number - 1);
  if (found->count != 1)
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: %s%s is \"%s\", which %s %s%s", sheet->path,
                heading_line(sheet), options->keys, key, text_excerpt(given).text,
                found->count ? "fits the columns" : "is no column; give one of",
                list(sheet, found->count ? found : &all).text,
                found->count ? "; give one in another way, or rename it" : "");
  *column = found->columns[0];
  return SHOAL_OK;
}

/* The columns of numbers but `taken`. Row numbers and flags count only if `least` needs them. */
static Candidates numeric_columns(const Sheet *sheet, int taken, int least) {
  Candidates all = {0}, unlabelled = {0};
  for (int k = 0; k < sheet->shape.width; k++) {
    const char *name = row_cell(&sheet->names, k);
    const bool is_sparse = sheet->shape.has_numbers[k] && *name && !name_is_remark(name);
    if (k == taken || (sheet->shape.kinds[k] != CELL_NUMBER && !is_sparse)) continue;
    add(&all, k);
    if (!sheet->names.count || (!*name && k > 0) || !name_is_label(name)) add(&unlabelled, k);
  }
  return unlabelled.count >= least || all.count > least ? unlabelled : all;
}

/* Dates with a clock if there are any; failing that dates; failing that clocks. */
static Candidates stamp_columns(const Shape *shape) {
  Candidates found = {0};
  for (int pass = 0; pass < 3 && found.count == 0; pass++)
    for (int k = 0; k < shape->width; k++)
      if (shape->kinds[k] == (pass < 2 ? CELL_DATE : CELL_CLOCK) && (pass || shape->has_clock[k]))
        add(&found, k);
  return found;
}

/* Whether the first rows count up by one in this column. */
static bool counts_rows(Sheet *sheet, int column) {
  double before = 0, number;
  int seen = 0;
  for (Line line = sheet->first; *line.text && seen < 5; line = line_after(line)) {
    row_split(&sheet->row, line.text, sheet->shape.separator);
    if (!number_parse(row_cell(&sheet->row, column), &number)) continue;
    if (seen++ && number != before + 1) return false;
    before = number;
  }
  return true;
}

static bool title_puts_time_last(Sheet *sheet) {
  if (!sheet->title.number) return false;
  row_split(&sheet->row, sheet->title.text, BY_BLANKS);
  return sheet->row.count > 1 && !name_mentions_time(sheet->row.cells[0]) &&
         name_mentions_time(sheet->row.cells[sheet->row.count - 1]);
}

/* The time is first, unless the heading leaves no doubt that it is second. */
static void order_pair(Sheet *sheet, int left, int right, Columns *columns) {
  const Label first = column_label(sheet, left), second = column_label(sheet, right);
  columns->time = left;
  if (name_mentions_time(first.text) && !name_is_time(second.text)) return;
  if (name_is_time(first.text)) return;
  const bool is_hinted =
      name_mentions_time(second.text) || name_mentions_time(row_cell(&sheet->units, right));
  if ((name_is_time(second.text) && !sheet->names_are_comment) ||
      (is_hinted && name_is_value(first.text))) {
    columns->time = right;
  } else {
    columns->may_be_swapped = is_hinted || title_puts_time_last(sheet) ||
                              (name_is_value(first.text) && !name_is_value(second.text));
  }
}

static shoal_status find_time(Sheet *sheet, const SeriesOptions *options, Columns *columns,
                              shoal_error *error) {
  const Shape *shape = &sheet->shape;
  Candidates found = stamp_columns(shape);
  const Candidates numbers = numeric_columns(sheet, -1, found.count ? 1 : 2);
  /* After a time and a value, a date is a remark. */
  if (found.count && numbers.count == 2 && numbers.columns[1] < found.columns[0] &&
      sheet->names.count &&
      (name_mentions_time(sheet->names.cells[numbers.columns[0]]) ||
       name_mentions_time(sheet->names.cells[numbers.columns[1]])))
    found.count = 0;
  if (found.count == 0 && numbers.count == 2 && columns->value < 0) {
    order_pair(sheet, numbers.columns[0], numbers.columns[1], columns);
    return SHOAL_OK;
  }
  const bool is_numeric = found.count == 0;
  for (int k = 0; is_numeric && k < shape->width; k++)
    if (shape->kinds[k] == CELL_NUMBER && k != columns->value &&
        name_mentions_time(column_label(sheet, k).text))
      add(&found, k);
  const Candidates others = numeric_columns(sheet, columns->value, 1);
  const bool is_pair = numeric_columns(sheet, columns->value, MAX_COLUMNS).count <= 1 &&
                       shape->last - shape->first == 1;
  if (found.count == 0 && columns->value != shape->first &&
      (is_pair || ((!sheet->names.count || !*sheet->names.cells[shape->first]) &&
                   !counts_rows(sheet, shape->first))))
    add(&found, shape->first);
  if (found.count == 0 && is_pair && others.count == 1) found = others;
  if (found.count != 1)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: the time may be in any of the columns %s; choose one with %stime_column",
                sheet->path, heading_line(sheet), list(sheet, found.count ? &found : &others).text,
                options->keys);
  columns->time = found.columns[0];
  return SHOAL_OK;
}

static shoal_status find_value(const Sheet *sheet, const SeriesOptions *options, Columns *columns,
                               shoal_error *error) {
  const bool is_dated = sheet->shape.kinds[columns->time] != CELL_NUMBER;
  const Candidates found = numeric_columns(sheet, columns->time, 1);
  if (found.count == 0 ||
      (is_dated && found.columns[0] < columns->time && found.count == 1 && sheet->names.count &&
       name_is_label(row_cell(&sheet->names, found.columns[0]))))
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: no column holds values; give plain numbers such as 1.5, or choose a "
                "column with %scolumn",
                sheet->path, sheet->first.number, options->keys);
  if (found.count > 1)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: the rows have %d columns, and the value may be in any of %s; choose one "
                "with %scolumn%s",
                sheet->path, heading_line(sheet), sheet->shape.width, list(sheet, &found).text,
                options->keys,
                sheet->shape.separator == ',' && !sheet->names.count
                    ? ", or write decimals with a point"
                    : "");
  columns->value = found.columns[0];
  return SHOAL_OK;
}

static shoal_status find_clock_and_zone(const Sheet *sheet, const SeriesOptions *options,
                                        Columns *columns, shoal_error *error) {
  const Shape *shape = &sheet->shape;
  if (shape->kinds[columns->time] == CELL_CLOCK && columns->time > 0 &&
      shape->kinds[columns->time - 1] == CELL_DATE)
    columns->time--;
  if (shape->kinds[columns->time] != CELL_DATE) return SHOAL_OK;
  const int next = columns->time + 1;
  const bool needs_clock = !shape->has_clock[columns->time];
  for (int k = shape->width - 1; k >= 0; k--) {
    if (shape->kinds[k] == CELL_CLOCK && (k == next || (columns->clock < 0 && needs_clock)))
      columns->clock = k;
    if (name_is_zone(row_cell(&sheet->names, k))) columns->zone = k;
  }
  if (!needs_clock || columns->clock >= 0 || options->time_column ||
      !name_is_time(row_cell(&sheet->names, next)))
    return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s:%d: column %d is headed as a time, but holds none such as 06:30; write them so, "
              "or take one column alone with %stime_column",
              sheet->path, heading_line(sheet), next + 1, options->keys);
}

static shoal_status refuse_time_as_value(const Sheet *sheet, const SeriesOptions *options,
                                         int column, shoal_error *error) {
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s:%d: column %d is the time; give the column of the values as %scolumn",
              sheet->path, heading_line(sheet), column + 1, options->keys);
}

shoal_status columns_choose(Sheet *sheet, const SeriesOptions *options, Columns *columns,
                            shoal_error *error) {
  *columns = (Columns){.time = -1, .value = -1, .clock = -1, .zone = -1};
  if (sheet->count_line && !options->time_column)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: a count and a unit start a series of LISFLOOD-FP, which puts the value "
                "before the time; say so with %stime_column: 2",
                sheet->path, sheet->count_line, options->keys);
  if (options->column)
    TRY(find_given(sheet, options, "column", options->column, &columns->value, error));
  if (!options->time_column && name_is_time(row_cell(&sheet->names, columns->value)))
    return refuse_time_as_value(sheet, options, columns->value, error);
  TRY(options->time_column
          ? find_given(sheet, options, "time_column", options->time_column, &columns->time, error)
          : find_time(sheet, options, columns, error));
  TRY(find_clock_and_zone(sheet, options, columns, error));
  if (columns->value < 0) TRY(find_value(sheet, options, columns, error));
  if (columns->value != columns->time) return SHOAL_OK;
  return refuse_time_as_value(sheet, options, columns->value, error);
}
