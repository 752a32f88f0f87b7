/* Shoal drives the loop in place of TSSolve, so the TS accepts much that would never act. These
 * refuse it by name. */
#ifndef SHOAL_STEPPING_TS_FEATURES_H
#define SHOAL_STEPPING_TS_FEATURES_H

#include <stdbool.h>

#include "grid/petsc_calls.h"

typedef PetscErrorCode RateFunction(TS ts, PetscReal time, Vec state, Vec rate, void *context);

/* Whether an adaptor chooses the steps. */
bool ts_adapts(TS ts);

/* After TSSetFromOptions. `words` are the options and their values, and end with NULL. */
shoal_status ts_check_options(TS ts, char *const *words, shoal_error *error);

/* Before a step, for what a program has set on the TS. `rate` is Shoal's own function. */
shoal_status ts_check_calls(TS ts, RateFunction *rate, shoal_error *error);

#endif
