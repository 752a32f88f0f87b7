/* Projection of a vertical profile onto the moments, a_j = (2j + 1) * integral of f phi_j. */
#ifndef SHOAL_EXPRESSION_PROJECTION_H
#define SHOAL_EXPRESSION_PROJECTION_H

#include "expression/expression.h"

typedef struct Projection Projection;

/* NULL when out of memory. */
Projection *projection_create(int order);

void projection_destroy(Projection *projection);

/* moments[0..order] of `profile` over zeta at `point`. */
shoal_status projection_apply(Projection *projection, Expression *profile, Point point,
                              double *moments, shoal_error *error);

/* The same over their mean, as the shape of a discharge. That mean may not be 0. */
shoal_status projection_shape(Projection *projection, Expression *profile, Point point,
                              double *shape, shoal_error *error);

#endif
