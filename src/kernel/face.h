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
  vec weight,
      spread; /* mean(w) and variance(w) dh / 3 by two Gauss points; w = sigma h_right / h(sigma) */
} Gap;

INLINE Gap gap_between(const Scheme *scheme, vec left, vec right, vec rise) {
  if (scheme->terrain) {
    left = greater(left - greater(rise, 0.0), 0.0);
    right = greater(right + lesser(rise, 0.0), 0.0);
  }
  /* h at the Gauss points multiplies to (left^2 + 4 left right + right^2) / 6. */
  const vec sum = left + right;
  vec product = mul_add(sum, sum, (left + left) * right);
  if (scheme->terrain) product = greater(product, 1e-280);
  const vec scale = right / product, range = scale * left;
  return (Gap){rise, left, right, scale * (sum + left), range * (right - left) * range};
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
  Path hidden; /* through the water of the lower cell that stands against the step */
  mask left_is_lower;
  vec damping;
} Face;

/* The face as if the bed were level and the two sides had the gap's depths. */
INLINE void open_level(const Scheme *scheme, int axis, const Side *left, const Side *right,
                       const Gap *gap, Face *face) {
  Path *path = &face->path;
  path->scaled = scheme->terrain || scheme->second_order;
  path->scale_left = to_conserved(scheme, left, gap->h_left);
  path->scale_right = to_conserved(scheme, right, gap->h_right);
  const vec dh = path->jump[0] = gap->h_right - gap->h_left;
  path->varies = true;
  path->spread = gap->spread;
  FOR_ACTIVE(f, 1, scheme->active) {
    face->left.q[f] = path->scaled ? path->scale_left * left->values[f] : left->values[f];
    face->right.q[f] = path->scaled ? path->scale_right * right->values[f] : right->values[f];
    face->left.a[f] = velocity(scheme, left, f);
    face->right.a[f] = velocity(scheme, right, f);
  }
  Pair flux = add_momentum_flux(scheme, axis, &face->left, (Pair){VEC(0.0), VEC(0.0)});
  flux = add_momentum_flux(scheme, axis, &face->right, flux);
  face->entry = scheme->closure->tensor;

  const int u = normal(axis, 0), v = transverse(axis, 0);
  const vec speed = greater(left->speed, right->speed);
  face->in[0] = face->out[0] = mul_sub(speed, dh, face->left.q[u] + face->right.q[u]);
  FOR_ACTIVE(f, 1, scheme->active) path->jump[f] = face->right.q[f] - face->left.q[f];
  const vec along = mul_sub(speed, path->jump[u], flux.n),
            pressure = (gap->h_left + gap->h_right) * dh;
  face->out[u] = mul_add(scheme->half_gravity, pressure, along);
  face->in[u] = mul_sub(scheme->half_gravity, pressure, along);
  face->in[v] = face->out[v] = mul_sub(speed, path->jump[v], flux.t);

  FOR_ACTIVE(f, 1, scheme->active) {
    const vec change = face->right.a[f] - face->left.a[f];
    if (!scheme->full) path->change[f] = change;
    path->mean[f] = mul_add(gap->weight, change, face->left.a[f]);
  }
  face->leftward = scheme->full ? -speed : path->mean[u] - speed;
  face->rightward = scheme->full ? speed : path->mean[u] + speed;
  path_open(scheme, axis, path, left->values, right->values);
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
  const mask lower = face->left_is_lower = less(0.0, gap->rise);

  /* That alone loses most of the weight of a film thinner than the step, so the upper cell gets
   * what is missing from g h d(surface). A uniform film on a slope is then exact too. */
  const vec aperture = greater(gap->h_left, gap->h_right) * 2.0;
  const vec column = lesser(depth_left + depth_right, aperture);
  const vec level = (gap->h_left + gap->h_right) * (gap->h_right - gap->h_left);
  const vec weight =
      scheme->gravity * mul_add(column, depth_right - depth_left + gap->rise, -level);

  /* A step with less than half the depth above it becomes a wall, and like one damps the normal
   * components. Without that a puddle would keep its velocities for ever, and hold the time step
   * down. A shore is such a step too, so the mean flow is slowed gently, and only if it runs at it.
   */
  const vec walled = greater(choose(lower, depth_left, depth_right) - aperture, 0.0);
  const vec damping = walled * greater(left->speed, right->speed);
  const vec approach = choose(lower, greater(face->left.a[u], 0.0), lesser(face->right.a[u], 0.0));
  const vec reaction = 0.2 * damping * approach;
  face->out[u] += choose(lower, reaction, weight);
  face->in[u] -= choose(lower, weight, reaction);
  if (scheme->order == 0) return;

  /* The path runs through the hidden water at fixed velocities and a level surface, which only N dU
   * notices. It counts twice, as all of a face does. */
  const vec lost_left = 2.0 * (depth_left - gap->h_left),
            lost_right = 2.0 * (depth_right - gap->h_right);
  Path *hidden = &face->hidden;
  path_at_state(hidden, to_conserved(scheme, left, lost_left),
                to_conserved(scheme, right, lost_right), lost_right - lost_left);
  FOR_ACTIVE(f, 1, scheme->active) {
    hidden->mean[f] = choose(lower, face->left.a[f], face->right.a[f]);
    hidden->jump[f] = hidden->jump[0] * hidden->mean[f];
  }
  path_open(scheme, axis, hidden, left->values, right->values);
  hidden->first = (Pair){VEC(-0.0), VEC(-0.0)}; /* as d(h a_0) = a_0 dh */
  face->damping =
      choose(lower, to_conserved(scheme, left, damping), to_conserved(scheme, right, damping));
}

