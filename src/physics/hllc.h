/* The HLLC face. The depth and the normal momentum take the HLL flux between the gravity waves
 * S_L <= 0 <= S_R. All else rides on the water that this moves, at the velocity w = F_h / h_upwind,
 * and is damped only as fast as its own waves u + xi alpha run.
 *
 * A moment that the flow stretches obeys
 *
 *   da/dt + u da/dx + alpha da_0/dx + R / h = 0,
 *
 * where R holds the products of two moments. Its normal component is then a density with the flux
 * w alpha_upwind = F_h (alpha / h)_upwind. So a bore keeps alpha / h, as smooth flow does, and
 * cannot amplify it. The update must be that of a and not of h a; `stretch` completes it. */
#ifndef SHOAL_PHYSICS_HLLC_H
#define SHOAL_PHYSICS_HLLC_H

#include "physics/face.h"

#define TINY 1e-100 /* a product of three is still a normal number */

/* No wave of the moments moves faster than this through the water. */
INLINE vec shear_speed(const Scheme *scheme, int axis, const FaceState *left,
                       const FaceState *right, vec width) {
  vec sum = VEC(-0.0);
  FOR_ACTIVE(i, 1, (scheme->active - 1) / 2) {
    sum += greater_size(velocity(scheme, left, normal(axis, i)),
                        velocity(scheme, right, normal(axis, i)));
  }
  return LINEARISED ? scheme->shear_factor * sum : lesser(sum, 0.5 * width);
}

/* The depth over which a face acts on a cell's velocities: less what stands against a step. */
INLINE vec open_depth(const Scheme *scheme, const FaceState *side, const FaceDepths *depths) {
  const vec depth = scheme->second_order ? side->middle : side->values[0];
  if (!scheme->terrain) return depth;
  const vec above = greater(depths->h_left, depths->h_right);
  if (!scheme->second_order) return lesser(depth, above);
  return greater(depth - greater(side->values[0] - above, 0.0), 0.0);
}

/* The velocity in the face is w along the axis. Across it, it lies between the two sides by HLL's
 * shares, and in a strong jump as far between them as w does. The moment that is normal to an
 * oblique bore is then conserved as it is in a square one. */
INLINE void place_face_velocity(Fan *fan, vec w, vec u_left, vec u_right, Pair change, vec width) {
  const vec entering = mul_sub(2.0, u_left, w), weak = 0.03 * width;
  vec share = fan->to_left;
  const mask is_strong = less(weak, magnitude(change.n));
  if (RARELY(any(is_strong))) {
    const vec per_change = 1.0 / change.n, ratio = weak * per_change;
    const vec further = mul_add(entering, per_change, -share) * mul_sub(ratio, ratio, 1.0);
    share = choose(is_strong, share + further, share);
  }
  fan->entering = (Pair){entering, share * change.t};
  fan->leaving = (Pair){mul_sub(2.0, u_right, w), (share - 2.0) * change.t};
}

/* What the face divides by: the fan's width, the sum of the open depths and the upwind depth. Those
 * that it does not need are 1. */
typedef struct {
  vec width, sum, upwind;
} Divisors;

INLINE bool knows_per_depth(const Scheme *scheme) {
  return !scheme->terrain && !scheme->second_order;
}

/* The water that comes from each side, F_h (S_R - S_L) = n - t. Neither is negative. */
INLINE Pair crossing_water(const FaceDepths *depths, vec u_left, vec u_right) {
  const Span *span = &depths->span;
  return (Pair){span->fast * (u_left - span->slow) * depths->h_left,
                span->slow * (u_right - span->fast) * depths->h_right};
}

INLINE Divisors divisors_of(const Scheme *scheme, const FaceState *left, const FaceState *right,
                            const FaceDepths *depths, Pair water) {
  const vec width = depths->span.fast - depths->span.slow,
            sum = open_depth(scheme, left, depths) + open_depth(scheme, right, depths);
  const vec upwind = greater(choose(less(water.t, water.n), depths->h_left, depths->h_right), TINY);
  return (Divisors){scheme->terrain ? greater(width, TINY) : width,
                    scheme->order == 0 ? VEC(1.0)
                    : scheme->terrain  ? greater(sum, TINY)
                                       : sum,
                    scheme->order == 0 || knows_per_depth(scheme) ? VEC(1.0) : upwind};
}

