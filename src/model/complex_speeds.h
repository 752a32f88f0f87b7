/* A quick test for complex speeds, fit to be called for every cell. */
#ifndef SHOAL_MODEL_COMPLEX_SPEEDS_H
#define SHOAL_MODEL_COMPLEX_SPEEDS_H

#include "model/closure.h"

/* Whether a speed in the x or the y direction is complex, at a primitive state. */
bool spectrum_is_complex(const Closure *closure, double gravity, const double *state);

#endif
