/* What the heading of a column says about it. */
#ifndef SHOAL_FORMATS_COLUMN_NAMES_H
#define SHOAL_FORMATS_COLUMN_NAMES_H

#include <stdbool.h>

/* "t", "Time (s)", "time_s" or "seconds", but not "time series". */
bool name_is_time(const char *name);

/* Those, and also "Elapsed time" or "Datum". */
bool name_mentions_time(const char *name);

bool name_is_value(const char *name); /* "Q", "Water level" */
bool name_is_label(const char *name); /* of a row number, a station or a flag */
bool name_is_remark(const char *name);
bool name_is_zone(const char *name);
bool name_is_count(const char *name); /* "npoints" */

/* Whether it holds a zone, as "Time (GMT)" does. */
bool name_gives_zone(const char *name, int *zone);

typedef enum {
  QUANTITY_NONE,
  QUANTITY_TIME,
  QUANTITY_LENGTH,
  QUANTITY_RATE,      /* length per time */
  QUANTITY_DISCHARGE, /* per unit width */
  QUANTITY_FLOW       /* volume per time */
} Quantity;

typedef struct {
  Quantity quantity;
  double factor; /* in metres and seconds */
  char name[16];
} Unit;

/* The unit that a heading mentions; QUANTITY_NONE for none. */
Unit name_time_unit(const char *name);
Unit name_value_unit(const char *name);

/* Whether a cell is just a unit, or the width and type of a column of USGS's RDB ("14n"). */
bool name_is_unit(const char *name);

#endif
