/* One time step in one pass over memory:
 *
 *   U += -dt/dx (D^+_west + D^-_east) - dt/dy (D^+_south + D^-_north) + dt S(U).
 *
 * The sweep takes in a row of cells and solves their south and west faces, each once. The south
 * faces complete the row below, which nothing reads again and so is updated in place. The two kinds
 * of face are separate loops, since together they need more registers than there are, and take
 * turns over stretches of the row that stay in the first-level cache.
 *
 * This file is compiled for each instruction set and family, once for each small N and once for
 * any. */
#include "kernel/opening.h"
#include "kernel/reconstruct.h"
#include "kernel/rows.h"
#include "kernel/update.h"

/* A stretch has about this many vectors of state, and is fetched this many vectors ahead. */
enum { STRETCH = 64, PREFETCH_DISTANCE = 128 };

/* What one call carries from stretch to stretch. */
typedef struct {
  Rows rows;
  vec *target; /* the new row below; the first row has none, and writes to one spare cell */
  ptrdiff_t target_stride;
  Survey survey;
  int y;
} Pass;

/* At second order, a cell's four sides and the load that arises inside it. */
INLINE void describe(const Scheme *scheme, const Sweep *sweep, const Rows *rows, ptrdiff_t i,
                     vec *x_sides, vec *south, vec *north, vec *load) {
  const Stencil at = stencil_at(scheme, sweep, rows, i);
  const vec speed[2] = {wave_speed(scheme, 0, at.cell, at.per_depth),
                        wave_speed(scheme, 1, at.cell, at.per_depth)};
  Profile profile;
  vec midway[UNKNOWNS];
  const vec per_depth = reconstruct(scheme, sweep, &at, &profile, midway);
  load[0] = scheme->source_load * at.rain;
  if (scheme->explicit_slip) {
    slip_friction(scheme, midway, per_depth, scheme->source_load, load);
  } else {
    FOR(f, 1, scheme->unknowns) load[f] = VEC(0.0);
  }
  /* A load counts twice, and the whole cell is twice the way from its centre to a face. */
  add_interior(scheme, 0, &profile, 4 * scheme->aspect, load);
  keep_side(scheme, &profile, 0, -1, speed[0], x_sides);
  keep_side(scheme, &profile, 0, 1, speed[0], x_sides + kept_size(scheme->unknowns, true));
  add_interior(scheme, 1, &profile, 4, load);
  keep_side(scheme, &profile, 1, -1, speed[1], south);
  keep_side(scheme, &profile, 1, 1, speed[1], north);
}

/* A south face completes the load of the cell below, in `load`, and gives that cell's `result`. The
 * load of the cell above then takes its place, starting from `own` if that is not NULL. */
INLINE void book_south(const Scheme *scheme, const Side *below, const Side *above, Face *face,
                       const vec *old, const vec *own, vec *load, vec *result) {
  FOR_HEAD(f) {
    result[f] = mul_add(scheme->step_weight, load[f] + face->out[f], old[f]);
    load[f] = own ? own[f] - face->in[f] : -face->in[f];
  }
  FOR_MOMENTS(i, {
    const Fluctuations moment = face_moment(scheme, 1, below, above, face, i);
    FOR_BOTH(c) {
      const int f = 1 + 2 * i + c;
      result[f] = mul_add(scheme->step_weight, load[f] + moment.left[c], old[f]);
      load[f] = own ? own[f] + moment.right[c] : moment.right[c];
    }
  });
}

/* Solve the south face of column i, and finish the cell below it. */
INLINE void finish_below(const Scheme *scheme, Pass *pass, ptrdiff_t i, const Side *above,
                         const vec *own, vec *pending) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  Side below;
  take_side(scheme, pending, rows->state[0] + i * n, &below);
  const vec *old = scheme->second_order ? rows->state[0] + i * n : below.values;
  vec *load = pending + kept_size(n, scheme->second_order),
      *target = pass->target + i * pass->target_stride;

  Face face;
  face_open(scheme, 1, &below, above, rise_at(scheme, rows, i, 1), &face);
  vec entering = {0};
  if (RARELY(rows->south)) entering = cross_row(scheme, rows->south, i, 1, above, &face);
  if (RARELY(rows->north))
    carry_along(scheme, &below, cross_row(scheme, rows->north, i, -1, &below, &face), load);

  /* A long column goes straight to its place, unless its old values are still wanted. */
  const bool is_direct = !IS_SHORT && !scheme->terrain && !scheme->second_order;
  vec spare[UNKNOWNS], *result = is_direct ? target : spare;
  book_south(scheme, &below, above, &face, old, own, load, result);
  if (RARELY(rows->south)) carry_along(scheme, above, entering, load);
  if (scheme->settles)
    settle_cell(scheme, old, result, scheme->implicit_duration, scheme->second_order,
                column_of(rows->manning[0], i));
  if (!is_direct) FOR(f, 0, n) target[f] = result[f];
  survey_cell(scheme, result, (int)i, &pass->survey);
}

