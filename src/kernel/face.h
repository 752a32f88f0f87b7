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

/* Once open, a face gives its head, and its moments one at a time. */
typedef struct {
  Gap gap;
  Path path;
  vec speed;
  vec leftward, rightward; /* the diagonal of A - s I and of A + s I */
  FluxState left, right;
  Pair flux[ACTIVE / 2]; /* summed over the two sides; the table family has only the momentum's */
} Face;

/* The two means take opposite weights, so that a d(h b) + h b da = d(h a b) holds exactly. */
INLINE void take_means(const Scheme *scheme, Face *face, int f) {
  Path *path = &face->path;
  const vec change = face->right.a[f] - face->left.a[f];
  path->mean[f] = mul_add(face->gap.weight, change, face->left.a[f]);
  if (scheme->full) return;
  path->change[f] = change;
  path->held[f] = mul_sub(face->gap.weight, path->jump[f], face->right.q[f]);
}

/* The face as if the bed were level and the two sides had the gap's depths. */
INLINE void face_open(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      const Gap *gap, Face *face) {
  /* On a flat bed the gap's depths are the sides', and cheaper to load again than to keep. */
  face->gap =
      scheme->terrain ? *gap : (Gap){gap->rise, left->values[0], right->values[0], gap->weight};
  Path *path = &face->path;
  path->scaled = scheme->terrain || scheme->second_order;
  path->scale_left = to_conserved(scheme, left, face->gap.h_left);
  path->scale_right = to_conserved(scheme, right, face->gap.h_right);
  face->speed = greater(left->speed, right->speed);
  FOR_ACTIVE(f, 1, scheme->active) {
    face->left.q[f] = path->scaled ? path->scale_left * left->values[f] : left->values[f];
    face->right.q[f] = path->scaled ? path->scale_right * right->values[f] : right->values[f];
    face->left.a[f] = velocity(scheme, left, f);
    face->right.a[f] = velocity(scheme, right, f);
  }
  face->flux[0] = momentum_fluxes(scheme, axis, &face->left, &face->right);
  const TensorEntry *entry = scheme->closure->tensor;
  FOR_ACTIVE(i, 1, (scheme->active - 1) / 2) {
    if (scheme->full)
      face->flux[i] = moment_fluxes(scheme, axis, &face->left, &face->right, &entry, i);
  }

  FOR_ACTIVE(j, 0, (scheme->active - 1) / 2) {
    const int n = normal(axis, j), t = transverse(axis, j);
    path->jump[n] = face->right.q[n] - face->left.q[n];
    path->jump[t] = jump_in(path, left->values, right->values, t);
    take_means(scheme, face, n);
    take_means(scheme, face, t);
  }
  path_open(scheme, axis, path);
  const vec u = path->mean[normal(axis, 0)];
  face->leftward = scheme->full ? -face->speed : u - face->speed;
  face->rightward = scheme->full ? face->speed : u + face->speed;
}

/* Twice the fluctuations of the mass and the momentum: what the left cell gets, and the negative
 * of what the right one gets. A plain flux is the same in both. */
typedef struct {
  vec out[3], in[3];
  vec aperture; /* twice the greatest depth above the step */
} Head;

/* What a step in the bed adds. Only the water above it crosses (Audusse et al.), which keeps a lake
 * at rest and depths positive. */
INLINE void add_step(const Scheme *scheme, int axis, const Side *left, const Side *right,
                     const Gap *gap, Head *head) {
  const int u = normal(axis, 0);
  const vec depth_left = left->values[0], depth_right = right->values[0];
  const mask lower = less(0.0, gap->rise);

  /* That alone loses most of the weight of a film thinner than the step, so the upper cell gets
   * what is missing from g h d(surface). A uniform film on a slope is then exact too. */
  const vec aperture = head->aperture = greater(gap->h_left, gap->h_right) * 2.0;
  const vec column = lesser(depth_left + depth_right, aperture);
  const vec level = (gap->h_left + gap->h_right) * (gap->h_right - gap->h_left);
  const vec missing = mul_add(column, depth_right - depth_left + gap->rise, -level);
  head->out[u] = choose(lower, head->out[u], mul_add(scheme->gravity, missing, head->out[u]));
  head->in[u] = choose(lower, mul_sub(scheme->gravity, missing, head->in[u]), head->in[u]);
}

INLINE Head face_head(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      const Face *face) {
  const int u = normal(axis, 0), v = transverse(axis, 0);
  const Gap *gap = &face->gap;
  const vec dh = gap->h_right - gap->h_left;
  Head head;
  head.in[0] = head.out[0] = mul_sub(face->speed, dh, face->left.q[u] + face->right.q[u]);
  const vec pressure = (gap->h_left + gap->h_right) * dh,
            along = mul_sub(face->speed, face->path.jump[u], face->flux[0].n);
  head.out[u] = mul_add(scheme->half_gravity, pressure, along);
  head.in[u] = mul_sub(scheme->half_gravity, pressure, along);
  head.in[v] = head.out[v] = mul_sub(face->speed, face->path.jump[v], face->flux[0].t);
  if (RARELY(scheme->is_twisted)) {
    const vec part = twist(scheme, axis, &face->path);
    head.out[v] += part;
    head.in[v] -= part;
  }
  if (scheme->terrain) add_step(scheme, axis, left, right, gap, &head);
  return head;
}

INLINE bool has_wall(const Side *left, const Side *right, const Head *head) {
  return any(less(head->aperture, greater(left->values[0], right->values[0])));
}

/* A step with less than half the depth above it becomes a wall, and like one damps the normal
 * components. Without that a puddle would keep its velocities for ever, and hold the time step
 * down. A shore is such a step too, so the mean flow is slowed gently, and only if it runs at it.
 * This adds `factor` times that to the load of the left or the right cell. */
INLINE void damp_at_wall(const Scheme *scheme, int axis, const Side *left, const Side *right,
                         const Head *head, bool is_left, double factor, vec *load) {
  const Side *side = is_left ? left : right;
  const vec walled = side->values[0] - head->aperture; /* never positive in the upper cell */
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
    const Pair flux = face->flux[i];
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
