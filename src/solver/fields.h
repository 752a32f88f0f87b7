/* The depth and the velocities of a rank's block, as plain [ny][nx] arrays. */
#ifndef SHOAL_SOLVER_FIELDS_H
#define SHOAL_SOLVER_FIELDS_H

#include "solver/solver.h"

/* Fields 0, 1, 2, ... are h, u, v, alpha1, ... */
enum { FIELD_BED = -1, FIELD_MAX_DEPTH = -2, FIELD_MAX_SPEED = -3 };

void solver_read_field(const Solver *solver, int field, double *values);

/* h, u, v, alpha1, ... of one cell. */
void solver_read_cell(const Solver *solver, int x, int y, double *values);

/* Replace the depth or one velocity, and keep the others. Follow it with solver_accept_state. */
void solver_write_field(Solver *solver, int field, const double *values);

/* Collective. Write the case's initial state. Follow it with solver_accept_state. */
shoal_status solver_write_initial(Solver *solver, shoal_error *error);

#endif
