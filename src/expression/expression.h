/* A user's formula in x, y, zeta and t. */
#ifndef SHOAL_EXPRESSION_EXPRESSION_H
#define SHOAL_EXPRESSION_EXPRESSION_H

#include <stdbool.h>

#include "expression/enclosure.h"
#include "expression/variables.h"
#include "shoal/status.h"

typedef struct Expression Expression;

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

/* What one that uses t can do within a box. */
Enclosure expression_enclose(const Expression *expression, const Box *box);

/* Text that is equal for two spellings of one formula ("1.0 + X" and "1+x"). */
const char *expression_canonical(const Expression *expression);

/* Whether it could have a feature in zeta so narrow that no trace of it shows a little way off. */
bool expression_may_be_sharp(const Expression *expression);

/* Where it is written as a product of factors in zeta alone and factors free of zeta, the product
 * of the first, and in `amplitude` that of the others, or NULL for none. Otherwise NULL. */
Expression *expression_shape(Expression *expression, Expression **amplitude);

/* Raise SHOAL_BAD_INPUT: the place, the formula, `complaint` and those `variables` that it uses. */
shoal_status expression_reject(const Expression *expression, Point point, unsigned variables,
                               const char *complaint, shoal_error *error);

#endif
