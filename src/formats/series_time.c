#include "formats/series_time.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "formats/column_names.h"

Timeline timeline_start(Sheet *sheet, const SeriesOptions *options, Columns columns) {
  Timeline timeline = {sheet,
                       options,
                       columns,
                       .kind = sheet->shape.kinds[columns.time],
                       .unit = options->time_unit,
                       .order = options->date_order};
  const Label label = column_label(sheet, columns.time);
  timeline.heading.has_zone =
      name_gives_zone(label.text, &timeline.heading.zone) ||
      name_gives_zone(column_label(sheet, columns.clock).text, &timeline.heading.zone);
  row_split(&sheet->row, sheet->first.text, sheet->shape.separator);
  const char *first = row_cell(&sheet->row, columns.time);
  Stamp stamp;
  /* Eight digits could be seconds, but not under "date"; twelve would be millennia. */
  if (!timeline.unit && options->start.has_date && stamp_parse_digits(first, &stamp) &&
      stamp_exists(stamp) && (strlen(first) >= 12 || text_starts_with(label.text, "date")))
    timeline.unit = TIME_DIGITS;
  if (timeline.kind == CELL_CLOCK && !timeline.unit && strcasestr(label.text, "mm:ss") &&
      !strcasestr(label.text, "h:mm"))
    timeline.unit = TIME_MINUTES;
  if (!kind_is_datum(timeline.kind)) timeline.kind = CELL_NUMBER;
  if (timeline.unit >= TIME_UNIX && timeline.kind == CELL_NUMBER) timeline.kind = CELL_DATE;
  return timeline;
}

static void append(Timeline *timeline, const char *word) {
  const size_t length = strlen(timeline->text);
  const size_t added = strnlen(word, sizeof timeline->text - length - 1);
  if (added == 0 || length + added + 2 > sizeof timeline->text) {
    if (added) stpcpy(timeline->text, "(too long)");
    return;
  }
  stpcpy(stpcpy(timeline->text + length, length ? " " : ""), word);
}

static bool starts_with_half_day(const char *cell) {
  if (text_lower(*cell) != 'a' && text_lower(*cell) != 'p') return false;
  cell += 1 + (cell[1] == '.');
  return text_lower(*cell) == 'm' && !text_is_letter(cell[1]);
}

/* Join the date, the clock, AM or PM, and the zone, which may each have a cell. */
static void gather(Timeline *timeline, const Row *row) {
  const Columns columns = timeline->columns;
  *timeline->text = '\0';
  append(timeline, row_cell(row, columns.time));
  if (timeline->sheet->shape.kinds[columns.time] == CELL_NUMBER) return;
  const char *clock = row_cell(row, columns.clock);
  if (columns.clock >= 0 && strcmp(clock, "--:--") != 0) append(timeline, *clock ? clock : "?");
  int next = (columns.clock >= 0 ? columns.clock : columns.time) + 1, zone;
  if (starts_with_half_day(row_cell(row, next))) append(timeline, row->cells[next++]);
  if (columns.zone >= 0) {
    append(timeline, row_cell(row, columns.zone));
  } else if (timeline->kind == CELL_DATE && cell_kind(row_cell(row, next)) == CELL_TEXT &&
             zone_parse(row->cells[next], &zone)) {
    append(timeline, row->cells[next]);
  }
}

static shoal_status refuse(const Timeline *timeline, Line line, const char *fault,
                           shoal_error *error) {
  return FAIL(error, SHOAL_BAD_INPUT, "%s:%d: the time \"%s\" %s", timeline->sheet->path,
              line.number, text_excerpt(timeline->text).text, fault);
}

/* A number above 12 in any row shows which is the day. */
static shoal_status find_order(Timeline *timeline, Line from, Stamp first, shoal_error *error) {
  Row *row = malloc(sizeof *row);
  if (!row) return FAIL_MEMORY(error);
  bool matters = first.has_short_year;
  for (Line line = from; *line.text && !timeline->order && !first.has_short_year;
       line = line_after(line)) {
    Stamp stamp;
    row_split(row, line.text, timeline->sheet->shape.separator);
    if (!stamp_parse(row_cell(row, timeline->columns.time), &stamp) || !stamp.needs_order) continue;
    matters = matters || stamp.day != stamp.month;
    if (stamp.day > 12) timeline->order = DAY_FIRST;
    if (stamp.month > 12) timeline->order = MONTH_FIRST;
  }
  free(row);
  if (!timeline->order && !matters) timeline->order = DAY_FIRST;
  if (timeline->order) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s:%d: in \"%s\" the day may come first or the month%s; give %sdate_order: "
              "day-first or month-first%s",
              timeline->sheet->path, from.number, text_excerpt(timeline->text).text,
              first.has_short_year ? " or the year" : "", timeline->options->keys,
              first.has_short_year ? " or year-first" : "");
}

/* A number of seconds or days since an epoch. A spreadsheet's days are rounded to milliseconds,
 * since it prints too few digits to hit a whole second. */
