/* The ground beyond an outflow or a discharge side. */
#ifndef SHOAL_SOLVER_OPEN_BED_H
#define SHOAL_SOLVER_OPEN_BED_H

#include "solver/solver.h"

/* Set the rises beyond cell `along` of a side, and adjust the discharge of its ghost cells, which
 * must have been filled. */
void continue_bed(Solver *solver, SideName side, int along);

#endif
