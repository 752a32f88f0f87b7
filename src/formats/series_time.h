/* The time of each row of a series, in seconds from the start of the run. */
#ifndef SHOAL_FORMATS_SERIES_TIME_H
#define SHOAL_FORMATS_SERIES_TIME_H

#include "formats/columns.h"
#include "formats/text.h"

typedef struct {
  const Sheet *sheet;
  const SeriesOptions *options;
  Columns columns;
  CellKind kind; /* of the times: numbers, dates or clocks */
  TimeUnit unit;
  DateOrder order;
  Stamp heading; /* its zone, if the heading gives one */
  Stamp first;   /* the first date */
  int first_line;
  bool lacks_seconds; /* whether a clock with no date was taken as hours and minutes */
  char text[256];     /* the last time, as it was written */
} Timeline;

Timeline timeline_start(Sheet *sheet, const SeriesOptions *options, Columns columns);

shoal_status timeline_read(Timeline *timeline, const Row *row, Line line, Notation *notation,
                           double *time, shoal_error *error);

/* After the last row: refuse dates that the start of the run does not place. */
shoal_status timeline_finish(const Timeline *timeline, shoal_error *error);

#endif
