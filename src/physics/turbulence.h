/* Friction by the eddy viscosity kappa' u* h zeta (1 - zeta), which is diagonal in the moments:
 *
 *   S_i = -(2i + 1) u*^2 a_bed / |a_bed| - kappa' u* i (i + 1) a_i,   u* = ratio |a_bed|.
 *
 * Under wind the viscosity takes the larger of u* and the wind's own friction velocity.
 * It is always implicit, and works on h a. */
#ifndef SHOAL_PHYSICS_TURBULENCE_H
#define SHOAL_PHYSICS_TURBULENCE_H

#include "physics/implicit_friction.h"
#include "physics/resistance.h"

/* A column during an implicit step. */
typedef struct {
  int order;
  Resistance resistance;
  vec rate;      /* u* / h over |h a_bed| */
  vec wind_rate; /* sqrt |tau| / h */
} Column;

INLINE vec bed_discharge(int order, const vec *q) {
  Pair bed = pair(0, q, 0);
  FOR(i, 1, order + 1) bed = pair_sum(bed, pair(0, q, i));
  return root(size_square(bed));
}

/* A step of backward Euler, from q to `result`, with the viscosity that |h a_bed| = `guess` gives.
 * The stress at the bed is exact, from a quadratic equation. Returns the new |h a_bed|. */
INLINE vec solve_column(const Column *column, const vec *q, vec duration, vec guess, vec *result) {
  const vec turnover = duration * column->rate;
  const vec mixing =
      column->resistance.mixing * greater(turnover * guess, duration * column->wind_rate);
  vec share[UNKNOWNS / 2 + 1], yield = VEC(1.0);
  Pair free = pair(0, q, 0); /* h a_bed if the bed had no stress */
  share[0] = VEC(1.0);
  FOR(i, 1, column->order + 1) {
    share[i] = 1.0 / mul_add(i * (i + 1.0), mixing, 1.0);
    yield = mul_add(2.0 * i + 1, share[i], yield);
    free = pair_sum(free, pair_times(share[i], pair(0, q, i)));
  }
  const vec size = root(size_square(free)), drag = column->resistance.ratio * turnover * size;
  const vec kept = 2.0 / (1.0 + root(mul_add(4.0 * yield, drag, 1.0)));
  const Pair stress = pair_times(drag * kept * kept, free);
  FOR(i, 0, column->order + 1) {
    result[field_of(i, 0)] = share[i] * mul_sub(2.0 * i + 1, stress.n, q[field_of(i, 0)]);
    result[field_of(i, 1)] = share[i] * mul_sub(2.0 * i + 1, stress.t, q[field_of(i, 1)]);
  }
  return kept * size;
}

/* The same, with a better guess in the lanes that `corrects` names, and wherever it was off by a
 * factor of two, as at a front. A steady state needs none, and no guess can add energy. */
INLINE vec settle_column(const Column *column, const vec *q, vec duration, vec guess, mask corrects,
                         vec *result) {
  for (int pass = 0;; pass++) {
    const vec found = solve_column(column, q, duration, guess, result);
    const mask is_off = corrects | less(2.0 * lesser(found, guess), greater(found, guess));
    if (column->order == 0 || pass == 3 || !any(is_off)) return found;
    guess = choose(is_off, found, guess);
    corrects = (mask){0};
  }
}

INLINE vec kinetic_energy(int order, const vec *q) {
  vec sum = size_square(pair(0, q, 0));
  FOR(i, 1, order + 1) sum = mul_add(1 / (2.0 * i + 1), size_square(pair(0, q, i)), sum);
  return sum;
}

/* As sdirk2. Its stages have different viscosities, so backward Euler also takes over wherever the
 * second stage would start with more energy than q.
 *
 * Where a step mixes little, the first stage keeps the old viscosity, and the second takes that
 * which makes their weighted mean the viscosity halfway. Elsewhere each stage corrects its own. */
INLINE void turbulent_sdirk2(const Column *column, const vec *old, vec *q, double duration) {
  const int order = column->order;
  vec start[UNKNOWNS], stage[UNKNOWNS];
  FOR(f, 1, FIELD_COUNT(order)) start[f] = mul_add(SDIRK_GAMMA, q[f] - old[f], old[f]);
  const vec before = bed_discharge(order, old);
  const mask mixes_fast =
      less(0.1, duration * order * (order + 1) * column->resistance.mixing * column->rate * before);
  const vec bed =
      settle_column(column, start, VEC(SDIRK_GAMMA * duration), before, mixes_fast, stage);
  mask is_stiff = would_reverse(start, stage);
  FOR(f, 1, FIELD_COUNT(order)) {
    start[f] = mul_add((1 - SDIRK_GAMMA) / SDIRK_GAMMA, stage[f] - start[f], q[f]);
  }
  is_stiff |= less(kinetic_energy(order, q), kinetic_energy(order, start));
  FOR(f, 1, FIELD_COUNT(order)) start[f] = choose(is_stiff, q[f], start[f]);
  const vec beyond = greater(mul_add(0.5 / (SDIRK_GAMMA * SDIRK_GAMMA), bed - before, before), 0.0);
  const mask corrects = mixes_fast | is_stiff;
  settle_column(column, start, choose(is_stiff, duration, SDIRK_GAMMA * duration),
                choose(corrects, bed, beyond), corrects, q);
}

/* `q` is `old` after `duration` without friction. Add the friction. */
INLINE void apply_turbulence(const Scheme *scheme, vec roughness, Pair wind, const vec *old, vec *q,
                             double duration, bool second_order) {
  /* Second order takes the depth halfway, unless that is far from the new one. */
  const vec lag = second_order ? limit_size(0.5 * (q[0] - old[0]), 0.05 * q[0]) : VEC(0.0);
  const vec depth = greater(q[0] - lag, greater(scheme->dry_depth, 1e-50)), per_depth = 1.0 / depth;
  const Resistance resistance = resistance_of(&scheme->physics->turbulence, roughness, depth);
  const vec stress = size_square(wind);
  const Column column = {scheme->order, resistance, resistance.ratio * per_depth * per_depth,
                         any(less(0.0, stress)) ? root(root(stress)) * per_depth : VEC(0.0)};
  if (second_order) {
    turbulent_sdirk2(&column, old, q, duration);
    return;
  }
  vec start[UNKNOWNS];
  FOR(f, 1, scheme->unknowns) start[f] = q[f];
  settle_column(&column, start, VEC(duration), bed_discharge(scheme->order, old), (mask){0}, q);
}

#endif
