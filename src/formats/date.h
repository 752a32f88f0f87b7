/* Dates and times of day as people write them, in the Gregorian calendar without leap seconds. */
#ifndef SHOAL_FORMATS_DATE_H
#define SHOAL_FORMATS_DATE_H

#include <stdbool.h>

enum { SECONDS_PER_DAY = 86400 };

typedef enum { ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST, YEAR_FIRST } DateOrder;

/* A date, a time on the clock, or both. */
typedef struct {
  bool has_date, has_clock, has_seconds, has_zone;
  int year, month, day;
  bool needs_order;    /* 01/02/2020, which is held as if the day came first */
  bool has_short_year; /* of two digits */
  long long clock;     /* whole seconds since midnight */
  double fraction;     /* of a second */
  int zone;            /* seconds ahead of UTC */
} Stamp;

/* Whether all of `text` has the form of a stamp. Its day may still be 30 February. */
bool stamp_parse(const char *text, Stamp *stamp);

/* The same for digits alone: YYYYMMDD, then perhaps hh, mm and ss. */
bool stamp_parse_digits(const char *text, Stamp *stamp);

/* Whether all of `text` is a zone, such as Z, CET or -05:00. */
bool zone_parse(const char *text, int *zone);

/* Put day and month in `order`, and a short year in the century that is nearest to `near_year`. */
Stamp stamp_settled(Stamp stamp, DateOrder order, int near_year);

/* Whether the calendar has the day of a settled stamp. */
bool stamp_exists(Stamp stamp);

/* Seconds from `start` to `stamp`. Zones count only where both have one. */
double stamp_since(Stamp stamp, Stamp start);

/* Whether all of `text` is a day that exists, with the year first or the month in words. */
bool date_parse(const char *text, Stamp *stamp);

/* In ISO 8601, to the microsecond. */
typedef struct {
  char text[96];
} StampText;
StampText stamp_text(Stamp stamp);

#endif
