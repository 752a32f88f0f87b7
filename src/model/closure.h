/* The coefficients of a model: all that the scheme and the dense matrix know about it.
 *
 * Only the matrix A of the x direction is described. Exchanging the two components of every a_i
 * gives B. */
#ifndef SHOAL_MODEL_CLOSURE_H
#define SHOAL_MODEL_CLOSURE_H

#include <stdbool.h>

#include "model/fields.h"
#include "shoal/status.h"

/* The effect of h a_j on h a_i is the block [[p alpha1, 0], [q beta1, r alpha1]]. */
typedef struct {
  double p, q, r;
} Coupling;

/* Rotational invariance needs q = p - r. */
static inline Coupling coupling(double p, double r) { return (Coupling){p, p - r, r}; }

/* All that a_1 gives a row of the table family. Its first column c alpha1 a_1 dh is written as
 * c (alpha1 d(h a_1) - h alpha1 da_1), and so joins its block. */
typedef struct {
  Coupling block;
  double held; /* the factor of h alpha1 da_1 */
} FirstMoment;

/* A_ijk and B_ijk of the full system. */
typedef struct {
  double a, b;
} TensorEntry;

/* The same products by Gauss quadrature in zeta. The levels lie
 * symmetrically about the middle of the column, and those of one half are kept, in blocks of two.
 */
typedef struct {
  int pairs, half;    /* of the moments, rounded up; of the levels */
  double *basis;      /* [block][phi_j, then sqrt(zeta (1 - zeta)) phi_j'][j - 1][level] */
  double *projection; /* [(i - 1) / 4][level][(i - 1) % 4]: (2i + 1) phi_i times the weight */
  double per_eigenvalue[MAX_ORDER + 1]; /* 1 / (j (j + 1)) */
} Levels;

typedef struct Closure Closure;
typedef struct MatrixPart MatrixPart;

/* Closures whose equations have one form. NAME_family.c here has their matrix, and
 * physics/NAME_family.h the same equations for the scheme. */
typedef struct {
  const char *name;
  bool is_linearised; /* about a linear profile, so that A depends on h, a_0 and a_1 alone */
  /* Set the coefficients from which the family's models start. NULL for none. */
  void (*start)(Closure *closure);
  /* Refuse what the scheme cannot honour, and derive what it reads. NULL for nothing to do. */
  shoal_status (*complete)(Closure *closure, shoal_error *error);
  /* Add all of A but the shallow water part and the diagonal u. */
  void (*add_matrix)(const MatrixPart *part, const Closure *closure);
} Family;

struct Closure {
  const char *name;
  int order; /* N */
  const Family *family;
  double norms[MAX_ORDER + 1]; /* 1 / (2i + 1), the integral of phi_i^2 */

  /* The table family. below[i] is block (i, i-1) for i = 1..N, and above[i] is block (i, i+1) for
   * i = 0..N-1. second_column alpha1 a_1 is the first column of row 2. */
  Coupling below[MAX_ORDER + 2], above[MAX_ORDER + 1];
  double second_column;
  /* last_row[j] is added to block (N, j) for j = 0..N, and
   * shear_column alpha1 a_1 + drift_column (alpha1 a_0 - u a_1) to the first column of row N. */
  Coupling last_row[MAX_ORDER + 1];
  double shear_column, drift_column;
  /* No speed exceeds |u| + sqrt(g h + speed_factor alpha1^2). */
  double speed_factor;

  /* Derived from those. */
  FirstMoment second, last; /* in row 2, and apart in row N unless that is the same */
  double twist;             /* the part of above[0].r that the momentum flux does not give */

  /* The full family. NULL for swlme. Otherwise the entries that can be non-zero, in the order of
   *   for i = 1..N, for j = 1..N, for (k = tensor_first(i, j); k <= tensor_last(i, j, N); k += 2)
   */
  TensorEntry *tensor;
  Levels levels; /* where there is a tensor */

  bool is_dense; /* it has a last row, or tensors */
};

static inline int closure_fields(const Closure *closure) { return FIELD_COUNT(closure->order); }

static inline int tensor_first(int i, int j) { return i == j ? 2 : i > j ? i - j : j - i; }
static inline int tensor_last(int i, int j, int order) { return i + j < order ? i + j : order; }

#endif
