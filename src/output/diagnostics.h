/* diagnostics.csv: integrals over the domain. */
#ifndef SHOAL_OUTPUT_DIAGNOSTICS_H
#define SHOAL_OUTPUT_DIAGNOSTICS_H

#include "output/ledger.h"
#include "solver/solver.h"

/* Collective. Add the row of the present step. `*nonhyperbolic` gets the share of wet cells with a
 * complex speed if this is a frame of swme, and NaN otherwise. */
shoal_status diagnostics_write(const Solver *solver, Ledger *ledger, bool is_frame,
                               double *nonhyperbolic, shoal_error *error);

#endif
