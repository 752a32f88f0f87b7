/* One time step in one pass over memory:
 *
 *   U += -dt/dx (D^+_west + D^-_east) - dt/dy (D^+_south + D^-_north) + dt S(U).
 *
 * The sweep takes in a row of cells, and solves each of their x faces and south faces once. The
 * south faces complete the row below, which nothing reads again and so is updated in place.
 *
 * This file is compiled for each instruction set, flux and family, once for each small N and once
 * for any. */
#include FAMILY_HEADER

#include "physics/bore.h"
#include "sweep/first_order.h"
#include "sweep/second_order.h"

/* `spare` has room for a cell. */
INLINE RowPass pass_open(const Scheme *scheme, const Task *task, int y, vec *spare) {
  const Cursor *cursor = &task->cursor;
  const bool writes = y > cursor->first_row || finishes_later(scheme);
  return (RowPass){.task = task,
                   .rows = open_rows(scheme, task, y),
                   .target = finishes_later(scheme) ? unfinished_row(scheme, task)
                             : writes ? row_of(&cursor->target, y - 1 - cursor->first_row)
                                      : spare,
                   .target_stride = writes ? scheme->unknowns : 0,
                   .tally = tally_open(&task->storage->state.layout, task->tally)};
}

INLINE void pass_close(const Scheme *scheme, const RowPass *pass, int first, int end) {
  const Task *task = pass->task;
  const int below = pass->rows.y - 1;
  if (below < task->cursor.first_row) return;
  if (!finishes_later(scheme)) tally_close(&pass->tally, task->tally);
  if (finishes_later(scheme))
    finish_row(task, below, first, end,
               row_of(&task->cursor.target, below - task->cursor.first_row),
               scheme->implicit_duration, true);
}

/* What a copy of the sweep may take for granted, and so need not branch on. */
enum {
  TERRAIN = 1,
  SECOND_ORDER = 2,
  EXPLICIT = 4, /* on a flat bed, explicit friction and so nothing to finish */
  WIDE = 64,    /* there may be cut walls or a horizontal viscosity, at either order */
  /* At most one of these, for the closure. One that is twisted and dense has none. */
  PLAIN = 8,    /* it is tridiagonal, has a flux for both momenta and a speed factor of 1 */
  TWISTED = 16, /* the same, but for the flux of the transverse momentum */
  DENSE = 32    /* it has that flux, and any last row and factor; in the full family, tensors */
};

INLINE Scheme scheme_given(const Task *task, int facts) {
  Scheme scheme = scheme_of(task->physics, task->step, facts & TERRAIN, facts & SECOND_ORDER);
  if (facts & (PLAIN | TWISTED | DENSE)) {
    scheme.is_dense = facts & DENSE;
    scheme.is_twisted = facts & TWISTED;
  }
  if (facts & (PLAIN | TWISTED)) scheme.speed_factor = scheme.shear_factor = 1;
  if (facts & WIDE) {
    scheme.has_slopes = task->physics->second_order;
    scheme.is_cut = task->physics->is_cut;
    scheme.mixes = task->physics->horizontal_viscosity > 0;
  }
  if (HLLC && facts & PLAIN) scheme.is_stage = false;
  if (facts & EXPLICIT) scheme.implicit_slip = false;
  if (facts && !(facts & (TERRAIN | SECOND_ORDER))) scheme.explicit_slip = facts & EXPLICIT;
  return scheme;
}

/* The compiler drops the order that is not taken before it inlines it, which halves its work. */
#define VARIANT(name, facts)                                                                \
  static __attribute__((noinline)) void name(const Task *task, int y, int first, int end) { \
    const Scheme scheme = scheme_given(task, facts);                                        \
    vec spare[UNKNOWNS];                                                                    \
    RowPass pass = pass_open(&scheme, task, y, spare);                                      \
    if ((facts)&SECOND_ORDER) {                                                             \
      sweep_second_order(&scheme, &pass);                                                   \
    } else if (y < task->cursor.first_row) {                                                \
      start_first_order(&scheme, &pass.rows, first, end);                                   \
    } else {                                                                                \
      sweep_first_order(&scheme, &pass, first, end);                                        \
    }                                                                                       \
    pass_close(&scheme, &pass, first, end);                                                 \
  }
VARIANT(advance_flat_plain, PLAIN)
VARIANT(advance_flat_twisted, TWISTED)
VARIANT(advance_flat_dense, DENSE)
VARIANT(advance_explicit_plain, EXPLICIT | PLAIN)
VARIANT(advance_explicit_twisted, EXPLICIT | TWISTED)
VARIANT(advance_explicit_dense, EXPLICIT | DENSE)
VARIANT(advance_flat, 0)
VARIANT(advance_terrain, TERRAIN)
VARIANT(advance_terrain_plain, TERRAIN | PLAIN)
VARIANT(advance_flat_second, SECOND_ORDER)
VARIANT(advance_flat_second_plain, SECOND_ORDER | PLAIN)
VARIANT(advance_terrain_second, SECOND_ORDER | TERRAIN)
VARIANT(advance_wide, SECOND_ORDER | TERRAIN | WIDE)

typedef void Copy(const Task *task, int y, int first, int end);

/* Only the copies that can be chosen are compiled, and the build takes as long as they are many. So
 * HLLC has a few general ones, and a fallback no others. */
