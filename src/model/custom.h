/* The paper's closure framework: a last block row that gives prescribed speeds. */
#ifndef SHOAL_MODEL_CUSTOM_H
#define SHOAL_MODEL_CUSTOM_H

#include "model/closure.h"

/* The block whose q makes it rotationally invariant. */
static inline Coupling coupling(double p, double r) { return (Coupling){p, p - r, r}; }

/* Given the blocks of hswme, set the last row so that the speeds are u +- sqrt(g h + alpha1^2) and
 * u + xi alpha1, for the N numbers xi of `normal` and the N + 1 of `transverse`. */
shoal_status custom_prescribe(Closure *closure, const double *normal, const double *transverse,
                              shoal_error *error);

#endif