/* The start of a face, which a sweep can take early, as the rest waits for its division. */
INLINE void hllc_span(const Scheme *scheme, int axis, const FaceState *left, const FaceState *right,
                      FaceDepths *depths) {
  const vec u_left = velocity(scheme, left, normal(axis, 0)),
            u_right = velocity(scheme, right, normal(axis, 0));
  const Speeds one = signed_speeds(scheme, left, u_left),
               other = signed_speeds(scheme, right, u_right);
  depths->span.slow = lesser(lesser(one.slow, other.slow), 0.0);
  depths->span.fast = greater(greater(one.fast, other.fast), 0.0);
  const Divisors by =
      divisors_of(scheme, left, right, depths, crossing_water(depths, u_left, u_right));
  depths->span.inverse = 2.0 / (by.width * (by.sum * by.upwind));
}

INLINE void hllc_open(const Scheme *scheme, int axis, const FaceState *left, const FaceState *right,
                      const FaceDepths *depths, Face *face) {
  take_states(scheme, left, right, depths, face);
  Fan *fan = &face->fan;
  const Span *span = &depths->span;
  const vec u_left = face->left.a[normal(axis, 0)], u_right = face->right.a[normal(axis, 0)];
  const Pair water = crossing_water(&face->depths, u_left, u_right);
  const Divisors by = divisors_of(scheme, left, right, &face->depths, water);
  const vec per_width = span->inverse * (by.sum * by.upwind);
  fan->is_rightward = less(water.t, water.n);
  fan->to_right = span->fast * per_width;
  fan->to_left = -span->slow * per_width;
  fan->viscosity = span->fast * fan->to_left;
  fan->discharge = (water.n - water.t) * per_width;
  fan->momentum = mul_sub(water.t, u_right, water.n * u_left) * per_width;
  if (scheme->order == 0) return;

  fan->per_depth = span->inverse * (by.width * by.upwind);
  const vec w = fan->discharge * (knows_per_depth(scheme)
                                      ? choose(fan->is_rightward, left->per_depth, right->per_depth)
                                      : 0.5 * span->inverse * (by.width * by.sum));
  /* Upwinding at w leaves the waves u + xi alpha this much short of their own damping. */
  fan->damping =
      shear_speed(scheme, axis, left, right, by.width) * lesser(fan->to_left, fan->to_right);
  face->leftward = lesser(w, 0.0) - fan->damping;
  face->rightward = w - face->leftward;

  face->depths.weight = 0.5 * open_depth(scheme, right, &face->depths) * fan->per_depth;
  face->flux = add_higher_flux(scheme, axis, NO_PAIR, fan->to_right, left, face->path.scale_left);
  face->flux =
      add_higher_flux(scheme, axis, face->flux, fan->to_left, right, face->path.scale_right);
  lay_path(scheme, axis, face);
  place_face_velocity(fan, w, u_left, u_right, pair(axis, face->path.change, 0), by.width);
}

/* The flux of the transverse momentum, field v, but for the moments' part. Beyond upwinding it is
 * damped at the speeds of the moments, and by HLL's own viscosity as far as the jump in v comes
 * with one in the depth. That is so along a standing bore, which would otherwise break up into jets
 * (the carbuncle), and not so in a shear layer. */
INLINE vec transverse_flux(const Scheme *scheme, const Face *face, int v) {
  const Fan *fan = &face->fan;
  const vec h_left = face->depths.h_left, h_right = face->depths.h_right;
  const vec upwind = choose(fan->is_rightward, face->left.a[v], face->right.a[v]);
  const vec shear = lesser(h_left, h_right) * (face->right.a[v] - face->left.a[v]);
  const vec along_bore = limit_size(shear, 8.0 * upwind * (h_right - h_left));
  const vec flux = mul_sub(fan->viscosity, along_bore, fan->discharge * upwind);
  return scheme->order > 0 ? mul_sub(fan->damping, shear, flux) : flux;
}

