/* The paper's face: the path-conservative Roe fluctuations with the local Lax-Friedrichs bound s
 * for the absolute value of the matrix,
 *
 *   D^- = (A - s I) dU / 2 to the left,   D^+ = (A + s I) dU / 2 to the right,
 *
 * with A averaged over the straight path between the two states. The flux part is given as
 * (F_left + F_right) / 2, as the cells' own fluxes cancel between opposite faces. */
#ifndef SHOAL_KERNEL_LLF_H
#define SHOAL_KERNEL_LLF_H

#include "kernel/face.h"

INLINE void llf_open(const Scheme *scheme, int axis, const Side *left, const Side *right,
                     const Gap *gap, Face *face) {
  take_sides(scheme, left, right, gap, face);
  face->speed = greater(left->wave, right->wave);
  face->flux[0] = momentum_fluxes(scheme, axis, &face->left, &face->right);
  const TensorEntry *entry = scheme->closure->tensor;
  FOR_ACTIVE(i, 1, (scheme->active - 1) / 2) {
    if (scheme->full)
      face->flux[i] = moment_fluxes(scheme, axis, &face->left, &face->right, &entry, i);
  }
  lay_path(scheme, axis, left, right, face);
  const vec u = face->path.mean[normal(axis, 0)];
  face->leftward = scheme->full ? -face->speed : u - face->speed;
  face->rightward = scheme->full ? face->speed : u + face->speed;
}

INLINE Head llf_head(const Scheme *scheme, int axis, const Face *face) {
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
  return head;
}

INLINE Fluctuations llf_moment(const Scheme *scheme, int axis, const Side *before,
                               const Side *after, Face *face, int i) {
  Pair left = path_row(scheme, axis, &face->path, before->values, after->values, i), right = left;
  if (scheme->full) {
    const Pair flux = face->flux[i];
    left = pair_sum(left, flux);
    right = (Pair){right.n - flux.n, right.t - flux.t};
  }
  return fluctuations(axis, add_multiple(left, face->leftward, face->path.given),
                      add_multiple(pair_negated(right), -face->rightward, face->path.given));
}

#endif
