#include "formats/series.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/series_time.h"

typedef struct {
  Sheet sheet;
  const SeriesOptions *options;
  Columns columns;
  Timeline timeline;
  Notation notation;
  TimeSeries *series;
  int *lines; /* of each sample */
  bool falls; /* whether the newest row is first */
  char previous[sizeof(Excerpt)];
} Reading;

/* A comma or a blank within a number would cut it in two, and leave a plausible half. */
static shoal_status check_width(const Reading *reading, const Row *row, Line line,
                                shoal_error *error) {
  const Sheet *sheet = &reading->sheet;
  const int value = reading->columns.value;
  if (row->is_cut)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: the row is over the limit of %d columns or %d bytes", sheet->path,
                line.number, MAX_COLUMNS, MAX_ROW_BYTES);
  if (sheet->shape.separator == BY_BLANKS && row->count > value && row->count <= sheet->shape.last)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: the row lacks a column, and blanks do not show which; write NaN for a gap",
                sheet->path, line.number);
  const bool may_be_cut = (sheet->shape.separator == ',' || sheet->shape.separator == BY_BLANKS) &&
                          !strchr(row_cell(row, value), '.');
  for (int k = 0; k < row->count; k++) {
    if (sheet->shape.kinds[k] == CELL_NUMBER || k == value || k == reading->columns.time) continue;
    const char *name = row_cell(&sheet->names, k);
    const bool is_unexpected =
        *name
            ? k == value + 1 && may_be_cut && (name_is_remark(name) || !sheet->shape.has_numbers[k])
            : k <= sheet->shape.last + 1 || sheet->shape.separator != BY_BLANKS;
    if (is_unexpected && cell_kind(row->cells[k]) == CELL_NUMBER)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s:%d: the row has %d columns, with the stray number \"%s\"; write decimals "
                  "with a point and no thousands separator",
                  sheet->path, line.number, row->count, text_excerpt(row->cells[k]).text);
  }
  return SHOAL_OK;
}

static void skip(TimeSeries *series, int line) {
  if (series->skipped.count++ == 0 || line < series->skipped.line) series->skipped.line = line;
}

static shoal_status refuse_value(const Reading *reading, const Row *row, Line line,
                                 shoal_error *error) {
  const char *cell = row_cell(row, reading->columns.value), *path = reading->sheet.path;
  if (cell_kind(cell) != CELL_GAP)
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: the value \"%s\" is not a plain number such as 1.5",
                path, line.number, text_excerpt(cell).text);
  char fault[64];
  if (*cell) {
    snprintf(fault, sizeof fault, "\"%.20s\" for a value", cell);
  } else {
    snprintf(fault, sizeof fault, "%d column%s and no value", row->count,
             row->count == 1 ? "" : "s");
  }
  return FAIL(
      error, SHOAL_BAD_INPUT,
      "%s:%d: the row has %s; give a number, or %sgaps: skip to interpolate across such rows", path,
      line.number, fault, reading->options->keys);
}

/* Dates may also fall from the first row to the last. */
static shoal_status check_order(Reading *reading, Line line, double time, shoal_error *error) {
  const TimeSeries *series = reading->series;
  if (series->count == 0) return SHOAL_OK;
  const double before = series->samples[series->count - 1].time;
  const bool is_dated = reading->timeline.kind == CELL_DATE;
  if (series->count == 1) reading->falls = is_dated && time < before;
  if (reading->falls ? time < before : time > before) return SHOAL_OK;
  char hint[160] = "";
  if (reading->columns.may_be_swapped)
    snprintf(hint, sizeof hint, "; if they are in the other column, give %stime_column",
             reading->options->keys);
  if (is_dated && !reading->timeline.first.has_zone && fabs(time - before) <= 3600)
    stpcpy(hint, "; if the clocks went back here, give each date its zone");
  return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: the time %s follows %s; times must rise%s%s",
              reading->sheet.path, line.number, text_excerpt(reading->timeline.text).text,
              text_excerpt(reading->previous).text, reading->falls ? " or fall throughout" : "",
              hint);
}

