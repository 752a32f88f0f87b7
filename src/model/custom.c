/* The p of blocks 1..N and the r of blocks 0..N each form a tridiagonal matrix H with a zero
 * diagonal. Its associated polynomials, q_0 = 1 and x q_j = below_j q_{j-1} + above_j q_{j+1}, do
 * not depend on its last row. Adding `change` to that row makes the characteristic polynomial a
 * multiple of q_n - sum change_j q_j, so `change` is the expansion of prod (x - xi) in the q_j. */
#include "model/custom.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

#include "base/error.h"
#include "base/number.h"

/* The most that round-off may move a speed, relative to max(1, |xi|). */
static const double ACCURACY = 1e-8;
/* Numbers that differ by less than this, relative to their scale, are the same number. */
static const double ROUND_OFF = 1e-13;

enum { FASTEST = 1000 };

typedef struct {
  const char *kind;
  const double *speeds;
  int size;
  double below[MAX_ORDER + 1], above[MAX_ORDER + 1]; /* by row; the last `above` is 1 */
  double change[MAX_ORDER + 1];
} Hessenberg;

static double scale_of(double speed) { return fmax(1, fabs(speed)); }

static bool same_speed(double a, double b) { return fabs(a - b) <= ROUND_OFF * scale_of(a); }

/* H has one eigenvector for each distinct eigenvalue, so a repeated one is always defective. */
static shoal_status check_list(const Hessenberg *h, shoal_error *error) {
  for (int i = 0; i < h->size; i++) {
    if (!(fabs(h->speeds[i]) <= FASTEST))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s speed number %d is %s; it is a multiple of alpha1, from -%d to %d", h->kind,
                  i + 1, number_text(h->speeds[i]).text, FASTEST, FASTEST);
    for (int j = 0; j < i; j++) {
      if (same_speed(h->speeds[i], h->speeds[j]))
        return FAIL(error, SHOAL_BAD_INPUT,
                    "the %s speed %s is repeated (numbers %d and %d), so the model would lack an "
                    "eigenvector and lose hyperbolicity; make the speeds distinct",
                    h->kind, number_text(h->speeds[i]).text, j + 1, i + 1);
    }
  }
  return SHOAL_OK;
}

/* Leja's order: each speed is as far as can be from those before it. Partial products then stay
 * small, where in rising order they would grow exponentially and cancel. */
static void order_by_leja(const Hessenberg *h, double *sorted) {
  long double distance[MAX_ORDER + 1];
  for (int i = 0; i < h->size; i++) distance[i] = 1 + fabs(h->speeds[i]);
  for (int k = 0; k < h->size; k++) {
    int best = 0;
    for (int i = 1; i < h->size; i++) {
      if (distance[i] > distance[best]) best = i;
    }
    sorted[k] = h->speeds[best];
    for (int i = 0; i < h->size; i++) distance[i] *= fabs(h->speeds[i] - sorted[k]);
  }
}

static void solve_last_row(Hessenberg *h) {
  double sorted[MAX_ORDER + 1];
  order_by_leja(h, sorted);
  long double product[MAX_ORDER + 3] = {1};
  for (int k = 0; k < h->size; k++) {
    long double from_left = 0;
    for (int j = 0; j <= k; j++) {
      const long double own = product[j];
      product[j] = from_left - sorted[k] * own + (j < k ? h->below[j + 1] * product[j + 1] : 0);
      from_left = h->above[j] * own;
    }
    product[k + 1] = from_left;
  }
  for (int j = 0; j < h->size; j++) h->change[j] = (double)(-product[j] / product[h->size]);
}

/* How far eigenvalue number `index` may lie from its speed: one Newton step on the characteristic
 * polynomial, with a rounding error in each entry of the last row. */
static double speed_error(const Hessenberg *h, int index) {
  const double x = h->speeds[index];
  long double q = 1, previous = 0, sum = 0, magnitude = 0, slope = 1;
  for (int j = 0; j < h->size; j++) {
    sum += h->change[j] * q;
    magnitude += fabsl(h->change[j] * q);
    const long double next = (x * q - h->below[j] * previous) / h->above[j];
    previous = q;
    q = next;
    slope *= (j == index ? 1 : x - h->speeds[j]) / h->above[j];
  }
  magnitude += fabsl(x * previous) + fabsl(q);
  return (double)((fabsl(q - sum) + DBL_EPSILON * magnitude) / fabsl(slope));
}

