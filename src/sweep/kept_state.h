/* Keeping a FaceState in scratch memory, until the other side of its face is known. */
#ifndef SHOAL_SWEEP_KEPT_STATE_H
#define SHOAL_SWEEP_KEPT_STATE_H

#include "physics/reconstruct.h"
#include "sweep/scratch.h"

enum { KEPT_SIZE = KEPT_VALUES + UNKNOWNS + KEPT_FOR_HLLC };

/* A state that was kept, of the cell at `state`. */
INLINE FaceState kept_state(const Scheme *scheme, const vec *kept, const vec *state) {
  if (scheme->second_order && !HLLC)
    return (FaceState){
        .values = kept + KEPT_VALUES, .wave = kept[KEPT_WAVE], .lift = kept[KEPT_LIFT]};
  if (scheme->second_order) {
    const vec *more = kept + KEPT_VALUES + scheme->unknowns;
    return (FaceState){.values = kept + KEPT_VALUES,
                       .lift = kept[KEPT_LIFT],
                       .speeds = {more[KEPT_SLOW], kept[KEPT_WAVE]},
                       .middle = more[KEPT_MIDDLE]};
  }
  return (FaceState){
      .values = state,
      .higher = LINEARISED ? NO_PAIR : (Pair){kept[KEPT_HIGHER], kept[KEPT_HIGHER + 1]},
      .wave = kept[KEPT_WAVE],
      .per_depth = kept[KEPT_PER_DEPTH],
      .entry = kept[KEPT_ENTRY]};
}

/* At first order. */
INLINE void keep_cell(const Scheme *scheme, const FaceState *side, vec *kept) {
  kept[KEPT_WAVE] = side->wave;
  kept[KEPT_PER_DEPTH] = side->per_depth;
  if (scheme->terrain) kept[KEPT_ENTRY] = side->entry;
  if (LINEARISED) return;
  kept[KEPT_HIGHER] = side->higher.n;
  kept[KEPT_HIGHER + 1] = side->higher.t;
}

/* At second order: keep the state at the lower (sign -1) or upper (+1) face. Its waves are those of
 * the cell before the half step, which had the normal velocity `flow`, and of its own water. */
INLINE void keep_state(const Scheme *scheme, const Reconstruction *linear, int axis, double sign,
                       vec flow, vec wave, vec *kept) {
  const vec *centre = linear->centre, *slope = linear->slope[axis];
  const int u = normal(axis, 0);
  const vec own = centre[u] + sign * slope[u];
  kept[KEPT_WAVE] = HLLC ? greater(flow + wave, own) : greater(wave, magnitude(own));
  kept[KEPT_LIFT] = scheme->terrain ? sign * (linear->surface_slope[axis] - slope[0]) : VEC(0.0);
  FOR(f, 0, scheme->unknowns) kept[KEPT_VALUES + f] = centre[f] + sign * slope[f];
  if (!HLLC) return;
  vec *more = kept + KEPT_VALUES + scheme->unknowns;
  more[KEPT_SLOW] = lesser(flow - wave, own);
  more[KEPT_MIDDLE] = centre[0];
}

#endif
