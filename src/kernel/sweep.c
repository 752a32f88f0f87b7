/* One time step in one pass over the state:
 *
 *   U += -dt/dx (D^+_west + D^-_east) - dt/dy (D^+_south + D^-_north) + dt S(U).
 *
 * The sweep takes in a row of cells and solves their west and south faces, each once. The south
 * faces complete the row below, which nothing reads again and so is updated in place.
 *
 * This file is compiled for each instruction set, once for each small N and once for any N. */
#include "kernel/face.h"
#include "kernel/reconstruct.h"
#include "kernel/update.h"

/* Column 0 of a row, or NULL for a sheet that is not there. */
INLINE vec *row_of(const Sheet *sheet, int y) {
  return sheet->memory ? (vec *)sheet_row(sheet, y) + sheet->layout.ghosts * sheet->fields : NULL;
}

INLINE const vec *column_of(const vec *row, int column) { return row ? row + column : NULL; }

/* The rows that one pass reads; [0] is the one below, [1] its own and [2] the one above. */
typedef struct {
  const vec *state[3], *per_depth[3], *rise[3], *manning[2], *rain;
} Rows;

INLINE vec *inverse_row(const Scheme *scheme, const Sweep *sweep, int y) {
  const int width = sweep->state.layout.columns + 4, slot = (y + INVERSE_ROWS) % INVERSE_ROWS;
  return (vec *)sweep->scratch + width * (pending_size(scheme->unknowns, true) + slot) + 2;
}

INLINE Rows open_rows(const Scheme *scheme, const Sweep *sweep, int y) {
  Rows rows = {0};
  const int reach = scheme->second_order ? 3 : 2;
  const bool is_first = y < sweep->first_row;
  _Pragma("GCC unroll 3") for (int n = 0; n < reach; n++) {
    if (n == 0 && is_first && !scheme->second_order) continue;
    rows.state[n] = row_of(&sweep->state, y + n - 1);
    if (scheme->terrain) rows.rise[n] = row_of(&sweep->rise, y + n - 1);
    if (scheme->terrain && n < 2) rows.manning[n] = row_of(&sweep->manning, y + n - 1);
    if (!scheme->second_order) continue;
    vec *inverse = inverse_row(scheme, sweep, y + n - 1);
    rows.per_depth[n] = inverse;
    for (int i = -2; (n == 2 || is_first) && i < sweep->state.layout.columns + 2; i++)
      inverse[i] = inverse_depth(scheme, rows.state[n][i * scheme->unknowns]);
  }
  if (scheme->terrain) rows.rain = row_of(&sweep->rain, y);
  return rows;
}

/* A cell as its faces see it, and the load that arises inside it. */
typedef struct {
  Side side[2][2];            /* [axis][lower or upper] */
  vec values[2][2][UNKNOWNS]; /* of the sides, at second order */
  vec load[UNKNOWNS];
} Cell;

INLINE void describe(const Scheme *scheme, const Sweep *sweep, const Rows *rows, int i,
                     Cell *cell) {
  const int n = scheme->unknowns;
  const vec *state = rows->state[1] + i * n;
  const vec per_depth =
      scheme->second_order ? rows->per_depth[1][i] : inverse_depth(scheme, state[0]);
  const vec speed[2] = {wave_speed(scheme, 0, state, per_depth),
                        wave_speed(scheme, 1, state, per_depth)};
  const vec rain = rows->rain ? sweep->rain_factor * rows->rain[i] : VEC(0.0);
  const double source_load = 1 / scheme->load_rate;
  FOR(f, 0, n) cell->load[f] = VEC(-0.0); /* the one value that adding is free of */
  if (scheme->terrain) cell->load[0] = source_load * rain;

  if (!scheme->second_order) {
    cell->side[0][0] = cell->side[0][1] = (Side){state, per_depth, .speed = speed[0]};
    cell->side[1][0] = cell->side[1][1] = (Side){state, per_depth, .speed = speed[1]};
    if (scheme->explicit_slip) add_friction(scheme, state, per_depth, source_load, cell->load);
    return;
  }

  Stencil at = {
      .cell = state,
      .beside = {{state - n, state + n}, {rows->state[0] + i * n, rows->state[2] + i * n}},
      .per_depth = per_depth,
      .per_depth_beside = {{rows->per_depth[1][i - 1], rows->per_depth[1][i + 1]},
                           {rows->per_depth[0][i], rows->per_depth[2][i]}},
      .rain = rain,
      .manning = column_of(rows->manning[1], i)};
  if (scheme->terrain) {
    at.rise[0][0] = rows->rise[1][2 * i];
    at.rise[0][1] = rows->rise[1][2 * i + 2];
    at.rise[1][0] = rows->rise[1][2 * i + 1];
    at.rise[1][1] = rows->rise[2][2 * i + 1];
  }
  Profile profile;
  vec midway[UNKNOWNS];
  const vec per_depth_midway = reconstruct(scheme, sweep, &at, &profile, midway);
  /* A load counts twice, and the whole cell is twice the way from its centre to a face. */
  add_interior(scheme, 0, &profile, 4 * scheme->aspect, cell->load);
  add_interior(scheme, 1, &profile, 4, cell->load);
  if (scheme->explicit_slip)
    add_friction(scheme, midway, per_depth_midway, source_load, cell->load);
  _Pragma("GCC unroll 2") for (int axis = 0; axis < 2; axis++) {
    cell->side[axis][0] =
        profile_side(scheme, &profile, axis, -1, speed[axis], cell->values[axis][0]);
    cell->side[axis][1] =
        profile_side(scheme, &profile, axis, 1, speed[axis], cell->values[axis][1]);
  }
}

