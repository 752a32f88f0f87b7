/* A cell and its four neighbours. */
#ifndef SHOAL_PHYSICS_STENCIL_H
#define SHOAL_PHYSICS_STENCIL_H

#include "physics/sources.h"

/* What walls leave of a cell, as shares of a whole face and of a whole cell. */
typedef struct {
  vec aperture[2][2], area;
} Cut;

/* Index [axis][0] is the lower neighbour or face. */
typedef struct {
  const vec *cell, *beside[2][2];
  vec per_depth, per_depth_beside[2][2];
  vec rise[2][2]; /* of the bed, across the faces */
  Cut cut;
  Coefficients coefficients;
} Stencil;

INLINE vec widest_aperture(const Cut *cut, int axis) {
  return greater(cut->aperture[axis][0], cut->aperture[axis][1]);
}

#endif
