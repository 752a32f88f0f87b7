#include "solver/sweeps.h"

#include <math.h>

#include "solver/boundary.h"
#include "solver/drive.h"
#include "solver/terrain.h"
#include "solver/watch.h"

static const double *column_start(const Sheet *state, int y, int column) {
  const Layout *layout = &state->layout;
  return sheet_row(state, PetscMin(y, layout->ny)) +
         (size_t)(PetscMin(column, layout->columns) + layout->ghosts) * state->fields *
             layout->lanes;
}

/* Work out the new north rows before their turn, so that they can be sent with half the sweep still
 * to do. The sweep comes to the same bits when it gets there. */
static void advance_north_rows(Solver *solver) {
  Sweep ahead = solver->sweep;
  const int ny = ahead.state.layout.ny, ghosts = ahead.order;
  ahead.first_row = ny - ghosts;
  ahead.target = solver->north_rows;
  ahead.scratch = solver->north_scratch;
  for (int y = ny - 2 * ghosts; y < ny + ghosts; y++) boundary_prepare_row(solver, y);
  for (int y = ahead.first_row - 1; y <= ny; y++) {
    ahead.upcoming = column_start(&ahead.state, y + 1, -1);
    solver->kernel->advance(&ahead, y, 0, ahead.state.layout.columns);
  }
}

/* A pass over a row works on three rows of memory and fetches a fourth. Where these would not stay
 * in the second-level cache, a band of rows takes turns over stretches that do. */
enum { BAND_ROWS = 32, STRETCH_BYTES = 192 << 10, LEAST_STRETCH = 8 };

/* Whole rows are fetched from this column to the same of the next, so that both their ends are
 * there when their ghost cells are set. */
enum { FETCH_LEAD = 4 };

static int stretch_count(const Sweep *sweep) {
  const Sheet *state = &sweep->state;
  const int columns = state->layout.columns,
            fitting = STRETCH_BYTES / (state->fields * state->layout.lanes * (int)sizeof(double));
  if (sweep->order == 2 || columns <= fitting) return 1;
  return (columns + BAND_ROWS - 2) / PetscMax(fitting, LEAST_STRETCH) + 1;
}

/* Each row of the band lags a column behind the one below. */
static void advance_band(Solver *solver, int y, int rows, int stretches) {
  Sweep *sweep = &solver->sweep;
  const int columns = sweep->state.layout.columns, span = columns + rows - 1;
  const int stretch = (span - 1) / stretches + 1;
  for (int start = 0; start < span; start += stretch) {
    for (int lag = 0; lag < rows; lag++) {
      const int first = PetscMax(start - lag, 0), end = PetscMin(start + stretch - lag, columns);
      if (first >= end) continue;
      if (first == 0) boundary_prepare_row(solver, y + lag + sweep->order - 1);
      if (first == 0 && solver->seeks_bores) watch_row(solver, y + lag);
      if (lag + 1 < rows) {
        sweep->upcoming = column_start(&sweep->state, y + lag + 1, PetscMax(first - 2, -1));
      } else if (end < columns) {
        sweep->upcoming = column_start(&sweep->state, y, start + stretch - 1);
      } else {
        sweep->upcoming = column_start(&sweep->state, y + rows, stretches > 1 ? -1 : FETCH_LEAD);
      }
      solver->kernel->advance(sweep, y + lag, first, end);
    }
  }
}

/* Take in the rows [first, end), and finish those below them. */
static void advance_rows(Solver *solver, int first, int end) {
  Sweep *sweep = &solver->sweep;
  const int stretches = stretch_count(sweep);
  const int band = stretches > 1 ? BAND_ROWS : 1;
  for (int y = first; y < end; y += band) {
    const int rows = PetscMin(band, end - y);
    advance_band(solver, y, rows, stretches);
    for (int finished = PetscMax(y - 1, 0); !sweep->is_stage && finished < y + rows - 1;
         finished++) {
      halo_pack_row(&solver->halo, finished);
      if (solver->maxima.memory && solver->steps_in_place)
        solver->kernel->record(sweep, finished, &solver->maxima);
    }
  }
}

static void sweep_rows(Solver *solver) {
  const Sweep *sweep = &solver->sweep;
  Halo *halo = &solver->halo;
  const int ny = sweep->state.layout.ny, ghosts = sweep->order;
  const bool sends = !sweep->is_stage, is_ahead = sends && solver->north_rows.memory;
  const bool north_waits = halo->count[LATE] > 0;

  halo_wait(halo, EARLY);
  boundary_prepare_side(solver, SOUTH);
  if (!north_waits) boundary_prepare_side(solver, NORTH);
  for (int y = -ghosts; y < ghosts - 2; y++) boundary_prepare_row(solver, y);
  const int first_late = halo->split - ghosts + 1; /* the first pass that reads the upper half */
  advance_rows(solver, -1, first_late);

  halo_wait(halo, LATE);
  if (north_waits) boundary_prepare_side(solver, NORTH);
  if (is_ahead) advance_north_rows(solver);
  advance_rows(solver, first_late, halo->split + 1);
  if (sends) halo_post(halo, EARLY, is_ahead ? &solver->north_rows : NULL);

  advance_rows(solver, halo->split + 1, ny + 1);
  if (sends) halo_post(halo, LATE, NULL);
}

static double courant_number(const Sweep *sweep) {
  return sweep->dt *
         (sweep->top_speed[0] / sweep->spacing[0] + sweep->top_speed[1] / sweep->spacing[1]);
}

static void sweep(Solver *solver, Period period, double dt) {
  timer_start(&solver->sweep_timer);
  solver->sweep.dt = dt;
  solver->sweep.is_stage = !isnan(period.instant);
  solver->sweep.courant = fmin(courant_number(&solver->sweep), SECOND_ORDER_COURANT);
  const double booked = solver->sweep.is_stage ? 0 : dt;
  if (solver->is_forced) {
    shoal_error *fault = &solver->fault;
    if (!fault->status) drive_evaluate(solver, period, fault);
    if (!fault->status) terrain_rain(solver, period, booked, fault);
  }
  watch_begin(solver);
  tally_reset(&solver->sweep.tally);
  const unsigned saved = kernel_enter();
  sweep_rows(solver);
  kernel_leave(saved);
  boundary_book(solver, booked);
  timer_stop(&solver->sweep_timer);
}

void sweep_step(Solver *solver, double time, double dt) {
  sweep(solver, (Period){time, time + dt, NAN}, dt);
}

void sweep_stage(Solver *solver, double time, double dt) {
  sweep(solver, (Period){solver->clock.time, solver->clock.time + dt, time}, dt);
}

void sweep_settle(Solver *solver, double duration) {
  const unsigned saved = kernel_enter();
  for (int y = 0; y < solver->sweep.state.layout.ny; y++)
    solver->kernel->settle(&solver->sweep, y, duration);
  kernel_leave(saved);
}

void sweep_survey(Solver *solver) {
  Sweep *sweep = &solver->sweep;
  sweep->speed_floor[0] = sweep->speed_floor[1] = 0;
  tally_reset(&sweep->tally);
  const unsigned saved = kernel_enter();
  for (int y = 0; y < sweep->state.layout.ny; y++) {
    solver->kernel->survey(sweep, y);
    if (solver->maxima.memory) solver->kernel->record(sweep, y, &solver->maxima);
  }
  kernel_leave(saved);
}
