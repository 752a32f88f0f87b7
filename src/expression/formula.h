/* Checking a user's formula and rewriting it into text that muParser cannot misread.
 *
 * Numbers become named constants, so that no locale and no second number parser sees them.
 * Variables pass through a function, which keeps muParser's optimiser from turning (x - a) * b
 * into x * b - a * b. Powers and logic use our own operators. */
#ifndef SHOAL_EXPRESSION_FORMULA_H
#define SHOAL_EXPRESSION_FORMULA_H

#include <muParserDLL.h>
#include <stdbool.h>

#include "expression/variables.h"
#include "shoal/status.h"

enum { MAX_FORMULA_LENGTH = 4000, MAX_FORMULA_NESTING = 64 };

typedef struct {
  char program[5 * MAX_FORMULA_LENGTH];   /* for muParser */
  short origin[5 * MAX_FORMULA_LENGTH];   /* where in the user's text each character comes from */
  char canonical[8 * MAX_FORMULA_LENGTH]; /* free of blanks, capitals and spellings of numbers */
  unsigned used;                          /* VARIABLE_X | ... */
  bool may_be_sharp;                      /* it has a comparison, or zeta inside a function */
} Formula;

/* Fill the zeroed `formula`, and teach `parser` the names in it. Variables are read at `point`. */
shoal_status formula_translate(const char *text, unsigned variables, muParserHandle_t parser,
                               Point *point, Formula *formula, shoal_error *error);

/* Sort the factors of a canonical product into those with zeta and those without. False if it is
 * no product. Each part needs room for two more characters than `canonical` has. */
bool formula_split(const char *canonical, char *with_zeta, char *without_zeta);

#endif
