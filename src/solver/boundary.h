/* Ghost cells that no message brings, and the water that crosses the sides. */
#ifndef SHOAL_SOLVER_BOUNDARY_H
#define SHOAL_SOLVER_BOUNDARY_H

#include "solver/solver.h"

shoal_status boundary_create(Solver *solver, shoal_error *error);
void boundary_destroy(Solver *solver);

/* Make row y fit for the kernel to read: set the ghost cells at its ends, and stitch it. */
void boundary_prepare_row(Solver *solver, int y);

/* Set the ghost rows of the south or the north side. The two rows inside must have their halos. */
void boundary_prepare_side(Solver *solver, SideName side);

/* Add what crossed the sides in a step of `dt` to the budget. */
void boundary_book(Solver *solver, double dt);

#endif
