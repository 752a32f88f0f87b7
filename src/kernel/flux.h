/* A face by the flux that the scheme names. Once open, it gives its head, and its moments one at a
 * time. */
#ifndef SHOAL_KERNEL_FLUX_H
#define SHOAL_KERNEL_FLUX_H

#include "kernel/hllc.h"
#include "kernel/llf.h"

INLINE void face_span(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      Gap *gap) {
  if (HLLC) hllc_span(scheme, axis, left, right, gap);
}

/* After that, the face as if the bed were level and the two sides had the gap's depths. */
INLINE void face_open(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      const Gap *gap, Face *face) {
  if (HLLC) hllc_open(scheme, axis, left, right, gap, face);
  if (!HLLC) llf_open(scheme, axis, left, right, gap, face);
}

INLINE Head face_head(const Scheme *scheme, int axis, const Side *left, const Side *right,
                      const Face *face) {
  Head head = HLLC ? hllc_head(scheme, axis, face) : llf_head(scheme, axis, face);
  if (scheme->terrain) add_step(scheme, axis, left, right, &face->gap, &head);
  return head;
}

/* For i = 1, 2, ... in turn. */
INLINE Fluctuations face_moment(const Scheme *scheme, int axis, const Side *left, const Side *right,
                                Face *face, int i) {
  return HLLC ? hllc_moment(scheme, axis, left, right, face, i)
              : llf_moment(scheme, axis, left, right, face, i);
}

#endif
