/* The second-order view of a cell (MUSCL-Hancock): limited slopes of the depth, the surface and
 * the velocities, and the state half a step on. One pass over memory then gives second order in
 * space and in time. A cell goes through `predict`, the implicit sources and `reconstruct`. */
#ifndef SHOAL_PHYSICS_RECONSTRUCT_H
#define SHOAL_PHYSICS_RECONSTRUCT_H

#include "physics/hllc.h"
#include "physics/stencil.h"

/* The depth and the velocities, and by how much they and the surface rise from the centre to the
 * upper face of each axis. */
typedef struct {
  vec centre[UNKNOWNS], slope[2][UNKNOWNS], surface_slope[2];
} Reconstruction;

/* `factor` times the sum of the two differences, but no more than either, and 0 at an extremum. A
 * factor of 1/4 gives half the slope of the monotonised central limiter. */
INLINE vec limit(vec lower, vec upper, vec factor) {
  const vec least = lesser(greater(lower, upper), 0.0), most = greater(lesser(lower, upper), 0.0);
  return lesser(greater(factor * (lower + upper), least), most);
}

INLINE void limit_slopes(const Scheme *scheme, const Stencil *at, int axis,
                         Reconstruction *linear) {
  const vec *low = at->beside[axis][0], *high = at->beside[axis][1], depth = at->cell[0];
  const vec lower = depth - low[0], upper = high[0] - depth;
  vec factor = VEC(0.25);
  if (scheme->terrain)
    factor = choose(less(scheme->dry_depth, lesser(depth, lesser(low[0], high[0]))), factor, 0.0);
  linear->surface_slope[axis] = linear->slope[axis][0] = limit(lower, upper, factor);
  if (scheme->terrain) {
    /* Slopes steeper than minmod's can overlap at a face. On rough ground that would dam a film
     * while gravity still drives it, so keep the excess small beside the depth. Yet the bed
     * that the two slopes imply stays within its own steps, so that level ground stays level. */
    const vec below = lower + at->rise[axis][0], above = upper + at->rise[axis][1];
    const vec gentle = mul_add(0.5, lesser(magnitude(below), magnitude(above)), 0.125 * depth);
    const vec surface = lesser(greater(limit(below, above, factor), -gentle), gentle);
    const vec step = greater(magnitude(at->rise[axis][0]), magnitude(at->rise[axis][1]));
    linear->surface_slope[axis] =
        lesser(greater(surface, linear->slope[axis][0] - step), linear->slope[axis][0] + step);
  }
  FOR(f, 1, scheme->unknowns) {
    const vec centre = linear->centre[f];
    linear->slope[axis][f] =
        limit(mul_sub(low[f], at->per_depth_beside[axis][0], centre),
              mul_add(high[f], at->per_depth_beside[axis][1], -centre), factor);
  }
}

/* sum += factor * (g h d(surface) + (A dU - dF)) from the centre to the upper face: the part of the
 * equations inside a cell that no flux accounts for. `share` scales the second term. */
INLINE void add_interior(const Scheme *scheme, int axis, const Reconstruction *linear,
                         double factor, vec share, vec *sum) {
  const vec *a = linear->centre, *slope = linear->slope[axis];
  const vec weight = factor * a[0], depth = share * weight, dh = share * factor * slope[0];
  Pair rows[MOMENTS];
  Path path;
  path.left = a;
  path.right = slope;
  path.rows = rows;
  path.is_interior = path.scaled = true;
  path.scale_left = -dh; /* d(h a) = a dh + h da */
  path.scale_right = depth;
  FOR_FEW(f, 1, scheme->leading) {
    path.mean[f] = a[f];
    path.jump[f] = jump_in(&path, f);
    path.held[f] = depth * a[f];
    path.change[f] = slope[f];
  }
  path_open(scheme, axis, &path);
  const int u = normal(axis, 0);
  sum[u] = mul_add(scheme->gravity * weight, linear->surface_slope[axis], sum[u]);
  if (scheme->is_twisted) sum[transverse(axis, 0)] += twist(scheme, axis, &path);
  FOR_MOMENTS(
      i, { put_pair(axis, sum, i, path_whole_row(scheme, axis, &path, pair(axis, sum, i), i)); });
}

/* sum += factor * (F at the upper face - F at the lower face), for the mass and the momentum */
INLINE void add_flux_difference(const Scheme *scheme, int axis, const Reconstruction *linear,
                                double factor, vec *sum) {
  const vec *centre = linear->centre, *slope = linear->slope[axis];
  const vec low_depth = factor * (slope[0] - centre[0]),
            high_depth = factor * (centre[0] + slope[0]);
  FluxState low, high;
  FOR_FEW(f, 1, scheme->leading) {
    low.q[f] = low_depth * (low.a[f] = centre[f] - slope[f]);
    high.q[f] = high_depth * (high.a[f] = centre[f] + slope[f]);
  }
  sum[0] += low.q[normal(axis, 0)] + high.q[normal(axis, 0)];
  Pair momentum = momentum_fluxes(scheme, axis, &low, &high);
  if (!LINEARISED) {
    Higher lower = NO_HIGHER, upper = NO_HIGHER;
    FOR(j, 2, scheme->order + 1) {
      const Pair a = pair(axis, centre, j), change = pair(axis, slope, j);
      lower = add_to_higher(scheme, lower, pair_sum(a, pair_negated(change)), j);
      upper = add_to_higher(scheme, upper, pair_sum(a, change), j);
    }
    momentum = add_multiple(add_multiple(momentum, low_depth, lower.flux), high_depth, upper.flux);
  }
  sum[normal(axis, 0)] += momentum.n;
  sum[transverse(axis, 0)] += momentum.t;
}

