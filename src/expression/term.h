/* A formula as a tree. muParser evaluates formulas, but does not show their structure. */
#ifndef SHOAL_EXPRESSION_TERM_H
#define SHOAL_EXPRESSION_TERM_H

// clang-format off
typedef enum {
  TERM_OR, TERM_AND,
  TERM_AT_MOST, TERM_AT_LEAST, TERM_EQUAL, TERM_UNEQUAL, TERM_LESS, TERM_GREATER,
  TERM_PLUS, TERM_MINUS, TERM_TIMES, TERM_OVER, TERM_POWER,
  TERM_X, TERM_Y, TERM_ZETA, TERM_T,
  TERM_MIN, TERM_MAX, TERM_SUM, TERM_AVG, TERM_POW, TERM_MOD, TERM_HYPOT, TERM_ATAN2,
  TERM_ABS, TERM_SIGN, TERM_FLOOR, TERM_CEIL, TERM_RINT,
  TERM_SIN, TERM_COS, TERM_TAN, TERM_ASIN, TERM_ACOS, TERM_ATAN,
  TERM_SINH, TERM_COSH, TERM_TANH, TERM_ASINH, TERM_ACOSH, TERM_ATANH,
  TERM_EXP, TERM_LOG, TERM_LN, TERM_LOG2, TERM_LOG10, TERM_SQRT, TERM_ERF,
  TERM_NUMBER, TERM_NEGATIVE, TERM_CHOICE
} TermKind;
// clang-format on

typedef struct Term {
  TermKind kind;
  double number;
  struct Term *first, *next; /* its first operand; the operand that follows it */
} Term;

/* From the canonical text of a valid formula. NULL when out of memory; release it with free. */
Term *term_parse(const char *canonical);

#endif
