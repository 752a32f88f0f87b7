/* Which columns of a series hold the time and the value. */
#ifndef SHOAL_FORMATS_COLUMNS_H
#define SHOAL_FORMATS_COLUMNS_H

#include "formats/heading.h"
#include "formats/series_options.h"

typedef struct {
  int time, value;
  int clock, zone;     /* beside a date; -1 for none */
  bool may_be_swapped; /* the heading hints that the time is second, but does not say so */
} Columns;

shoal_status columns_choose(Sheet *sheet, const SeriesOptions *options, Columns *columns,
                            shoal_error *error);

/* The name of a column, with what a row of units adds. */
typedef struct {
  char text[256];
} Label;
Label column_label(const Sheet *sheet, int column);

#endif
