/* One time step in one pass over memory:
 *
 *   U += -dt/dx (D^+_west + D^-_east) - dt/dy (D^+_south + D^-_north) + dt S(U).
 *
 * The sweep takes in a row of cells, and solves each of their x faces and south faces once. The
 * south faces complete the row below, which nothing reads again and so is updated in place.
 *
 * This file is compiled for each instruction set and family, once for each small N and once for
 * any. */
#include "kernel/booking.h"
#include "kernel/reconstruct.h"

INLINE void keep_cell(const Scheme *scheme, const Side *side, vec *kept) {
  kept[KEPT_SPEED] = side->speed;
  kept[KEPT_PER_DEPTH] = side->per_depth;
  if (scheme->terrain) kept[KEPT_ENTRY] = side->entry;
}

/* The row below the first has no faces to solve. */
INLINE void start_first_order(const Scheme *scheme, const Rows *rows, ptrdiff_t first,
                              ptrdiff_t end) {
  for (ptrdiff_t i = first; i < end; i++) {
    const vec *cell = rows->state[1] + i * scheme->unknowns;
    const Side side = cell_side(scheme, 1, cell, inverse_depth(scheme, cell[0]), cell[0]);
    keep_cell(scheme, &side, pending_of(scheme, i));
  }
}

INLINE void add_sources(const Scheme *scheme, const Pass *pass, ptrdiff_t i, const Side *cell,
                        vec *load) {
  if (pass->rows.rain)
    load[0] = mul_add(scheme->source_load * pass->sweep->rain_factor, pass->rows.rain[i], load[0]);
  if (IS_SHORT && scheme->explicit_slip)
    add_slip_friction(scheme, cell->values, cell->per_depth, scheme->source_load, load);
}

/* What a column's turn hands to the next. It includes the divisions and roots that the next needs
 * first, since all that waits for the divider fills the processor's queue. Their order in
 * cross_east is the fastest that was found; measure before changing it. */
typedef struct {
  Side west; /* the next cell, as the left side of its east face */
  vec y_speed, east_inverse;
  Gap x_gap, y_gap;
} Lead;

/* The part of column i's turn that solves its east face. */
INLINE void cross_east(const Scheme *scheme, const Pass *pass, ptrdiff_t i, Lead *lead, vec *inward,
                       vec *load) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  const vec *cell = rows->state[1] + i * n, *next = cell + n;
  const Side east = cell_side(scheme, 0, next, lead->east_inverse, lead->x_gap.h_right);
  lead->west.values = cell;
  add_sources(scheme, pass, i, &lead->west, load);
  lead->y_speed = wave_speed(scheme, 1, next, east.per_depth);
  book_x_face(scheme, pass, i + 1, &lead->west, &east, &lead->x_gap, inward, load);
  lead->y_gap =
      gap_between(scheme, rows->state[0][(i + 1) * n], next[0], rise_at(scheme, rows, i + 1, 1));
  lead->east_inverse = inverse_depth(scheme, next[n]);
  lead->x_gap = gap_between(scheme, next[0], next[n], rise_at(scheme, rows, i + 2, 0));
  lead->west = east;
}

/* A column's turn solves its south face and then its east face. */
INLINE void sweep_first_order(const Scheme *scheme, Pass *pass, ptrdiff_t first, ptrdiff_t end) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  const vec *upcoming = (const vec *)pass->sweep->upcoming,
            *before = rows->state[1] + (first - 1) * n;
  vec inward[UNKNOWNS], spare[UNKNOWNS];
  FOR(f, 0, n) inward[f] = spare[f] = VEC(0.0);
  Lead lead = {.west = cell_side(scheme, 0, before, inverse_depth(scheme, before[0]), before[0]),
               .east_inverse = inverse_depth(scheme, before[n]),
               .x_gap = gap_between(scheme, before[0], before[n], rise_at(scheme, rows, first, 0))};
  pass->ahead = ahead_in(scheme, upcoming, 0, end - first + 2);
  cross_east(scheme, pass, first - 1, &lead, inward, spare);

  for (ptrdiff_t i = first; i < end; i++) {
    pass->ahead = ahead_in(scheme, upcoming, i - first + 1, end - first + 2);
    vec *kept = pending_of(scheme, i), *load = IS_SHORT ? spare : pending_load(scheme, i);
    const Side below = kept_side(scheme, kept, rows->state[0] + i * n);
    const Side above = {.values = rows->state[1] + i * n,
                        .speed = lead.y_speed,
                        .per_depth = lead.west.per_depth,
                        .entry = lead.y_gap.h_right};
    keep_cell(scheme, &above, kept);
    book_y_face(scheme, pass, i, &below, &above, &lead.y_gap, inward, load);
    cross_east(scheme, pass, i, &lead, inward, load);
    if (IS_SHORT) FOR(f, 0, n) pending_load(scheme, i)[f] = load[f];
  }
}

