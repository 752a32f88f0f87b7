/* Sides with a given discharge or level. */
#ifndef SHOAL_SOLVER_DRIVE_H
#define SHOAL_SOLVER_DRIVE_H

#include "solver/solver.h"

static inline bool side_is_driven(const Side *side) {
  return side->kind == SIDE_DISCHARGE || side->kind == SIDE_LEVEL;
}

shoal_status drive_create(Solver *solver, shoal_error *error);
void drive_destroy(Solver *solver);

/* Evaluate every driven side of a case at t = 0, for its errors alone. */
shoal_status drive_check(const Case *problem, shoal_error *error);

/* Take the values that drive_ghost will use from `time`. */
shoal_status drive_evaluate(Solver *solver, double time, shoal_error *error);

/* Raise the discharges and levels to the highest of [start, end], where they need not be valid. */
void drive_foresee(Solver *solver, double start, double end);

/* Have the kernel impose the mean discharges of [start, end]. */
shoal_status drive_impose(Solver *solver, double start, double end, shoal_error *error);

/* The conserved state outside cell `along` of a driven side. */
void drive_ghost(const Solver *solver, SideName side, int along, double *ghost);

/* Raise `speed` to that of the ghost cells. */
void drive_survey(const Solver *solver, double *speed);

#endif
