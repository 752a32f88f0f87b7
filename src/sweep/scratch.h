/* The sizes, in vectors, of what a sweep keeps for each column. */
#ifndef SHOAL_SWEEP_SCRATCH_H
#define SHOAL_SWEEP_SCRATCH_H

#include "sweep/layout.h"

/* A FaceState that is kept for later. At first order its values stay where they are, in the state.
 * On terrain the cell's x faces leave the difference of the depths above them. */
enum { KEPT_WAVE, KEPT_PER_DEPTH, KEPT_ENTRY, KEPT_X_RISE, KEPT_HIGHER };
enum { KEPT_LIFT = KEPT_WAVE + 1, KEPT_VALUES };
enum { KEPT_SLOW, KEPT_MIDDLE, KEPT_FOR_HLLC }; /* after those values */

static inline int kept_size(int unknowns, bool second_order, bool hllc, bool linearised) {
  return second_order ? KEPT_VALUES + unknowns + (hllc ? KEPT_FOR_HLLC : 0)
                      : KEPT_HIGHER + (linearised ? 0 : 2);
}

/* That and a residual. */
static inline int pending_size(int unknowns, bool second_order, bool hllc, bool linearised) {
  return kept_size(unknowns, second_order, hllc, linearised) + unknowns;
}

/* The last three rows have their 1/h kept at second order, and their Bernoulli constants on
 * terrain. */
enum { RECENT_BERNOULLI, RECENT_PER_DEPTH, RECENT_PARTS };
enum { RECENT_ROWS = 3, RECENT_SIZE = RECENT_PARTS * RECENT_ROWS };

/* What second order predicts of a cell: these, and then the conserved variables, the slopes along x
 * and along y, and the rate of mixing. It does so for a batch of columns at a time. */
enum {
  PREDICTED_PER_DEPTH,
  PREDICTED_EXCESS,
  PREDICTED_WAVE,
  PREDICTED_SURFACE = PREDICTED_WAVE + 2,
  PREDICTED_VALUES = PREDICTED_SURFACE + 2
};
enum { BATCH_COLUMNS = 16 };

static inline int predicted_size(int unknowns) { return PREDICTED_VALUES + 4 * unknowns; }

/* In doubles, for any kernel: those for each column and its unfinished cell, and a batch. */
static inline size_t scratch_size(const Sheet *state) {
  const Layout *layout = &state->layout;
  const size_t per_column =
      pending_size(state->fields, layout->ghosts == 2, true, false) + RECENT_SIZE + state->fields;
  return (per_column * (layout->columns + 2 * layout->ghosts) +
          (size_t)BATCH_COLUMNS * predicted_size(state->fields)) *
         layout->lanes;
}

#endif
