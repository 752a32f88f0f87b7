#include "model/tensors.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "model/legendre.h"

/* With s = (i + j + k) / 2 and c_n = binomial(2n, n) / 4^n, Adams' formula gives
 *   T = integral of phi_i phi_j phi_k = c_{s-i} c_{s-j} c_{s-k} / ((2s + 1) c_s),
 * and Legendre's equation, with L_n = n (n + 1), turns B into the same integral:
 *   A_ijk = (2i + 1) T,   B_ijk = A_ijk (L_k - L_i - L_j) / (2 L_j). */
static shoal_status set_tensors(Closure *closure, shoal_error *error) {
  const int n = closure->order;
  double c[3 * MAX_ORDER / 2 + 1] = {1};
  for (int s = 1; s <= 3 * n / 2; s++) c[s] = c[s - 1] * (2 * s - 1) / (2 * s);

  /* For each i and j, at most every other k has an entry. */
  TensorEntry *entry = malloc(((size_t)n * n * ((n + 1) / 2) + 1) * sizeof *entry);
  if (!entry) return FAIL_MEMORY(error);
  closure->tensor = entry;
  for (int i = 1; i <= n; i++) {
    for (int j = 1; j <= n; j++) {
      for (int k = tensor_first(i, j); k <= tensor_last(i, j, n); k += 2) {
        const int s = (i + j + k) / 2;
        const double a = (2 * i + 1) * c[s - i] * c[s - j] * c[s - k] / ((2 * s + 1) * c[s]);
        const int excess = k * (k + 1) - i * (i + 1) - j * (j + 1);
        *entry++ = (TensorEntry){a, a * excess / (2 * j * (j + 1))};
      }
    }
  }
  return SHOAL_OK;
}

/* A product of three profiles has the degree 3N, for which Gauss needs (3N + 1) / 2 levels. */
static shoal_status set_levels(Levels *levels, int order, shoal_error *error) {
  enum { MOST = 3 * MAX_ORDER / 2 + 4 };
  const int pairs = levels->pairs = (order + 1) / 2, half = levels->half = (3 * order + 4) / 4;
  levels->basis = calloc((size_t)(half + 1) * 4 * pairs + 1, sizeof(double));
  levels->projection = calloc((size_t)half * (order + 3), sizeof(double));
  if (!levels->basis || !levels->projection) return FAIL_MEMORY(error);
  double nodes[MOST], weights[MOST], phi[MAX_ORDER + 1];
  gauss_rule(2 * half, nodes, weights);
  for (int m = 0; m < half; m++) {
    const double zeta = nodes[m], width = 2 * sqrt(zeta * (1 - zeta));
    double *basis = levels->basis + m / 2 * 8 * pairs + m % 2;
    legendre_basis(order, zeta, phi);
    for (int j = 1; j <= order; j++) {
      basis[2 * (j - 1)] = phi[j];
      basis[2 * (j - 1) + 4 * pairs] = j * ((1 - 2 * zeta) * phi[j] - phi[j - 1]) / width;
      levels->projection[((j - 1) / 4 * half + m) * 4 + (j - 1) % 4] =
          2 * weights[m] * (2 * j + 1) * phi[j];
      levels->per_eigenvalue[j] = 1 / (j * (j + 1.0));
    }
  }
  return SHOAL_OK;
}

shoal_status tensors_create(Closure *closure, shoal_error *error) {
  closure->is_dense = true;
  TRY(set_tensors(closure, error));
  return set_levels(&closure->levels, closure->order, error);
}

void tensors_destroy(Closure *closure) {
  free(closure->tensor);
  free(closure->levels.basis);
  free(closure->levels.projection);
}
