/* The second-order view of a cell (MUSCL-Hancock): limited slopes of the depth, the surface and
 * the velocities, and the state half a step on. One pass over memory then gives second order in
 * space and in time. */
#ifndef SHOAL_KERNEL_RECONSTRUCT_H
#define SHOAL_KERNEL_RECONSTRUCT_H

#include "kernel/friction.h"
#include "kernel/hllc.h"

/* A cell and its neighbours: index [axis][0] is the lower one. */
typedef struct {
  const vec *cell, *beside[2][2];
  vec per_depth, per_depth_beside[2][2];
  vec rise[2][2];            /* across the two faces of each axis */
  const vec *rain, *manning; /* NULL for none */
} Stencil;

/* The depth and the velocities, and by how much they and the surface rise from the centre to the
 * upper face of each axis. */
typedef struct {
  vec centre[UNKNOWNS], slope[2][UNKNOWNS], surface_slope[2];
} Profile;

/* `factor` times the sum of the two differences, but no more than either, and 0 at an extremum. A
 * factor of 1/4 gives half the slope of the monotonised central limiter. */
INLINE vec limit(vec lower, vec upper, vec factor) {
  const vec least = lesser(greater(lower, upper), 0.0), most = greater(lesser(lower, upper), 0.0);
  return lesser(greater(factor * (lower + upper), least), most);
}

INLINE void limit_slopes(const Scheme *scheme, const Stencil *at, int axis, Profile *profile) {
  const vec *low = at->beside[axis][0], *high = at->beside[axis][1], depth = at->cell[0];
  const vec lower = depth - low[0], upper = high[0] - depth;
  vec factor = VEC(0.25);
  if (scheme->terrain)
    factor = choose(less(scheme->dry_depth, lesser(depth, lesser(low[0], high[0]))), factor, 0.0);
  profile->surface_slope[axis] = profile->slope[axis][0] = limit(lower, upper, factor);
  if (scheme->terrain) {
    /* Slopes steeper than minmod's can overlap at a face. On rough ground that would dam a film
     * while gravity still drives it, so keep the excess small beside the depth. Yet the bed
     * that the two slopes imply stays within its own steps, so that level ground stays level. */
    const vec below = lower + at->rise[axis][0], above = upper + at->rise[axis][1];
    const vec gentle = mul_add(0.5, lesser(magnitude(below), magnitude(above)), 0.125 * depth);
    const vec surface = lesser(greater(limit(below, above, factor), -gentle), gentle);
    const vec step = greater(magnitude(at->rise[axis][0]), magnitude(at->rise[axis][1]));
    profile->surface_slope[axis] =
        lesser(greater(surface, profile->slope[axis][0] - step), profile->slope[axis][0] + step);
  }
  FOR(f, 1, scheme->unknowns) {
    const vec centre = profile->centre[f];
    profile->slope[axis][f] =
        limit(mul_sub(low[f], at->per_depth_beside[axis][0], centre),
              mul_add(high[f], at->per_depth_beside[axis][1], -centre), factor);
  }
}

/* sum += factor * (g h d(surface) + N dU) from the centre to the upper face: the part of the
 * equations inside a cell that no flux accounts for. */
INLINE void add_interior(const Scheme *scheme, int axis, const Profile *profile, double factor,
                         vec *sum) {
  const vec *a = profile->centre, *slope = profile->slope[axis];
  const vec depth = factor * a[0], dh = factor * slope[0];
  Path path;
  path.scaled = true;
  path.scale_left = -dh; /* d(h a) = a dh + h da */
  path.scale_right = depth;
  FOR_ACTIVE(f, 1, scheme->active) {
    path.mean[f] = a[f];
    path.jump[f] = jump_in(&path, a, slope, f);
    if (scheme->full && !HLLC) continue;
    path.held[f] = depth * a[f];
    path.change[f] = slope[f];
  }
  path_open(scheme, axis, &path);
  const int u = normal(axis, 0);
  sum[u] = mul_add(scheme->gravity * depth, profile->surface_slope[axis], sum[u]);
  if (scheme->is_twisted) sum[transverse(axis, 0)] += twist(scheme, axis, &path);
  FOR_MOMENTS(i, {
    put_pair(axis, sum, i, path_add_row(scheme, axis, &path, a, slope, i, pair(axis, sum, i)));
  });
}

/* sum += factor * (F at the upper face - F at the lower face) */
INLINE void add_flux_difference(const Scheme *scheme, int axis, const Profile *profile,
                                double factor, vec *sum) {
  const vec *centre = profile->centre, *slope = profile->slope[axis];
  const vec low_depth = factor * (slope[0] - centre[0]),
            high_depth = factor * (centre[0] + slope[0]);
  FluxState low, high;
  FOR_ACTIVE(f, 1, scheme->active) {
    low.q[f] = low_depth * (low.a[f] = centre[f] - slope[f]);
    high.q[f] = high_depth * (high.a[f] = centre[f] + slope[f]);
  }
  sum[0] += low.q[normal(axis, 0)] + high.q[normal(axis, 0)];
  const Pair momentum = momentum_fluxes(scheme, axis, &low, &high);
  sum[normal(axis, 0)] += momentum.n;
  sum[transverse(axis, 0)] += momentum.t;
  if (!scheme->full || HLLC) return;
  const TensorEntry *entry = scheme->closure->tensor;
  FOR(i, 1, scheme->order + 1) {
    const Pair row = moment_fluxes(scheme, axis, &low, &high, &entry, i);
    put_pair(axis, sum, i, pair_sum(pair(axis, sum, i), row));
  }
}

