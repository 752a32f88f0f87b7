#include "model/matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "model/matrix_part.h"

/* How far rounding may have moved `angle`. A small one is often a difference of large ones, and one
 * of many turns is taken at its word. */
static double angle_error(double angle) { return DBL_EPSILON * (4 + 2 * fmin(fabs(angle), 100)); }

UnitVector unit_vector(double angle) {
  const double x = cos(angle), y = sin(angle), error = angle_error(angle);
  return (UnitVector){fabs(x) < error ? 0 : x, fabs(y) < error ? 0 : y};
}

static double sum_or_zero(double a, double b, double precision) {
  return fabs(a + b) <= precision * (fabs(a) + fabs(b)) ? 0 : a + b;
}

void state_rotate(int order, const double *state, double angle, double *rotated) {
  const UnitVector n = unit_vector(angle);
  const double leverage = n.x * n.y == 0 ? 0 : 1 / fabs(n.x * n.y);
  const double precision = 4 * DBL_EPSILON + fmin(0.5, leverage * angle_error(angle));
  rotated[0] = state[0];
  for (int i = 0; i <= order; i++) {
    const double x = state[field_of(i, 0)], y = state[field_of(i, 1)];
    rotated[field_of(i, 0)] = sum_or_zero(n.x * x, n.y * y, precision);
    rotated[field_of(i, 1)] = sum_or_zero(n.x * y, -n.y * x, precision);
  }
}

static void add_shallow_water(const MatrixPart *part, int order, double gravity) {
  part_add(part, 0, part_field(part, 0, 0), 1);
  part_add(part, part_field(part, 0, 0), 0, gravity * part->state[0]);
  part_add_column(part, 0, -1, 0, 0);
  part_add_block(part, 0, 0, coupling(2, 1), 0);
  for (int i = 1; i <= order; i++) part_add_block(part, i, i, coupling(1, 1), 0);
}

void closure_matrix(const Closure *closure, double gravity, const double *state, double angle,
                    double *matrix) {
  const int size = closure_fields(closure);
  const UnitVector n = unit_vector(angle);
  memset(matrix, 0, (size_t)size * size * sizeof *matrix);
  for (int normal = 0; normal < 2; normal++) {
    const MatrixPart part = {state, matrix, normal ? n.y : n.x, size, normal};
    if (part.weight == 0) continue;
    add_shallow_water(&part, closure->order, gravity);
    closure->family->add_matrix(&part, closure);
  }
}
