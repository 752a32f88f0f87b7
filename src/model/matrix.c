#include "model/matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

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
    const double x = state[1 + 2 * i], y = state[2 + 2 * i];
    rotated[1 + 2 * i] = sum_or_zero(n.x * x, n.y * y, precision);
    rotated[2 + 2 * i] = sum_or_zero(n.x * y, -n.y * x, precision);
  }
}

/* Adds `weight` times the matrix of one axis. The formulas are those of A; for B, `normal` is 1,
 * which exchanges the two components of every vector. */
typedef struct {
  const double *state;
  double *matrix;
  double weight;
  int size, normal;
} Axis;

/* The place of component c (0 normal, 1 transverse) of a_i. */
static int place(const Axis *axis, int i, int c) { return 1 + 2 * i + (c ^ axis->normal); }

static double moment(const Axis *axis, int i, int c) { return axis->state[place(axis, i, c)]; }

static void add(const Axis *axis, int row, int column, double value) {
  axis->matrix[row * axis->size + column] += axis->weight * value;
}

/* Block (i, j) gains [[p alpha_k, 0], [q beta_k, r alpha_k]]. */
static void add_block(const Axis *axis, int i, int j, Coupling block, int k) {
  add(axis, place(axis, i, 0), place(axis, j, 0), block.p * moment(axis, k, 0));
  add(axis, place(axis, i, 1), place(axis, j, 0), block.q * moment(axis, k, 1));
  add(axis, place(axis, i, 1), place(axis, j, 1), block.r * moment(axis, k, 0));
}

/* The first column of block row i gains factor alpha_j a_k. */
static void add_column(const Axis *axis, int i, double factor, int j, int k) {
  for (int c = 0; c < 2; c++)
    add(axis, place(axis, i, c), 0, factor * (moment(axis, j, 0) * moment(axis, k, c)));
}

static void add_shallow_water(const Axis *axis, int order, double gravity) {
  add(axis, 0, place(axis, 0, 0), 1);
  add(axis, place(axis, 0, 0), 0, gravity * axis->state[0]);
  add_column(axis, 0, -1, 0, 0);
  add_block(axis, 0, 0, (Coupling){2, 1, 1}, 0);
  for (int i = 1; i <= order; i++) add_block(axis, i, i, (Coupling){1, 0, 1}, 0);
}

/* The first column of the terms in which a_i meets the mean flow and itself. */
static void add_moment_columns(const Axis *axis, int i) {
  add_column(axis, 0, -1.0 / (2 * i + 1), i, i);
  add_column(axis, i, -1, 0, i);
  add_column(axis, i, -1, i, 0);
}

static void add_table(const Axis *axis, const Closure *closure) {
  const int n = closure->order;
  for (int i = 0; i < n; i++) {
    add_block(axis, i, i + 1, closure->above[i], 1);
    add_block(axis, i + 1, i, closure->below[i + 1], 1);
  }
  if (n >= 1) add_moment_columns(axis, 1);
  if (n >= 2) add_column(axis, 2, -2.0 / 3, 1, 1);
  if (!closure->has_last_row) return;
  for (int j = 0; j <= n; j++) add_block(axis, n, j, closure->last_row[j], 1);
  add_column(axis, n, closure->shear_column, 1, 1);
  add_column(axis, n, closure->drift_column, 1, 0);
  add_column(axis, n, -closure->drift_column, 0, 1);
}

static void add_full(const Axis *axis, const Closure *closure) {
  const int n = closure->order;
  const TensorEntry *entry = closure->tensor;
  for (int i = 1; i <= n; i++) {
    const double norm = 1.0 / (2 * i + 1);
    add_block(axis, 0, i, (Coupling){2 * norm, norm, norm}, i);
    add_block(axis, i, 0, (Coupling){2, 1, 1}, i);
    add_moment_columns(axis, i);
    for (int j = 1; entry && j <= n; j++) {
      for (int k = tensor_first(i, j); k <= tensor_last(i, j, n); k += 2, entry++) {
        const double a = entry->a, b = entry->b;
        add_block(axis, i, j, (Coupling){2 * a + b, a + b, a}, k);
        add_column(axis, i, -a, j, k);
      }
    }
  }
}

void closure_matrix(const Closure *closure, double gravity, const double *state, double angle,
                    double *matrix) {
  const int size = 2 * closure->order + 3;
  const UnitVector n = unit_vector(angle);
  memset(matrix, 0, (size_t)size * size * sizeof *matrix);
  for (int normal = 0; normal < 2; normal++) {
    const Axis axis = {state, matrix, normal ? n.y : n.x, size, normal};
    if (axis.weight == 0) continue;
    add_shallow_water(&axis, closure->order, gravity);
    if (closure->family == FAMILY_TABLE) {
      add_table(&axis, closure);
    } else {
      add_full(&axis, closure);
    }
  }
}