/* Whether the cell might lose more water than it has. A face takes at most (s + u) h / 2, and its s
 * is within the speed that the step allows for as long as this cell's u is. */
INLINE mask could_drain(const Sweep *sweep, const Profile *profile, vec depth) {
  vec loss = sweep->courant * profile->centre[0], excess = -profile->centre[0];
  FOR_BOTH(axis) {
    if (sweep->top_speed[axis] == 0) continue;
    const vec h = profile->centre[0], dh = profile->slope[axis][0];
    const vec u = profile->centre[normal(axis, 0)], du = profile->slope[axis][normal(axis, 0)];
    loss = mul_add(sweep->dt / sweep->spacing[axis], mul_add(du, h, u * dh), loss);
    excess = greater(excess, magnitude(dh) - h);
    excess = greater(excess, magnitude(u) + magnitude(du) - sweep->top_speed[axis]);
  }
  return less(0.0, greater(excess, loss - depth));
}

/* Whether the two neighbours along an axis close in faster than the deeper one's waves run. Slopes
 * within such a bore make it ripple, and break up if it stands still. */
INLINE mask is_in_strong_bore(const Scheme *scheme, const Stencil *at) {
  vec excess[2];
  FOR_BOTH(axis) {
    const vec *low = at->beside[axis][0], *high = at->beside[axis][1];
    const int u = normal(axis, 0);
    const vec closing =
        mul_sub(high[u], at->per_depth_beside[axis][1], low[u] * at->per_depth_beside[axis][0]);
    excess[axis] = mul_sub(scheme->gravity, greater(low[0], high[0]), closing * magnitude(closing));
  }
  return less(0.0, greater(excess[0], excess[1]));
}

/* The profile half a step on, with its conserved variables in `q` and their 1/h as the result. */
INLINE vec reconstruct(const Scheme *scheme, const Sweep *sweep, const Stencil *at,
                       Profile *profile, vec *q) {
  q[0] = profile->centre[0] = at->cell[0];
  FOR(f, 1, scheme->unknowns) {
    q[f] = at->cell[f];
    profile->centre[f] = at->cell[f] * at->per_depth;
  }
  limit_slopes(scheme, at, 0, profile);
  limit_slopes(scheme, at, 1, profile);

  const double half = sweep->is_stage ? 0 : scheme->dt / 2;
  const double step_x = -half / sweep->spacing[0], step_y = -half / sweep->spacing[1];
  add_flux_difference(scheme, 0, profile, step_x, q);
  add_flux_difference(scheme, 1, profile, step_y, q);
  add_interior(scheme, 0, profile, 2 * step_x, q);
  add_interior(scheme, 1, profile, 2 * step_y, q);
  if (at->rain)
    add_rain(scheme, at->cell, at->per_depth, sweep->rain_factor * *at->rain, half, half, q);
  if (scheme->explicit_slip) add_slip_friction(scheme, at->cell, at->per_depth, half, q);
  if (HLLC) stretch(scheme, at->cell, at->per_depth, at->cell[0], at->per_depth, q);
  vec per_depth = inverse_depth(scheme, q[0]);
  if (scheme->implicit_slip || at->manning) relax(scheme, q, VEC(half), at->manning);
  profile->centre[0] = q[0];
  FOR(f, 1, scheme->unknowns) profile->centre[f] = q[f] * per_depth;

  /* First order is positive under the step rule, so fall back on it where there is doubt. */
  mask doubtful = could_drain(sweep, profile, at->cell[0]);
  if (HLLC) doubtful |= is_in_strong_bore(scheme, at);
  if (RARELY(any(doubtful))) {
    per_depth = choose(doubtful, at->per_depth, per_depth);
    FOR(f, 0, scheme->unknowns) {
      q[f] = choose(doubtful, at->cell[f], q[f]);
      profile->centre[f] = f == 0 ? q[f] : q[f] * per_depth;
      profile->slope[0][f] = choose(doubtful, 0.0, profile->slope[0][f]);
      profile->slope[1][f] = choose(doubtful, 0.0, profile->slope[1][f]);
    }
    profile->surface_slope[0] = choose(doubtful, 0.0, profile->surface_slope[0]);
    profile->surface_slope[1] = choose(doubtful, 0.0, profile->surface_slope[1]);
  }
  return per_depth;
}

/* Keep the side at the lower (sign -1) or upper (+1) face. Its waves are those of the cell before
 * the half step, which had the normal velocity `flow`, and of its own water. */
INLINE void keep_side(const Scheme *scheme, const Profile *profile, int axis, double sign, vec flow,
                      vec wave, vec *kept) {
  const vec *centre = profile->centre, *slope = profile->slope[axis];
  const int u = normal(axis, 0);
  const vec own = centre[u] + sign * slope[u];
  kept[KEPT_WAVE] = HLLC ? greater(flow + wave, own) : greater(wave, magnitude(own));
  kept[KEPT_LIFT] = scheme->terrain ? sign * (profile->surface_slope[axis] - slope[0]) : VEC(0.0);
  FOR(f, 0, scheme->unknowns) kept[KEPT_VALUES + f] = centre[f] + sign * slope[f];
  if (!HLLC) return;
  vec *more = kept + KEPT_VALUES + scheme->unknowns;
  more[KEPT_SLOW] = lesser(flow - wave, own);
  more[KEPT_MIDDLE] = centre[0];
}

#endif
