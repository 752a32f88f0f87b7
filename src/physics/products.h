/* The products of two moments in swme, with the paper's tensors:
 *
 *   R_i = sum_jk A_ijk d(h alpha_j a_k) + B_ijk a_k d(h alpha_j)
 *       = sum_jk A_ijk h alpha_j da_k + (A_ijk + B_ijk) d(h alpha_j) a_k.
 *
 * A short column sums them so. A long one integrates over the depth instead, in O(N^2). Integration
 * by parts and Legendre's equation give, with psi_j = sqrt(zeta (1 - zeta)) phi_j',
 *
 *   A_ijk = (2i + 1) integral of phi_i phi_j phi_k,
 *   A_ijk + B_ijk = (2i + 1) integral of phi_i psi_j psi_k / (j (j + 1)). */
#ifndef SHOAL_PHYSICS_PRODUCTS_H
#define SHOAL_PHYSICS_PRODUCTS_H

#include <stddef.h>

#include "physics/scheme.h"

/* Moment j's part in one of the two sums: the factor with the index j, and that with k. */
typedef struct {
  vec scalar;
  Pair vector;
} Factors;

typedef enum { SUM_A, SUM_A_PLUS_B, SUM_COUNT } TensorSum;

/* By j - 1. */
typedef struct {
  Factors of[SUM_COUNT][MOMENTS];
} Operands;

INLINE void sum_tensors(const Scheme *scheme, const Operands *x, TensorSum first, Pair *rows) {
  const TensorEntry *entry = scheme->closure->tensor;
  FOR(i, 1, scheme->order + 1) {
    Pair sum = NO_PAIR;
    FOR(j, 1, scheme->order + 1) {
      UNROLL for (int k = tensor_first(i, j); k <= tensor_last(i, j, scheme->order);
                  k += 2, entry++) {
        const Factors *a = x->of[SUM_A], *both = x->of[SUM_A_PLUS_B];
        if (first == SUM_A) sum = add_multiple(sum, entry->a * a[j - 1].scalar, a[k - 1].vector);
        sum = add_multiple(sum, (entry->a + entry->b) * both[j - 1].scalar, both[k - 1].vector);
      }
    }
    rows[i - 1] = sum;
  }
}

/* The parts of a function of zeta that are odd and even about the middle of the column. */
typedef struct {
  Pair of[2];
} Parities;

INLINE Factors load_factors(const Factors *x) {
  return (Factors){in_register(x->scalar), {in_register(x->vector.n), in_register(x->vector.t)}};
}

/* Add the product of the two profiles, at the `count` levels of a block. The twelve sums of two
 * levels fill the registers, and each number that is loaded serves several of them. */
INLINE void add_profiles_product(const double *basis, const Factors *x, int pairs, int count,
                                 bool is_first, Parities *at) {
  Factors sums[2][2]; /* by level, and over odd and even j */
  FOR_BOTH(even) {
    const Factors first = load_factors(&x[even]);
    FOR_FEW(level, 0, count) {
      const vec phi = VEC(basis[2 * even + level]);
      sums[level][even] = (Factors){phi * first.scalar, pair_times(phi, first.vector)};
    }
  }
  for (int j = 2; j < 2 * pairs; j += 2) {
    FOR_BOTH(even) {
      const Factors next = load_factors(&x[j + even]);
      FOR_FEW(level, 0, count) {
        const vec phi = VEC(basis[2 * (j + even) + level]);
        Factors *sum = &sums[level][even];
        *sum = (Factors){mul_add(phi, next.scalar, sum->scalar),
                         add_multiple(sum->vector, phi, next.vector)};
      }
    }
  }
  FOR_FEW(level, 0, count) {
    FOR_BOTH(even) {
      const Factors *own = sums[level];
      const Pair sum = add_multiple(is_first ? NO_PAIR : at[level].of[even], own[0].scalar,
                                    own[1 - even].vector);
      at[level].of[even] = add_multiple(sum, own[1].scalar, own[even].vector);
    }
  }
}

INLINE void evaluate_block(const Levels *levels, const Operands *x, TensorSum first, int m,
                           int count, Parities *at) {
  const int pairs = levels->pairs;
  const double *basis = levels->basis + (ptrdiff_t)m * 4 * pairs;
  add_profiles_product(basis + 4 * pairs, x->of[SUM_A_PLUS_B], pairs, count, true, at + m);
  if (first == SUM_A) add_profiles_product(basis, x->of[SUM_A], pairs, count, false, at + m);
}

/* One copy serves all of a kernel's calls. */
static __attribute__((noinline, unused)) void integrate(const Levels *levels, const Operands *x,
                                                        TensorSum first, Pair *rows) {
  const int pairs = levels->pairs, half = levels->half;
  if (pairs < 2 || half < 4) __builtin_unreachable();
  Parities at[3 * MOMENTS / 4 + 2];
  for (int m = 0; m + 1 < half; m += 2) evaluate_block(levels, x, first, m, 2, at);
  if (half % 2) evaluate_block(levels, x, first, half - 1, 1, at);

  const double *projection = levels->projection;
  for (int i = 0; i < 2 * pairs; i += 4) {
    Pair sums[4];
    FOR_FEW(k, 0, 4) sums[k] = pair_times(VEC(*projection++), at[0].of[k % 2]);
    for (int m = 1; m < half; m++) {
      FOR_BOTH(even) {
        const Pair value = {in_register(at[m].of[even].n), in_register(at[m].of[even].t)};
        FOR_BOTH(k)
        sums[2 * k + even] = add_multiple(sums[2 * k + even], VEC(projection[2 * k + even]), value);
      }
      projection += 4;
    }
    FOR_FEW(k, 0, 4) rows[i + k] = sums[k];
  }
}

INLINE void set_factors(const Scheme *scheme, Operands *x, TensorSum which, int j, vec scalar,
                        Pair vector) {
  if (!IS_SHORT && which == SUM_A_PLUS_B) scalar *= scheme->closure->levels.per_eigenvalue[j];
  x->of[which][j - 1] = (Factors){scalar, vector};
}

/* rows[i - 1] = R_i, from the sums `first` and after, whose factors have been set for j = 1..N. */
INLINE void multiply_moments(const Scheme *scheme, Operands *x, TensorSum first, Pair *rows) {
  if (IS_SHORT) {
    sum_tensors(scheme, x, first, rows);
    return;
  }
  if (scheme->order % 2)
    x->of[SUM_A][scheme->order] = x->of[SUM_A_PLUS_B][scheme->order] = (Factors){0};
  integrate(&scheme->closure->levels, x, first, rows);
}

#endif
