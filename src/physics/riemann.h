/* A face by the numerical flux that the scheme names. Once open, it gives the rows of the mean
 * flow, and those of the moments one at a time. */
#ifndef SHOAL_PHYSICS_RIEMANN_H
#define SHOAL_PHYSICS_RIEMANN_H

#include "physics/bed.h"
#include "physics/hllc.h"
#include "physics/llf.h"

INLINE void face_span(const Scheme *scheme, int axis, const FaceState *left, const FaceState *right,
                      FaceDepths *depths) {
  if (HLLC) hllc_span(scheme, axis, left, right, depths);
}

/* After that, the face as if the bed were level and the two sides had the reconstructed depths.
 * `rows` has room for MOMENTS. */
INLINE void face_open(const Scheme *scheme, int axis, const FaceState *left, const FaceState *right,
                      const FaceDepths *depths, Pair *rows, Face *face) {
  face->path.rows = rows;
  if (HLLC) hllc_open(scheme, axis, left, right, depths, face);
  if (!HLLC) llf_open(scheme, axis, left, right, depths, face);
}

INLINE MeanFluctuations face_mean_flow(const Scheme *scheme, int axis, const FaceState *left,
                                       const FaceState *right, const Face *face) {
  MeanFluctuations mean =
      HLLC ? hllc_mean_flow(scheme, axis, face) : llf_mean_flow(scheme, axis, face);
  if (scheme->terrain) add_step(scheme, axis, left, right, &face->depths, &mean);
  return mean;
}

/* For i = 1, 2, ... in turn. */
INLINE Fluctuations face_moment(const Scheme *scheme, int axis, const FaceState *left,
                                const FaceState *right, Face *face, int i) {
  return HLLC ? hllc_moment(scheme, axis, left, right, face, i) : llf_moment(scheme, axis, face, i);
}

#endif
