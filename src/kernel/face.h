/* What a face does to the cells beside it: the path-conservative Roe fluctuations with the local
 * Lax-Friedrichs bound s for the absolute value of the matrix,
 *
 *   D^- = (A - s I) dU / 2 to the left,   D^+ = (A + s I) dU / 2 to the right,
 *
 * with A averaged over the straight path between the two states. The flux part is given as
 * (F_left + F_right) / 2, as the cells' own fluxes cancel between opposite faces. */
#ifndef SHOAL_KERNEL_FACE_H
#define SHOAL_KERNEL_FACE_H

#include "kernel/equations.h"
#include "kernel/side.h"

/* All of a face that follows from the depths and the bed. */
typedef struct {
  vec rise;            /* of the bed, from left to right */
  vec h_left, h_right; /* of the water above that step: the hydrostatic reconstruction */
  vec weight;          /* the mean of w = sigma h_right / h(sigma), by two Gauss points */
} Gap;

INLINE Gap gap_between(const Scheme *scheme, vec left, vec right, vec rise) {
  if (scheme->terrain) {
    left = greater(left - greater(rise, 0.0), 0.0);
    right = greater(right + lesser(rise, 0.0), 0.0);
  }
  const vec part = right * mul_add(2.0, left, right);
  const vec whole = mul_add(left, mul_add(2.0, right, left), part);
  return (Gap){rise, left, right, part / (scheme->terrain ? greater(whole, 1e-280) : whole)};
}

typedef struct {
  /* Twice the fluctuations of the mass and the momentum: what the left cell gets, and the negative
   * of what the right one gets. A plain flux is the same in both. */
  vec out[3], in[3];

  /* What face_moment needs. */
  Path path;
  vec leftward, rightward; /* the diagonal of A - s I and of A + s I */
  FluxState left, right;
  const TensorEntry *entry;
  vec aperture; /* twice the greatest depth above the step */
} Face;

/* The face as if the bed were level and the two sides had the gap's depths. */
INLINE void open_level(const Scheme *scheme, int axis, const Side *left, const Side *right,
                       const Gap *gap, Face *face) {
  Path *path = &face->path;
  path->scaled = scheme->terrain || scheme->second_order;
  path->varies = true;
  path->scale_left = to_conserved(scheme, left, gap->h_left);
  path->scale_right = to_conserved(scheme, right, gap->h_right);
  FOR_ACTIVE(f, 1, scheme->active) {
    face->left.q[f] = path->scaled ? path->scale_left * left->values[f] : left->values[f];
    face->right.q[f] = path->scaled ? path->scale_right * right->values[f] : right->values[f];
    face->left.a[f] = velocity(scheme, left, f);
    face->right.a[f] = velocity(scheme, right, f);
  }
  Pair flux = add_momentum_flux(scheme, axis, &face->left, NO_PAIR);
  flux = add_momentum_flux(scheme, axis, &face->right, flux);
  face->entry = scheme->closure->tensor;

  const int u = normal(axis, 0), v = transverse(axis, 0);
  const vec speed = greater(left->speed, right->speed), dh = gap->h_right - gap->h_left;
  face->in[0] = face->out[0] = mul_sub(speed, dh, face->left.q[u] + face->right.q[u]);
  FOR_ACTIVE(j, 0, (scheme->active - 1) / 2) {
    path->jump[normal(axis, j)] = face->right.q[normal(axis, j)] - face->left.q[normal(axis, j)];
    path->jump[transverse(axis, j)] =
        jump_in(path, left->values, right->values, transverse(axis, j));
  }
  const vec along = mul_sub(speed, path->jump[u], flux.n),
            pressure = (gap->h_left + gap->h_right) * dh;
  face->out[u] = mul_add(scheme->half_gravity, pressure, along);
  face->in[u] = mul_sub(scheme->half_gravity, pressure, along);
  face->in[v] = face->out[v] = mul_sub(speed, path->jump[v], flux.t);

  /* The two means take opposite weights, so that a d(h b) + h b da = d(h a b) holds exactly. */
  FOR_ACTIVE(f, 1, scheme->active) {
    const vec change = face->right.a[f] - face->left.a[f];
    path->mean[f] = mul_add(gap->weight, change, face->left.a[f]);
    if (scheme->full) continue;
    path->change[f] = change;
    path->held[f] = mul_sub(gap->weight, path->jump[f], face->right.q[f]);
  }
  face->leftward = scheme->full ? -speed : path->mean[u] - speed;
  face->rightward = scheme->full ? speed : path->mean[u] + speed;
  path_open(scheme, axis, path);
  if (RARELY(scheme->is_twisted)) {
    const vec part = twist(scheme, axis, path);
    face->out[v] += part;
    face->in[v] -= part;
  }
}

