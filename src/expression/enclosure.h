/* Interval arithmetic on a formula: what it can do within a box of x, y and t. Samples alone could
 * miss a pulse between them. */
#ifndef SHOAL_EXPRESSION_ENCLOSURE_H
#define SHOAL_EXPRESSION_ENCLOSURE_H

#include "expression/term.h"

typedef struct {
  double low, high;
} Interval;

typedef struct {
  Interval x, y, zeta, t;
} Box;

enum { NO_POLYNOMIAL = 100 };

typedef struct {
  Interval range; /* holds every value, to round-off */
  int degree;     /* as a polynomial in t, or NO_POLYNOMIAL */
  /* How far t moves the argument of any function, in units of the scale on which that function
   * bends. Infinite where there may be a jump, a kink or a pole in t. */
  double roughness;
} Enclosure;

Enclosure enclosure_within(const Term *formula, const Box *box);

#endif
