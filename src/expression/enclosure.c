#include "expression/enclosure.h"

#include <math.h>
#include <stdbool.h>

static const Interval everything = {-INFINITY, INFINITY};

static Interval between(double a, double b) {
  return isnan(a) || isnan(b) ? everything : (Interval){fmin(a, b), fmax(a, b)};
}

static Interval hull(Interval a, Interval b) {
  return (Interval){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static bool holds(Interval a, double value) { return a.low <= value && value <= a.high; }

static double width(Interval a) { return a.high - a.low; }

static double distance(Interval a, double value) {
  return fmax(fmax(a.low - value, value - a.high), 0);
}

static Enclosure constant(double value) { return (Enclosure){between(value, value), 0, 0}; }

/* A function of a and b. It is as rough as they are, or as `roughness` if t enters at all. */
static Enclosure derived(Interval range, Enclosure a, Enclosure b, int degree, double roughness) {
  if (isnan(range.low) || isnan(range.high)) range = everything;
  if (a.degree + b.degree == 0 || range.low == range.high) return (Enclosure){range, 0, 0};
  return (Enclosure){range, degree < NO_POLYNOMIAL ? degree : NO_POLYNOMIAL,
                     isnan(roughness) ? INFINITY : fmax(roughness, fmax(a.roughness, b.roughness))};
}

static Enclosure smooth(Interval range, Enclosure a, double scale) {
  return derived(range, a, a, NO_POLYNOMIAL, width(a.range) / scale);
}

static Enclosure broken(Interval range, Enclosure a, Enclosure b) {
  return derived(range, a, b, NO_POLYNOMIAL, INFINITY);
}

/* One of a and b, by something that t has no part in. */
static Enclosure either(Enclosure a, Enclosure b) {
  return derived(hull(a.range, b.range), a, b, a.degree > b.degree ? a.degree : b.degree, 0);
}

static Enclosure negative(Enclosure a) {
  a.range = (Interval){-a.range.high, -a.range.low};
  return a;
}

static Enclosure plus(Enclosure a, Enclosure b) {
  return derived(between(a.range.low + b.range.low, a.range.high + b.range.high), a, b,
                 either(a, b).degree, 0);
}

static double product(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

static Interval scaled(double factor, Interval a) {
  return between(product(factor, a.low), product(factor, a.high));
}

static Enclosure times(Enclosure a, Enclosure b) {
  return derived(hull(scaled(a.range.low, b.range), scaled(a.range.high, b.range)), a, b,
                 a.degree + b.degree, 0);
}

static Enclosure over(Enclosure a, Enclosure b) {
  const Interval top = a.range, bottom = b.range;
  const Interval range = holds(bottom, 0)
                             ? everything
                             : hull(between(top.low / bottom.low, top.high / bottom.low),
                                    between(top.low / bottom.high, top.high / bottom.high));
  if (b.degree == 0) return derived(range, a, b, a.degree, 0);
  return derived(range, a, b, NO_POLYNOMIAL, width(bottom) / distance(bottom, 0));
}

static Enclosure magnitude(Enclosure a) {
  if (a.range.low >= 0) return a;
  if (a.range.high <= 0) return negative(a);
  return broken((Interval){0, fmax(-a.range.low, a.range.high)}, a, a);
}

static Enclosure larger(Enclosure a, Enclosure b) {
  if (a.range.low >= b.range.high) return a;
  if (b.range.low >= a.range.high) return b;
  return broken((Interval){fmax(a.range.low, b.range.low), fmax(a.range.high, b.range.high)}, a, b);
}

static Enclosure verdict(bool is_sure, bool is_possible, Enclosure a, Enclosure b) {
  return broken((Interval){is_sure, is_possible}, a, b);
}

static Enclosure less(Enclosure a, Enclosure b) {
  return verdict(a.range.high < b.range.low, a.range.low < b.range.high, a, b);
}

static Enclosure equal(Enclosure a, Enclosure b) {
  return verdict(width(hull(a.range, b.range)) == 0,
                 a.range.low <= b.range.high && b.range.low <= a.range.high, a, b);
}

static Enclosure denial(Enclosure a) { return equal(a, constant(0)); }

/* The image under a function that only rises or only falls within [least, most]. */
static Interval image(double (*function)(double), Interval a, double least, double most) {
  return between(function(fmin(fmax(a.low, least), most)),
                 function(fmax(fmin(a.high, most), least)));
}

/* For a function that bends on a scale of 1. */
static Enclosure gentle(double (*function)(double), Enclosure a) {
  return smooth(image(function, a.range, -INFINITY, INFINITY), a, 1);
}

/* For one that is singular at the ends of its domain, and bends as these come near. */
static Enclosure within(double (*function)(double), Enclosure a, double least, double most) {
  return smooth(image(function, a.range, least, most), a,
                fmax(fmin(a.range.low - least, most - a.range.high), 0));
}

/* For one that bends near 0, and less the further from it. */
static Enclosure flattening(double (*function)(double), Enclosure a) {
  return smooth(image(function, a.range, -INFINITY, INFINITY), a, 1 + distance(a.range, 0));
}

static Enclosure stepped(double (*function)(double), Enclosure a) {
  return broken(image(function, a.range, -INFINITY, INFINITY), a, a);
}

static double sign(double a) { return (a > 0) - (a < 0); }

/* Whether it holds first + k period for some whole k. */
static bool meets(Interval a, double first, double period) {
  return ceil((a.low - first) / period) <= floor((a.high - first) / period);
}

static Enclosure wave(double (*function)(double), Enclosure a, double crest) {
  Interval range = between(function(a.range.low), function(a.range.high));
  if (meets(a.range, crest, 2 * M_PI)) range.high = 1;
  if (meets(a.range, crest + M_PI, 2 * M_PI)) range.low = -1;
  return smooth(range, a, 1);
}

static Enclosure tangent(Enclosure a) {
  if (meets(a.range, M_PI / 2, M_PI)) return broken(everything, a, a);
  const Interval range = between(tan(a.range.low), tan(a.range.high));
  return smooth(range, a, 1 / (1 + fmax(-range.low, range.high)));
}

static Enclosure power(Enclosure a, Enclosure b) {
  const double n = b.range.low;
  if (n != b.range.high) {
    if (!(a.range.low > 0)) return broken(everything, a, b);
    return gentle(exp, times(b, within(log, a, 0, INFINITY)));
  }
  const bool is_whole = n == rint(n);
  if (n < 0 && holds(a.range, 0)) return broken(everything, a, a);
  Interval base = a.range;
  if (!is_whole) base = (Interval){fmax(base.low, 0), fmax(base.high, 0)};
  if (is_whole && fmod(n, 2) == 0) base = magnitude(a).range;
  const Interval range = between(pow(base.low, n), pow(base.high, n));
  if (is_whole && n >= 0 && n <= 4) return derived(range, a, a, a.degree * (int)n, 0);
  return smooth(range, a, distance(a.range, 0) / fmax(fabs(n), 1));
}

static Enclosure modulo(Enclosure a, Enclosure b) {
  Enclosure rest = plus(a, negative(times(b, stepped(floor, over(a, b)))));
  if (b.range.low > 0)
    rest.range = (Interval){fmax(rest.range.low, 0), fmin(rest.range.high, b.range.high)};
  return rest;
}

static Enclosure length(Enclosure a, Enclosure b) {
  return within(sqrt, plus(power(a, constant(2)), power(b, constant(2))), 0, INFINITY);
}

/* Away from its cut the angle is extreme at a corner. */
static Enclosure angle(Enclosure a, Enclosure b) {
  const Interval y = a.range, x = b.range;
  if (x.low <= 0 && holds(y, 0) && (width(y) > 0 || holds(x, 0)))
    return broken((Interval){-M_PI, M_PI}, a, b);
  const Interval range = hull(between(atan2(y.low, x.low), atan2(y.low, x.high)),
                              between(atan2(y.high, x.low), atan2(y.high, x.high)));
  return derived(range, a, b, NO_POLYNOMIAL, (width(x) + width(y)) / length(a, b).range.low);
}

static Enclosure of_one(TermKind kind, Enclosure a) {
  // clang-format off
  switch (kind) {
    case TERM_NEGATIVE: return negative(a);
    case TERM_ABS: return magnitude(a);
    case TERM_SIGN: return stepped(sign, a);
    case TERM_FLOOR: return stepped(floor, a);
    case TERM_CEIL: return stepped(ceil, a);
    case TERM_RINT: return stepped(rint, a);
    case TERM_SIN: return wave(sin, a, M_PI / 2);
    case TERM_COS: return wave(cos, a, 0);
    case TERM_TAN: return tangent(a);
    case TERM_ASIN: return within(asin, a, -1, 1);
    case TERM_ACOS: return within(acos, a, -1, 1);
    case TERM_ATAN: return flattening(atan, a);
    case TERM_SINH: return gentle(sinh, a);
    case TERM_COSH: return smooth(image(cosh, magnitude(a).range, 0, INFINITY), a, 1);
    case TERM_TANH: return gentle(tanh, a);
    case TERM_ASINH: return flattening(asinh, a);
    case TERM_ACOSH: return within(acosh, a, 1, INFINITY);
    case TERM_ATANH: return within(atanh, a, -1, 1);
    case TERM_EXP: return gentle(exp, a);
    case TERM_LOG: case TERM_LN: return within(log, a, 0, INFINITY);
    case TERM_LOG2: return within(log2, a, 0, INFINITY);
    case TERM_LOG10: return within(log10, a, 0, INFINITY);
    case TERM_SQRT: return within(sqrt, a, 0, INFINITY);
    case TERM_ERF: return gentle(erf, a);
    default: return a;
  }
  // clang-format on
}

static Enclosure of_two(TermKind kind, Enclosure a, Enclosure b) {
  // clang-format off
  switch (kind) {
    case TERM_OR: return denial(times(denial(a), denial(b)));
    case TERM_AND: return times(denial(denial(a)), denial(denial(b)));
    case TERM_AT_MOST: return denial(less(b, a));
    case TERM_AT_LEAST: return denial(less(a, b));
    case TERM_EQUAL: return equal(a, b);
    case TERM_UNEQUAL: return denial(equal(a, b));
    case TERM_LESS: return less(a, b);
    case TERM_GREATER: return less(b, a);
    case TERM_MINUS: return plus(a, negative(b));
    case TERM_TIMES: return times(a, b);
    case TERM_OVER: return over(a, b);
    case TERM_POWER: case TERM_POW: return power(a, b);
    case TERM_MIN: return negative(larger(negative(a), negative(b)));
    case TERM_MAX: return larger(a, b);
    case TERM_MOD: return modulo(a, b);
    case TERM_HYPOT: return length(a, b);
    case TERM_ATAN2: return angle(a, b);
    default: return plus(a, b);
  }
  // clang-format on
}

static Enclosure choice(const Term *condition, const Box *box) {
  const Enclosure is_false = denial(enclosure_within(condition, box));
  if (is_false.range.high == 0) return enclosure_within(condition->next, box);
  const Enclosure otherwise = enclosure_within(condition->next->next, box);
  if (is_false.range.low == 1) return otherwise;
  const Enclosure any = either(enclosure_within(condition->next, box), otherwise);
  return is_false.degree == 0 ? any : broken(any.range, any, is_false);
}

Enclosure enclosure_within(const Term *formula, const Box *box) {
  // clang-format off
  switch (formula->kind) {
    case TERM_NUMBER: return constant(formula->number);
    case TERM_X: return (Enclosure){box->x, 0, 0};
    case TERM_Y: return (Enclosure){box->y, 0, 0};
    case TERM_ZETA: return (Enclosure){box->zeta, 0, 0};
    case TERM_T: return (Enclosure){box->t, width(box->t) > 0, 0};
    case TERM_CHOICE: return choice(formula->first, box);
    default: break;
  }
  // clang-format on
  Enclosure result = enclosure_within(formula->first, box);
  if (!formula->first->next) return of_one(formula->kind, result);
  int count = 1;
  for (const Term *operand = formula->first->next; operand; operand = operand->next, count++)
    result = of_two(formula->kind, result, enclosure_within(operand, box));
  return formula->kind == TERM_AVG ? over(result, constant(count)) : result;
}