/* At second order, a cell's four sides and the load that arises inside it. */
INLINE void describe(const Scheme *scheme, const Pass *pass, ptrdiff_t i, vec *west, vec *east,
                     vec *south, vec *north, vec *load) {
  const Stencil at = stencil_at(scheme, pass->sweep, &pass->rows, i);
  const vec speed[2] = {wave_speed(scheme, 0, at.cell, at.per_depth),
                        wave_speed(scheme, 1, at.cell, at.per_depth)};
  Profile profile;
  vec midway[UNKNOWNS];
  const vec per_depth = reconstruct(scheme, pass->sweep, &at, &profile, midway);
  load[0] = scheme->source_load * at.rain;
  FOR(f, 1, scheme->unknowns) load[f] = VEC(-0.0);
  if (scheme->explicit_slip)
    add_slip_friction(scheme, midway, per_depth, scheme->source_load, load);
  /* A load counts twice, and the whole cell is twice the way from its centre to a face. */
  add_interior(scheme, 0, &profile, 4 * scheme->aspect, load);
  keep_side(scheme, &profile, 0, -1, speed[0], west);
  keep_side(scheme, &profile, 0, 1, speed[0], east);
  add_interior(scheme, 1, &profile, 4, load);
  keep_side(scheme, &profile, 1, -1, speed[1], south);
  keep_side(scheme, &profile, 1, 1, speed[1], north);
}

INLINE Gap gap_of_sides(const Scheme *scheme, const Side *left, const Side *right, vec rise) {
  return gap_between(scheme, left->values[0], right->values[0], rise + (right->lift - left->lift));
}

INLINE void sweep_second_order(const Scheme *scheme, Pass *pass) {
  const int n = scheme->unknowns, kept = kept_size(n, true);
  const Sweep *sweep = pass->sweep;
  const Rows *rows = &pass->rows;
  const ptrdiff_t columns = sweep->state.layout.columns, margin = rows->is_inside;
  const size_t y_faces = rows->y < sweep->first_row ? 0 : columns;
  vec inward[UNKNOWNS], before[KEPT_SIZE];
  FOR(f, 0, n) inward[f] = VEC(0.0);
  for (ptrdiff_t i = -margin; i < columns + margin; i++) {
    vec west[KEPT_SIZE], east[KEPT_SIZE], south[KEPT_SIZE], north[KEPT_SIZE], own[UNKNOWNS];
    /* This order needs so little of main memory that one stream, 8 kB ahead, will do. */
    pass->ahead = ahead_in(scheme, rows->state[2] + (i + 2) * n + 8192 / sizeof(vec), 0, 1);
    describe(scheme, pass, i, west, east, south, north, own);
    vec *pending = pending_of(scheme, i);
    if (!RARELY((size_t)i >= y_faces)) {
      const Side below = kept_side(scheme, pending, NULL), above = kept_side(scheme, south, NULL);
      const Gap gap = gap_of_sides(scheme, &below, &above, rise_at(scheme, rows, i, 1));
      book_y_face(scheme, pass, i, &below, &above, &gap, own, pending + kept);
    }
    FOR(f, 0, kept) pending[f] = north[f];
    if (!RARELY(i < 0 || !margin)) {
      const Side left = kept_side(scheme, before, NULL), right = kept_side(scheme, west, NULL);
      const Gap gap = gap_of_sides(scheme, &left, &right, rise_at(scheme, rows, i, 0));
      book_x_face(scheme, pass, i, &left, &right, &gap, inward, pending_load(scheme, i - 1));
    }
    FOR(f, 0, kept) before[f] = east[f];
  }
}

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

/* What a copy of the sweep may take for granted. Even branches that are never taken cost the
 * first-order loops a twentieth. */
enum {
  TERRAIN = 1,
  SECOND_ORDER = 2,
  PLAIN = 4,   /* the closure is tridiagonal, has a flux for both momenta and a speed factor of 1 */
  EXPLICIT = 8 /* on a flat bed, explicit friction and so nothing to settle */
};

INLINE Scheme scheme_given(const Sweep *sweep, int facts) {
  Scheme scheme = scheme_of(sweep, facts & TERRAIN, facts & SECOND_ORDER);
  if (facts & PLAIN) {
    scheme.has_last_row = scheme.is_twisted = false;
    scheme.speed_factor = 1;
  }
  if (facts & EXPLICIT) scheme.implicit_slip = scheme.settles = false;
  if (!(facts & (TERRAIN | SECOND_ORDER))) scheme.explicit_slip = facts & EXPLICIT;
  return scheme;
}

#define VARIANT(name, facts)                                                            \
  static __attribute__((noinline)) void name(Sweep *sweep, int y, int first, int end) { \
    const Scheme scheme = scheme_given(sweep, facts);                                   \
    advance_row(&scheme, sweep, y, first, end);                                         \
  }
VARIANT(advance_flat, 0)
VARIANT(advance_flat_plain, PLAIN)
VARIANT(advance_explicit, EXPLICIT)
VARIANT(advance_explicit_plain, EXPLICIT | PLAIN)
VARIANT(advance_terrain, TERRAIN)
VARIANT(advance_terrain_plain, TERRAIN | PLAIN)
VARIANT(advance_flat_second, SECOND_ORDER)
VARIANT(advance_terrain_second, SECOND_ORDER | TERRAIN)

static void advance(Sweep *sweep, int y, int first, int end) {
  const Scheme scheme = scheme_of(sweep, false, false);
  const bool is_plain = scheme.full || scheme.order == 0 ||
                        (!scheme.has_last_row && !scheme.is_twisted && scheme.speed_factor == 1);
  if (sweep->order == 2) {
    (sweep->terrain ? advance_terrain_second : advance_flat_second)(sweep, y, first, end);
  } else if (sweep->terrain) {
    (is_plain ? advance_terrain_plain : advance_terrain)(sweep, y, first, end);
  } else if (scheme.explicit_slip) {
    (is_plain ? advance_explicit_plain : advance_explicit)(sweep, y, first, end);
  } else {
    (is_plain ? advance_flat_plain : advance_flat)(sweep, y, first, end);
  }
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
