/* Sides whose outside is given: by a discharge, a level or a sea, or as a free fall. */
#ifndef SHOAL_SOLVER_DRIVE_H
#define SHOAL_SOLVER_DRIVE_H

#include "solver/solver.h"

static inline bool side_is_driven(const Side *side) {
  return side->kind != SIDE_PERIODIC && side->kind != SIDE_WALL && side->kind != SIDE_OUTFLOW;
}

shoal_status drive_create(Solver *solver, shoal_error *error);
void drive_destroy(Solver *solver);

/* Evaluate every driven side of a case at t = 0, for its errors alone. */
shoal_status drive_check(const Case *problem, shoal_error *error);

/* Take the means over `period`, for drive_ghost and as the discharges that the kernel imposes. */
shoal_status drive_evaluate(Solver *solver, Period period, shoal_error *error);

/* Raise drive_ghost's values to the highest of `period`, in which they need not be valid. */
void drive_foresee(Solver *solver, Period period);

/* The conserved state outside cell `along` of a driven side. */
void drive_ghost(const Solver *solver, SideName side, int along, double *ghost);

/* Raise `speed` to that of the ghost cells. */
void drive_survey(const Solver *solver, double *speed);

#endif