/* The division and the roots of a first-order cell. All its work waits for them, so they are
 * started a column ahead. */
typedef struct {
  vec per_depth, speed[2];
} Preview;

INLINE Preview preview(const Scheme *scheme, const Rows *rows, ptrdiff_t i) {
  const vec *cell = rows->state[1] + i * scheme->unknowns,
            per_depth = inverse_depth(scheme, cell[0]);
  return (Preview){
      per_depth, {wave_speed(scheme, 0, cell, per_depth), wave_speed(scheme, 1, cell, per_depth)}};
}

/* What a column hands to the loop over west faces: its speed along x at first order, and at second
 * its two x sides. */
INLINE int x_sides_size(const Scheme *scheme) {
  return scheme->second_order ? 2 * kept_size(scheme->unknowns, true) : 1;
}

/* Take in the columns [first, end), and leave what the row above needs in their pending memory.
 * Their x sides go to `x_sides`, after those of the column before. */
INLINE void sweep_south(const Scheme *scheme, const Sweep *sweep, Pass *pass, ptrdiff_t first,
                        ptrdiff_t end, vec *x_sides) {
  const int n = scheme->unknowns, kept = kept_size(n, scheme->second_order);
  const Rows *rows = &pass->rows;
  const size_t faces = pass->y < sweep->first_row ? 0 : sweep->state.layout.columns;
  Preview next = preview(scheme, rows, first);
  for (ptrdiff_t i = first; i < end; i++) {
    /* The processor fetches the other line of each pair by itself. */
    FOR(f, 0, n / 2 + 1) __builtin_prefetch(rows->newest + PREFETCH_DISTANCE + i * n + 2 * f, 1);
    vec *pending = pending_of(scheme, i);
    const bool lacks_face = (size_t)i >= faces;
    x_sides += x_sides_size(scheme);
    Side side;
    if (scheme->second_order) {
      vec south[KEPT_SIZE], north[KEPT_SIZE], own[UNKNOWNS];
      describe(scheme, sweep, rows, i, x_sides, south, north, own);
      take_side(scheme, south, NULL, &side);
      if (!RARELY(lacks_face)) finish_below(scheme, pass, i, &side, own, pending);
      FOR(f, 0, kept) pending[f] = north[f];
    } else {
      side_set(scheme, &side, rows->state[1] + i * n, next.per_depth, VEC(0.0), next.speed[1]);
      *x_sides = next.speed[0];

      next = preview(scheme, rows, i + 1);
      if (!RARELY(lacks_face)) finish_below(scheme, pass, i, &side, NULL, pending);
      pending[KEPT_SPEED] = side.speed;
      pending[KEPT_PER_DEPTH] = side.per_depth;
    }
  }
}

/* The west (end 0) or east (1) side of column i, whose x sides are at `kept`. */
INLINE void take_x_side(const Scheme *scheme, const Rows *rows, ptrdiff_t i, const vec *kept,
                        int end, Side *side) {
  if (scheme->second_order) {
    take_side(scheme, kept + end * kept_size(scheme->unknowns, true), NULL, side);
    return;
  }
  const vec *cell = rows->state[1] + i * scheme->unknowns;
  const vec per_depth = pending_of(scheme, i)[KEPT_PER_DEPTH];
  side_set(scheme, side, cell, per_depth, VEC(0.0), *kept);
}

/* A west face completes the x part of the load of the cell before it, of which `carried` is the
 * rest. Two fluxes so meet before anything else, and uniform flow stays exactly uniform. */
INLINE void book_west(const Scheme *scheme, const Side *west, const Side *east, Face *face,
                      vec *carried, vec *load) {
  FOR_HEAD(f) {
    load[f] = mul_add(scheme->aspect, face->out[f] + carried[f], load[f]);
    carried[f] = -face->in[f];
  }
  FOR_MOMENTS(i, {
    const Fluctuations moment = face_moment(scheme, 0, west, east, face, i);
    FOR_BOTH(c) {
      const int f = 1 + 2 * i + c;
      load[f] = mul_add(scheme->aspect, moment.left[c] + carried[f], load[f]);
      carried[f] = moment.right[c];
    }
  });
}