/* What a step in the bed adds. Only the water above it crosses (Audusse et al.), which keeps a lake
 * at rest and depths positive. */
INLINE void open_step(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      const Gap *gap, Face *face) {
  const int u = normal(axis, 0);
  const vec depth_left = left->values[0], depth_right = right->values[0];
  const mask lower = less(0.0, gap->rise);

  /* That alone loses most of the weight of a film thinner than the step, so the upper cell gets
   * what is missing from g h d(surface). A uniform film on a slope is then exact too. */
  const vec aperture = face->aperture = greater(gap->h_left, gap->h_right) * 2.0;
  const vec column = lesser(depth_left + depth_right, aperture);
  const vec level = (gap->h_left + gap->h_right) * (gap->h_right - gap->h_left);
  const vec missing = mul_add(column, depth_right - depth_left + gap->rise, -level);
  face->out[u] = choose(lower, face->out[u], mul_add(scheme->gravity, missing, face->out[u]));
  face->in[u] = choose(lower, mul_sub(scheme->gravity, missing, face->in[u]), face->in[u]);
}

INLINE void face_open(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      const Gap *gap, Face *face) {
  /* On a flat bed the gap's depths are the sides', and cheaper to load again than to keep. */
  const Gap level = {gap->rise, left->values[0], right->values[0], gap->weight};
  open_level(scheme, axis, left, right, scheme->terrain ? gap : &level, face);
  if (scheme->terrain) open_step(scheme, axis, left, right, gap, face);
}

/* Between a cell and a step the path runs at fixed velocities and a level surface, which only N dU
 * notices. Add `factor` times that to a load, for a path on which the depth rises by dh. There dU
 * is a multiple of the side's values, and the multiplier goes into the means. */
INLINE void add_hidden(const Scheme *scheme, int axis, const Side *side, vec dh, double factor,
                       vec *load) {
  if (scheme->order == 0) return;
  const vec multiplier =
      to_conserved(scheme, side, 2 * factor * dh); /* all of a face counts twice */
  Path path;
  path.varies = false;
  FOR_ACTIVE(f, 1, scheme->active) {
    path.mean[f] = multiplier * velocity(scheme, side, f);
    path.jump[f] = side->values[f];
  }
  path_open(scheme, axis, &path);
  FOR_MOMENTS(i, {
    put_pair(axis, load, i,
             path_add_row(scheme, axis, &path, NULL, side->values, i, pair(axis, load, i)));
  });
}

INLINE bool has_wall(const Side *left, const Side *right, const Face *face) {
  return any(less(face->aperture, greater(left->values[0], right->values[0])));
}

/* A step with less than half the depth above it becomes a wall, and like one damps the normal
 * components. Without that a puddle would keep its velocities for ever, and hold the time step
 * down. A shore is such a step too, so the mean flow is slowed gently, and only if it runs at it.
 * This adds `factor` times that to the load of the left or the right cell. */
INLINE void damp_at_wall(const Scheme *scheme, int axis, const Side *left, const Side *right,
                         const Face *face, bool is_left, double factor, vec *load) {
  const Side *side = is_left ? left : right;
  const vec walled = side->values[0] - face->aperture; /* never positive in the upper cell */
  const mask lanes = less(0.0, walled);
  const vec damping = factor * walled * greater(left->speed, right->speed);
  const vec flow = velocity(scheme, side, normal(axis, 0));
  FOR(i, 0, scheme->order + 1) {
    const int f = normal(axis, i);
    const vec slowed = i > 0 ? velocity(scheme, side, f)
                             : 0.2 * (is_left ? greater(flow, 0.0) : lesser(flow, 0.0));
    load[f] = choose(lanes, mul_add(damping, slowed, load[f]), load[f]);
  }
}

/* One moment's part of `out` and `in`, by the components of the grid. */
typedef struct {
  vec out[2], in[2];
} Fluctuations;

/* For i = 1, 2, ... in turn. */
INLINE Fluctuations face_moment(const Scheme *scheme, int axis, const Side *before,
                                const Side *after, Face *face, int i) {
  Pair left = path_row(scheme, axis, &face->path, before->values, after->values, i), right = left;
  if (scheme->full) {
    const Pair flux = moment_fluxes(scheme, axis, &face->left, &face->right, &face->entry, i);
    left = pair_sum(left, flux);
    right = (Pair){right.n - flux.n, right.t - flux.t};
  }
  const Pair jump = face->path.given;
  Fluctuations result;
  result.out[axis] = mul_add(face->leftward, jump.n, left.n);
  result.out[1 - axis] = mul_add(face->leftward, jump.t, left.t);
  result.in[axis] = mul_sub(face->rightward, jump.n, -right.n);
  result.in[1 - axis] = mul_sub(face->rightward, jump.t, -right.t);
  return result;
}

#endif
