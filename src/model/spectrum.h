/* The speeds of a model at a state (h, u, v, alpha1, beta1, ...), and whether they are real. */
#ifndef SHOAL_MODEL_SPECTRUM_H
#define SHOAL_MODEL_SPECTRUM_H

#include "model/closure.h"
#include "shoal/model.h"

/* As shoal_model_speeds. */
shoal_status spectrum_speeds(const Closure *closure, double gravity, const double *state,
                             double angle, shoal_speed *speeds, int *count, shoal_error *error);

#endif
