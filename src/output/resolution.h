/* Whether the moments of swme resolve the flow, and how widely its speeds are complex. */
#ifndef SHOAL_OUTPUT_RESOLUTION_H
#define SHOAL_OUTPUT_RESOLUTION_H

#include "output/run_state.h"

/* 64-bit words, of which each rank has a share. */
typedef struct {
  ExactSum shear, tail; /* the energy of all moments, and of the last ones */
  ExactSum scale;       /* g h^2 */
  int64_t sampled_cells, complex_cells;
} Resolution;

/* How many moments count as the last. */
static inline int tail_length(int order) { return order >= 4 ? 2 : 1; }

/* This rank's share, `steps` steps after the last output time. */
Resolution resolution_measure(const RunState *run, long long steps);

/* Of the sum over all ranks. The first is NaN where no wet cell was sampled. */
double resolution_complex_share(const Resolution *resolution);
double resolution_tail_share(const Resolution *resolution);

#endif
