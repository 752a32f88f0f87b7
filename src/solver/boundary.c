#include "solver/boundary.h"

#include <stdlib.h>
#include <string.h>

#include "solver/drive.h"
#include "solver/open_bed.h"
#include "solver/side_cells.h"

static bool is_open(const Solver *solver, SideName side) {
  return solver->domain.beyond[side] == BEYOND_BOUNDARY &&
         solver->problem->sides[side].kind != SIDE_WALL;
}

static bool is_wall(const Solver *solver, SideName side) {
  return solver->domain.beyond[side] == BEYOND_BOUNDARY && !is_open(solver, side);
}

shoal_status boundary_create(Solver *solver, shoal_error *error) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (!is_open(solver, side)) continue;
    solver->sweep.openings[side].measured =
        aligned_doubles(opening_size(&solver->sweep.state.layout, side));
    if (!solver->sweep.openings[side].measured) return FAIL_MEMORY(error);
  }
  return SHOAL_OK;
}

void boundary_destroy(Solver *solver) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) free(solver->sweep.openings[side].measured);
}

/* The index of the cell that ghost number k (from 1) copies. */
static int source_index(const Solver *solver, SideName side, int k) {
  if (solver->domain.beyond[side] == BEYOND_WRAP) {
    const int cells = solver->domain.block.cells[side_axis(side)];
    return side_index(solver, side, cells >= k ? cells - k : 0);
  }
  return side_index(solver, side, is_wall(solver, side) ? k - 1 : 0);
}

static bool continues_bed(const Solver *solver, SideName side) {
  const SideKind kind = solver->problem->sides[side].kind;
  return solver->has_slope && is_open(solver, side) && kind != SIDE_LEVEL && kind != SIDE_SEA;
}

static void continue_bed_in_row(Solver *solver, int y) {
  if (continues_bed(solver, WEST)) continue_bed(solver, WEST, y);
  if (continues_bed(solver, EAST)) continue_bed(solver, EAST, y);
  if (continues_bed(solver, WEST) || continues_bed(solver, EAST))
    sheet_stitch(&solver->sweep.rise, y);
}

static void drive_ghosts(Solver *solver, SideName side, int along) {
  const Sheet *state = &solver->sweep.state;
  double ghost[MAX_UNKNOWNS];
  drive_ghost(solver, side, along, ghost);
  for (int k = 1; k <= state->layout.ghosts; k++) {
    double *cell = side_cell(state, side, along, side_index(solver, side, -k));
    for (int f = 0; f < state->fields; f++) cell[f * state->layout.lanes] = ghost[f];
  }
}

static void prepare_end(Solver *solver, SideName side, int y) {
  if (solver->domain.beyond[side] == BEYOND_RANK) return;
  if (solver->drives[side].value) {
    drive_ghosts(solver, side, y);
    return;
  }
  const Sheet *state = &solver->sweep.state;
  const int lanes = state->layout.lanes, fields = state->fields;
  for (int k = 1; k <= state->layout.ghosts; k++) {
    double *ghost = sheet_cell(state, side_index(solver, side, -k), y);
    const double *source = sheet_cell(state, source_index(solver, side, k), y);
    for (int f = 0; f < fields; f++) ghost[f * lanes] = source[f * lanes];
    if (!is_wall(solver, side)) continue;
    for (int f = 1; f < fields; f += 2) ghost[f * lanes] = -ghost[f * lanes];
  }
}

void boundary_prepare_row(Solver *solver, int y) {
  const Sheet *state = &solver->sweep.state;
  if (y >= 0 && y < state->layout.ny) {
    halo_unpack_row(&solver->halo, y);
  } else if (state->layout.ghosts == 1 ||
             solver->domain.beyond[y < 0 ? SOUTH : NORTH] != BEYOND_RANK) {
    return; /* its ends are not read, or were copied with it */
  }
  prepare_end(solver, WEST, y);
  prepare_end(solver, EAST, y);
  if (solver->has_slope) continue_bed_in_row(solver, y);
  sheet_stitch(state, y);
}

static void negate_y_components(const Sheet *state, int y) {
  const int lanes = state->layout.lanes;
  double *cell = sheet_row(state, y);
  for (; cell < sheet_row(state, y + 1); cell += state->fields * lanes)
    for (int f = 2; f < state->fields; f += 2)
      for (int lane = 0; lane < lanes; lane++) cell[f * lanes + lane] = -cell[f * lanes + lane];
}

void boundary_prepare_side(Solver *solver, SideName side) {
  if (solver->domain.beyond[side] == BEYOND_RANK) return;
  const Sheet *state = &solver->sweep.state;
  const int ghosts = state->layout.ghosts, margin = ghosts - 1, nx = state->layout.nx;
  for (int k = 1; k <= ghosts; k++) {
    const int source = source_index(solver, side, k), y = side_index(solver, side, -k);
    boundary_prepare_row(solver, source);
    memcpy(sheet_row(state, y), sheet_row(state, source), sheet_row_size(state) * sizeof(double));
    if (is_wall(solver, side)) negate_y_components(state, y);
  }
  for (int x = -margin; solver->drives[side].value && x < nx + margin; x++)
    drive_ghosts(solver, side, x);
  if (continues_bed(solver, side)) {
    boundary_prepare_row(solver, side_index(solver, side, 1));
    for (int x = -margin; x < nx + margin; x++) continue_bed(solver, side, x);
    sheet_stitch(&solver->sweep.rise, side_index(solver, side, side_is_low(side) - 1));
  }
  if (!margin) return;
  if (solver->has_slope) continue_bed_in_row(solver, side_index(solver, side, -1));
  sheet_stitch(state, side_index(solver, side, -1));
}

void boundary_book(Solver *solver, double dt) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const double *measured = solver->sweep.openings[side].measured;
    if (!measured) continue;
    const double weight = dt * solver->problem->grid.spacing[1 - side_axis(side)];
    for (int along = 0; along < side_length(solver, side); along++)
      exact_sum_add(&solver->inflow,
                    weight * measured[opening_slot(&solver->sweep.state.layout, side, along)]);
  }
}
