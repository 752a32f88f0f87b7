/* The coefficients of a model: all that the kernel and the dense matrix know about it.
 *
 * The state is U = (h, hu, hv, h alpha1, h beta1, ...). With a_0 = (u, v), a_i = (alpha_i, beta_i),
 * unknown 1 + 2i + c is component c of h a_i. Only the x direction is described: exchanging the two
 * components of every a_i gives the y direction. */
#ifndef SHOAL_MODEL_CLOSURE_H
#define SHOAL_MODEL_CLOSURE_H

#include <stdbool.h>

#include "shoal/status.h"

enum { MAX_ORDER = 200, MAX_UNKNOWNS = 2 * MAX_ORDER + 3 };

/* The effect of h a_j on h a_i is the block [[p alpha1, 0], [q beta1, r alpha1]], q = p - r. */
typedef struct {
  double p, q, r;
} Coupling;

/* A_ijk and B_ijk of the full system. */
typedef struct {
  double a, b;
} TensorEntry;

typedef enum {
  FAMILY_TABLE, /* swe, hswme and its relatives: linearised about the first moment */
  FAMILY_FULL   /* swme and swlme */
} Family;

typedef struct {
  const char *name;
  int order; /* N */
  Family family;

  /* FAMILY_TABLE. below[i] is block (i, i-1) for i = 1..N, and below[1] is always (p, r) = (2, 1);
   * above[i] is block (i, i+1) for i = 0..N-1. The others are zero. */
  Coupling below[MAX_ORDER + 2], above[MAX_ORDER + 1];
  /* Where has_last_row, last_row[j] is added to block (N, j) for j = 0..N, and
   * shear_column alpha1 a_1 + drift_column (alpha1 a_0 - u a_1) to the first column of row N. */
  bool has_last_row;
  Coupling last_row[MAX_ORDER + 1];
  double shear_column, drift_column;

  /* FAMILY_FULL. NULL for swlme. Otherwise the entries that can be non-zero, in the order of
   *   for i = 1..N, for j = 1..N, for (k = tensor_first(i, j); k <= tensor_last(i, j, N); k += 2)
   */
  TensorEntry *tensor;

  /* No speed exceeds |u| + sqrt(g h + m). For FAMILY_TABLE m = speed_factor alpha1^2; for swlme
   * m = 3 sum alpha_i^2 / (2i + 1); for swme m = (sum |alpha_i|)^2. */
  double speed_factor;
} Closure;

static inline int tensor_first(int i, int j) { return i == j ? 2 : i > j ? i - j : j - i; }
static inline int tensor_last(int i, int j, int order) { return i + j < order ? i + j : order; }

/* The name of model number `index`, or NULL past the last. */
const char *closure_name(int index);

/* `swe` ignores `order`. The speeds are read for `custom` only: N normal and N + 1 transverse.
 * A message names the cause but no file or line. */
shoal_status closure_create(const char *name, int order, const double *normal_speeds,
                            const double *transverse_speeds, Closure **closure, shoal_error *error);

void closure_destroy(Closure *closure);

#endif
