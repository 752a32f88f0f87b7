/* Only swme with N >= 2 can have them, and only in its normal block: the transverse block is
 * symmetric in the energy norm. In axes that move with the mean flow, and in the unknowns dh and
 * x_i = d(h alpha_i) - 2 alpha_i dh, a normal wave of speed s obeys
 *   s^2 dh = square dh + row . x,    s x = column dh + moments x.
 * For small N, Sturm's theorem on the characteristic polynomial decides. LAPACK takes the rest. */
#include "model/complex_speeds.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "model/lapack.h"

/* Moments below this share of sqrt(g h) are noise, whose speeds mean nothing. */
static const double NOISE = 1e-8;
/* Round-off splits a double real speed by less than this share of the moments. */
static const double SPLITTING = 1e-7;

enum { STURM_ORDER = 8 };

typedef enum { ALL_REAL, SOME_COMPLEX, UNDECIDED } Answer;

/* Inlined into each caller, so that a constant n unrolls the loops. */
#define INLINE static inline __attribute__((always_inline))

/* The equations above as a matrix on (dh, s dh, x), of n + 2 rows. alpha[0] is not used. */
INLINE void normal_block(const TensorEntry *entry, int n, double gh, const double *alpha,
                         double block[n + 2][n + 2]) {
  memset(block, 0, sizeof(double[n + 2][n + 2]));
  block[0][1] = 1;
  block[1][0] = gh;
  for (int i = 1; i <= n; i++) {
    block[1][1 + i] = alpha[i] * (2.0 / (2 * i + 1));
    block[1][0] += 1.5 * alpha[i] * block[1][1 + i];
    for (int j = 1; j <= n; j++) {
      double a = 0, b = 0;
      for (int k = tensor_first(i, j); k <= tensor_last(i, j, n); k += 2, entry++) {
        a += entry->a * alpha[k];
        b += entry->b * alpha[k];
      }
      block[1 + i][1 + j] = 2 * a + b;
      block[1 + i][0] += (3 * a + 2 * b) * alpha[j];
    }
  }
}

/* (s^2 - square) det(s - moments) - row . adj(s - moments) column, from the highest power down.
 * Faddeev and LeVerrier's recurrence gives the determinant and the adjugate together. */
INLINE void characteristic_polynomial(int n, double block[n + 2][n + 2], double *p) {
  double adjugate[STURM_ORDER][STURM_ORDER], product[STURM_ORDER][STURM_ORDER], coefficient = 1;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) product[i][j] = 0;
  }
  p[0] = 1;
  p[1] = 0;
  p[2] = -block[1][0];
  for (int k = 1; k <= n; k++) {
    double coupling = 0, trace = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        adjugate[i][j] = product[i][j] + (i == j ? coefficient : 0);
        coupling += block[1][2 + i] * adjugate[i][j] * block[2 + j][0];
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int m = 0; m < n; m++) sum += block[2 + i][2 + m] * adjugate[m][j];
        product[i][j] = sum;
      }
      trace += product[i][i];
    }
    coefficient = trace * (-1.0 / k);
    p[k] += coefficient;
    p[k + 2] = -block[1][0] * coefficient - coupling;
  }
}

/* Divide p by s - root, for the root that Newton's method finds from `guess`. The division starts
 * from the constant term, which is stable for an outer root. False if none is found. */
INLINE bool remove_gravity_wave(int degree, double *p, double guess) {
  double root = guess;
  for (int iteration = 0; iteration < 20; iteration++) {
    double value = p[0], slope = 0;
    for (int k = 1; k <= degree; k++) {
      slope = slope * root + value;
      value = value * root + p[k];
    }
    const double step = value / slope;
    root -= step;
    if (!(fabs(step) <= 1e-9 * fabs(root))) continue;
    if (!(root / guess > 0.5)) return false;
    const double inverse = 1 / root;
    double quotient = 0;
    for (int k = degree; k > 0; k--) {
      const double own = p[k];
      p[k] = quotient;
      quotient = (quotient - own) * inverse;
    }
    p[0] = quotient;
    return true;
  }
  return false;
}

