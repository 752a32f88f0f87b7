#include "sweep/ghosts.h"

#include <string.h>

#include "sweep/given_sides.h"
#include "sweep/open_bed.h"

static bool is_open(const Edges *edges, SideName side) {
  return edges->domain->beyond[side] == BEYOND_BOUNDARY && side_kind(edges, side) != SIDE_WALL;
}

static bool is_wall(const Edges *edges, SideName side) {
  return edges->domain->beyond[side] == BEYOND_BOUNDARY && !is_open(edges, side);
}

/* The index of the cell that ghost number k (from 1) copies. */
static int source_index(const Edges *edges, SideName side, int k) {
  if (edges->domain->beyond[side] == BEYOND_WRAP) {
    const int cells = edges->domain->block.cells[side_axis(side)];
    return side_index(edges->domain->block, side, cells >= k ? cells - k : 0);
  }
  return side_index(edges->domain->block, side, is_wall(edges, side) ? k - 1 : 0);
}

static bool continues_bed(const Edges *edges, SideName side) {
  const SideKind kind = side_kind(edges, side);
  return edges->has_slope && is_open(edges, side) && kind != SIDE_LEVEL && kind != SIDE_SEA;
}

static void continue_bed_in_row(Edges *edges, int y) {
  if (continues_bed(edges, WEST)) continue_bed(edges, WEST, y);
  if (continues_bed(edges, EAST)) continue_bed(edges, EAST, y);
  if (continues_bed(edges, WEST) || continues_bed(edges, EAST))
    sheet_stitch(&edges->storage->rise, y);
}

static void set_given_ghosts(Edges *edges, SideName side, int along) {
  const Sheet *state = &edges->storage->state;
  const bool mirrors = edge_kind(edges, side, along) == SIDE_WALL;
  double ghost[MAX_UNKNOWNS];
  if (!mirrors) given_state(edges, side, along, ghost);
  for (int k = 1; k <= state->layout.ghosts; k++) {
    const double *source = side_cell(state, side, along, k - 1);
    for (int f = 0; mirrors && f < state->fields; f++)
      ghost[f] = (field_is_odd(f, side_axis(side)) ? -1 : 1) * source[f * state->layout.lanes];
    double *cell = side_cell(state, side, along, -k);
    for (int f = 0; f < state->fields; f++) cell[f * state->layout.lanes] = ghost[f];
  }
}

static void set_end(Edges *edges, SideName side, int y) {
  if (edges->domain->beyond[side] == BEYOND_RANK) return;
  if (edges->sides->of[side].cells) {
    set_given_ghosts(edges, side, y);
    return;
  }
  const Sheet *state = &edges->storage->state;
  const int lanes = state->layout.lanes, fields = state->fields;
  for (int k = 1; k <= state->layout.ghosts; k++) {
    double *ghost = sheet_cell(state, side_index(edges->domain->block, side, -k), y);
    const double *source = sheet_cell(state, source_index(edges, side, k), y);
    for (int f = 0; f < fields; f++) ghost[f * lanes] = source[f * lanes];
    if (!is_wall(edges, side)) continue;
    for (int f = 0; f < fields; f++)
      if (field_is_odd(f, 0)) ghost[f * lanes] = -ghost[f * lanes];
  }
}

void ghosts_set_row(Edges *edges, const Halo *halo, int y) {
  const Sheet *state = &edges->storage->state;
  if (y >= 0 && y < state->layout.ny) {
    halo_unpack_row(halo, y);
  } else if (state->layout.ghosts == 1 ||
             edges->domain->beyond[y < 0 ? SOUTH : NORTH] != BEYOND_RANK) {
    return; /* its ends are not read, or were copied with it */
  }
  set_end(edges, WEST, y);
  set_end(edges, EAST, y);
  if (edges->has_slope) continue_bed_in_row(edges, y);
  sheet_stitch(state, y);
}

static void negate_y_components(const Sheet *state, int y) {
  const int lanes = state->layout.lanes;
  double *cell = sheet_row(state, y);
  for (; cell < sheet_row(state, y + 1); cell += state->fields * lanes)
    for (int f = 0; f < state->fields; f++)
      for (int lane = 0; field_is_odd(f, 1) && lane < lanes; lane++)
        cell[f * lanes + lane] = -cell[f * lanes + lane];
}

void ghosts_set_side(Edges *edges, const Halo *halo, SideName side) {
  if (edges->domain->beyond[side] == BEYOND_RANK) return;
  const Sheet *state = &edges->storage->state;
  const int ghosts = state->layout.ghosts, margin = ghosts - 1, nx = state->layout.nx;
  for (int k = 1; k <= ghosts; k++) {
    const int source = source_index(edges, side, k), y = side_index(edges->domain->block, side, -k);
    ghosts_set_row(edges, halo, source);
    memcpy(sheet_row(state, y), sheet_row(state, source), sheet_row_size(state) * sizeof(double));
    if (is_wall(edges, side)) negate_y_components(state, y);
  }
  if (continues_bed(edges, side) || side_kind(edges, side) == SIDE_SEGMENTS)
    ghosts_set_row(edges, halo, side_index(edges->domain->block, side, 1));
  for (int x = -margin; edges->sides->of[side].cells && x < nx + margin; x++)
    set_given_ghosts(edges, side, x);
  if (continues_bed(edges, side)) {
    for (int x = -margin; x < nx + margin; x++) continue_bed(edges, side, x);
    sheet_stitch(&edges->storage->rise,
                 side_index(edges->domain->block, side, side_is_low(side) - 1));
  }
  if (!margin) return;
  if (edges->has_slope) continue_bed_in_row(edges, side_index(edges->domain->block, side, -1));
  sheet_stitch(state, side_index(edges->domain->block, side, -1));
}
