/* Crests that are thinner than the grid's cells.
 *
 * Each cell is stood for by the lowest of the raster's cells under it. A face has a crest if water
 * must rise above the beds of both its cells to pass between those two. Once the crests are kept,
 * any path of water over the grid is therefore also one over the raster, at any angle. */
#ifndef SHOAL_FORMATS_CRESTS_H
#define SHOAL_FORMATS_CRESTS_H

#include "formats/sill.h"

/* A cell of the grid. */
typedef struct {
  double value; /* NaN on NODATA */
  double crest; /* the highest that it has to carry */
  Spot lowest;
} Sampled;

/* A row of them. */
typedef struct {
  int index;
  Span span;
  Sampled *cells;
} SampledRow;

typedef struct {
  const Grid *raster, *grid;
  Block own;  /* its cells report the faces to their east and north */
  Block wide; /* with the neighbours */
  const Span *columns;
  SillSearch search;
  ValueSurvey *survey; /* for the crests that are lost, or NULL */
} Crests;

/* The raster's cells along an axis that two neighbours can span. */
double crests_extent(const Grid *raster, const Grid *grid, int axis);

/* Whether the grid is so coarse, or so shifted, that sampling could lose much of a crest. */
bool crests_may_be_lost(const Grid *raster, const Grid *grid);

/* For the faces within `row`, and those between it and `north`, which may be NULL. */
void crests_find(Crests *crests, SampledRow *row, SampledRow *north);

#endif
