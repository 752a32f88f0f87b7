/* The level to which water must rise to pass from one of a raster's cells to another. */
#ifndef SHOAL_FORMATS_SILL_H
#define SHOAL_FORMATS_SILL_H

#include "formats/resample.h"

typedef struct {
  double level;
  int at[2]; /* the raster's column and row */
} Spot;

typedef struct {
  const Window *window;
  double gap_level; /* of NODATA: infinite for a wall, and its negative for a hole */
  size_t room;
  bool *is_reached;
  Spot *spots; /* a heap of dry cells from the start, and a stack of flooded ones from the end */
} SillSearch;

/* For regions of up to `room` cells. End the search even if this fails. */
shoal_status sill_search_start(SillSearch *search, const Window *window, bool gaps_are_walls,
                               size_t room, shoal_error *error);
void sill_search_end(SillSearch *search);

/* The highest cell on the lowest path between two cells, across faces and within `region`, which
 * the window holds. If water at `level`, which covers both, already passes, the result has that
 * level. */
Spot sill_between(SillSearch *search, Block region, Spot from, Spot to, double level);

#endif
