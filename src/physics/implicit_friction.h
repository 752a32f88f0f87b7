/* The friction S of friction.h, taken implicitly in O(N). It works on h a, for both components. */
#ifndef SHOAL_PHYSICS_IMPLICIT_FRICTION_H
#define SHOAL_PHYSICS_IMPLICIT_FRICTION_H

#include "physics/scheme.h"

/* The drag d = stress_bed / (h a_bed) under Manning's law, where h a_bed = bed / (1 + yield d). */
INLINE vec manning_drag(vec manning, vec per_depth, vec duration, vec slip_step, Pair bed,
                        vec yield) {
  const vec slip = slip_step * per_depth, linear = mul_add(yield, slip, 1.0);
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
INLINE void backward_euler(const Scheme *scheme, vec *q, vec duration, const vec *manning) {
  const int order = scheme->order;
  /* The fifth power of the depth must not underflow. */
  const vec depth = scheme->terrain ? greater(q[0], greater(scheme->dry_depth, 1e-50)) : q[0],
            square = depth * depth;
  const vec slip_step = (scheme->implicit_slip ? scheme->slip : 0) * duration;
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
        const int f = field_of(i, c);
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
    bed = (Pair){mul_add(share[odd], free[field_of(i, 0)], bed.n),
                 mul_add(share[odd], free[field_of(i, 1)], bed.t)};
    bed_yield = mul_add(square * yield[i], divisor[1 - odd], bed_yield);
  }
  const vec drag =
      manning ? manning_drag(*manning, 1.0 / depth, duration, slip_step, bed, bed_yield / product)
              : slip_step * product / mul_add(bed_yield, slip_step, depth * product);

  weight = VEC(1.0);
  Pair stress = {drag * bed.n, drag * bed.t}, lower = stress;
  q[1] -= stress.n;
  q[2] -= stress.t;
  FOR(i, 1, order + 1) {
    const Pair next = {mul_add(gain[i], mul_sub(yield[i], lower.n, free[field_of(i, 0)]), lower.n),
                       mul_add(gain[i], mul_sub(yield[i], lower.t, free[field_of(i, 1)]), lower.t)};
    lower = stress;
    stress = next;
    weight += 2.0;
    q[field_of(i, 0)] = mul_sub(weight, stress.n, q[field_of(i, 0)]);
    q[field_of(i, 1)] = mul_sub(weight, stress.t, q[field_of(i, 1)]);
  }
}

#define SDIRK_GAMMA 0.29289321881345248 /* 1 - 1 / sqrt(2) */

/* Whether the first stage took so much that the second would reverse the flow, as in a thin rough
 * film. Such a cell takes one step of backward Euler. */
INLINE mask would_reverse(const vec *start, const vec *stage) {
  const double left = (1 - 2 * SDIRK_GAMMA) / (1 - SDIRK_GAMMA);
  return less(mul_add(stage[1], stage[1], stage[2] * stage[2]),
              left * left * mul_add(start[1], start[1], start[2] * start[2]));
}

/* `q` is the state after `duration` without friction, and `old` the state before. Add the friction,
 * to second order: the two-stage L-stable SDIRK method on dq/dt = (q - old) / duration + S, which
 * keeps steady states exactly. */
INLINE void sdirk2(const Scheme *scheme, const vec *old, vec *q, double duration,
                   const vec *manning) {
  const double gamma = SDIRK_GAMMA;
  vec start[UNKNOWNS], stage[UNKNOWNS];
  FOR(f, 0, scheme->unknowns) stage[f] = start[f] = mul_add(gamma, q[f] - old[f], old[f]);
  backward_euler(scheme, stage, VEC(gamma * duration), manning);

  vec carried = VEC((1 - gamma) / gamma), rest = VEC(gamma * duration);
  if (manning) {
    const mask stiff = would_reverse(start, stage);
    carried = choose(stiff, 0.0, carried);
    rest = choose(stiff, duration, rest);
  }
  FOR(f, 1, scheme->unknowns) q[f] = mul_add(carried, stage[f] - start[f], q[f]);
  backward_euler(scheme, q, rest, manning);
}

#endif
