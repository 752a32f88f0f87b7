/* Projection of a vertical profile onto the moments, a_j = (2j + 1) * integral of f phi_j. */
#ifndef SHOAL_CASE_PROJECTION_H
#define SHOAL_CASE_PROJECTION_H

#include "case/expression.h"

typedef struct Projection Projection;

/* NULL when out of memory. */
Projection *projection_create(int order);

void projection_destroy(Projection *projection);

/* moments[0..order] of `profile` over zeta at `point`. */
shoal_status projection_apply(Projection *projection, Expression *profile, Point point,
                              double *moments, shoal_error *error);

#endif
