/* Friction at the bed and viscosity in the column:
 *
 *   S_i = -(2i + 1) stress_i,   stress_i = stress_bed + (nu / h) sum_j C_ij a_j,
 *   stress_bed = (nu / lambda + g n^2 |a_bed| / h^(1/3)) a_bed,   a_bed = sum_j a_j.
 *
 * With the tail sums t_i = a_i + a_(i+2) + ..., the structure of C gives
 *
 *   stress_i = stress_(i-2) + (nu / h) (8i - 4) t_i,   stress_0 = stress_(-1) = stress_bed,
 *
 * so both S and its implicit solve take O(N). Everything below works on h a, for both components.
 */
#ifndef SHOAL_KERNEL_FRICTION_H
#define SHOAL_KERNEL_FRICTION_H

#include "kernel/side.h"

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
  FOR(i, 1, scheme->order + 1) slip_add_moment(&slip, pair(0, q, i), sum + 1 + 2 * i);
}

/* The drag d = stress_bed / (h a_bed) under Manning's law, where h a_bed = bed / (1 + yield d). */
INLINE vec manning_drag(vec manning, vec per_depth, vec duration, vec rub, Pair bed, vec yield) {
  const vec slip = rub * per_depth, linear = mul_add(yield, slip, 1.0);
  const vec size = root(mul_add(bed.n, bed.n, bed.t * bed.t));
  const vec cube_root = inverse_cube_root(per_depth);
  const vec rough =
      manning * duration * per_depth * per_depth * per_depth * cube_root * cube_root * size;
  const vec kept = 2.0 / (linear + root(mul_add(linear, linear, 4.0 * yield * rough)));
  return mul_add(rough, kept, slip) * kept;
}

/* Replace q by the solution of q' = q + duration * S(q'): a step of backward Euler, exact for
 * Manning's law too. `manning` points to g n^2, or is NULL.
 *
 * From the top moment down, each tail sum is written as t_i = share_i (free_i - yield_i
 * stress_(i-2)). That leaves one scalar equation for the stress at the bed, from which the others
 * follow upward. All of that waits for the divider. So in a short column two moments share a
 * division, and the bed's is written so as not to wait for theirs. */
INLINE void relax(const Scheme *scheme, vec *q, vec duration, const vec *manning) {
  const int order = scheme->order;
  /* The fifth power of the depth must not underflow. */
  const vec depth = scheme->terrain ? greater(q[0], greater(scheme->dry_depth, 1e-50)) : q[0],
            square = depth * depth;
  const vec rub = (scheme->implicit_slip ? scheme->slip : 0) * duration;
  const vec diffusion = (scheme->implicit_slip ? 4 * scheme->viscosity : 0) * duration;

  vec free[UNKNOWNS], yield[UNKNOWNS / 2 + 1], gain[UNKNOWNS / 2 + 1];
  /* Of the last even and the last odd moment; share = h^2 / divisor. */
  vec divisor[2] = {VEC(1.0), VEC(1.0)}, share[2], passed[2] = {VEC(-0.0), VEC(-0.0)};
  vec weight = VEC(2.0 * order + 3); /* 2i + 1; counting it spares a conversion in each turn */
  UNROLL for (int even = order + order % 2; even > 0; even -= 2) {
    FOR_BOTH(odd) {
      const int i = even - odd;
      if (i > order) continue;
      weight -= 2.0;
      yield[i] = weight + passed[odd];
      FOR_BOTH(c) {
        const int f = 1 + 2 * i + c;
        free[f] = i + 2 > order ? q[f] : mul_add(share[odd], free[f + 4], q[f]);
      }
      gain[i] = (weight - 2.0) * diffusion;
      divisor[odd] = mul_add(gain[i], yield[i], square);
    }
    FOR_BOTH(odd) {
      const int i = even - odd;
      if (i > order) continue;
      const vec inverse =
          IS_SHORT ? 1.0 / (divisor[0] * divisor[1]) * divisor[1 - odd] : 1.0 / divisor[odd];
      passed[odd] = square * yield[i] * inverse;
      share[odd] = square * inverse;
      gain[i] *= inverse;
    }
  }

  const vec product = divisor[0] * divisor[1];
  Pair bed = pair(0, q, 0);
  vec bed_yield = product; /* times `product` */
  FOR_BOTH(odd) {
    const int i = 2 - odd;
    if (i > order) continue;
    bed = (Pair){mul_add(share[odd], free[1 + 2 * i], bed.n),
                 mul_add(share[odd], free[2 + 2 * i], bed.t)};
    bed_yield = mul_add(square * yield[i], divisor[1 - odd], bed_yield);
  }
  const vec drag =
      manning ? manning_drag(*manning, 1.0 / depth, duration, rub, bed, bed_yield / product)
              : rub * product / mul_add(bed_yield, rub, depth * product);

  weight = VEC(1.0);
  Pair stress = {drag * bed.n, drag * bed.t}, lower = stress;
  q[1] -= stress.n;
  q[2] -= stress.t;
  FOR(i, 1, order + 1) {
    const Pair next = {mul_add(gain[i], mul_sub(yield[i], lower.n, free[1 + 2 * i]), lower.n),
                       mul_add(gain[i], mul_sub(yield[i], lower.t, free[2 + 2 * i]), lower.t)};
    lower = stress;
    stress = next;
    weight += 2.0;
    q[1 + 2 * i] = mul_sub(weight, stress.n, q[1 + 2 * i]);
    q[2 + 2 * i] = mul_sub(weight, stress.t, q[2 + 2 * i]);
  }
}

/* `q` is the state after `duration` without friction, and `old` the state before. Add the friction,
 * to second order: the two-stage L-stable SDIRK method on dq/dt = (q - old) / duration + S, which
 * keeps steady states exactly. */
INLINE void relax_twice(const Scheme *scheme, const vec *old, vec *q, double duration,
                        const vec *manning) {
  const double gamma = 0.29289321881345248; /* 1 - 1 / sqrt(2) */
  vec start[UNKNOWNS], stage[UNKNOWNS];
  FOR(f, 0, scheme->unknowns) stage[f] = start[f] = mul_add(gamma, q[f] - old[f], old[f]);
  relax(scheme, stage, VEC(gamma * duration), manning);

  vec carried = VEC((1 - gamma) / gamma), rest = VEC(gamma * duration);
  if (manning) {
    /* Where the first stage took so much that the second would reverse the flow, as in a thin
     * rough film, take one step of backward Euler. */
    const double left = (1 - 2 * gamma) / (1 - gamma);
    const mask stiff = less(mul_add(stage[1], stage[1], stage[2] * stage[2]),
                            left * left * mul_add(start[1], start[1], start[2] * start[2]));
    carried = choose(stiff, 0.0, carried);
    rest = choose(stiff, duration, rest);
  }
  FOR(f, 1, scheme->unknowns) q[f] = mul_add(carried, stage[f] - start[f], q[f]);
  relax(scheme, q, rest, manning);
}

#endif