/* Solve the west faces of the columns [first, end). At first order the sources come in here too. */
INLINE void sweep_west(const Scheme *scheme, const Sweep *sweep, const Pass *pass, ptrdiff_t first,
                       ptrdiff_t end, const vec *x_sides, vec *carried) {
  const int n = scheme->unknowns, kept = kept_size(n, scheme->second_order);
  const Rows *rows = &pass->rows;
  Side west, east;
  take_x_side(scheme, rows, first - 1, x_sides, 1, &west);
  for (ptrdiff_t i = first; i < end; i++) {
    x_sides += x_sides_size(scheme);
    vec *west_load = pending_of(scheme, i - 1) + kept, *load = pending_of(scheme, i) + kept;
    take_x_side(scheme, rows, i, x_sides, 0, &east);
    Face face;
    face_open(scheme, 0, &west, &east, rise_at(scheme, rows, i, 0), &face);
    if (RARELY(i == rows->west_face))
      carry_along(
          scheme, &east,
          scheme->aspect * cross_lane(scheme, &sweep->openings[0], pass->y, 0, 1, &east, &face),
          load);
    if (RARELY(i == rows->east_face))
      carry_along(scheme, &west,
                  scheme->aspect * cross_lane(scheme, &sweep->openings[1], pass->y, rows->east_lane,
                                              -1, &west, &face),
                  west_load);
    book_west(scheme, &west, &east, &face, carried, west_load);

    if (scheme->second_order) {
      take_x_side(scheme, rows, i, x_sides, 1, &west);
      continue;
    }
    side_set(scheme, &west, east.values, east.per_depth, east.lift, east.speed);
    if (rows->rain)
      load[0] = mul_add(scheme->source_load * sweep->rain_factor, rows->rain[i], load[0]);
    if (scheme->explicit_slip) {
      vec friction[UNKNOWNS];
      slip_friction(scheme, west.values, west.per_depth, scheme->source_load / scheme->aspect,
                    friction);
      FOR(f, 1, n) carried[f] += friction[f];
    }
  }
}

INLINE void advance_row(const Scheme *scheme, Sweep *sweep, int y) {
  const int n = scheme->unknowns, size = x_sides_size(scheme);
  const bool finishes = y > sweep->first_row,
             is_inside = y >= sweep->first_row && y < sweep->end_row;
  vec spare[UNKNOWNS], carried[UNKNOWNS], x_sides[4 * (KEPT_SIZE + STRETCH)];
  Pass pass = {open_rows(scheme, sweep, y),
               finishes ? row_of(&sweep->target, y - 1 - sweep->first_row) : spare,
               finishes ? n : 0, survey_open(sweep), y};
  FOR(f, 0, n) carried[f] = VEC(0.0);

  /* A row of the block also takes in the ghost column at either end. */
  const ptrdiff_t last = sweep->state.layout.columns + is_inside, stretch = STRETCH / n + 1;
  for (ptrdiff_t first = -is_inside, end; first < last; first = end) {
    end = last - first < stretch ? last : first + stretch;
    sweep_south(scheme, sweep, &pass, first, end, x_sides);
    const int ghost = first < 0;
    if (is_inside)
      sweep_west(scheme, sweep, &pass, first + ghost, end, x_sides + ghost * size, carried);
    FOR(f, size / 2, size) x_sides[f] = x_sides[(end - first) * size + f];
  }
  if (finishes) survey_close(&pass.survey, &sweep->tally);
}

/* A `plain` closure is tridiagonal and has a flux for both momenta. It gets first-order sweeps of
 * its own, because even branches that are never taken cost the loops registers. */
#define VARIANT(name, terrain, second_order, plain)                 \
  static __attribute__((noinline)) void name(Sweep *sweep, int y) { \
    Scheme scheme = scheme_of(sweep, terrain, second_order);        \
    if (plain) scheme.has_last_row = scheme.is_twisted = false;     \
    advance_row(&scheme, sweep, y);                                 \
  }
VARIANT(advance_flat_plain, false, false, true)
VARIANT(advance_terrain_plain, true, false, true)
VARIANT(advance_flat, false, false, false)
VARIANT(advance_terrain, true, false, false)
VARIANT(advance_flat_second, false, true, false)
VARIANT(advance_terrain_second, true, true, false)

static void advance(Sweep *sweep, int y) {
  const Scheme scheme = scheme_of(sweep, false, false);
  if (sweep->order == 2) {
    (sweep->terrain ? advance_terrain_second : advance_flat_second)(sweep, y);
  } else if (scheme.has_last_row || scheme.is_twisted) {
    (sweep->terrain ? advance_terrain : advance_flat)(sweep, y);
  } else {
    (sweep->terrain ? advance_terrain_plain : advance_flat_plain)(sweep, y);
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
  const vec *row = row_of(&sweep->state, y);
  Survey open = survey_open(sweep);
  for (int i = 0; i < sweep->state.layout.columns; i++)
    survey_cell(&scheme, row + i * scheme.unknowns, i, &open);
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