static shoal_status read_row(Reading *reading, const Row *row, Line line, shoal_error *error) {
  TimeSeries *series = reading->series;
  double time, value;
  TRY(timeline_read(&reading->timeline, row, line, &reading->notation, &time, error));
  TRY(check_width(reading, row, line, error));
  const char *cell = row_cell(row, reading->columns.value);
  if (!notation_parse(&reading->notation, cell, line.number, &value)) {
    if (!reading->options->skips_gaps || cell_kind(cell) != CELL_GAP)
      return refuse_value(reading, row, line, error);
    skip(series, line.number);
    return SHOAL_OK;
  }
  TRY(check_order(reading, line, time, error));
  memccpy(reading->previous, reading->timeline.text, '\0', sizeof reading->previous - 1);
  reading->lines[series->count] = line.number;
  series->samples[series->count++] = (SeriesSample){time + 0.0, value};
  return SHOAL_OK;
}

static bool resembles_marker(double value) {
  static const double markers[] = {-99,     -99.9,    -99.99, -777,    -888,     -999,    -999.9,
                                   -999.99, -999.999, -8888,  -9998,   -9999,    -9999.9, -9999.99,
                                   -32767,  -32768,   -99999, -999999, -9999999, 999.9,   999.99,
                                   9999,    9999.9,   99999,  999999};
  for (int k = 0; k < COUNT_OF(markers); k++)
    if (value == markers[k]) return true;
  return fabs(value) >= 1e20;
}

/* Such a number marks a gap if it is far from all the others, or the only kind below zero. */
static void find_markers(Reading *reading) {
  TimeSeries *series = reading->series;
  double low = INFINITY, high = -INFINITY;
  for (size_t k = 0; k < series->count; k++) {
    if (resembles_marker(series->samples[k].value)) continue;
    low = fmin(low, series->samples[k].value);
    high = fmax(high, series->samples[k].value);
  }
  const double reach = fmax(high - low, 0.5 * fmax(fabs(low), fabs(high)));
  size_t kept = 0;
  for (size_t k = 0; k < series->count; k++) {
    const double value = series->samples[k].value;
    const bool is_marker = resembles_marker(value) &&
                           (value < low - reach || value > high + reach || (value < 0 && low >= 0));
    if (is_marker && reading->options->skips_gaps) {
      skip(series, reading->lines[k]);
      continue;
    }
    if (is_marker && series->markers.count++ == 0) {
      series->markers.line = reading->lines[k];
      series->markers.value = value;
    }
    reading->lines[kept] = reading->lines[k];
    series->samples[kept++] = series->samples[k];
  }
  series->count = kept;
}

static shoal_status convert_values(Reading *reading, shoal_error *error) {
  const SeriesOptions *options = reading->options;
  TimeSeries *series = reading->series;
  for (size_t k = 0; k < series->count; k++) {
    double *value = &series->samples[k].value;
    const double written = *value;
    *value = (options->is_scaled ? options->scale : 1) * written + options->offset + 0.0;
    if (!isfinite(*value))
      return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: the value %s is too large for %sscale",
                  reading->sheet.path, reading->lines[k], number_text(written).text, options->keys);
    if (options->refuses_negatives && *value < 0)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s:%d: the value %s gives less than 0; mend it, or if it is a marker such as "
                  "-999 give %sgaps: skip",
                  reading->sheet.path, reading->lines[k], number_text(written).text, options->keys);
  }
  return SHOAL_OK;
}

