/* The dense matrix of a model and its eigenstructure. Never used on the hot path.
 * A `state` is (h, u, v, alpha1, beta1, ...). */
#ifndef SHOAL_MODEL_MATRIX_H
#define SHOAL_MODEL_MATRIX_H

#include "model/closure.h"

/* cos(angle) A + sin(angle) B, row by row. */
void closure_matrix(const Closure *closure, double gravity, const double *state, double angle,
                    double *matrix);

#endif