/* Keep a side for the next cell. At first order its values stay where they are, in the state. */
INLINE void hand_on(const Scheme *scheme, const Side *side, vec *pending) {
  pending[PENDING_SPEED] = side->speed;
  if (!scheme->second_order) {
    pending[PENDING_PER_DEPTH] = side->per_depth;
    return;
  }
  if (scheme->terrain) pending[PENDING_PER_DEPTH] = side->lift;
  FOR(f, 0, scheme->unknowns) pending[PENDING_LOAD + scheme->unknowns + f] = side->values[f];
}

INLINE Side handed_on(const Scheme *scheme, const vec *pending, const vec *state) {
  if (!scheme->second_order)
    return (Side){state, pending[PENDING_PER_DEPTH], .speed = pending[PENDING_SPEED]};
  return (Side){pending + PENDING_LOAD + scheme->unknowns, .lift = pending[PENDING_PER_DEPTH],
                .speed = pending[PENDING_SPEED]};
}

/* A face on the west (sign +1) or east (-1) side of the domain, which lies in one lane. */
INLINE void cross_x(const Scheme *scheme, const Opening *opening, int y, int lane, double sign,
                    const Side *inner, Face *face) {
  if (scheme->terrain && opening->imposed) {
    const mask lanes = less(magnitude(lane_numbers() - (double)lane), 0.5);
    impose_discharge(scheme, 0, inner, sign, lanes, VEC(opening->imposed[y]), face);
  }
  const vec through = face->left[0];
  opening->measured[y] = sign / 2 * through[lane];
}

INLINE void cross_y(const Scheme *scheme, const Opening *opening, int i, double sign,
                    const Side *inner, Face *face) {
  if (scheme->terrain && opening->imposed)
    impose_discharge(scheme, 1, inner, sign, less(0.0, 1.0), ((const vec *)opening->imposed)[i],
                     face);
  ((vec *)opening->measured)[i] = sign / 2 * face->left[0];
}

/* Apply a cell's whole load, of which `north` is the last part. `target` may be `old`. */
INLINE void finish(const Scheme *scheme, const Sweep *sweep, const vec *old, const vec *load,
                   const vec *north, const vec *manning, vec *target) {
  const int n = scheme->unknowns;
  const double weight = scheme->dt * scheme->load_rate;
  if (sweep->rate_only) {
    FOR(f, 0, n) target[f] = scheme->load_rate * (load[f] + north[f]);
  } else if (scheme->terrain || scheme->implicit_slip) {
    vec q[UNKNOWNS];
    FOR(f, 0, n) q[f] = mul_add(weight, load[f] + north[f], old[f]);
    settle_cell(scheme, old, q, scheme->dt, scheme->second_order, manning);
    FOR(f, 0, n) target[f] = q[f];
  } else {
    FOR(f, 0, n) target[f] = mul_add(weight, load[f] + north[f], old[f]);
  }
}