static void describe(Reading *reading) {
  Sheet *sheet = &reading->sheet;
  TimeSeries *series = reading->series;
  const Timeline *timeline = &reading->timeline;
  series->first_line = reading->lines[0];
  series->heading_line = sheet->names.count ? sheet->names_line : sheet->title.number;
  for (int k = 0; k < sheet->shape.width && !reading->options->column; k++)
    if (sheet->shape.kinds[k] == CELL_NUMBER && k != reading->columns.time &&
        k != reading->columns.value)
      series->picked_column = reading->columns.value + 1;
  series->is_numeric = timeline->kind == CELL_NUMBER;
  series->is_clock = timeline->kind == CELL_CLOCK;
  series->lacks_seconds = timeline->lacks_seconds;
  series->borrows_zone =
      timeline->first.has_date && !timeline->first.has_zone && reading->options->start.has_zone;
  series->time_unit = name_time_unit(column_label(sheet, reading->columns.time).text);
  series->value_unit = name_value_unit(column_label(sheet, reading->columns.value).text);
  if (!sheet->names.count && sheet->title.number) {
    row_split(&sheet->row, sheet->title.text, BY_BLANKS);
    for (int k = 0; k < sheet->row.count; k++)
      if (name_is_time(sheet->row.cells[k]) &&
          (k == 0 || name_is_time(sheet->row.cells[0]) || !text_is_digit(*sheet->row.cells[k - 1])))
        series->time_unit = name_time_unit(sheet->row.cells[k]);
    row_split(&sheet->row, sheet->title.text, '\n');
    series->value_unit = name_value_unit(row_cell(&sheet->row, 0));
  }
  series->may_be_swapped = reading->columns.may_be_swapped && series->count > 1;
  for (size_t k = 1; k < series->count; k++)
    series->may_be_swapped &= series->samples[k].value > series->samples[k - 1].value;
}

static shoal_status read_sheet(Reading *reading, shoal_error *error) {
  Sheet *sheet = &reading->sheet;
  TimeSeries *series = reading->series;
  TRY(sheet_survey(sheet, error));
  TRY(columns_choose(sheet, reading->options, &reading->columns, error));
  reading->timeline = timeline_start(sheet, reading->options, reading->columns);
  series->samples = calloc((size_t)sheet->shape.lines, sizeof *series->samples);
  reading->lines = calloc((size_t)sheet->shape.lines, sizeof *reading->lines);
  if (!series->samples || !reading->lines) return FAIL_MEMORY(error);
  for (Line line = sheet->first; *line.text; line = line_after(line)) {
    row_split(&sheet->row, line.text, sheet->shape.separator);
    if (sheet->row.count > 0) TRY(read_row(reading, &sheet->row, line, error));
  }
  TRY(notation_check(reading->notation, sheet->path, error));
  TRY(timeline_finish(&reading->timeline, error));
  find_markers(reading);
  if (series->count == 0)
    return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: every row is a gap in column %d; give values",
                sheet->path, sheet->first.number, reading->columns.value + 1);
  describe(reading);
  TRY(convert_values(reading, error));
  for (size_t k = 0; reading->falls && k < series->count / 2; k++) {
    const SeriesSample newer = series->samples[k];
    series->samples[k] = series->samples[series->count - 1 - k];
    series->samples[series->count - 1 - k] = newer;
  }
  return SHOAL_OK;
}

shoal_status series_read(const char *path, const char *bytes, size_t size,
                         const SeriesOptions *options, TimeSeries *series, shoal_error *error) {
  *series = (TimeSeries){0};
  char *text;
  TRY(text_decode(path, bytes, size, &text, error));
  Reading *reading = calloc(1, sizeof *reading);
  if (reading) {
    reading->sheet.path = path;
    reading->sheet.text = text;
    reading->options = options;
    reading->notation = notation_start();
    reading->series = series;
  }
  const shoal_status status = reading ? read_sheet(reading, error) : FAIL_MEMORY(error);
  if (reading) free(reading->lines);
  free(reading);
  free(text);
  if (status == SHOAL_OK) return status;
  free(series->samples);
  *series = (TimeSeries){0};
  return status;
}
