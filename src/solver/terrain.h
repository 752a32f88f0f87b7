/* The bed, its roughness and the rain, as the kernel's sheets. */
#ifndef SHOAL_SOLVER_TERRAIN_H
#define SHOAL_SOLVER_TERRAIN_H

#include "solver/solver.h"

/* Collective. */
shoal_status terrain_create(Solver *solver, shoal_error *error);
void terrain_destroy(Solver *solver);

/* Collective. Use the kernel that handles terrain if the case, or thin water in the agreed state,
 * calls for it. */
shoal_status terrain_choose_kernel(Solver *solver, shoal_error *error);

/* Tilted gravity is a slope of -e / e_z, and so is balanced as the bed is. This is a cell's rise.
 */
double terrain_tilt_rise(const Solver *solver, int axis);

/* From the lower neighbour along `axis` to cell (x, y), with the tilt. It is +-UNSCALABLE at the
 * edge of NODATA. */
#define UNSCALABLE 1e30
double terrain_rise(const Solver *solver, int axis, int x, int y);

/* Set the rain to its mean over `period`, and book `duration` of it. */
shoal_status terrain_rain(Solver *solver, Period period, double duration, shoal_error *error);

#endif
