#include "solver/sweeps.h"

#include "solver/boundary.h"
#include "solver/drive.h"
#include "solver/terrain.h"

/* Work out the new north rows before their turn, so that they can be sent with half the sweep still
 * to do. The sweep comes to the same bits when it gets there. */
static void advance_north_rows(Solver *solver) {
  Sweep ahead = solver->sweep;
  const int ny = ahead.state.layout.ny, ghosts = ahead.order;
  ahead.first_row = ny - ghosts;
  ahead.target = solver->north_rows;
  ahead.scratch = solver->north_scratch;
  for (int y = ny - 2 * ghosts; y < ny + ghosts; y++) boundary_prepare_row(solver, y);
  for (int y = ahead.first_row - 1; y <= ny; y++) solver->kernel->advance(&ahead, y);
}

static void sweep_rows(Solver *solver) {
  Sweep *sweep = &solver->sweep;
  Halo *halo = &solver->halo;
  const int ny = sweep->state.layout.ny, ghosts = sweep->order;
  const bool sends = !sweep->is_stage, is_ahead = sends && solver->north_rows.memory;
  const bool north_waits = halo->count[LATE] > 0;

  halo_wait(halo, EARLY);
  boundary_prepare_side(solver, SOUTH);
  if (!north_waits) boundary_prepare_side(solver, NORTH);
  for (int y = -ghosts; y < ghosts - 2; y++) boundary_prepare_row(solver, y);
  for (int y = -1; y <= ny; y++) {
    const int newest = y + ghosts - 1, finished = y - 1;
    if (newest == halo->split) {
      halo_wait(halo, LATE);
      if (north_waits) boundary_prepare_side(solver, NORTH);
      if (is_ahead) advance_north_rows(solver);
    }
    boundary_prepare_row(solver, newest);
    sheet_prefetch_ends(&sweep->state, newest + 1);
    solver->kernel->advance(sweep, y);
    if (finished < 0 || !sends) continue;
    halo_pack_row(halo, finished);
    if (solver->maxima.memory && solver->steps_in_place)
      solver->kernel->record(sweep, finished, &solver->maxima);
    if (finished + 1 == halo->split) halo_post(halo, EARLY, is_ahead ? &solver->north_rows : NULL);
  }
  if (sends) halo_post(halo, LATE, NULL);
}

/* Rain and discharges are those of [time, time + duration]. */
static void sweep(Solver *solver, double time, double duration) {
  timer_start(&solver->sweep_timer);
  if (solver->is_forced) {
    shoal_error *fault = &solver->fault;
    const double middle = time + duration / 2;
    if (!fault->status) drive_evaluate(solver, solver->sweep.order == 2 ? middle : time, fault);
    if (!fault->status) drive_impose(solver, time, time + duration, fault);
    if (!fault->status) terrain_rain(solver, middle, duration, fault);
  }
  tally_reset(&solver->sweep.tally);
  const unsigned saved = kernel_enter();
  sweep_rows(solver);
  kernel_leave(saved);
  boundary_book(solver, duration);
  timer_stop(&solver->sweep_timer);
}

void sweep_step(Solver *solver, double time, double dt) {
  solver->sweep.dt = dt;
  solver->sweep.is_stage = false;
  sweep(solver, time, dt);
}

void sweep_stage(Solver *solver, double time, double dt) {
  solver->sweep.dt = dt;
  solver->sweep.is_stage = true;
  sweep(solver, time, 0);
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