static bool parse_serial(const Timeline *timeline, Notation *notation, Line line, Stamp *stamp) {
  double number;
  if (!notation_parse(notation, timeline->text, line.number, &number)) return false;
  const bool is_unix = timeline->unit == TIME_UNIX;
  const double seconds = is_unix ? number : round(number * SECONDS_PER_DAY * 1e3) / 1e3;
  if (fabs(seconds) > 1e11) return false;
  *stamp = is_unix ? (Stamp){.year = 1970, .month = 1, .day = 1, .has_zone = true}
                   : (Stamp){.year = 1899, .month = 12, .day = 30};
  stamp->has_date = true;
  stamp->clock = (long long)floor(seconds);
  stamp->fraction = seconds - floor(seconds);
  return true;
}

static shoal_status read_date(Timeline *timeline, Line line, Notation *notation, double *time,
                              shoal_error *error) {
  const Stamp start = timeline->options->start;
  const bool is_serial = timeline->unit == TIME_UNIX || timeline->unit == TIME_SPREADSHEET;
  Stamp stamp;
  if (!(is_serial ? parse_serial(timeline, notation, line, &stamp)
                  : stamp_parse(timeline->text, &stamp) && stamp.has_date))
    return refuse(timeline, line,
                  is_serial ? "is not a date in the given time_unit"
                            : "is not a date such as 2020-02-14 06:30 or 2020-02-14T06:30+01:00",
                  error);
  if (stamp.needs_order && !timeline->order) TRY(find_order(timeline, line, stamp, error));
  stamp = stamp_settled(stamp, timeline->order, start.has_date ? start.year : 2000);
  if (!stamp_exists(stamp))
    return refuse(timeline, line,
                  timeline->order == MONTH_FIRST ? "is no day of the calendar, with the month first"
                  : timeline->order == DAY_FIRST ? "is no day of the calendar, with the day first"
                                                 : "is no day of the calendar",
                  error);
  if (!stamp.has_zone) {
    stamp.has_zone = timeline->heading.has_zone;
    stamp.zone = timeline->heading.zone;
  }
  if (!timeline->first_line) {
    timeline->first = stamp;
    timeline->first_line = line.number;
  }
  if (stamp.has_zone != timeline->first.has_zone)
    return refuse(timeline, line,
                  "and the first row's differ in having a zone; give all or none one", error);
  const bool is_placed = start.has_date && (start.has_zone || !stamp.has_zone);
  *time = stamp_since(stamp, is_placed ? start : timeline->first);
  return SHOAL_OK;
}

/* A clock with no date runs from midnight of the first day, which is t = 0 if that has no date. */
static shoal_status read_clock(Timeline *timeline, Line line, double *time, shoal_error *error) {
  Stamp stamp;
  if (!stamp_parse(timeline->text, &stamp) || stamp.has_date || stamp.has_zone)
    return refuse(timeline, line, "is not a time such as 06:30 or 06:30:00", error);
  if (!stamp.has_seconds && timeline->unit == TIME_MINUTES) {
    *time = (double)stamp.clock / 60;
    return SHOAL_OK;
  }
  timeline->lacks_seconds |= !stamp.has_seconds && timeline->unit != TIME_HOURS;
  const Stamp start = timeline->options->start;
  *time = (double)(stamp.clock - start.clock) + (stamp.fraction - start.fraction);
  return SHOAL_OK;
}

shoal_status timeline_read(Timeline *timeline, const Row *row, Line line, Notation *notation,
                           double *time, shoal_error *error) {
  static const double seconds[] = {[TIME_NOT_GIVEN] = 1,
                                   [TIME_SECONDS] = 1,
                                   [TIME_MINUTES] = 60,
                                   [TIME_HOURS] = 3600,
                                   [TIME_DAYS] = SECONDS_PER_DAY};
  gather(timeline, row);
  if (timeline->kind == CELL_DATE) return read_date(timeline, line, notation, time, error);
  if (timeline->kind == CELL_CLOCK) return read_clock(timeline, line, time, error);
  if (!notation_parse(notation, timeline->text, line.number, time))
    return refuse(timeline, line, "is not a plain number such as 1.5", error);
  *time *= seconds[timeline->unit];
  return isfinite(*time) ? SHOAL_OK : refuse(timeline, line, "is too large", error);
}

shoal_status timeline_finish(const Timeline *timeline, shoal_error *error) {
  const Stamp start = timeline->options->start, first = timeline->first;
  if (!first.has_date) return SHOAL_OK;
  const char *path = timeline->sheet->path;
  if (!start.has_date)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s:%d: the times are dates; give the date of t = 0 as time.start_date, such as %s",
                path, timeline->first_line,
                first.clock <= SECONDS_PER_DAY && first.clock >= 0 ? stamp_text(first).text
                                                                   : "2020-02-14T00:00Z");
  if (start.has_zone || !first.has_zone) return SHOAL_OK;
  Stamp example = start;
  example.has_zone = true;
  example.zone = first.zone;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s:%d: the dates have a time zone, and time.start_date has none; give it one, as "
              "in %s",
              path, timeline->first_line, stamp_text(example).text);
}
