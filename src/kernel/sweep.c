/* One time step in one pass over memory:
 *
 *   U += -dt/dx (D^+_west + D^-_east) - dt/dy (D^+_south + D^-_north) + dt S(U).
 *
 * The sweep takes in a row of cells, and solves each of their x faces and south faces once. The
 * south faces complete the row below, which nothing reads again and so is updated in place.
 *
 * This file is compiled for each instruction set and family, once for each small N and once for
 * any. */
#include "kernel/first_order.h"
#include "kernel/second_order.h"

INLINE void advance_row(const Scheme *scheme, Sweep *sweep, int y, int first, int end) {
  const bool finishes = y > sweep->first_row;
  vec spare[UNKNOWNS];
  Pass pass = {.sweep = sweep,
               .rows = open_rows(scheme, sweep, y),
               .target = finishes ? row_of(&sweep->target, y - 1 - sweep->first_row) : spare,
               .target_stride = finishes ? scheme->unknowns : 0,
               .survey = survey_open(sweep)};
  if (scheme->second_order) {
    sweep_second_order(scheme, &pass);
  } else if (y < sweep->first_row) {
    start_first_order(scheme, &pass.rows, first, end);
  } else {
    sweep_first_order(scheme, &pass, first, end);
  }
  if (finishes) survey_close(&pass.survey, &sweep->tally);
}

/* What a copy of the sweep may take for granted, and so need not branch on. */
enum {
  TERRAIN = 1,
  SECOND_ORDER = 2,
  EXPLICIT = 4, /* on a flat bed, explicit friction and so nothing to settle */
  /* At most one of these, for the closure. None is both twisted and dense. */
  PLAIN = 8,    /* it is tridiagonal, has a flux for both momenta and a speed factor of 1 */
  TWISTED = 16, /* the same, but for the flux of the transverse momentum */
  DENSE = 32    /* it has that flux, and any last row and factor; in the full family, tensors */
};

INLINE Scheme scheme_given(const Sweep *sweep, int facts) {
  Scheme scheme = scheme_of(sweep, facts & TERRAIN, facts & SECOND_ORDER);
  if (facts & (PLAIN | TWISTED | DENSE)) {
    scheme.has_last_row = !scheme.full && facts & DENSE;
    scheme.has_tensor = scheme.full && facts & DENSE;
    scheme.is_twisted = facts & TWISTED;
  }
  if (facts & (PLAIN | TWISTED)) scheme.speed_factor = 1;
  if (facts & EXPLICIT) scheme.implicit_slip = scheme.settles = false;
  if (!(facts & (TERRAIN | SECOND_ORDER))) scheme.explicit_slip = facts & EXPLICIT;
  return scheme;
}

#define VARIANT(name, facts)                                                            \
  static __attribute__((noinline)) void name(Sweep *sweep, int y, int first, int end) { \
    const Scheme scheme = scheme_given(sweep, facts);                                   \
    advance_row(&scheme, sweep, y, first, end);                                         \
  }
VARIANT(advance_flat_plain, PLAIN)
VARIANT(advance_flat_twisted, TWISTED)
VARIANT(advance_flat_dense, DENSE)
VARIANT(advance_explicit_plain, EXPLICIT | PLAIN)
VARIANT(advance_explicit_twisted, EXPLICIT | TWISTED)
VARIANT(advance_explicit_dense, EXPLICIT | DENSE)
VARIANT(advance_terrain, TERRAIN)
VARIANT(advance_terrain_plain, TERRAIN | PLAIN)
VARIANT(advance_flat_second, SECOND_ORDER)
VARIANT(advance_flat_second_plain, SECOND_ORDER | PLAIN)
VARIANT(advance_terrain_second, SECOND_ORDER | TERRAIN)

static void advance(Sweep *sweep, int y, int first, int end) {
  const Scheme scheme = scheme_of(sweep, false, false);
  const bool is_twisted = scheme.is_twisted, rubs = scheme.explicit_slip;
  const bool is_dense = scheme.has_tensor || scheme.has_last_row ||
                        (!scheme.full && scheme.order > 0 && scheme.speed_factor != 1);
  void (*copy)(Sweep *, int, int, int) = rubs ? advance_explicit_plain : advance_flat_plain;
  if (is_twisted) copy = rubs ? advance_explicit_twisted : advance_flat_twisted;
  if (is_dense) copy = rubs ? advance_explicit_dense : advance_flat_dense;
  if (sweep->terrain) copy = is_twisted || is_dense ? advance_terrain : advance_terrain_plain;
  if (sweep->order == 2)
    copy = is_twisted || is_dense ? advance_flat_second : advance_flat_second_plain;
  if (sweep->order == 2 && sweep->terrain) copy = advance_terrain_second;
  copy(sweep, y, first, end);
}

static void settle(Sweep *sweep, int y, double duration) {
  const Scheme scheme = scheme_of(sweep, sweep->terrain, false);
  vec *cell = row_of(&sweep->state, y), old[UNKNOWNS];
  const vec *manning = row_of(&sweep->manning, y);
  for (int i = 0; i < sweep->state.layout.columns; i++, cell += scheme.unknowns) {
    FOR(f, 0, scheme.unknowns) old[f] = cell[f];
    settle_cell(&scheme, old, cell, duration, true, column_of(manning, i));
  }
}

static void survey(Sweep *sweep, int y) {
  const Scheme scheme = scheme_of(sweep, true, false);
  const vec *cell = row_of(&sweep->state, y);
  Survey open = survey_open(sweep);
  for (int i = 0; i < sweep->state.layout.columns; i++, cell += scheme.unknowns)
    survey_cell(&scheme, cell, cell - scheme.unknowns, higher_sum(&scheme, cell), i, &open);
  survey_close(&open, &sweep->tally);
}

static void record(const Sweep *sweep, int y, const Sheet *maxima) {
  const vec *cell = row_of(&sweep->state, y);
  vec *most = row_of(maxima, y);
  for (int i = 0; i < maxima->layout.columns; i++, cell += sweep->state.fields, most += 2) {
    const vec discharge = root(cell[1] * cell[1] + cell[2] * cell[2]);
    most[0] = greater(cell[0], most[0]);
    most[1] = greater(discharge / greater(cell[0], sweep->dry_depth), most[1]);
  }
}

static double speed(const Sweep *sweep, const double *conserved, int axis) {
  const Scheme scheme = scheme_of(sweep, true, false);
  vec cell[UNKNOWNS];
  FOR_ACTIVE(f, 0, scheme.active) cell[f] = VEC(conserved[f]);
  return wave_speed(&scheme, axis, cell, inverse_depth(&scheme, cell[0]))[0];
}

const Kernel KERNEL_NAME = {advance, settle, survey, record, speed};
