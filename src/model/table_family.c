/* swe, hswme and its relatives: the system linearised about a linear profile, as a table of blocks.
 */
#include <stddef.h>

#include "base/error.h"
#include "model/matrix_part.h"

/* The blocks of hswme. */
static void start(Closure *closure) {
  for (int i = 0; i < closure->order; i++) {
    closure->above[i] = coupling((i + 2.0) / (2 * i + 3), (i + 1.0) / (2 * i + 3));
    closure->below[i + 1] =
        i == 0 ? coupling(2, 1) : coupling(i / (2 * i + 1.0), (i + 1.0) / (2 * i + 1));
  }
  closure->second_column = -2.0 / 3;
  closure->speed_factor = 1;
}

static bool is_invariant(Coupling block) { return block.q == block.p - block.r; }

/* The scheme takes the momentum's rows as a flux, and the mean flow's effect on the moments in a
 * form that needs no first column. That fixes a few entries of the table. */
static const char *broken_rule(const Closure *closure) {
  for (int i = 0; i <= closure->order; i++)
    if (!is_invariant(closure->below[i]) || !is_invariant(closure->above[i]) ||
        !is_invariant(closure->last_row[i]))
      return "q = p - r in every block";
  if (closure->above[0].p != 2.0 / 3) return "p = 2/3 in block (0, 1)";
  if (closure->below[1].p != 2 || closure->below[1].r != 1)
    return "(p, r) = (2, 1) in block (1, 0)";
  if (closure->last_row[0].p != 0) return "p = 0 in last_row[0]";
  if (closure->order < 3 && closure->last_row[0].r + closure->drift_column != 0)
    return "drift_column = -last_row[0].r below N = 3";
  return NULL;
}

static FirstMoment first_moment(Coupling block, double column) {
  return (FirstMoment){{block.p + column, block.q, block.r + column}, -column};
}

static shoal_status complete(Closure *closure, shoal_error *error) {
  if (closure->order == 0) return SHOAL_OK;
  const char *rule = broken_rule(closure);
  if (rule)
    return FAIL(error, SHOAL_INTERNAL_ERROR, "the table of \"%s\" must have %s", closure->name,
                rule);
  closure->is_dense = closure->shear_column != 0 || closure->drift_column != 0;
  for (int j = 0; j <= closure->order; j++)
    closure->is_dense |= closure->last_row[j].p != 0 || closure->last_row[j].r != 0;

  Coupling second = closure->below[2];
  double column = closure->second_column;
  if (closure->order == 2) {
    const Coupling added = closure->last_row[1];
    second = (Coupling){second.p + added.p, second.q + added.q, second.r + added.r};
    column += closure->shear_column;
  }
  closure->second = first_moment(second, column);
  closure->last = first_moment(closure->last_row[1], closure->shear_column);
  closure->twist = closure->above[0].r - 1.0 / 3;
  return SHOAL_OK;
}

static void add_matrix(const MatrixPart *part, const Closure *closure) {
  const int n = closure->order;
  if (n == 0) return;
  for (int i = 0; i < n; i++) {
    part_add_block(part, i, i + 1, closure->above[i], 1);
    part_add_block(part, i + 1, i, closure->below[i + 1], 1);
  }
  part_add_moment_columns(part, 1);
  if (n >= 2) part_add_column(part, 2, closure->second_column, 1, 1);
  for (int j = 0; j <= n; j++) part_add_block(part, n, j, closure->last_row[j], 1);
  part_add_column(part, n, closure->shear_column, 1, 1);
  part_add_column(part, n, closure->drift_column, 1, 0);
  part_add_column(part, n, -closure->drift_column, 0, 1);
}

const Family table_family = {"table", true, start, complete, add_matrix};
