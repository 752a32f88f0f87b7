#include "formats/heading.h"

#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/column_names.h"
#include "formats/text.h"

static Excerpt line_excerpt(Line line) {
  char start[sizeof(Excerpt) + 8];
  snprintf(start, sizeof start, "%.*s", (int)strcspn(line.text, "\n"), line.text);
  return text_excerpt(start);
}

static const Row *split(Sheet *sheet, Line line) {
  row_split(&sheet->row, line.text, sheet->shape.separator);
  return &sheet->row;
}

/* Step up to the next line that is neither empty nor a comment. */
static bool step_up(Sheet *sheet, Line *line) {
  while (line->number > 1) {
    *line = line_before(*line, sheet->text);
    if (split(sheet, *line)->count > 0) return true;
  }
  return false;
}

typedef struct {
  bool leads; /* whether the first column of data is among the matches */
  int matches, gaps, others;
  const char *misfit; /* the first cell that does not match */
} Likeness;

/* How a row compares with the columns of numbers and dates. */
static Likeness compare(const Shape *shape, const Row *row) {
  Likeness found = {0};
  for (int column = shape->first; column <= shape->last; column++) {
    if (!kind_is_datum(shape->kinds[column])) continue;
    const CellKind kind = cell_kind(row_cell(row, column));
    if (kind != shape->kinds[column] && !found.misfit) found.misfit = row_cell(row, column);
    if (column == shape->first) found.leads = kind == shape->kinds[column];
    ++*(kind == shape->kinds[column] ? &found.matches
        : kind == CELL_GAP           ? &found.gaps
                                     : &found.others);
  }
  return found;
}

static shoal_status refuse_rowless(Sheet *sheet, shoal_error *error) {
  for (Line line = {sheet->text, 1}; *line.text; line = line_after(line))
    if (cell_resembles_number(row_cell(split(sheet, line), 0)))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s:%d: \"%s\" is not a time and a value, and no row is; write rows such as "
                  "\"600, 1.5\" or \"2020-02-14 00:10, 1.5\"",
                  sheet->path, line.number, line_excerpt(line).text);
  return FAIL(error, SHOAL_BAD_INPUT, "%s: no row holds a time and a value, as in \"0, 1.5\"",
              sheet->path);
}

/* The first whole row, or the rows just above it that have a time and a gap. */
static bool find_first_row(Sheet *sheet) {
  if (sheet->shape.first == sheet->shape.last) return false;
  Line line = {sheet->text, 1};
  for (; *line.text; line = line_after(line)) {
    const Likeness found = compare(&sheet->shape, split(sheet, line));
    if (found.leads && found.matches >= 2) break;
  }
  if (!*line.text) return false;
  for (sheet->first = line; step_up(sheet, &line); sheet->first = line) {
    const Likeness found = compare(&sheet->shape, &sheet->row);
    if (!found.leads || found.others > 0) break;
  }
  return true;
}

static bool has_name(const Row *row, bool (*is_such)(const char *)) {
  for (int column = 0; column < row->count; column++)
    if (is_such(row->cells[column])) return true;
  return false;
}

static bool is_units_row(const Row *row) {
  for (int column = 0; column < row->count; column++)
    if ((name_is_time(row->cells[column]) || name_is_value(row->cells[column])) &&
        !name_is_unit(row->cells[column]))
      return false;
  return has_name(row, name_is_unit);
}

/* The columns at the left that a heading may pass over: empty ones, or the quoted row numbers of
 * R's write.table. */
static int count_margin(Sheet *sheet) {
  if (text_starts_with(sheet->first.text, "\"1\"") && sheet->shape.width > 2) return 1;
  const Row *row = split(sheet, sheet->first);
  int margin = 0;
  while (margin < sheet->shape.first && !*row_cell(row, margin)) margin++;
  return margin;
}

/* Move a row that leaves out the margin over its columns, and say whether it was one. */
static bool shift(Row *row, int margin, int width) {
  if (row->count == 0 || !*row->cells[0] || row->count + margin > width) return false;
  memmove(row->cells + margin, row->cells, (size_t)row->count * sizeof *row->cells);
  for (int column = 0; column < margin; column++) row->cells[column] = "";
  row->count += margin;
  return true;
}

/* Split `text` so that each column of data gets a name. Where blanks part the names, further
 * words would show it to be a title. Only the nearest line may have a separator of its own. */
static bool fit(Sheet *sheet, const char *text, bool is_nearest) {
  const Shape *shape = &sheet->shape;
  Row *names = &sheet->names;
  const bool is_blank = shape->separator == BY_BLANKS;
  const int margin = count_margin(sheet);
  const char separators[] = {(char)(is_blank ? BY_WIDE_BLANKS : shape->separator), BY_WIDE_BLANKS,
                             BY_BLANKS, ',', ';'};
  for (int k = 0; k < (is_nearest ? COUNT_OF(separators) : is_blank ? 3 : 1); k++) {
    row_split(names, text, separators[k]);
    const bool is_own = k == 0 && !is_blank;
    if (!shift(names, margin, shape->width) && margin > 0 && !is_own && !is_blank) continue;
    if (names->count > shape->last && (names->count <= shape->width || is_own)) return true;
  }
  names->count = 0;
  return false;
}

