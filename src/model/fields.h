/* The fields of a state: how many there are, their names, and their signs in a wall.
 *
 * With a_0 = (u, v) and a_i = (alpha_i, beta_i), the conserved state is U = (h, h a_0, ..., h a_N).
 * The primitive state (h, a_0, ..., a_N) is numbered alike. */
#ifndef SHOAL_MODEL_FIELDS_H
#define SHOAL_MODEL_FIELDS_H

#include <stdbool.h>

#define FIELD_COUNT(order) (2 * (order) + 3)

enum { MAX_ORDER = 200, MAX_UNKNOWNS = FIELD_COUNT(MAX_ORDER) };

/* Beside its state a run has these. */
enum { FIELD_BED = -1, FIELD_MAX_DEPTH = -2, FIELD_MAX_SPEED = -3, FIELD_AREA = -4 };

/* The field of a_i along `axis`, which is 0 for x and 1 for y; and the i of a field from 1 up. */
static inline int field_of(int i, int axis) { return 1 + 2 * i + axis; }
static inline int field_moment(int field) { return (field - 1) / 2; }

/* Whether a field changes its sign when it is mirrored in a wall normal to `axis`. */
static inline bool field_is_odd(int field, int axis) {
  return field > 0 && field == field_of(field_moment(field), axis);
}

/* A velocity from its conserved field. */
static inline double field_velocity(double depth, double conserved) {
  return depth > 0 ? conserved / depth : 0;
}

typedef struct {
  char text[24];
} FieldName;

/* h, u, v, alpha1, beta1, alpha2, ...; bed, max_h, max_speed, area. */
FieldName field_name(int field);

#endif
