/* The dense matrix of a model and its eigenstructure. Never used on the hot path.
 * A `state` is (h, u, v, alpha1, beta1, ...). */
#ifndef SHOAL_MODEL_MATRIX_H
#define SHOAL_MODEL_MATRIX_H

#include "model/closure.h"

typedef struct {
  double x, y;
} UnitVector;

/* (cos, sin) of `angle`, exactly on an axis if only the rounding of `angle` keeps it off one. */
UnitVector unit_vector(double angle);

/* The `state` seen from axes turned by `angle`. A component that is only round-off becomes 0. */
void state_rotate(int order, const double *state, double angle, double *rotated);

/* cos(angle) A + sin(angle) B, row by row. */
void closure_matrix(const Closure *closure, double gravity, const double *state, double angle,
                    double *matrix);

#endif
