/* The paper's friction S, at the bed and by viscosity in the column, with Manning's law added:
 *
 *   S_i = -(2i + 1) stress_i,   stress_i = stress_bed + (nu / h) sum_j C_ij a_j,
 *   stress_bed = (nu / lambda + g n^2 |a_bed| / h^(1/3)) a_bed,   a_bed = sum_j a_j.
 *
 * With the tail sums t_i = a_i + a_(i+2) + ..., the structure of C gives it in O(N):
 *
 *   stress_i = stress_(i-2) + (nu / h) (8i - 4) t_i,   stress_0 = stress_(-1) = stress_bed.
 *
 * This file evaluates it for n = 0. Manning's law is always implicit. */
#ifndef SHOAL_PHYSICS_FRICTION_H
#define SHOAL_PHYSICS_FRICTION_H

#include "physics/scheme.h"

/* The sums of the moments from 1 up to some i: of those with the parity of i, and of the others. */
typedef struct {
  Pair own, other;
} Tails;

#define NO_TAILS ((Tails){NO_PAIR, NO_PAIR})

INLINE Tails tails_add(Tails tails, const vec *q, int i) {
  return (Tails){pair_sum(tails.other, pair(0, q, i)), tails.own};
}

/* A factor times S(q) for slip friction, which gives its moments one at a time. */
typedef struct {
  Pair tail, next_tail;
  Pair stress, lower; /* of the last moment given, and the one before */
  vec gain, viscous, weight;
} Slip;

/* `tails` reach to N. The `stress` of the result is the row of the mean flow. */
INLINE Slip slip_open(const Scheme *scheme, const vec *q, Tails tails, vec per_depth,
                      double factor) {
  const Pair tail = scheme->order % 2 ? tails.own : tails.other,
             other = scheme->order % 2 ? tails.other : tails.own;
  const vec slip = -factor * scheme->slip * per_depth;
  const vec viscous = -4 * factor * scheme->viscosity * per_depth * per_depth;
  const Pair stress = {slip * (q[1] + other.n + tail.n), slip * (q[2] + other.t + tail.t)};
  return (Slip){tail, other, stress, stress, viscous, viscous, VEC(3.0)};
}

/* Add row i to its two components in `sum`, for i = 1, 2, ... in turn. */
INLINE void slip_add_moment(Slip *slip, Pair moment, vec *sum) {
  const Pair stress = {mul_add(slip->gain, slip->tail.n, slip->lower.n),
                       mul_add(slip->gain, slip->tail.t, slip->lower.t)};
  sum[0] = mul_add(slip->weight, stress.n, sum[0]);
  sum[1] = mul_add(slip->weight, stress.t, sum[1]);
  const Pair shorter = {slip->tail.n - moment.n, slip->tail.t - moment.t};
  *slip = (Slip){slip->next_tail,
                 shorter,
                 stress,
                 slip->stress,
                 mul_add(2.0, slip->viscous, slip->gain),
                 slip->viscous,
                 slip->weight + 2.0};
}

/* sum += factor * S(q) */
INLINE void add_slip_friction(const Scheme *scheme, const vec *q, vec per_depth, double factor,
                              vec *sum) {
  Tails tails = NO_TAILS;
  FOR(i, 1, scheme->order + 1) tails = tails_add(tails, q, i);
  Slip slip = slip_open(scheme, q, tails, per_depth, factor);
  sum[1] += slip.stress.n;
  sum[2] += slip.stress.t;
  FOR(i, 1, scheme->order + 1) slip_add_moment(&slip, pair(0, q, i), sum + field_of(i, 0));
}

#endif