#ifdef FALLBACK
#define GENERAL 1
#else
#define GENERAL 0
#endif
enum {
  HAS_PLAIN = !GENERAL && (!HLLC || LINEARISED),
  HAS_OTHERS = !(GENERAL + HLLC),
  HAS_DENSE = HAS_OTHERS && MAY_BE_DENSE,
  HAS_TWISTED = HAS_DENSE && LINEARISED
};

static Copy *choose_copy(const Task *task) {
  const Scheme scheme = scheme_of(task->physics, task->step, false, false);
  /* NOLINTBEGIN(clang-analyzer-deadcode.DeadStores): a general build reads none of these */
  const bool is_twisted = scheme.is_twisted, is_explicit = scheme.explicit_slip;
  const bool is_dense =
      scheme.is_dense || (LINEARISED && scheme.order > 0 && scheme.speed_factor != 1);
  const bool is_plain = !is_twisted && !is_dense, is_first = !task->physics->second_order;
  /* NOLINTEND(clang-analyzer-deadcode.DeadStores) */
  if (needs_wide_kernel(task->physics)) return advance_wide;
  if (task->step->terrain && !is_first) return GENERAL ? advance_wide : advance_terrain_second;
  if (task->step->terrain) {
    if (HAS_DENSE && is_plain) return advance_terrain_plain;
    return advance_terrain;
  }
  if (!is_first) {
    if (HAS_DENSE && is_plain) return advance_flat_second_plain;
    return advance_flat_second;
  }
  if (HAS_TWISTED && is_twisted && is_dense) return advance_flat;
  if (HAS_DENSE && is_dense) return is_explicit ? advance_explicit_dense : advance_flat_dense;
  if (HAS_TWISTED && is_twisted)
    return is_explicit ? advance_explicit_twisted : advance_flat_twisted;
  if (HAS_OTHERS || (HAS_PLAIN && is_plain && !task->step->is_stage))
    return is_explicit ? advance_explicit_plain : advance_flat_plain;
  return advance_flat;
}

static void advance(const Task *task, int y, int first, int end) {
  choose_copy(task)(task, y, first, end);
}

static void relax(const Task *task, int y, double duration) {
  const Sheet *state = &task->storage->state;
  const Scheme scheme = scheme_of(task->physics, task->step, true, state->layout.ghosts == 2);
  vec *row = row_of(state, y);
  memcpy(unfinished_row(&scheme, task), row, sizeof *row * state->layout.columns * state->fields);
  finish_row(task, y, 0, state->layout.columns, row, duration, false);
}

/* For all but a step. */
INLINE Scheme scheme_at_rest(const Physics *physics) {
  return scheme_of(physics, &(Step){0}, true, false);
}

static void tally(const Task *task, int y) {
  const Scheme scheme = scheme_at_rest(task->physics);
  const Sheet *state = &task->storage->state;
  const vec *cell = row_of(state, y);
  OpenTally open = tally_open(&state->layout, task->tally);
  for (int i = 0; i < state->layout.columns; i++, cell += scheme.unknowns)
    tally_cell(&scheme, cell, cell - scheme.unknowns, finite_witness(&scheme, cell), i, &open);
  tally_close(&open, task->tally);
}

static void record(const Task *task, int y, const Sheet *maxima) {
  const Sheet *state = &task->storage->state;
  const vec *cell = row_of(state, y);
  vec *most = row_of(maxima, y);
  for (int i = 0; i < maxima->layout.columns; i++, cell += state->fields, most += 2) {
    const vec discharge = root(cell[1] * cell[1] + cell[2] * cell[2]);
    most[0] = greater(cell[0], most[0]);
    most[1] = greater(discharge / greater(cell[0], task->physics->dry_depth), most[1]);
  }
}

static int find_bore(const Task *task, int y) {
  const Scheme scheme = scheme_at_rest(task->physics);
  if (HLLC || scheme.order == 0) return -1;
  const Storage *storage = task->storage;
  const Layout layout = storage->state.layout;
  const int n = scheme.unknowns;
  const vec *row = row_of(&storage->state, y), *below = row_of(&storage->state, y - 1);
  const vec *rise = task->step->terrain ? row_of(&storage->rise, y) : NULL;
  const double steepness = bore_steepness(task->physics->second_order);
  vec first = VEC((double)layout.nx);
  for (ptrdiff_t i = 0; i < layout.columns; i++) {
    const vec *cell = row + i * n;
    const mask found =
        is_bore(&scheme, steepness, 0, cell - n, cell, rise ? rise[2 * i] : VEC(0.0)) |
        is_bore(&scheme, steepness, 1, below + i * n, cell, rise ? rise[2 * i + 1] : VEC(0.0));
    const vec x = mul_add((double)layout.columns, lane_numbers(), (double)i);
    first = choose(found, lesser(x, first), first);
  }
  int least = layout.nx;
  for (int lane = 0; lane < LANES; lane++) least = first[lane] < least ? (int)first[lane] : least;
  return least < layout.nx ? least : -1;
}

static double speed(const Physics *physics, const double *conserved, int axis) {
  const Scheme scheme = scheme_at_rest(physics);
  vec cell[UNKNOWNS];
  FOR_ACTIVE(f, 0, scheme.active) cell[f] = VEC(conserved[f]);
  return wave_speed(&scheme, axis, cell, inverse_depth(&scheme, cell[0]))[0];
}

static bool may_be_thin(const Physics *physics, const double *speeds, double least_depth) {
  const Scheme scheme = scheme_at_rest(physics);
  return may_meet_thin_water(&scheme, speeds, least_depth);
}

const Kernel KERNEL_NAME = {advance, relax, tally, record, find_bore, speed, may_be_thin};
