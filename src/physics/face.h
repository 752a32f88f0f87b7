/* What the two numerical fluxes share: the states on the sides of a face, and the path between
 * them. */
#ifndef SHOAL_PHYSICS_FACE_H
#define SHOAL_PHYSICS_FACE_H

#include "physics/face_state.h"

/* HLLC's gravity waves, which hllc_span adds to the FaceDepths. */
typedef struct {
  vec slow, fast; /* S_L <= 0 <= S_R */
  vec inverse;    /* the face's one division */
} Span;

/* All of a face that follows from the depths and the bed, and what waits for the divider. */
typedef struct {
  vec rise;            /* of the bed, from left to right */
  vec h_left, h_right; /* of the water above that step: the hydrostatic reconstruction */
  vec weight;          /* the mean of w = sigma h_right / h(sigma), by two Gauss points */
  Span span;
} FaceDepths;

INLINE FaceDepths face_depths(const Scheme *scheme, vec left, vec right, vec rise) {
  if (scheme->terrain) {
    left = greater(left - greater(rise, 0.0), 0.0);
    right = greater(right + lesser(rise, 0.0), 0.0);
  }
  if (HLLC)
    return (FaceDepths){
        .rise = rise, .h_left = left, .h_right = right}; /* it finds a weight of its own */
  const vec part = right * mul_add(2.0, left, right);
  const vec whole = mul_add(left, mul_add(2.0, right, left), part);
  return (FaceDepths){.rise = rise,
                      .h_left = left,
                      .h_right = right,
                      .weight = part / (scheme->terrain ? greater(whole, 1e-280) : whole)};
}

/* HLLC's waves. Like the fluctuations, the shares, the fluxes and the velocities count twice. */
typedef struct {
  vec to_left, to_right;   /* the shares of a jump that go each way */
  vec discharge, momentum; /* the fluxes of h, and of h u by advection */
  vec viscosity;           /* of HLL: -S_L S_R / (S_R - S_L) */
  mask is_rightward;       /* that discharge */
  vec per_depth;           /* over the mean of the two open depths */
  vec damping;             /* of the moments, beyond that of upwinding */
  Pair entering, leaving;  /* the velocity in the face, less that on its left and on its right */
} Fan;

typedef struct {
  FaceDepths depths;
  Path path;
  FluxState left, right;
  vec leftward, rightward; /* twice the speeds at which a moment's own jump goes each way */
  vec speed;               /* LLF's s */
  Pair flux; /* of the momentum: LLF's, summed over the sides; for HLLC that of the moments from 2
                up */
  Fan fan;
} Face;

/* The two means take opposite weights, so that a d(h b) + h b da = d(h a b) holds exactly. */
INLINE void take_means(Face *face, int f) {
  Path *path = &face->path;
  const vec change = face->right.a[f] - face->left.a[f];
  path->mean[f] = mul_add(face->depths.weight, change, face->left.a[f]);
  path->change[f] = change;
  path->held[f] = mul_sub(face->depths.weight, path->jump[f], face->right.q[f]);
}

/* The two states, at the reconstructed depths. */
INLINE void take_states(const Scheme *scheme, const FaceState *left, const FaceState *right,
                        const FaceDepths *depths, Face *face) {
  /* On a flat bed the reconstructed depths are the sides', and cheaper to load again than to keep.
   */
  face->depths = *depths;
  if (!scheme->terrain) {
    face->depths.h_left = left->values[0];
    face->depths.h_right = right->values[0];
  }
  Path *path = &face->path;
  path->left = left->values;
  path->right = right->values;
  path->per_depth_left = left->per_depth;
  path->per_depth_right = right->per_depth;
  path->is_interior = false;
  path->scaled = scheme->terrain || scheme->second_order;
  path->scale_left = to_conserved(scheme, left, face->depths.h_left);
  path->scale_right = to_conserved(scheme, right, face->depths.h_right);
  FOR_FEW(f, 1, scheme->leading) {
    face->left.q[f] = path->scaled ? path->scale_left * left->values[f] : left->values[f];
    face->right.q[f] = path->scaled ? path->scale_right * right->values[f] : right->values[f];
    face->left.a[f] = velocity(scheme, left, f);
    face->right.a[f] = velocity(scheme, right, f);
  }
}

/* sum + `share` times the momentum flux of a side's moments from 2 up. `scale` makes its values
 * conserved. */
INLINE Pair add_higher_flux(const Scheme *scheme, int axis, Pair sum, vec share,
                            const FaceState *side, vec scale) {
  if (LINEARISED) return sum;
  const vec factor = scheme->second_order ? scale
                     : scheme->terrain    ? scale * side->per_depth
                                          : side->per_depth;
  return add_multiple(
      sum, share * factor,
      scheme->second_order ? higher_sums(scheme, side->values).along[axis].flux : side->higher);
}

/* The path between them, with the face's weight. */
INLINE void lay_path(const Scheme *scheme, int axis, Face *face) {
  Path *path = &face->path;
  path->weight = face->depths.weight;
  FOR_FEW(j, 0, (scheme->leading - 1) / 2) {
    const int n = normal(axis, j), t = transverse(axis, j);
    path->jump[n] = face->right.q[n] - face->left.q[n];
    path->jump[t] = jump_in(path, t);
    take_means(face, n);
    take_means(face, t);
  }
  path_open(scheme, axis, path);
}

/* The rows of the mass and the momentum in
 *
 *   out = 2 (F_left + D^-),   in = 2 (F_right - D^+).
 *
 * A cell's own F cancels between its two faces, and in a conserved row `out` and `in` are equal. */
typedef struct {
  vec out[3], in[3];
  vec clearance; /* twice the greatest depth above the step */
} MeanFluctuations;

/* One moment's part of `out` and `in`, by the components of the grid. */
typedef struct {
  vec out[2], in[2];
} Fluctuations;

INLINE Fluctuations fluctuations(int axis, Pair out, Pair in) {
  Fluctuations result;
  result.out[axis] = out.n;
  result.out[1 - axis] = out.t;
  result.in[axis] = in.n;
  result.in[1 - axis] = in.t;
  return result;
}

#endif
