/* Whether the moments can be trusted: how their energy is spread, and for swme how widely its
 * speeds are complex. */
#ifndef SHOAL_OUTPUT_RESOLUTION_H
#define SHOAL_OUTPUT_RESOLUTION_H

#include "output/run_state.h"

/* 64-bit words, of which each rank has a share. */
typedef struct {
  ExactSum shear, tail; /* twice the energy of all moments, and of the last ones */
  ExactSum bulk;        /* g h^2 + h |u|^2 / 2 */
  int64_t sampled_cells, complex_cells;
} Resolution;

static inline bool is_swme(const Closure *closure) { return closure->tensor != NULL; }

/* How many moments count as the last. */
static inline int tail_length(int order) { return order >= 4 ? 2 : 1; }

/* This rank's share, `steps` steps after the last output time. */
Resolution resolution_measure(const RunState *run, long long steps);

/* Of the sum over all ranks. The first is NaN where no wet cell was sampled. */
double resolution_complex_share(const Resolution *resolution);
double resolution_tail_share(const Resolution *resolution);
bool resolution_shear_dominates(const Resolution *resolution);

#endif
