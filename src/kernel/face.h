/* What a face does to the cells beside it: the path-conservative Roe fluctuations with the local
 * Lax-Friedrichs bound s for the absolute value of the matrix,
 *
 *   D^- = (A - s I) dU / 2 to the left,   D^+ = (A + s I) dU / 2 to the right,
 *
 * with A averaged over the straight path between the two states. The flux part is given as
 * (F_left + F_right) / 2, as the cells' own fluxes cancel between opposite faces. */
#ifndef SHOAL_KERNEL_FACE_H
#define SHOAL_KERNEL_FACE_H

#include "kernel/equations.h"
#include "kernel/side.h"

/* Twice the fluctuations. */
typedef struct {
  vec left[UNKNOWNS], right[UNKNOWNS];
} Face;

/* The mean and the variance, by two Gauss points, of w = sigma h_right / h(sigma). */
INLINE void path_weights(const Scheme *scheme, vec left, vec right, vec *mean, vec *variance) {
  const vec sum = left + right, third = (right - left) * (1.0 / 3);
  vec product = mul_add(sum, sum, -third * (right - left));
  if (scheme->terrain) product = greater(product, 1e-280);
  const vec scale = right / product, half_range = scale * left;
  *mean = scale * (sum - third);
  *variance = 4.0 / 3 * half_range * half_range;
}

/* The face between the two sides, with their depths replaced by `h_left` and `h_right`. */
INLINE void level_face(const Scheme *scheme, int axis, const Side *left, const Side *right,
                       vec h_left, vec h_right, Face *face) {
  /* What turns a side's values into its conserved variables. */
  const bool scaled = scheme->terrain || scheme->second_order;
  const vec scale_left = scheme->second_order ? h_left : h_left * left->per_depth;
  const vec scale_right = scheme->second_order ? h_right : h_right * right->per_depth;

  vec weight, q_left[UNKNOWNS], q_right[UNKNOWNS], a_left[UNKNOWNS], a_right[UNKNOWNS];
  vec jump[UNKNOWNS], mean[UNKNOWNS], change[UNKNOWNS];
  Path path = {.mean = mean, .varies = true, .change = change};
  path_weights(scheme, h_left, h_right, &weight, &path.variance);
  jump[0] = h_right - h_left;
  FOR(f, 1, scheme->active) {
    q_left[f] = scaled ? scale_left * left->values[f] : left->values[f];
    q_right[f] = scaled ? scale_right * right->values[f] : right->values[f];
    a_left[f] = velocity(scheme, left, f);
    a_right[f] = velocity(scheme, right, f);
    jump[f] = q_right[f] - q_left[f];
    change[f] = a_right[f] - a_left[f];
    mean[f] = mul_add(weight, change[f], a_left[f]);
  }
  FOR(f, scheme->active, scheme->unknowns) {
    jump[f] = scaled ? scale_right * right->values[f] - scale_left * left->values[f]
                     : right->values[f] - left->values[f];
  }

  vec flux_left[UNKNOWNS], flux_right[UNKNOWNS], product[UNKNOWNS];
  flux(scheme, axis, q_left, a_left, flux_left);
  flux(scheme, axis, q_right, a_right, flux_right);
  coupling(scheme, axis, &path, jump, product);

  const vec speed = greater(left->speed, right->speed);
  FOR(f, 0, scheme->flux_rows) {
    const vec through = mul_add(-speed, jump[f], flux_left[f] + flux_right[f]);
    face->left[f] = f < 3 ? through : product[f] + through;
    face->right[f] = f < 3 ? -through : product[f] - through;
  }
  FOR(f, scheme->flux_rows, scheme->unknowns) {
    face->left[f] = mul_add(-speed, jump[f], product[f]);
    face->right[f] = mul_add(speed, jump[f], product[f]);
  }

  const int u = normal(axis, 0), v = transverse(axis, 0);
  const vec pressure = (h_left + h_right) * jump[0];
  face->left[u] = mul_add(scheme->gravity / 2, pressure, face->left[u]);
  face->right[u] = mul_add(scheme->gravity / 2, pressure, face->right[u]);
  if (is_twisted(scheme)) {
    const vec part = twist(scheme, axis, mean, jump);
    face->left[v] += part;
    face->right[v] += part;
  }
}

/* The water of the lower cell that stands against the step: the path runs through it at fixed
 * velocities and a level surface, which only N dU notices. `hidden` is twice its signed depth. */
