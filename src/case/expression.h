/* A user's formula in x, y, zeta and t. */
#ifndef SHOAL_CASE_EXPRESSION_H
#define SHOAL_CASE_EXPRESSION_H

#include <stdbool.h>

#include "shoal/status.h"

typedef struct Expression Expression;

typedef struct {
  double x, y, zeta, t;
} Point;

enum { VARIABLE_X = 1, VARIABLE_Y = 2, VARIABLE_ZETA = 4, VARIABLE_T = 8 };

/* `variables` is the set that it may use. `place` ("dam.yaml:7: initial.h") starts its messages. */
shoal_status expression_create(const char *text, unsigned variables, const char *place,
                               Expression **expression, shoal_error *error);

void expression_destroy(Expression *expression);

/* Whether it uses any of `variables`. */
bool expression_uses(const Expression *expression, unsigned variables);

/* The value, which may be NaN. */
double expression_value(Expression *expression, Point point);

/* The value; SHOAL_BAD_INPUT, with the place and the point, unless it is finite and >= `least`. */
shoal_status expression_evaluate(Expression *expression, Point point, double least, double *value,
                                 shoal_error *error);

const char *expression_place(const Expression *expression);

#endif
