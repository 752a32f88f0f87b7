#include "sweep/schedule.h"

#include <math.h>

#include "sweep/ghosts.h"

static const double *column_start(const Sheet *state, int y, int column) {
  const Layout *layout = &state->layout;
  return sheet_row(state, PetscMin(y, layout->ny)) +
         (size_t)(PetscMin(column, layout->columns) + layout->ghosts) * state->fields *
             layout->lanes;
}

/* Work out the new north rows before their turn, so that they can be sent with half the sweep still
 * to do. The sweep comes to the same bits when it gets there. */
static void advance_north_rows(const Schedule *schedule) {
  Tally unused = *schedule->task.tally;
  Task ahead = schedule->task;
  ahead.cursor = schedule->north;
  ahead.tally = &unused;
  const Sheet *state = &ahead.storage->state;
  const int ny = state->layout.ny, ghosts = state->layout.ghosts;
  for (int y = ny - 2 * ghosts; y < ny + ghosts; y++)
    ghosts_set_row(schedule->edges, schedule->halo, y);
  for (int y = ahead.cursor.first_row - 1; y <= ny; y++) {
    ahead.cursor.upcoming = column_start(state, y + 1, -1);
    schedule->kernel->advance(&ahead, y, 0, state->layout.columns);
  }
}

void schedule_note_bore(Schedule *schedule, int x, int y) {
  const Domain *domain = schedule->edges->domain;
  schedule->bore_cell = (double)(domain->block.first[1] + y) * domain->problem->grid.cells[0] +
                        domain->block.first[0] + x;
}

/* Once row y and the one below have their ghost cells, and before either changes. */
static void seek_bore(Schedule *schedule, int y) {
  const Domain *domain = schedule->edges->domain;
  if (y < 0 || y >= domain->block.cells[1] || isfinite(schedule->bore_cell)) return;
  const int x = schedule->kernel->find_bore(&schedule->task, y);
  if (x >= 0) schedule_note_bore(schedule, x, y);
}

/* A pass over a row works on three rows of memory and fetches a fourth. Where these would not stay
 * in the second-level cache, a band of rows takes turns over stretches that do. */
enum { BAND_ROWS = 32, STRETCH_BYTES = 192 << 10, LEAST_STRETCH = 8 };

/* Whole rows are fetched from this column to the same of the next, so that both their ends are
 * there when their ghost cells are set. */
enum { FETCH_LEAD = 4 };

static int stretch_count(const Sheet *state) {
  const int columns = state->layout.columns,
            fitting = STRETCH_BYTES / (state->fields * state->layout.lanes * (int)sizeof(double));
  if (state->layout.ghosts == 2 || columns <= fitting) return 1;
  return (columns + BAND_ROWS - 2) / PetscMax(fitting, LEAST_STRETCH) + 1;
}

/* Each row of the band lags a column behind the one below. */
static void advance_band(Schedule *schedule, int y, int rows, int stretches) {
  Task *task = &schedule->task;
  const Sheet *state = &task->storage->state;
  const int columns = state->layout.columns, span = columns + rows - 1;
  const int stretch = (span - 1) / stretches + 1;
  for (int start = 0; start < span; start += stretch) {
    for (int lag = 0; lag < rows; lag++) {
      const int first = PetscMax(start - lag, 0), end = PetscMin(start + stretch - lag, columns);
      if (first >= end) continue;
      if (first == 0)
        ghosts_set_row(schedule->edges, schedule->halo, y + lag + state->layout.ghosts - 1);
      if (first == 0 && schedule->seeks_bores) seek_bore(schedule, y + lag);
      if (lag + 1 < rows) {
        task->cursor.upcoming = column_start(state, y + lag + 1, PetscMax(first - 2, -1));
      } else if (end < columns) {
        task->cursor.upcoming = column_start(state, y, start + stretch - 1);
      } else {
        task->cursor.upcoming = column_start(state, y + rows, stretches > 1 ? -1 : FETCH_LEAD);
      }
      schedule->kernel->advance(task, y + lag, first, end);
    }
  }
}

/* Take in the rows [first, end), and finish those below them. */
static void advance_rows(Schedule *schedule, int first, int end) {
  Task *task = &schedule->task;
  const Sheet *state = &task->storage->state;
  const int stretches = stretch_count(state);
  const int band = stretches > 1 ? BAND_ROWS : 1;
  for (int y = first; y < end; y += band) {
    const int rows = PetscMin(band, end - y);
    advance_band(schedule, y, rows, stretches);
    for (int finished = PetscMax(y - 1, 0); !task->step->is_stage && finished < y + rows - 1;
         finished++) {
      halo_pack_row(schedule->halo, finished);
      if (schedule->maxima) schedule->kernel->record(task, finished, schedule->maxima);
    }
  }
}

void schedule_run(Schedule *schedule) {
  Task *task = &schedule->task;
  const Sheet *state = &task->storage->state;
  Halo *halo = schedule->halo;
  const int ny = state->layout.ny, ghosts = state->layout.ghosts;
  const bool sends = !task->step->is_stage, is_ahead = sends && schedule->north.target.memory;
  const bool north_waits = halo->count[LATE] > 0;

  halo_wait(halo, EARLY);
  ghosts_set_side(schedule->edges, schedule->halo, SOUTH);
  if (!north_waits) ghosts_set_side(schedule->edges, schedule->halo, NORTH);
  for (int y = -ghosts; y < ghosts - 2; y++) ghosts_set_row(schedule->edges, schedule->halo, y);
  const int first_late = halo->split - ghosts + 1; /* the first pass that reads the upper half */
  advance_rows(schedule, -1, first_late);

  halo_wait(halo, LATE);
  if (north_waits) ghosts_set_side(schedule->edges, schedule->halo, NORTH);
  if (is_ahead) advance_north_rows(schedule);
  advance_rows(schedule, first_late, halo->split + 1);
  if (sends) halo_post(halo, EARLY, is_ahead ? &schedule->north.target : NULL);

  advance_rows(schedule, halo->split + 1, ny + 1);
  if (sends) halo_post(halo, LATE, NULL);
}
