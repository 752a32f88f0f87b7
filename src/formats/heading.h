/* Where the rows of a series start, and what stands above them. */
#ifndef SHOAL_FORMATS_HEADING_H
#define SHOAL_FORMATS_HEADING_H

#include "formats/cells.h"
#include "shoal/status.h"

typedef struct {
  const char *path, *text;
  Shape shape;
  Line first;       /* the first row of data */
  Row names, units; /* either may be empty */
  int names_line;
  bool names_are_comment;
  Line title;     /* the nearest line above, where none fits the columns; number 0 for none */
  int count_line; /* LISFLOOD-FP's "4 seconds"; 0 for none */
  Row row;        /* room to work in */
} Sheet;

/* Fill in `sheet` from its path and text. Refuses a damaged row above the first whole one. */
shoal_status sheet_survey(Sheet *sheet, shoal_error *error);

#endif
