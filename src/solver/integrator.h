/* The TS. The default type, "shoal", steps the kernel's own state in place; PETSc's explicit types
 * get the same kernel as their right-hand side. */
#ifndef SHOAL_SOLVER_INTEGRATOR_H
#define SHOAL_SOLVER_INTEGRATOR_H

#include "solver/solver.h"

/* Collective. Make the TS and give it PETSc's options. */
shoal_status integrator_plan(Solver *solver, shoal_error *error);

/* Collective. Connect it to the DMDA. */
shoal_status integrator_create(Solver *solver, shoal_error *error);
void integrator_destroy(Solver *solver);

const char *integrator_type(const Solver *solver);

/* About how many copies of the state PETSc will hold. */
int integrator_vectors(const Solver *solver);

/* Collective. The TS, whose solution vector is kept equal to the state from now on. */
TS integrator_expose(Solver *solver);

/* Collective. If the exposed vector was written to, make it the state. */
shoal_status integrator_take_up_changes(Solver *solver, shoal_error *error);

/* Collective. Step by `dt`, which ends at `landing` unless that is NaN, and reach the consensus. */
shoal_status integrator_step(Solver *solver, double dt, double landing, shoal_error *error);

/* Collective. Show the last state to the TS's monitors and viewers. */
shoal_status integrator_finish(Solver *solver, shoal_error *error);

#endif