/* Whether the cell might lose more water than it has. A face takes at most (s + u) h / 2, and its s
 * is within the speed that the step allows for as long as this cell's u is. */
INLINE mask could_drain(const Scheme *scheme, const Reconstruction *linear, const Stencil *at) {
  vec loss = scheme->courant * linear->centre[0], excess = -linear->centre[0];
  FOR_BOTH(axis) {
    if (scheme->top_speed[axis] == 0) continue;
    const vec h = linear->centre[0], dh = linear->slope[axis][0];
    const vec u = linear->centre[normal(axis, 0)], du = linear->slope[axis][normal(axis, 0)];
    loss = mul_add(scheme->dt / scheme->spacing[axis], mul_add(du, h, u * dh), loss);
    excess = greater(excess, magnitude(dh) - h);
    excess = greater(excess, magnitude(u) + magnitude(du) - scheme->top_speed[axis]);
  }
  if (scheme->is_cut)
    loss *= greater(widest_aperture(&at->cut, 0), widest_aperture(&at->cut, 1)) / at->cut.area;
  return less(0.0, greater(excess, loss - at->cell[0]));
}

/* Positive where the two neighbours along an axis close in faster than the deeper one's waves run.
 * Slopes within such a bore make it ripple, and break up if it stands still. */
INLINE vec bore_excess(const Scheme *scheme, const Stencil *at) {
  vec excess[2];
  FOR_BOTH(axis) {
    const vec *low = at->beside[axis][0], *high = at->beside[axis][1];
    const int u = normal(axis, 0);
    const vec closing =
        mul_sub(high[u], at->per_depth_beside[axis][1], low[u] * at->per_depth_beside[axis][0]);
    excess[axis] = mul_sub(scheme->gravity, greater(low[0], high[0]), closing * magnitude(closing));
  }
  return greater(excess[0], excess[1]);
}

INLINE double half_step(const Scheme *scheme) { return scheme->is_stage ? 0 : scheme->dt / 2; }

/* Find the slopes, and in `q` the conserved variables half a step on, but for the implicit sources.
 * `mixing` is the rate at which the horizontal viscosity changes them. */
INLINE void predict(const Scheme *scheme, const Stencil *at, const vec *mixing,
                    Reconstruction *linear, vec *q) {
  q[0] = linear->centre[0] = at->cell[0];
  FOR(f, 1, scheme->unknowns) {
    q[f] = at->cell[f];
    linear->centre[f] = at->cell[f] * at->per_depth;
  }
  if (!scheme->has_slopes) {
    FOR(f, 0, scheme->unknowns) linear->slope[0][f] = linear->slope[1][f] = VEC(0.0);
    linear->surface_slope[0] = linear->surface_slope[1] = VEC(0.0);
    return;
  }
  limit_slopes(scheme, at, 0, linear);
  limit_slopes(scheme, at, 1, linear);

  const double half = half_step(scheme);
  const double step_x = -half / scheme->spacing[0], step_y = -half / scheme->spacing[1];
  add_flux_difference(scheme, 0, linear, step_x, q);
  add_flux_difference(scheme, 1, linear, step_y, q);
  add_interior(scheme, 0, linear, 2 * step_x, VEC(1.0), q);
  add_interior(scheme, 1, linear, 2 * step_y, VEC(1.0), q);
  add_explicit_sources(scheme, &at->coefficients, at->cell, at->per_depth, half, half, q);
  if (scheme->mixes) FOR(f, 1, scheme->unknowns) q[f] = mul_add(half, mixing[f], q[f]);
  if (HLLC) stretch(scheme, at->cell, at->per_depth, at->cell[0], at->per_depth, q);
}

/* Once `q` has its implicit sources, put it at the centre of the slopes. It comes with its 1/h and
 * with the cell's bore_excess. Returns the 1/h of what `q` is afterwards. */
INLINE vec reconstruct(const Scheme *scheme, const Stencil *at, vec per_depth, vec excess,
                       Reconstruction *linear, vec *q) {
  linear->centre[0] = q[0];
  FOR(f, 1, scheme->unknowns) linear->centre[f] = q[f] * per_depth;
  if (!scheme->has_slopes) return per_depth;

  /* First order is positive under the step rule, so fall back on it where there is doubt. */
  mask doubtful = could_drain(scheme, linear, at);
  if (HLLC) doubtful |= less(0.0, excess);
  if (RARELY(any(doubtful))) {
    per_depth = choose(doubtful, at->per_depth, per_depth);
    FOR(f, 0, scheme->unknowns) {
      q[f] = choose(doubtful, at->cell[f], q[f]);
      linear->centre[f] = f == 0 ? q[f] : q[f] * per_depth;
      linear->slope[0][f] = choose(doubtful, 0.0, linear->slope[0][f]);
      linear->slope[1][f] = choose(doubtful, 0.0, linear->slope[1][f]);
    }
    linear->surface_slope[0] = choose(doubtful, 0.0, linear->surface_slope[0]);
    linear->surface_slope[1] = choose(doubtful, 0.0, linear->surface_slope[1]);
  }
  return per_depth;
}

#endif
