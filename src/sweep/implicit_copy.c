/* Compiled for each instruction set, once for each small N and once for any. */
#include FAMILY_HEADER

#include "sweep/implicit.h"
#include "sweep/rows.h"

INLINE void add_sources_with(const Task *task, const Stretch *stretch, double duration,
                             bool has_field_sources, bool second_order) {
  Scheme scheme = scheme_of(task->physics, task->step, true, false);
  scheme.has_field_sources = has_field_sources;
  const Coefficients row = coefficients_of_row(task->storage, stretch->y);
  const vec *old = row_of(&task->storage->state, stretch->y);
  const Stretch own = *stretch;
  if (!has_implicit_sources(&scheme, &row)) return;
  for (ptrdiff_t i = own.first; i < own.end; i++) {
    const Coefficients at = coefficients_at(&row, i);
    vec *cell = own.cells + (i - own.first) * own.stride, spare[UNKNOWNS],
        *q = IS_SHORT ? spare : cell;
    if (IS_SHORT) FOR(f, 0, scheme.unknowns) q[f] = cell[f];
    apply_implicit_sources(&scheme, &at, old + i * scheme.unknowns, q, duration, second_order);
    if (IS_SHORT) FOR(f, 1, scheme.unknowns) cell[f] = q[f];
  }
}

void ADD_IMPLICIT_SOURCES(const Task *task, const Stretch *stretch, double duration,
                          bool second_order) {
  if (task->physics->has_field_sources) {
    if (second_order) add_sources_with(task, stretch, duration, true, true);
    if (!second_order) add_sources_with(task, stretch, duration, true, false);
  } else {
    if (second_order) add_sources_with(task, stretch, duration, false, true);
    if (!second_order) add_sources_with(task, stretch, duration, false, false);
  }
}