static shoal_status check_accuracy(const Hessenberg *h, shoal_error *error) {
  for (int i = 0; i < h->size; i++) {
    const double speed = h->speeds[i], shift = speed_error(h, i);
    if (!(shift <= ACCURACY * scale_of(speed)))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "the %s speeds cannot be realised in double precision: round-off would move %s "
                  "by %s %s; spread them like Gauss points over [-1, 1], or lower the order",
                  h->kind, number_text(speed).text, shift < 1 ? "up to" : "more than",
                  number_rounded(fmin(shift, 1), 2).text);
    for (int j = 0; j < h->size; j++) {
      if (j != i && shift > 1e-3 * fabs(speed - h->speeds[j]))
        return FAIL(error, SHOAL_BAD_INPUT,
                    "the %s speeds %s and %s are too close to keep apart in double precision, and "
                    "a repeated speed loses hyperbolicity; move them apart",
                    h->kind, number_text(speed).text, number_text(h->speeds[j]).text);
    }
  }
  return SHOAL_OK;
}

static shoal_status prescribe(Hessenberg *h, shoal_error *error) {
  h->below[0] = 0;
  h->above[h->size - 1] = 1;
  TRY(check_list(h, error));
  solve_last_row(h);
  return check_accuracy(h, error);
}

/* A speed that is both normal and transverse has a Jordan block of strength g h beta1 y_0, where y
 * is its left eigenvector in the transverse matrix. */
static bool sharing_is_defective(const Hessenberg *transverse, double speed) {
  const int last = transverse->size - 1;
  long double y = 1, from_right = 0, largest = 1;
  for (int j = last; j > 0; j--) {
    const long double left =
        (speed * y - from_right - transverse->change[j]) / transverse->above[j - 1];
    from_right = transverse->below[j] * y;
    y = left;
    largest = fmaxl(largest, fabsl(y));
  }
  return fabsl(y) > ROUND_OFF * largest;
}

static shoal_status check_shared(const Hessenberg *normal, const Hessenberg *transverse,
                                 shoal_error *error) {
  for (int i = 0; i < normal->size; i++) {
    for (int j = 0; j < transverse->size; j++) {
      const double speed = transverse->speeds[j];
      if (same_speed(normal->speeds[i], speed) && sharing_is_defective(transverse, speed))
        return FAIL(error, SHOAL_BAD_INPUT,
                    "the speed %s is repeated (normal number %d and transverse number %d), so the "
                    "model would lack an eigenvector and lose hyperbolicity wherever the shear is "
                    "oblique; change one of the two",
                    number_text(speed).text, i + 1, j + 1);
    }
  }
  return SHOAL_OK;
}

shoal_status custom_prescribe(Closure *closure, CustomSpeeds *speeds, shoal_error *error) {
  const double *normal = speeds->normal, *transverse = speeds->transverse;
  const int n = closure->order;
  if (n < 1)
    return FAIL(error, SHOAL_BAD_INPUT,
                "the model \"custom\" needs an order of at least 1; for order 0 use \"swe\"");
  if (!normal || !transverse)
    return FAIL(error, SHOAL_BAD_INPUT,
                "the model \"custom\" of order %d needs %d normal and %d transverse speeds", n, n,
                n + 1);

  Hessenberg p = {.kind = "normal", .speeds = normal, .size = n};
  Hessenberg r = {.kind = "transverse", .speeds = transverse, .size = n + 1};
  for (int i = 1; i <= n; i++) {
    p.below[i - 1] = closure->below[i].p;
    p.above[i - 1] = closure->above[i].p;
    r.below[i] = closure->below[i].r;
    r.above[i - 1] = closure->above[i - 1].r;
  }
  speeds->refused = normal;
  TRY(prescribe(&p, error));
  speeds->refused = transverse;
  TRY(prescribe(&r, error));
  TRY(check_shared(&p, &r, error));
  speeds->refused = NULL;

  for (int j = 0; j <= n; j++) {
    closure->last_row[j] = coupling(j ? p.change[j - 1] : 0, r.change[j]);
    const double fastest = fmax(j < n ? fabs(normal[j]) : 0, fabs(transverse[j]));
    closure->speed_factor = fmax(closure->speed_factor, fastest * fastest);
  }
  closure->shear_column = -2 * closure->last_row[1].p; /* keeps the two gravity waves */
  closure->drift_column = -closure->last_row[0].r;     /* keeps Galilean invariance */
  return SHOAL_OK;
}
