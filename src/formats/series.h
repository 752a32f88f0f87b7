/* Reading a time series from a table in text. */
#ifndef SHOAL_FORMATS_SERIES_H
#define SHOAL_FORMATS_SERIES_H

#include <stddef.h>

#include "formats/column_names.h"
#include "formats/series_options.h"
#include "formats/series_sample.h"
#include "shoal/status.h"

/* The samples, and what a user may need to be told about them. Lines are 0 for none. */
typedef struct {
  SeriesSample *samples; /* at least one, at rising times; free it */
  size_t count;
  int first_line, heading_line;
  Unit time_unit;               /* in the heading of times that are plain numbers */
  Unit value_unit;              /* in the heading of the values */
  bool is_numeric;              /* whether the times are plain numbers */
  bool is_clock, lacks_seconds; /* times with no date; and whether h:mm was assumed */
  bool borrows_zone;            /* from the start of the run */
  bool may_be_swapped;
  int picked_column; /* of the values, from 1, if headings ruled out other numbers; else 0 */
  struct {
    int count, line; /* of the first */
    double value;
  } markers; /* such as -999, that were taken as values */
  struct {
    int count, line; /* of the first */
  } skipped;
} TimeSeries;

/* Read the bytes of the file `path`. */
shoal_status series_read(const char *path, const char *bytes, size_t size,
                         const SeriesOptions *options, TimeSeries *series, shoal_error *error);

#endif
