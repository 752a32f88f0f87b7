/* How to read a series, where its file does not say. Zero is the default of each member. */
#ifndef SHOAL_FORMATS_SERIES_OPTIONS_H
#define SHOAL_FORMATS_SERIES_OPTIONS_H

#include "formats/date.h"

typedef enum {
  TIME_NOT_GIVEN,
  TIME_SECONDS,
  TIME_MINUTES,
  TIME_HOURS,
  TIME_DAYS,
  TIME_UNIX,        /* seconds since 1970 in UTC */
  TIME_SPREADSHEET, /* days since 30 December 1899 */
  TIME_DIGITS       /* YYYYMMDD[hh[mm[ss]]] */
} TimeUnit;

typedef struct {
  const char *column, *time_column; /* a heading, or a number from 1 */
  TimeUnit time_unit;
  DateOrder date_order;
  bool is_scaled;
  double scale, offset; /* value = scale * number + offset */
  bool skips_gaps;
  bool refuses_negatives;
  Stamp start;   /* of the run, if it has a date */
  char keys[64]; /* for messages, what comes before the name of an option: "boundary.west." */
} SeriesOptions;

#endif
