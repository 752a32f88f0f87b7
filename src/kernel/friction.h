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

/* out = factor * S(q), for slip friction. */
INLINE void slip_friction(const Scheme *scheme, const vec *q, vec per_depth, double factor,
                          vec *out) {
  const int order = scheme->order;
  Pair tail = {VEC(-0.0), VEC(-0.0)}, other = tail; /* the one zero that costs nothing to add */
  UNROLL for (int i = order; i >= 0; i--) {
    const Pair sum = {q[1 + 2 * i] + other.n, q[2 + 2 * i] + other.t};
    other = tail;
    put_pair(0, out, i, tail = sum);
  }
  const vec slip = -factor * scheme->slip * per_depth;
  const vec viscous = -factor * scheme->viscosity * per_depth * per_depth;
  Pair stress = {slip * (tail.n + other.n), slip * (tail.t + other.t)}, lower = stress;
  put_pair(0, out, 0, stress);
  FOR(i, 1, order + 1) {
    const vec gain = (8.0 * i - 4) * viscous;
    const Pair next = {mul_add(gain, out[1 + 2 * i], lower.n),
                       mul_add(gain, out[2 + 2 * i], lower.t)};
    lower = stress;
    stress = next;
    put_pair(0, out, i, (Pair){(2.0 * i + 1) * stress.n, (2.0 * i + 1) * stress.t});
  }
}

/* Replace q by the solution of q' = q + duration * S(q'): a step of backward Euler, exact for
 * Manning's law too. `manning` points to g n^2, or is NULL.
 *
 * From the top moment down, each tail sum is written as t_i = free_i - give_i stress_(i-2). That
 * leaves one scalar equation for the stress at the bed, from which the others follow upward. */
INLINE void relax(const Scheme *scheme, vec *q, vec per_depth, vec duration, const vec *manning) {
  const int order = scheme->order;
  /* The divisions are by powers of h and not by way of 1/h, so that they need not wait for it. */
  const vec depth = scheme->terrain ? greater(q[0], scheme->dry_depth) : q[0],
            square = depth * depth;
  const vec rub = (scheme->implicit_slip ? scheme->slip : 0) * duration;
  const vec diffusion = (scheme->implicit_slip ? scheme->viscosity : 0) * duration;
  const vec viscous = diffusion * per_depth * per_depth;

  vec free[UNKNOWNS], give[UNKNOWNS / 2];
  UNROLL for (int i = order; i >= 0; i--) {
    const bool is_top = i + 2 > order;
    const vec yield = is_top ? VEC(2.0 * i + 1) : 2.0 * i + 1 + give[i + 2];
    const vec share =
        i == 0 ? VEC(1.0) : square / mul_add((8.0 * i - 4) * diffusion, yield, square);
    give[i] = share * yield;
    FOR(f, 1 + 2 * i, 3 + 2 * i) free[f] = share * (is_top ? q[f] : q[f] + free[f + 4]);
  }

  const vec bed_give = order > 0 ? give[0] + give[1] : give[0];
  const vec bed[2] = {order > 0 ? free[1] + free[3] : free[1],
                      order > 0 ? free[2] + free[4] : free[2]};
  vec drag;
  if (manning) {
    const vec exposure = duration * per_depth, slip = rub * per_depth,
              linear = mul_add(bed_give, slip, 1.0);
    const vec size = root(mul_add(bed[0], bed[0], bed[1] * bed[1]));
    const vec cube_root = inverse_cube_root(per_depth);
    const vec rough = *manning * exposure * per_depth * per_depth * cube_root * cube_root * size;
    const vec kept = 2.0 / (linear + root(mul_add(linear, linear, 4.0 * bed_give * rough)));
    drag = mul_add(rough, kept, slip) * kept;
  } else {
    drag = rub / mul_add(bed_give, rub, depth);
  }

  Pair stress = {drag * bed[0], drag * bed[1]}, lower = stress;
  q[1] -= stress.n;
  q[2] -= stress.t;
  FOR(i, 1, order + 1) {
    const vec gain = (8.0 * i - 4) * viscous;
    const Pair next = {mul_add(gain, mul_sub(give[i], lower.n, free[1 + 2 * i]), lower.n),
                       mul_add(gain, mul_sub(give[i], lower.t, free[2 + 2 * i]), lower.t)};
    lower = stress;
    stress = next;
    q[1 + 2 * i] = mul_sub(2.0 * i + 1, stress.n, q[1 + 2 * i]);
    q[2 + 2 * i] = mul_sub(2.0 * i + 1, stress.t, q[2 + 2 * i]);
  }
}

/* `q` is the state after `duration` without friction, and `old` the state before. Add the friction,
 * to second order: the two-stage L-stable SDIRK method on dq/dt = (q - old) / duration + S, which
 * keeps steady states exactly. */
INLINE void relax_twice(const Scheme *scheme, const vec *old, vec *q, vec per_depth,
                        double duration, const vec *manning) {
  const double gamma = 0.29289321881345248; /* 1 - 1 / sqrt(2) */
  vec start[UNKNOWNS], stage[UNKNOWNS];
  FOR(f, 0, scheme->unknowns) stage[f] = start[f] = mul_add(gamma, q[f] - old[f], old[f]);
  relax(scheme, stage, inverse_depth(scheme, stage[0]), VEC(gamma * duration), manning);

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
  relax(scheme, q, per_depth, rest, manning);
}

#endif