INLINE MeanFluctuations hllc_mean_flow(const Scheme *scheme, int axis, const Face *face) {
  const int u = normal(axis, 0), v = transverse(axis, 0);
  const FaceDepths *depths = &face->depths;
  const Fan *fan = &face->fan;
  Pair flux = {fan->momentum, transverse_flux(scheme, face, v)};
  if (!LINEARISED) flux = pair_sum(flux, face->flux);
  FOR_FEW(j, 1, (scheme->leading - 1) / 2) {
    const double weight = 1.0 / (2 * j + 1);
    flux = add_multiple(flux, weight * fan->to_right * face->left.q[normal(axis, j)],
                        pair(axis, face->left.a, j));
    flux = add_multiple(flux, weight * fan->to_left * face->right.q[normal(axis, j)],
                        pair(axis, face->right.a, j));
  }

  const vec pressure = scheme->half_gravity * (depths->h_left + depths->h_right) *
                       (depths->h_right - depths->h_left);
  MeanFluctuations mean = {0};
  mean.in[0] = mean.out[0] = fan->discharge;
  mean.out[u] = mul_add(fan->to_left, pressure, flux.n);
  mean.in[u] = mul_sub(fan->to_right, pressure, flux.n);
  mean.in[v] = mean.out[v] = flux.t;
  if (RARELY(scheme->is_twisted)) {
    const vec part = twist(scheme, axis, &face->path);
    mean.out[v] = mul_add(fan->to_left, part, flux.t);
    mean.in[v] = mul_sub(fan->to_right, part, flux.t);
  }
  return mean;
}

INLINE Fluctuations hllc_moment(const Scheme *scheme, int axis, const FaceState *left,
                                const FaceState *right, Face *face, int i) {
  const Fan *fan = &face->fan;
  Pair products = path_row(scheme, axis, &face->path, NO_PAIR, i);
  if (!is_stretched(i)) {
    /* h a goes at the path's u, as it does between a cell and a step in the bed. */
    const vec u = face->path.mean[normal(axis, 0)], damping = magnitude(u) + fan->damping;
    const Pair jump = face->path.given;
    return fluctuations(axis, add_multiple(pair_times(u - damping, jump), fan->to_left, products),
                        add_multiple(pair_times(-(u + damping), jump), -fan->to_right, products));
  }
  products = pair_times(fan->per_depth, products);
  const Pair jump = path_moment(scheme, axis, &face->path, i).change;
  Pair out = add_multiple(pair_times(face->leftward, jump), fan->to_left, products);
  Pair in = add_multiple(pair_times(-face->rightward, jump), -fan->to_right, products);
  out = add_multiple(out, velocity(scheme, left, normal(axis, i)), fan->entering);
  in = add_multiple(in, velocity(scheme, right, normal(axis, i)), fan->leaving);
  return fluctuations(axis, pair_times(open_depth(scheme, left, &face->depths), out),
                      pair_times(open_depth(scheme, right, &face->depths), in));
}

/* `q` is `old` plus the explicit change of a step, in which that of a stretched moment is `depth`
 * times the change of its velocity. Turn this into the change of h a. A stage of one of PETSc's
 * integrators needs a rate that is free of dt, and so leaves out the product of the two changes. */
INLINE void stretch(const Scheme *scheme, const vec *old, vec old_per_depth, vec depth,
                    vec per_depth, vec *q) {
  const vec growth = (q[0] - old[0]) * old_per_depth;
  const vec gain = scheme->is_stage ? VEC(0.0) : (q[0] - depth) * per_depth;
  FOR_ACTIVE(f, 3, scheme->active) {
    const bool is_simple = !scheme->second_order && !scheme->is_stage; /* as gain = growth */
    q[f] = is_simple ? mul_add(growth, q[f], q[f])
                     : mul_add(gain, q[f] - old[f], mul_add(growth, old[f], q[f]));
  }
}

#endif
