/* What a step in the bed adds at a face, and on the paths between a cell and its steps. */
#ifndef SHOAL_PHYSICS_BED_H
#define SHOAL_PHYSICS_BED_H

#include "physics/face.h"

/* What a step in the bed adds. Only the water above it crosses (Audusse et al.), which keeps a lake
 * at rest and depths positive. */
INLINE void add_step(const Scheme *scheme, int axis, const FaceState *left, const FaceState *right,
                     const FaceDepths *depths, MeanFluctuations *mean) {
  const int u = normal(axis, 0);
  const vec depth_left = left->values[0], depth_right = right->values[0];
  const mask lower = less(0.0, depths->rise);

  /* That alone loses most of the weight of a film thinner than the step, so the upper cell gets
   * what is missing from g h d(surface). A uniform film on a slope is then exact too. */
  const vec clearance = mean->clearance = greater(depths->h_left, depths->h_right) * 2.0;
  const vec column = lesser(depth_left + depth_right, clearance);
  const vec level = (depths->h_left + depths->h_right) * (depths->h_right - depths->h_left);
  const vec missing = mul_add(column, depth_right - depth_left + depths->rise, -level);
  mean->out[u] = choose(lower, mean->out[u], mul_add(scheme->gravity, missing, mean->out[u]));
  mean->in[u] = choose(lower, mul_sub(scheme->gravity, missing, mean->in[u]), mean->in[u]);
}

INLINE bool has_wall(const FaceState *left, const FaceState *right, const MeanFluctuations *mean) {
  return any(less(mean->clearance, greater(left->values[0], right->values[0])));
}

/* A step with less than half the depth above it becomes a wall, and like one damps the normal
 * components. Without that a puddle would keep its velocities for ever, and hold the time step
 * down. A shore is such a step too, so the mean flow is slowed gently, and only if it runs at it.
 * This adds `factor` times that to the residual of the left or the right cell. */
INLINE void damp_at_wall(const Scheme *scheme, int axis, const FaceState *left,
                         const FaceState *right, const MeanFluctuations *mean, bool is_left,
                         vec factor, vec *residual) {
  const FaceState *side = is_left ? left : right;
  const vec walled = side->values[0] - mean->clearance; /* never positive in the upper cell */
  const mask lanes = less(0.0, walled);
  const vec damping =
      factor * walled * greater(speed_bound(scheme, axis, left), speed_bound(scheme, axis, right));
  const vec flow = velocity(scheme, side, normal(axis, 0));
  FOR(i, 0, scheme->order + 1) {
    const int f = normal(axis, i);
    const vec slowed = i > 0 ? velocity(scheme, side, f)
                             : 0.2 * (is_left ? greater(flow, 0.0) : lesser(flow, 0.0));
    residual[f] = choose(lanes, mul_add(damping, slowed, residual[f]), residual[f]);
  }
}

/* At second order: `factor` times the path to or from a face's state, on which the depth rises by
 * dh. */
INLINE void add_bed_path_of_state(const Scheme *scheme, int axis, const FaceState *side, vec dh,
                                  vec factor, vec *residual) {
  const vec rise = 2 * factor * dh; /* all of a path counts twice */
  family_add_bed_path(scheme, &(BedPath){side->values, {rise, rise}, axis}, residual);
}

/* At first order: those across a cell, from the depths above its lower faces to those above its
 * upper ones. The square of 1/h could overflow in a dry cell. */
INLINE void add_bed_path_of_cell(const Scheme *scheme, const FaceState *cell, vec x_rise,
                                 vec y_rise, vec *result) {
  const vec factor = 2 * scheme->step_weight * cell->per_depth;
  const vec x = scheme->aspect * x_rise * cell->per_depth, y = y_rise * cell->per_depth;
  family_add_bed_path(scheme, &(BedPath){cell->values, {factor * x, factor * y}, BOTH_AXES},
                      result);
}

/* One of a face's two cells: its state there, its residual, and how much the face counts in it. */
typedef struct {
  const FaceState *side;
  vec *residual;
  vec factor;
} Recipient;

/* All that a step adds to the two residuals beyond the fluctuations. */
INLINE void add_bed_terms(const Scheme *scheme, int axis, Recipient left, Recipient right,
                          const FaceDepths *depths, const MeanFluctuations *mean) {
  if (scheme->second_order) {
    add_bed_path_of_state(scheme, axis, left.side, depths->h_left - left.side->values[0],
                          left.factor, left.residual);
    add_bed_path_of_state(scheme, axis, right.side, right.side->values[0] - depths->h_right,
                          right.factor, right.residual);
  }
  if (RARELY(has_wall(left.side, right.side, mean))) {
    damp_at_wall(scheme, axis, left.side, right.side, mean, true, left.factor, left.residual);
    damp_at_wall(scheme, axis, left.side, right.side, mean, false, right.factor, right.residual);
  }
}

#endif