INLINE void add_hidden_water(const Scheme *scheme, int axis, const Side *left, const Side *right,
                             mask left_is_lower, vec hidden, vec damping, Face *face) {
  vec a[UNKNOWNS], jump[UNKNOWNS], product[UNKNOWNS];
  jump[0] = hidden;
  FOR(f, 1, scheme->unknowns) {
    a[f] = choose(left_is_lower, velocity(scheme, left, f), velocity(scheme, right, f));
    jump[f] = hidden * a[f];
  }
  coupling(scheme, axis, &(Path){.mean = a}, jump, product);
  FOR(i, 1, scheme->order + 1)
  product[normal(axis, i)] = mul_add(damping, a[normal(axis, i)], product[normal(axis, i)]);
  FOR(f, 3, scheme->unknowns) {
    face->left[f] = choose(left_is_lower, face->left[f] + product[f], face->left[f]);
    face->right[f] = choose(left_is_lower, face->right[f], face->right[f] + product[f]);
  }
}

/* The face, where the bed of the right cell's centre lies `rise` above that of the left one's.
 *
 * Only the water above the step crosses it (the hydrostatic reconstruction of Audusse et al.),
 * which keeps a lake at rest and depths positive. That alone loses most of the weight of a film
 * thinner than the step, so the upper cell gets what is missing from g h d(surface). A uniform film
 * on a slope is then exact too. */
INLINE void solve_face(const Scheme *scheme, int axis, const Side *left, const Side *right,
                       vec rise, Face *face) {
  const vec depth_left = left->values[0], depth_right = right->values[0];
  if (!scheme->terrain) {
    level_face(scheme, axis, left, right, depth_left, depth_right, face);
    return;
  }
  if (scheme->second_order) rise += right->lift - left->lift;
  const vec h_left = greater(depth_left - greater(rise, 0.0), 0.0);
  const vec h_right = greater(depth_right + lesser(rise, 0.0), 0.0);
  level_face(scheme, axis, left, right, h_left, h_right, face);

  const int u = normal(axis, 0);
  const mask left_is_lower = less(0.0, rise);
  const vec highest = greater(h_left, h_right);
  const vec column = lesser(depth_left + depth_right, highest + highest);
  const vec missing =
      mul_add(column, depth_right - depth_left + rise, -(h_left + h_right) * (h_right - h_left));
  const vec weight = scheme->gravity * missing;

  /* A step with less than half the depth above it becomes a wall, whose LLF flux damps the normal
   * components. Without that a puddle would keep its velocities for ever, and hold the time step
   * down. A shore is such a step too, so the mean flow is slowed gently, and only if it runs at it.
   */
  const vec walled =
      greater(choose(left_is_lower, depth_left, depth_right) - (highest + highest), 0.0);
  const vec damping = walled * greater(left->speed, right->speed);
  const vec approach = choose(left_is_lower, greater(velocity(scheme, left, u), 0.0),
                              lesser(velocity(scheme, right, u), 0.0));
  const vec reaction = 0.2 * damping * approach;
  face->left[u] += choose(left_is_lower, reaction, weight);
  face->right[u] += choose(left_is_lower, weight, reaction);

  if (scheme->order > 0) {
    const vec hidden = (h_left - depth_left) + (depth_right - h_right);
    add_hidden_water(scheme, axis, left, right, left_is_lower, hidden + hidden, damping, face);
  }
}

/* Give the face the discharge `inward` where `lanes` say so. `inner` is the side in the domain, and
 * `sign` is +1 if that is the right one. No more is drawn out than the step rule allows for.
 * What this adds or takes has the velocities of the inner side, and so leaves them alone. */
INLINE void impose_discharge(const Scheme *scheme, int axis, const Side *inner, double sign,
                             mask lanes, vec inward, Face *face) {
  const vec outward = inner->speed - sign * velocity(scheme, inner, normal(axis, 0));
  const vec through = sign * greater(inward + inward, -outward * inner->values[0]);
  const vec extra = through - face->left[0];
  face->left[0] = choose(lanes, through, face->left[0]);
  face->right[0] = -face->left[0];
  FOR(f, 1, scheme->unknowns) {
    const vec carried = extra * velocity(scheme, inner, f);
    face->left[f] = choose(lanes, face->left[f] + carried, face->left[f]);
    face->right[f] = choose(lanes, face->right[f] - carried, face->right[f]);
  }
}

#endif
