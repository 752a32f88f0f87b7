/* The ground beyond an outflow, a free or a discharge side. */
#ifndef SHOAL_SOLVER_OPEN_BED_H
#define SHOAL_SOLVER_OPEN_BED_H

#include "solver/solver.h"

/* By how much the ground falls into edge cell `along` of a side; 0 beside NODATA. */
double fall_toward(const Solver *solver, SideName side, int along);

/* Set the rises beyond that cell, and adjust its ghost cells, which must have been filled. Notes
 * the depth of a pond against an outflow side. */
void continue_bed(Solver *solver, SideName side, int along);

#endif