/* The roots are real and distinct exactly if Euclid's algorithm on p and p', kept monic, gives
 * p_{k+1} = (s - a) p_k - b p_{k-1} with every b > 0. `error` follows the round-off. */
INLINE Answer sturm_test(int degree, const double *p) {
  double upper[STURM_ORDER + 1], lower[STURM_ORDER + 1], error = 1e3 * DBL_EPSILON;
  for (int k = 0; k <= degree; k++) {
    upper[k] = p[k];
    lower[k] = p[k] * ((double)(degree - k) / degree);
  }
  for (int d = degree; d >= 2; d--) {
    const double a = lower[1] - upper[1], b = lower[2] - a * lower[1] - upper[2];
    error *= 2 + fabs(a);
    if (!(fabs(b) > error)) return UNDECIDED;
    if (b < 0) return SOME_COMPLEX;
    const double inverse = 1 / b;
    for (int k = 0; k < d; k++) {
      const double next = k + 2 > d ? 0 : lower[k + 2] - a * lower[k + 1] - upper[k + 2];
      upper[k] = lower[k];
      lower[k] = next * inverse;
    }
    error *= fmax(1, inverse);
  }
  return ALL_REAL;
}

INLINE Answer polynomial_test(int n, double block[n + 2][n + 2]) {
  double p[STURM_ORDER + 3];
  characteristic_polynomial(n, block, p);
  const double wave = sqrt(block[1][0]);
  if (!remove_gravity_wave(n + 2, p, wave) || !remove_gravity_wave(n + 1, p, -wave))
    return UNDECIDED;
  return sturm_test(n, p);
}

static bool lapack_finds_complex(int size, double *block) {
  enum { MOST = MAX_ORDER + 2 };
  const int work_size = 4 * MOST, one = 1;
  double real[MOST], imaginary[MOST], work[4 * MOST], unused;
  int info;
  dgeev_("N", "N", &size, block, &size, real, imaginary, &unused, &one, &unused, &one, work,
         &work_size, &info, 1, 1);
  /* Should the iteration fail, the eigenvalues from number `info` on have still converged. */
  for (int i = info; i < size; i++) {
    if (imaginary[i] > SPLITTING) return true;
  }
  return false;
}

/* `moments[2 i]` is the normal component of a_i. */
INLINE bool axis_is_complex(const TensorEntry *tensor, int n, double gh, const double *moments) {
  double unit = 0;
  for (int i = 1; i <= n; i++) unit += fabs(moments[2 * i]);
  /* Also leaves a dry cell, and one that is not finite, on which LAPACK would stop the program. */
  if (!(gh > 0 && unit * unit > NOISE * NOISE * gh && unit < 1e150)) return false;
  const double inverse = 1 / unit;
  double alpha[n + 1], block[n + 2][n + 2];
  for (int i = 1; i <= n; i++) alpha[i] = moments[2 * i] * inverse;
  normal_block(tensor, n, gh * inverse * inverse, alpha, block);
  const Answer answer = n <= STURM_ORDER ? polynomial_test(n, block) : UNDECIDED;
  return answer == UNDECIDED ? lapack_finds_complex(n + 2, &block[0][0]) : answer == SOME_COMPLEX;
}

bool spectrum_is_complex(const Closure *closure, double gravity, const double *state) {
  const int n = closure->order;
  if (!closure->tensor || n < 2) return false;
  const double gh = gravity * state[0];
  for (int axis = 1; axis <= 2; axis++) {
    if (n == 2 ? axis_is_complex(closure->tensor, 2, gh, state + axis)
               : axis_is_complex(closure->tensor, n, gh, state + axis))
      return true;
  }
  return false;
}
