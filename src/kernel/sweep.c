/* One time step in one pass over memory:
 *
 *   U += -dt/dx (D^+_west + D^-_east) - dt/dy (D^+_south + D^-_north) + dt S(U).
 *
 * The sweep takes in a row of cells, and solves each of their x faces and south faces once. The
 * south faces complete the row below, which nothing reads again and so is updated in place.
 *
 * This file is compiled for each instruction set, flux and family, once for each small N and once
 * for any. */
#include "kernel/bore.h"
#include "kernel/first_order.h"
#include "kernel/second_order.h"

/* `spare` has room for a cell. */
INLINE Pass pass_open(const Scheme *scheme, const Sweep *sweep, int y, vec *spare) {
  const bool finishes = y > sweep->first_row;
  return (Pass){.sweep = sweep,
                .rows = open_rows(scheme, sweep, y),
                .target = finishes ? row_of(&sweep->target, y - 1 - sweep->first_row) : spare,
                .target_stride = finishes ? scheme->unknowns : 0,
                .survey = survey_open(sweep)};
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
  if (facts & (PLAIN | TWISTED)) scheme.speed_factor = scheme.shear_factor = 1;
  if (HLLC && facts & PLAIN) scheme.is_stage = false;
  if (facts & EXPLICIT) scheme.implicit_slip = scheme.settles = false;
  if (facts && !(facts & (TERRAIN | SECOND_ORDER))) scheme.explicit_slip = facts & EXPLICIT;
  return scheme;
}

/* The compiler drops the order that is not taken before it inlines it, which halves its work. */
#define VARIANT(name, facts)                                                            \
  static __attribute__((noinline)) void name(Sweep *sweep, int y, int first, int end) { \
    const Scheme scheme = scheme_given(sweep, facts);                                   \
    vec spare[UNKNOWNS];                                                                \
    Pass pass = pass_open(&scheme, sweep, y, spare);                                    \
    if ((facts)&SECOND_ORDER) {                                                         \
      sweep_second_order(&scheme, &pass);                                               \
    } else if (y < sweep->first_row) {                                                  \
      start_first_order(&scheme, &pass.rows, first, end);                               \
    } else {                                                                            \
      sweep_first_order(&scheme, &pass, first, end);                                    \
    }                                                                                   \
    if (y > sweep->first_row) survey_close(&pass.survey, &sweep->tally);                \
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

typedef void Copy(Sweep *sweep, int y, int first, int end);

/* Only the copies that can be chosen are compiled, and the build takes as long as they are many. So
 * HLLC has a few general ones, and a GENERAL build no others. */
enum {
  HAS_PLAIN = !GENERAL && !(HLLC && FULL_FAMILY),
  HAS_OTHERS = !(GENERAL + HLLC),
  HAS_DENSE = HAS_OTHERS && HAS_MOMENTS,
  HAS_TWISTED = HAS_DENSE && !FULL_FAMILY
};

static Copy *choose_copy(const Sweep *sweep) {
  const Scheme scheme = scheme_of(sweep, false, false);
  /* NOLINTBEGIN(clang-analyzer-deadcode.DeadStores): a general build reads none of these */
  const bool is_twisted = scheme.is_twisted, rubs = scheme.explicit_slip;
  const bool is_dense = scheme.has_tensor || scheme.has_last_row ||
                        (!scheme.full && scheme.order > 0 && scheme.speed_factor != 1);
  const bool is_plain = !is_twisted && !is_dense, is_first = sweep->order == 1;
  /* NOLINTEND(clang-analyzer-deadcode.DeadStores) */
  if (sweep->terrain && !is_first) return advance_terrain_second;
  if (sweep->terrain) {
    if (HAS_DENSE && is_plain) return advance_terrain_plain;
    return advance_terrain;
  }
  if (!is_first) {
    if (HAS_DENSE && is_plain) return advance_flat_second_plain;
    return advance_flat_second;
  }
  if (HAS_DENSE && is_dense) return rubs ? advance_explicit_dense : advance_flat_dense;
  if (HAS_TWISTED && is_twisted) return rubs ? advance_explicit_twisted : advance_flat_twisted;
  if (HAS_OTHERS || (HAS_PLAIN && is_plain && !sweep->is_stage))
    return rubs ? advance_explicit_plain : advance_flat_plain;
  return advance_flat;
}

static void advance(Sweep *sweep, int y, int first, int end) {
  choose_copy(sweep)(sweep, y, first, end);
}

static void settle(Sweep *sweep, int y, double duration) {
  const Scheme scheme = scheme_of(sweep, sweep->terrain, false);
  vec *cell = row_of(&sweep->state, y), old[UNKNOWNS];
  const vec *manning = row_of(&sweep->manning, y);
  for (int i = 0; i < sweep->state.layout.columns; i++, cell += scheme.unknowns) {
    FOR(f, 0, scheme.unknowns) old[f] = cell[f];
    settle_cell(&scheme, old, NULL, cell, duration, true, column_of(manning, i));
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

static int find_bore(const Sweep *sweep, int y) {
  const Scheme scheme = scheme_of(sweep, true, false);
  return HLLC || scheme.order == 0 ? -1 : first_bore(&scheme, sweep, y);
}

static double speed(const Sweep *sweep, const double *conserved, int axis) {
  const Scheme scheme = scheme_of(sweep, true, false);
  vec cell[UNKNOWNS];
  FOR_ACTIVE(f, 0, scheme.active) cell[f] = VEC(conserved[f]);
  return wave_speed(&scheme, axis, cell, inverse_depth(&scheme, cell[0]))[0];
}

const Kernel KERNEL_NAME = {advance, settle, survey, record, find_bore, speed};
