/* The end of a row's step, on terrain and at second order: the implicit sources, the rules for thin
 * water and the tally. Each is a long chain of roots and divisions. In a short loop of its own, the
 * processor works on the chains of several columns at once; and it is compiled only once. */
#ifndef SHOAL_SWEEP_FINISH_H
#define SHOAL_SWEEP_FINISH_H

#include "physics/update.h"
#include "sweep/implicit.h"
#include "sweep/rows.h"
#include "sweep/tally.h"

/* Column 0 of the rises of a row and the next, and of the Bernoulli constants of three rows. */
typedef struct {
  const vec *rise[2], *bernoulli[3];
} Neighbourhood;

INLINE Neighbourhood neighbourhood_of(const Scheme *scheme, const Task *task, int y) {
  Neighbourhood rows;
  FOR_BOTH(n) rows.rise[n] = row_of(&task->storage->rise, y + n);
  FOR_THREE(n) rows.bernoulli[n] = recent_row(scheme, task, y + n - 1, RECENT_BERNOULLI);
  return rows;
}

INLINE Surroundings surroundings_at(const Neighbourhood *rows, ptrdiff_t i) {
  const vec *rise = rows->rise[0] + 2 * i, *bernoulli = rows->bernoulli[1] + i;
  return (Surroundings){.rise = {{rise, rise + 2}, {rise + 1, rows->rise[1] + 2 * i + 1}},
                        .bernoulli = {{bernoulli - 1, bernoulli + 1},
                                      {rows->bernoulli[0] + i, rows->bernoulli[2] + i}}};
}

/* Complete those columns of the unfinished row, which is row y after `duration`, and write them to
 * `target`. Unless water `has_moved`, there was no explicit part. */
static __attribute__((noinline)) void finish_row(const Task *task, int y, ptrdiff_t first,
                                                 ptrdiff_t end, vec *target, double duration,
                                                 bool has_moved) {
  const Storage *storage = task->storage;
  const Scheme scheme =
      scheme_of(task->physics, task->step, true, storage->state.layout.ghosts == 2);
  const bool terrain = task->step->terrain;
  const int n = scheme.unknowns;
  const vec *old = row_of(&storage->state, y);
  vec *unfinished = unfinished_row(&scheme, task), *gains = row_of(&storage->gains, y);
  const Neighbourhood rows = neighbourhood_of(&scheme, task, y);
  for (ptrdiff_t i = first; terrain && i < end; i++) {
    const Surroundings around = surroundings_at(&rows, i);
    settle_before_sources(&scheme, old + i * n, has_moved ? &around : NULL, unfinished + i * n);
  }

  ADD_IMPLICIT_SOURCES(task, &(Stretch){y, first, end, unfinished + first * n, n}, duration,
                       task->physics->second_order || !has_moved);

  const Coefficients row = coefficients_of_row(storage, y);
  OpenTally tally = tally_open(&storage->state.layout, task->tally);
  for (ptrdiff_t i = first; i < end; i++) {
    vec spare[UNKNOWNS], *cell = target + i * n, *q = IS_SHORT ? spare : unfinished + i * n;
    if (IS_SHORT) FOR(f, 0, n) q[f] = unfinished[i * n + f];
    if (terrain) {
      const Surroundings around = surroundings_at(&rows, i);
      const Coefficients at = coefficients_at(&row, i);
      settle_after_sources(&scheme, &at, old + i * n, has_moved ? &around : NULL, q,
                           gains ? gains + GAIN_COUNT * i : NULL, duration);
    }
    FOR(f, 0, n) cell[f] = q[f];
    tally_cell(&scheme, cell, cell - n, finite_witness(&scheme, cell), (int)i, &tally);
  }
  tally_close(&tally, task->tally);
}

#endif
