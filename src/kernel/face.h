/* What the two fluxes share: the states on the sides of a face, the path between them, and what a
 * step in the bed adds. */
#ifndef SHOAL_KERNEL_FACE_H
#define SHOAL_KERNEL_FACE_H

#include "kernel/equations.h"
#include "kernel/side.h"

/* HLLC's gravity waves, which hllc_span adds to a gap. */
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
} Gap;

INLINE Gap gap_between(const Scheme *scheme, vec left, vec right, vec rise) {
  if (scheme->terrain) {
    left = greater(left - greater(rise, 0.0), 0.0);
    right = greater(right + lesser(rise, 0.0), 0.0);
  }
  if (HLLC)
    return (Gap){.rise = rise, .h_left = left, .h_right = right}; /* it finds a weight of its own */
  const vec part = right * mul_add(2.0, left, right);
  const vec whole = mul_add(left, mul_add(2.0, right, left), part);
  return (Gap){.rise = rise,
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
  Gap gap;
  Path path;
  FluxState left, right;
  vec leftward, rightward; /* twice the speeds at which a moment's own jump goes each way */
  vec speed;               /* LLF's s */
  Pair flux[ACTIVE / 2];   /* LLF's, summed over the sides; the table family has the momentum's */
  Fan fan;
} Face;

/* The two means take opposite weights, so that a d(h b) + h b da = d(h a b) holds exactly. */
INLINE void take_means(const Scheme *scheme, Face *face, int f) {
  Path *path = &face->path;
  const vec change = face->right.a[f] - face->left.a[f];
  path->mean[f] = mul_add(face->gap.weight, change, face->left.a[f]);
  if (scheme->full && !HLLC) return;
  path->change[f] = change;
  path->held[f] = mul_sub(face->gap.weight, path->jump[f], face->right.q[f]);
}

/* The two states, at the gap's depths. */
INLINE void take_sides(const Scheme *scheme, const Side *left, const Side *right, const Gap *gap,
                       Face *face) {
  /* On a flat bed the gap's depths are the sides', and cheaper to load again than to keep. */
  face->gap = *gap;
  if (!scheme->terrain) {
    face->gap.h_left = left->values[0];
    face->gap.h_right = right->values[0];
  }
  Path *path = &face->path;
  path->scaled = scheme->terrain || scheme->second_order;
  path->scale_left = to_conserved(scheme, left, face->gap.h_left);
  path->scale_right = to_conserved(scheme, right, face->gap.h_right);
  FOR_ACTIVE(f, 1, scheme->active) {
    face->left.q[f] = path->scaled ? path->scale_left * left->values[f] : left->values[f];
    face->right.q[f] = path->scaled ? path->scale_right * right->values[f] : right->values[f];
    face->left.a[f] = velocity(scheme, left, f);
    face->right.a[f] = velocity(scheme, right, f);
  }
}

/* The path between them, with the gap's weight. */
INLINE void lay_path(const Scheme *scheme, int axis, const Side *left, const Side *right,
                     Face *face) {
  Path *path = &face->path;
  FOR_ACTIVE(j, 0, (scheme->active - 1) / 2) {
    const int n = normal(axis, j), t = transverse(axis, j);
    path->jump[n] = face->right.q[n] - face->left.q[n];
    path->jump[t] = jump_in(path, left->values, right->values, t);
    take_means(scheme, face, n);
    take_means(scheme, face, t);
  }
  path_open(scheme, axis, path);
}

/* Twice the fluctuations of the mass and the momentum: what the left cell gets, and the negative
 * of what the right one gets. A plain flux is the same in both. */
typedef struct {
  vec out[3], in[3];
  vec aperture; /* twice the greatest depth above the step */
} Head;

/* What a step in the bed adds. Only the water above it crosses (Audusse et al.), which keeps a lake
 * at rest and depths positive. */
INLINE void add_step(const Scheme *scheme, int axis, const Side *left, const Side *right,
                     const Gap *gap, Head *head) {
  const int u = normal(axis, 0);
  const vec depth_left = left->values[0], depth_right = right->values[0];
  const mask lower = less(0.0, gap->rise);

  /* That alone loses most of the weight of a film thinner than the step, so the upper cell gets
   * what is missing from g h d(surface). A uniform film on a slope is then exact too. */
  const vec aperture = head->aperture = greater(gap->h_left, gap->h_right) * 2.0;
  const vec column = lesser(depth_left + depth_right, aperture);
  const vec level = (gap->h_left + gap->h_right) * (gap->h_right - gap->h_left);
  const vec missing = mul_add(column, depth_right - depth_left + gap->rise, -level);
  head->out[u] = choose(lower, head->out[u], mul_add(scheme->gravity, missing, head->out[u]));
  head->in[u] = choose(lower, mul_sub(scheme->gravity, missing, head->in[u]), head->in[u]);
}

INLINE bool has_wall(const Side *left, const Side *right, const Head *head) {
  return any(less(head->aperture, greater(left->values[0], right->values[0])));
}

/* A step with less than half the depth above it becomes a wall, and like one damps the normal
 * components. Without that a puddle would keep its velocities for ever, and hold the time step
 * down. A shore is such a step too, so the mean flow is slowed gently, and only if it runs at it.
 * This adds `factor` times that to the load of the left or the right cell. */
INLINE void damp_at_wall(const Scheme *scheme, int axis, const Side *left, const Side *right,
                         const Head *head, bool is_left, double factor, vec *load) {
  const Side *side = is_left ? left : right;
  const vec walled = side->values[0] - head->aperture; /* never positive in the upper cell */
  const mask lanes = less(0.0, walled);
  const vec damping =
      factor * walled * greater(side_speed(scheme, axis, left), side_speed(scheme, axis, right));
  const vec flow = velocity(scheme, side, normal(axis, 0));
  FOR(i, 0, scheme->order + 1) {
    const int f = normal(axis, i);
    const vec slowed = i > 0 ? velocity(scheme, side, f)
                             : 0.2 * (is_left ? greater(flow, 0.0) : lesser(flow, 0.0));
    load[f] = choose(lanes, mul_add(damping, slowed, load[f]), load[f]);
  }
}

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