static void find_names_in_comment(Sheet *sheet) {
  for (Line line = sheet->first; line.number > 1;) {
    line = line_before(line, sheet->text);
    const char *text = line.text + strspn(line.text, " \t");
    if (*text == '\n') continue;
    if (*text != '#') return;
    text += strspn(text, "# ");
    if (fit(sheet, text, true) && has_name(&sheet->names, name_mentions_time)) {
      sheet->names_line = line.number;
      sheet->names_are_comment = true;
    } else {
      sheet->names.count = 0;
      if (!sheet->title.number) sheet->title = (Line){text, line.number};
    }
    return;
  }
}

/* Of the last few lines, the nearest that names a time; failing that, the nearest. */
static void find_names(Sheet *sheet) {
  enum { DEPTH = 4 };
  Line line = sheet->first, names = {0}, units = {0};
  for (int k = 0; k < DEPTH && step_up(sheet, &line); k++) {
    if (k == 0) sheet->title = line;
    if (!units.number && !names.number && is_units_row(&sheet->row)) {
      units = line;
    } else if (fit(sheet, line.text, k == (units.number > 0))) {
      const bool is_heading = has_name(&sheet->names, name_mentions_time);
      if (is_heading && !units.number) units = names;
      if (is_heading || k == (units.number > 0)) names = line;
      if (is_heading) break;
    }
  }
  if (!names.number) {
    names = units;
    units.number = 0;
  }
  sheet->names.count = sheet->units.count = 0;
  if (units.number) row_split(&sheet->units, units.text, sheet->shape.separator);
  shift(&sheet->units, count_margin(sheet), sheet->shape.width);
  if (names.number && fit(sheet, names.text, true)) {
    sheet->names_line = names.number;
    sheet->title.number = 0;
  } else {
    find_names_in_comment(sheet);
  }
}

/* pandas names the columns 0, 1, ... where nobody else has. */
static bool is_numbered_heading(const Row *row) {
  for (int column = 1; column < row->count; column++)
    if (strcmp(row->cells[column], number_text(column - 1).text) != 0) return false;
  return !*row->cells[0];
}

static bool is_damaged(const Shape *shape, const Row *row) {
  const Likeness found = compare(shape, row);
  const char *lead = row_cell(row, shape->first);
  if (found.matches == 0 && found.others == 0 && *lead && *lead != '-') return true;
  if (found.matches > 0 && row->count <= shape->width) return true;
  if (found.matches > 0 && shape->separator != BY_BLANKS && found.leads) return true;
  /* A date or a lone word of digits may be a title; two cells of digits are not. */
  if (!cell_resembles_number(lead) || cell_kind(lead) == CELL_DATE || name_is_unit(lead))
    return false;
  return row->count == 1 || cell_resembles_number(row_cell(row, shape->first + 1));
}

static shoal_status check_count(Sheet *sheet, Line line, const char *count, shoal_error *error) {
  double stated = 0;
  number_parse(count, &stated);
  int rows = 0;
  for (Line at = sheet->first; *at.text; at = line_after(at)) rows += split(sheet, at)->count > 0;
  if (rows == stated) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s:%d: \"%s\" gives a number of rows, but %d follow; mend the one that is wrong",
              sheet->path, line.number, line_excerpt(line).text, rows);
}

/* Look at each line between the heading and the data, or with no heading at the last. */
static shoal_status check_above(Sheet *sheet, shoal_error *error) {
  const bool is_headed = has_name(&sheet->names, name_mentions_time);
  const Row *row = &sheet->row;
  for (Line line = sheet->first; step_up(sheet, &line);) {
    const bool is_pair = row->count == 2;
    if (is_pair && cell_kind(row->cells[0]) == CELL_NUMBER && sheet->shape.separator != ',' &&
        name_is_time(row->cells[1]) && name_is_unit(row->cells[1])) {
      sheet->count_line = line.number;
      return check_count(sheet, line, row->cells[0], error);
    }
    if (is_pair && name_is_count(row->cells[0]) && cell_kind(row->cells[1]) == CELL_NUMBER)
      return check_count(sheet, line, row->cells[1], error);
    const Likeness found = compare(&sheet->shape, row);
    if (is_headed && line.number <= sheet->names_line && !found.leads && !sheet->names_are_comment)
      break;
    if (is_damaged(&sheet->shape, row) && !(line.number == 1 && is_numbered_heading(row)))
      return FAIL(
          error, SHOAL_BAD_INPUT,
          "%s:%d: \"%s\" is no heading, and no row like that on line %d because of \"%s\"; mend "
          "it, or put # before it if it is a title",
          sheet->path, line.number, line_excerpt(line).text, sheet->first.number,
          text_excerpt(found.misfit ? found.misfit : "").text);
    if (!is_headed || line.number <= sheet->names_line) break;
  }
  return SHOAL_OK;
}

shoal_status sheet_survey(Sheet *sheet, shoal_error *error) {
  shape_survey(&sheet->shape, sheet->text, &sheet->row);
  if (!find_first_row(sheet)) return refuse_rowless(sheet, error);
  find_names(sheet);
  return check_above(sheet, error);
}
