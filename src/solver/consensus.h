/* The one reduction of a step: the speeds for the next one, and whether to go on. */
#ifndef SHOAL_SOLVER_CONSENSUS_H
#define SHOAL_SOLVER_CONSENSUS_H

#include "solver/solver.h"

/* Collective. Fill solver->agreed from the tally of the last sweep, and name the cell if the
 * solution has failed. */
shoal_status consensus_reach(Solver *solver, shoal_error *error);

/* The least speed that the step rule reckons with. Where water can start from rest or from nothing
 * it is that of a film a thousandth of a cell deep, and elsewhere 0. */
double least_speed(const Solver *solver);

#endif
