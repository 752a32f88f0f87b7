#include "case/series_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "base/ranks.h"
#include "formats/shared_file.h"

/* A choice counted from 1, or 0 where none is given. */
static int choice(const Setting *setting) {
  return setting->origin == ORIGIN_NONE ? 0 : (int)setting->value.number + 1;
}

SeriesOptions series_options(const Setting *settings, const char *keys) {
  SeriesOptions options = {.column = settings[SERIES_COLUMN].value.text,
                           .time_column = settings[SERIES_TIME_COLUMN].value.text,
                           .time_unit = (TimeUnit)choice(&settings[SERIES_TIME_UNIT]),
                           .date_order = (DateOrder)choice(&settings[SERIES_DATE_ORDER]),
                           .is_scaled = settings[SERIES_SCALE].origin != ORIGIN_NONE,
                           .scale = settings[SERIES_SCALE].value.number,
                           .offset = settings[SERIES_OFFSET].value.number,
                           .skips_gaps = settings[SERIES_GAPS].value.number != 0};
  snprintf(options.keys, sizeof options.keys, "%s", keys);
  return options;
}

SeriesRequest series_request(const CaseSource *source, int key) {
  const int first = key_series_options(key);
  SeriesRequest request = {source_place(source, key, 0), case_keys[key].series,
                           series_options(&source->settings[first], case_keys[first].name)};
  request.options.keys[strlen(request.options.keys) - strlen("column")] = '\0';
  const Range *range = case_keys[key - 1].range;
  request.options.refuses_negatives = range && range->least == 0;
  return request;
}

typedef struct {
  CaseSource *source;
  const char *path;
  const SeriesRequest *request;
  const TimeSeries *series;
} Review;

#define REMARK(review, kind, line, format, ...)                                          \
  source_remark((review)->source, kind, &(review)->request->place, "%.700s:%d: " format, \
                (review)->path, line, __VA_ARGS__)

/* The time_unit in which `time` would be a date near ours; NULL for none. */
static const char *likely_date_unit(double time) {
  Stamp stamp;
  if (stamp_parse_digits(number_text(time).text, &stamp) && stamp_exists(stamp) &&
      stamp.year >= 1800 && stamp.year <= 2200)
    return "yyyymmdd";
  if (time >= 1e8 && time <= 5e9) return "unix";
  return time >= 15000 && time <= 75000 ? "spreadsheet" : NULL;
}

static void review_span(const Review *review) {
  const TimeSeries *series = review->series;
  const SeriesOptions *options = &review->request->options;
  const double end = source_number(review->source, KEY_END, 0), first = series->samples[0].time,
               last = series->samples[series->count - 1].time;
  if (series->count == 1 || end == 0 || fmin(last, end) - fmax(first, 0) >= 0.5 * end) return;
  const char *unit = series->is_numeric && !options->time_unit ? likely_date_unit(first) : NULL;
  char advice[256] = "check time.start_date, or add rows";
  if (unit) {
    snprintf(advice, sizeof advice, "if these are dates, give %stime_unit: %s and time.start_date",
             options->keys, unit);
  } else if (series->is_numeric) {
    snprintf(advice, sizeof advice, "check %stime_unit, or add rows", options->keys);
  }
  REMARK(review, REMARK_WARNING, series->first_line,
         "the series spans t = %s to %s and the run 0 to %s, so its value is constant for %s of "
         "the run; %s",
         number_rounded(first, 14).text, number_rounded(last, 14).text, number_text(end).text,
         first >= end || last <= 0 ? "all" : "most", advice);
}

static void review_time_unit(const Review *review) {
  const TimeSeries *series = review->series;
  const SeriesOptions *options = &review->request->options;
  const Unit unit = series->time_unit;
  if (!series->is_numeric || options->time_unit || unit.factor == 1) return;
  const bool is_offered = unit.factor >= 60 && unit.factor <= SECONDS_PER_DAY;
  REMARK(review, REMARK_WARNING, series->heading_line,
         "the heading says %s, but the times are taken as seconds; %s %stime_unit: %s", unit.name,
         is_offered ? "give" : "convert them, or keep them with", options->keys,
         is_offered ? unit.name : "seconds");
}

