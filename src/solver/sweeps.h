/* Passes of the kernel over a rank's block. */
#ifndef SHOAL_SOLVER_SWEEPS_H
#define SHOAL_SOLVER_SWEEPS_H

#include "solver/solver.h"

/* Advance the state by `dt` from `time`, and tally it. Its halos must have been sent, and the new
 * ones are sent in their turn. A bad value of the rain or a side is left in solver->fault. */
void sweep_step(Solver *solver, double time, double dt);

/* Advance the state by forward Euler on its rate at `time`, less implicit friction: a stage of one
 * of PETSc's integrators. */
void sweep_stage(Solver *solver, double time, double dt);

/* Apply `duration` of implicit friction, and clean thin water. */
void sweep_settle(Solver *solver, double duration);

/* Tally the state afresh, and bring the maxima up to date. */
void sweep_survey(Solver *solver);

#endif