INLINE void face_open(const Scheme *scheme, int axis, const Side *left, const Side *right, vec rise,
                      Face *face) {
  if (scheme->second_order) rise += right->lift - left->lift;
  const Gap gap = gap_between(scheme, left->values[0], right->values[0], rise);
  open_level(scheme, axis, left, right, &gap, face);
  if (scheme->terrain) open_step(scheme, axis, left, right, &gap, face);
}

/* Twice the fluctuations of one moment, by the components of the grid. */
typedef struct {
  vec left[2], right[2];
} Fluctuations;

/* For i = 1, 2, ... in turn. */
INLINE Fluctuations face_moment(const Scheme *scheme, int axis, const Side *before,
                                const Side *after, Face *face, int i) {
  Pair left = path_row(scheme, axis, &face->path, before->values, after->values, i), right = left;
  if (scheme->full) {
    const Pair flux = moment_fluxes(scheme, axis, &face->left, &face->right, &face->entry, i);
    left = (Pair){left.n + flux.n, left.t + flux.t};
    right = (Pair){right.n - flux.n, right.t - flux.t};
  }
  if (scheme->terrain) {
    const mask lower = face->left_is_lower;
    Pair row = path_whole_row(scheme, axis, &face->hidden, before->values, after->values, i);
    row.n = mul_add(face->damping,
                    choose(lower, before->values[normal(axis, i)], after->values[normal(axis, i)]),
                    row.n);
    left = (Pair){choose(lower, left.n + row.n, left.n), choose(lower, left.t + row.t, left.t)};
    right =
        (Pair){choose(lower, right.n, right.n + row.n), choose(lower, right.t, right.t + row.t)};
  }
  const Pair jump = face->path.low;
  Fluctuations result;
  result.left[axis] = mul_add(face->leftward, jump.n, left.n);
  result.left[1 - axis] = mul_add(face->leftward, jump.t, left.t);
  result.right[axis] = mul_add(face->rightward, jump.n, right.n);
  result.right[1 - axis] = mul_add(face->rightward, jump.t, right.t);
  return result;
}

#endif
