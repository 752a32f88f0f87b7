/* A cell that a wall cuts. With its area V and the apertures a of its faces,
 *
 *   V dU/dt = V (terms of its interior) - sum over faces of a D / dx - |w| D_wall / (dx dy).
 *
 * The wall closes the cell, so its length and normal are w = ((a_W - a_E) dy, (a_S - a_N) dx).
 * D_wall comes from the cell's mirror image in it, and vanishes in a flow along the wall. */
#ifndef SHOAL_PHYSICS_CUT_WALL_H
#define SHOAL_PHYSICS_CUT_WALL_H

#include "physics/riemann.h"
#include "physics/stencil.h"

INLINE mask is_walled(const Stencil *at) {
  const vec(*aperture)[2] = at->cut.aperture;
  return less(0.0, at->cell[0]) & less(lesser(lesser(aperture[0][0], aperture[0][1]),
                                              lesser(aperture[1][0], aperture[1][1])),
                                       1.0);
}

/* Behind a closed face, put the linear continuation of the cell and its opposite neighbour, so that
 * the slopes are one-sided. Between two closed faces there are none. */
INLINE void continue_through_walls(const Scheme *scheme, mask walled, Stencil *at,
                                   vec room[2][2][UNKNOWNS]) {
  const Stencil given = *at;
  FOR_BOTH(axis) FOR_BOTH(high) {
    const mask closed = walled & equal(given.cut.aperture[axis][high], VEC(0.0));
    const vec *behind = given.beside[axis][high], *opposite = given.beside[axis][!high];
    vec *values = room[axis][high];
    const vec depth =
        choose(less(0.0, given.cut.aperture[axis][!high]), 2.0 * given.cell[0] - opposite[0], 0.0);
    values[0] = choose(closed, depth, behind[0]);
    FOR(f, 1, scheme->unknowns) {
      const vec continued = mul_sub(opposite[f], given.per_depth_beside[axis][!high],
                                    2.0 * given.cell[f] * given.per_depth);
      values[f] = choose(closed, continued, behind[f]);
    }
    at->beside[axis][high] = values;
    at->per_depth_beside[axis][high] = choose(closed, 1.0, given.per_depth_beside[axis][high]);
    at->rise[axis][high] = choose(closed, given.rise[axis][!high], given.rise[axis][high]);
  }
}

/* Transport inside a cell counts as much as the faces between which it runs. With the whole area a
 * sliver would have central differences along its wall, and too little upwinding to damp them. */
INLINE vec transport_share(const Cut *cut, int axis) {
  return 0.5 * (cut->aperture[axis][0] + cut->aperture[axis][1]) / cut->area;
}

/* A vector's components along and across a unit vector; and back. */
INLINE Pair into_frame(Pair unit, Pair a) {
  return (Pair){mul_add(unit.n, a.n, unit.t * a.t), mul_sub(unit.t, a.n, unit.n * a.t)};
}
INLINE Pair out_of_frame(Pair unit, Pair a) { return into_frame((Pair){unit.n, -unit.t}, a); }

/* The `out` of a face between a depth and velocities and their mirror image, normal to x. Returns
 * the bound on its speeds. */
INLINE vec reflect(const Scheme *scheme, const vec *values, vec *out) {
  vec image[UNKNOWNS];
  image[0] = values[0];
  FOR(i, 0, scheme->order + 1) {
    put_pair(0, image, i, (Pair){-values[normal(0, i)], values[transverse(0, i)]});
  }
  const vec u = values[normal(0, 0)],
            c = celerity(scheme, 0, values, higher_sums(scheme, values).along[0], VEC(1.0));
  const FaceState left = {values, magnitude(u) + c, .speeds = {u - c, u + c}, .middle = values[0]},
                  right = {image, left.wave, .speeds = {-u - c, c - u}, .middle = values[0]};
  FaceDepths depths = face_depths(scheme, values[0], values[0], VEC(0.0));
  face_span(scheme, 0, &left, &right, &depths);
  Face face;
  Pair room[MOMENTS];
  face_open(scheme, 0, &left, &right, &depths, room, &face);
  const MeanFluctuations mean = face_mean_flow(scheme, 0, &left, &right, &face);
  put_pair(0, out, 0, pair(0, mean.out, 0));
  FOR_MOMENTS(i, {
    const Fluctuations moment = face_moment(scheme, 0, &left, &right, &face, i);
    put_pair(0, out, i, (Pair){moment.out[0], moment.out[1]});
  });
  return left.wave;
}

/* Walls that close both faces of an axis cancel in w. This is 1 there, but not in a mere bay. */
INLINE vec between_walls(const Cut *cut, int axis) {
  const vec *open = cut->aperture[1 - axis];
  const mask is_bay = less(0.0, open[0]) ^ less(0.0, open[1]);
  return choose(less(0.0, widest_aperture(cut, axis)) | is_bay, 0.0, 1.0);
}

/* Add the wall to the `residual` of the `walled` lanes, from the depth and the velocities at their
 * `centre`. Few cells have one, so this stays out of line. */
static __attribute__((noinline, unused)) void add_cut_wall(const Physics *physics, const Step *step,
                                                           mask walled, const Cut *cut,
                                                           const vec *centre,
                                                           vec *restrict residual) {
  const Scheme scheme = scheme_of(physics, step, true, true);
  const vec(*aperture)[2] = cut->aperture;
  const Pair wall = {scheme.aspect * (aperture[0][0] - aperture[0][1]),
                     aperture[1][0] - aperture[1][1]};
  const vec length = root(size_square(wall));
  const mask has_wall = less(0.0, length);
  const Pair unit = {choose(has_wall, wall.n / length, 1.0),
                     choose(has_wall, wall.t / length, 0.0)};

  vec values[UNKNOWNS], out[UNKNOWNS];
  values[0] = centre[0];
  FOR(i, 0, scheme.order + 1) put_pair(0, values, i, into_frame(unit, pair(0, centre, i)));
  const vec speed = reflect(&scheme, values, out);

  const Pair damping =
      pair_times(2.0 * cut->area * speed * values[0],
                 (Pair){scheme.aspect * between_walls(cut, 0), between_walls(cut, 1)});
  FOR(i, 0, scheme.order + 1) {
    const Pair a = pair(0, centre, i), before = pair(0, residual, i);
    const Pair sum = add_multiple(before, length, out_of_frame(unit, pair(0, out, i)));
    residual[field_of(i, 0)] = choose(walled, mul_add(damping.n, a.n, sum.n), before.n);
    residual[field_of(i, 1)] = choose(walled, mul_add(damping.t, a.t, sum.t), before.t);
  }
}

#endif
