/* The variables of a formula. */
#ifndef SHOAL_EXPRESSION_VARIABLES_H
#define SHOAL_EXPRESSION_VARIABLES_H

typedef struct {
  double x, y, zeta, t;
} Point;

enum { VARIABLE_X = 1, VARIABLE_Y = 2, VARIABLE_ZETA = 4, VARIABLE_T = 8 };

#endif
