/* The ground beyond an outflow, a free or a discharge side. */
#ifndef SHOAL_SWEEP_OPEN_BED_H
#define SHOAL_SWEEP_OPEN_BED_H

#include "sweep/edges.h"

/* By how much the ground falls into edge cell `along` of a side; 0 beside NODATA. */
double fall_toward(const Edges *edges, SideName side, int along);

/* Set the rises beyond that cell, and adjust its ghost cells, which must have been filled. Notes
 * the depth of a pond against an outflow side. */
void continue_bed(Edges *edges, SideName side, int along);

#endif
