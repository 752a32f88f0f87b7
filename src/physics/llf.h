/* The paper's face: the path-conservative Roe fluctuations with the local Lax-Friedrichs bound s
 * for the absolute value of the matrix,
 *
 *   D^- = (A - s I) dU / 2 to the left,   D^+ = (A + s I) dU / 2 to the right,
 *
 * with A = dF/dU + P averaged over the straight path between the two states. As face.h wants them,
 *
 *   out = F_left + F_right + (P - s I) dU,   in = F_left + F_right - (P + s I) dU
 *
 * for the mass and the momentum, and out = 2 D^-, in = -2 D^+ for the moments. */
#ifndef SHOAL_PHYSICS_LLF_H
#define SHOAL_PHYSICS_LLF_H

#include "physics/face.h"

INLINE void llf_open(const Scheme *scheme, int axis, const FaceState *left, const FaceState *right,
                     const FaceDepths *depths, Face *face) {
  take_states(scheme, left, right, depths, face);
  face->speed = greater(left->wave, right->wave);
  face->flux = momentum_fluxes(scheme, axis, &face->left, &face->right);
  face->flux = add_higher_flux(scheme, axis, face->flux, VEC(1.0), left, face->path.scale_left);
  face->flux = add_higher_flux(scheme, axis, face->flux, VEC(1.0), right, face->path.scale_right);
  lay_path(scheme, axis, face);
  const vec u = face->path.mean[normal(axis, 0)];
  face->leftward = u - face->speed;
  face->rightward = u + face->speed;
}

INLINE MeanFluctuations llf_mean_flow(const Scheme *scheme, int axis, const Face *face) {
  const int u = normal(axis, 0), v = transverse(axis, 0);
  const FaceDepths *depths = &face->depths;
  const vec dh = depths->h_right - depths->h_left;
  MeanFluctuations mean = {0};
  mean.in[0] = mean.out[0] = mul_sub(face->speed, dh, face->left.q[u] + face->right.q[u]);
  const vec pressure = (depths->h_left + depths->h_right) * dh,
            along = mul_sub(face->speed, face->path.jump[u], face->flux.n);
  mean.out[u] = mul_add(scheme->half_gravity, pressure, along);
  mean.in[u] = mul_sub(scheme->half_gravity, pressure, along);
  mean.in[v] = mean.out[v] = mul_sub(face->speed, face->path.jump[v], face->flux.t);
  if (RARELY(scheme->is_twisted)) {
    const vec part = twist(scheme, axis, &face->path);
    mean.out[v] += part;
    mean.in[v] -= part;
  }
  return mean;
}

INLINE Fluctuations llf_moment(const Scheme *scheme, int axis, Face *face, int i) {
  const Pair row = path_row(scheme, axis, &face->path, NO_PAIR, i), jump = face->path.given;
  return fluctuations(axis, add_multiple(row, face->leftward, jump),
                      add_multiple(pair_negated(row), -face->rightward, jump));
}

#endif
