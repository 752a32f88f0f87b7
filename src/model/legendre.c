#include "model/legendre.h"

#include <math.h>

/* P_{n+1}(x) from P_n(x) and P_{n-1}(x). */
static double next_legendre(int n, double x, double current, double previous) {
  return ((2 * n + 1) * x * current - n * previous) / (n + 1);
}

void legendre_basis(int order, double zeta, double *phi) {
  phi[0] = 1;
  for (int n = 0; n < order; n++)
    phi[n + 1] = next_legendre(n, 1 - 2 * zeta, phi[n], n ? phi[n - 1] : 0);
}

typedef struct {
  double value, slope, curvature;
} Legendre;

/* P_n and two derivatives, for |x| < 1. */
static Legendre legendre_at(int n, double x) {
  double current = 1, previous = 0;
  for (int k = 0; k < n; k++) {
    const double next = next_legendre(k, x, current, previous);
    previous = current;
    current = next;
  }
  const double width = (1 - x) * (1 + x), slope = n * (previous - x * current) / width;
  return (Legendre){current, slope, (2 * x * slope - n * (n + 1.0) * current) / width};
}

/* From the first guesses below, Newton's method reaches round-off in five steps. */
enum { NEWTON_STEPS = 6 };

/* Set node i, at x = 1 - 2 zeta, and its mirror image. */
static void place_pair(int count, int i, double x, double weight, double *nodes, double *weights) {
  const int mirror = count - 1 - i;
  if (i == mirror) x = 0;
  nodes[i] = (1 - x) / 2;
  nodes[mirror] = (1 + x) / 2;
  weights[i] = weights[mirror] = weight;
}

void gauss_rule(int count, double *nodes, double *weights) {
  for (int i = 0; 2 * i < count; i++) {
    double x = cos(M_PI * (i + 0.75) / (count + 0.5));
    Legendre p = legendre_at(count, x);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      x -= p.value / p.slope;
      p = legendre_at(count, x);
    }
    place_pair(count, i, x, 1 / ((1 - x) * (1 + x) * p.slope * p.slope), nodes, weights);
  }
}

void lobatto_rule(int count, double *nodes, double *weights) {
  const int n = count - 1;
  const double end_weight = 1 / (n * (n + 1.0));
  place_pair(count, 0, 1, end_weight, nodes, weights);
  for (int i = 1; 2 * i < count; i++) {
    double x = cos(M_PI * (i + 0.25) / (n + 0.5));
    Legendre p = legendre_at(n, x);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      x -= p.slope / p.curvature;
      p = legendre_at(n, x);
    }
    place_pair(count, i, x, end_weight / (p.value * p.value), nodes, weights);
  }
}