INLINE void advance_row(const Scheme *scheme, Sweep *sweep, int y) {
  const Layout layout = sweep->state.layout;
  const int n = scheme->unknowns, stride = pending_size(n, scheme->second_order);
  const Rows rows = open_rows(scheme, sweep, y);
  const bool has_south = y >= sweep->first_row, finishes = y > sweep->first_row;
  const bool is_inside = has_south && y < sweep->end_row;
  vec *target = finishes ? row_of(&sweep->target, y - 1 - sweep->first_row) : NULL;

  const Opening *openings = sweep->openings;
  const int none = layout.columns + 1, east_lane = (layout.nx - 1) / layout.columns;
  const int west_face = openings[0].measured ? 0 : none;
  const int east_face = openings[1].measured ? layout.nx - east_lane * layout.columns : none;
  const bool at_south = y == 0 && openings[2].measured;
  const bool at_north = y == layout.ny && openings[3].measured;
  const size_t ahead = sheet_row_size(&sweep->state) / LANES * (scheme->second_order ? 2 : 1);

  Survey survey = survey_open(sweep);
  vec west[PENDING_LOAD + 2 * UNKNOWNS]; /* the last cell's east side, and its west face's load */
  FOR(f, 0, stride) west[f] = VEC(0.0);
  for (int i = -is_inside; i < layout.columns + is_inside; i++) {
    vec *pending = (vec *)sweep->scratch + (i + 1) * stride;
    FOR(f, 0, n) __builtin_prefetch(rows.state[1] + ahead + i * n + f, 1, 2);
    Cell cell;
    Face face;
    describe(scheme, sweep, &rows, i, &cell);

    if (is_inside && i >= 0) {
      const Side left = handed_on(scheme, west, rows.state[1] + (i - 1) * n);
      const vec rise = scheme->terrain ? rows.rise[1][2 * i] : VEC(0.0);
      solve_face(scheme, 0, &left, &cell.side[0][0], rise, &face);
      if (i == west_face) cross_x(scheme, &openings[0], y, 0, 1, &cell.side[0][0], &face);
      if (i == east_face) cross_x(scheme, &openings[1], y, east_lane, -1, &left, &face);
      vec *load = pending - stride + PENDING_LOAD;
      FOR(f, 0, n) {
        load[f] = mul_add(scheme->aspect, west[PENDING_LOAD + f] + face.left[f], load[f]);
        west[PENDING_LOAD + f] = face.right[f];
      }
    }
    hand_on(scheme, &cell.side[0][1], west);
    if (i < 0 || i == layout.columns) continue;

    if (has_south) {
      const vec *old = rows.state[0] + i * n;
      const Side below = handed_on(scheme, pending, old);
      const vec rise = scheme->terrain ? rows.rise[1][2 * i + 1] : VEC(0.0);
      solve_face(scheme, 1, &below, &cell.side[1][0], rise, &face);
      if (at_south) cross_y(scheme, &openings[2], i, 1, &cell.side[1][0], &face);
      if (at_north) cross_y(scheme, &openings[3], i, -1, &below, &face);
      if (finishes) {
        finish(scheme, sweep, old, pending + PENDING_LOAD, face.left, column_of(rows.manning[0], i),
               target + i * n);
        survey_cell(scheme, target + i * n, i, &survey);
      }
      FOR(f, 0, n) pending[PENDING_LOAD + f] = cell.load[f] + face.right[f];
    }
    hand_on(scheme, &cell.side[1][1], pending);
  }
  survey_close(&survey, &sweep->tally);
}

/* At N = 0 the two families are one. */
INLINE bool is_full(const Sweep *sweep) {
#if defined(FIXED_ORDER) && FIXED_ORDER == 0
  (void)sweep;
  return false;
#else
  return sweep->closure->family == FAMILY_FULL;
#endif
}

#define VARIANT(name, full, terrain, second_order)                       \
  static __attribute__((noinline)) void name(Sweep *sweep, int y) {      \
    const Scheme scheme = scheme_of(sweep, full, terrain, second_order); \
    advance_row(&scheme, sweep, y);                                      \
  }
VARIANT(table_flat, false, false, false)
VARIANT(table_terrain, false, true, false)
VARIANT(table_flat_second, false, false, true)
VARIANT(table_terrain_second, false, true, true)
VARIANT(full_flat, true, false, false)
VARIANT(full_terrain, true, true, false)
VARIANT(full_flat_second, true, false, true)
VARIANT(full_terrain_second, true, true, true)

static void advance(Sweep *sweep, int y) {
  if (is_full(sweep) && sweep->order == 2) {
    (sweep->terrain ? full_terrain_second : full_flat_second)(sweep, y);
  } else if (is_full(sweep)) {
    (sweep->terrain ? full_terrain : full_flat)(sweep, y);
  } else if (sweep->order == 2) {
    (sweep->terrain ? table_terrain_second : table_flat_second)(sweep, y);
  } else {
    (sweep->terrain ? table_terrain : table_flat)(sweep, y);
  }
}

static void settle(Sweep *sweep, int y, double duration) {
  const Scheme scheme = scheme_of(sweep, is_full(sweep), sweep->terrain, false);
  vec *cell = row_of(&sweep->state, y), old[UNKNOWNS];
  const vec *manning = row_of(&sweep->manning, y);
  for (int i = 0; i < sweep->state.layout.columns; i++, cell += scheme.unknowns) {
    FOR(f, 0, scheme.unknowns) old[f] = cell[f];
    settle_cell(&scheme, old, cell, duration, true, column_of(manning, i));
  }
}

static void survey(Sweep *sweep, int y) {
  const Scheme scheme = scheme_of(sweep, is_full(sweep), true, false);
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

const Kernel KERNEL_NAME = {advance, settle, survey, record};
