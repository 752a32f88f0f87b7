/* The implicit sources of part of a row. They are the same for every flux and family, so kernels
 * share them: the build defines ADD_IMPLICIT_SOURCES as the name of the copy for a set and an N. */
#ifndef SHOAL_SWEEP_IMPLICIT_H
#define SHOAL_SWEEP_IMPLICIT_H

#include "physics/simd.h"
#include "sweep/kernel.h"

/* The columns [first, end) of row y, and what has become of them so far. */
typedef struct {
  int y;
  ptrdiff_t first, end;
  vec *cells; /* from column `first` on */
  ptrdiff_t stride;
} Stretch;

void ADD_IMPLICIT_SOURCES(const Task *task, const Stretch *stretch, double duration,
                          bool second_order);

#endif