static void review_value_unit(const Review *review) {
  static const char *const wanted[] = {[QUANTITY_LENGTH] = "m",
                                       [QUANTITY_RATE] = "m/s",
                                       [QUANTITY_DISCHARGE] = "m2/s",
                                       [QUANTITY_FLOW] = "m3/s"};
  const SeriesOptions *options = &review->request->options;
  const Unit unit = review->series->value_unit;
  const Quantity quantity = review->request->quantity;
  if (options->is_scaled || !unit.quantity || (unit.quantity == quantity && unit.factor == 1))
    return;
  const char *divisor = unit.quantity == quantity ? ""
                        : unit.quantity == QUANTITY_FLOW && quantity == QUANTITY_DISCHARGE
                            ? " divided by the width"
                        : unit.quantity == QUANTITY_LENGTH && quantity == QUANTITY_RATE
                            ? " divided by the seconds between rows"
                            : NULL;
  char advice[192];
  if (divisor) {
    snprintf(advice, sizeof advice, "give %sscale: %s%s", options->keys,
             number_rounded(unit.factor, 11).text, divisor);
  } else {
    snprintf(advice, sizeof advice, "check %scolumn", options->keys);
  }
  REMARK(review, REMARK_WARNING, review->series->heading_line,
         "the heading says %s, but the values are taken as %s; %s, or a scale of 1 to keep them",
         unit.name, wanted[quantity], advice);
}

static void review_reading(const Review *review) {
  const TimeSeries *series = review->series;
  const char *keys = review->request->options.keys;
  if (series->markers.count)
    REMARK(review, REMARK_WARNING, series->markers.line,
           "%s looks like the marker of a gap, but is taken as a value (%d such row%s); give "
           "%sgaps: skip to interpolate across",
           number_text(series->markers.value).text, series->markers.count,
           series->markers.count == 1 ? "" : "s", keys);
  if (series->may_be_swapped)
    REMARK(review, REMARK_WARNING, series->heading_line,
           "the time is taken from the first column, but the heading hints at the second, and "
           "both rise; give %stime_column",
           keys);
  if (series->picked_column)
    REMARK(review, REMARK_NOTE, series->heading_line,
           "the values are taken from column %d; %scolumn chooses another", series->picked_column,
           keys);
  if (series->skipped.count)
    REMARK(review, REMARK_NOTE, series->skipped.line, "a gap is skipped here, and %d in all",
           series->skipped.count);
  if (series->borrows_zone)
    REMARK(review, REMARK_NOTE, series->first_line, "the dates have no zone, and take that of %s",
           case_keys[KEY_START_DATE].name);
  if (series->is_clock)
    REMARK(review, REMARK_NOTE, series->first_line, "times with no date are taken as %s%s",
           series->lacks_seconds ? "hours and minutes " : "",
           source_has(review->source, KEY_START_DATE) ? "on the day of time.start_date"
                                                      : "counted from t = 0");
}

static shoal_status read_alone(const char *path, const SeriesOptions *options, TimeSeries *series,
                               shoal_error *error) {
  char *bytes;
  size_t size;
  shoal_status status = share_file(MPI_COMM_SELF, path, MAX_HYDROGRAPH_BYTES, &bytes, &size, error);
  if (status == SHOAL_OK) status = series_read(path, bytes, size, options, series, error);
  free(bytes);
  return status;
}

/* Only rank 0 holds the text. Free the samples even if this fails. */
static shoal_status share_series(MPI_Comm comm, const char *path, const SeriesOptions *options,
                                 TimeSeries *series, shoal_error *error) {
  const int rank = ranks_own(comm);
  TRY(agree(comm, rank == 0 ? read_alone(path, options, series, error) : SHOAL_OK, error));
  ranks_broadcast(series, (int)sizeof *series, MPI_BYTE, comm);
  if (rank > 0) series->samples = calloc(series->count + 1, sizeof *series->samples);
  TRY(agree(comm, series->samples ? SHOAL_OK : FAIL_MEMORY(error), error));
  ranks_broadcast(series->samples, 2 * (int)series->count, MPI_DOUBLE, comm);
  return SHOAL_OK;
}

shoal_status series_file_read(CaseSource *source, MPI_Comm comm, const char *path,
                              const SeriesRequest *request, Hydrograph **hydrograph,
                              shoal_error *error) {
  SeriesOptions options = request->options;
  options.start = source->settings[KEY_START_DATE].date;
  TimeSeries series = {0};
  shoal_status status = share_series(comm, path, &options, &series, error);
  if (status == SHOAL_OK && series.samples) {
    const Review review = {source, path, request, &series};
    review_time_unit(&review);
    review_span(&review);
    review_value_unit(&review);
    review_reading(&review);
    *hydrograph = source_hydrograph(source, series.samples, series.count);
    status = agree(comm, *hydrograph ? SHOAL_OK : FAIL_MEMORY(error), error);
  }
  free(series.samples);
  return status;
}
