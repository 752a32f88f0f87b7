/* Passes of the kernel over a block: a step, and the survey that the next one needs. */
#include "base/agree.h"
#include "sweep/coefficients.h"
#include "sweep/cross_section.h"
#include "sweep/given_sides.h"
#include "sweep/members.h"
#include "sweep/supply.h"

static Task task_of(Sweep *sweep) {
  return (Task){&sweep->physics, &sweep->step, &sweep->storage, sweep->whole, &sweep->tally};
}

static void add_inflow(Sweep *sweep, double duration) {
  const Storage *storage = &sweep->storage;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const double *measured = storage->openings[side].measured;
    for (int along = 0; measured && along < side_length(sweep->domain->block, side); along++)
      exact_sum_add(&sweep->budget.inflow,
                    duration * edge_width(&sweep->edges, side, along) *
                        measured[opening_slot(&storage->state.layout, side, along)]);
  }
}

static void set_implicit_sources(Sweep *sweep, Period period, shoal_error *fault) {
  if (!fault->status)
    implicit_coefficients_update(&sweep->storage, sweep->edges.bed, period, &sweep->step, fault);
  if (!fault->status) supply_update(&sweep->storage, sweep->edges.bed, period, fault);
}

static void book_supply(Sweep *sweep) {
  const Bed *bed = sweep->edges.bed;
  if (!sweep->cover->bands) supply_book(&sweep->storage.gains, (int[]){0, 0}, bed, &sweep->budget);
  FOR_PATCHES(patch, sweep->cover)
  supply_book(&patch->storage.gains, patch->block.first, bed, &sweep->budget);
}

static void count_cells(Sweep *sweep) {
  const int *own = sweep->domain->block.cells;
  if (!sweep->cover->bands) sweep->swept_cells += (double)own[0] * own[1];
  FOR_PATCHES(patch, sweep->cover)
  sweep->swept_cells += (double)patch->block.cells[0] * patch->block.cells[1];
}

static double least_depth(const Sweep *sweep) {
  double least = INFINITY;
  for (int lane = 0; lane < sweep->instructions->lanes; lane++)
    least = fmin(least, sweep->tally.least_depth[lane]);
  return least;
}

void sweep_step(Sweep *sweep, const StepRequest *request, shoal_error *fault) {
  timer_start(&sweep->timer);
  Step *step = &sweep->step;
  step->dt = request->dt;
  step->is_stage = request->is_stage;
  step->courant = request->courant;
  for (int axis = 0; axis < 2; axis++) step->top_speed[axis] = request->top_speed[axis];
  const double counted = request->is_stage ? 0 : request->dt;
  given_impose(&sweep->edges);
  if (!fault->status)
    rain_update(&sweep->storage, sweep->edges.bed, sweep->rain_total, request->period, counted,
                &step->rain_factor, &sweep->budget.rain, fault);
  if (!request->is_stage) set_implicit_sources(sweep, request->period, fault);

  for (SideName side = WEST; side < SIDE_COUNT; side++) sweep->edges.pond_depth[side] = 0;
  const bool has_dry = request->is_final && step->terrain && least_depth(sweep) == 0;
  tally_reset(&sweep->tally);
  Schedule schedule = {
      .kernel = sweep_kernel(sweep),
      .task = task_of(sweep),
      .edges = &sweep->edges,
      .halo = &sweep->halo,
      .north = sweep->north,
      .maxima = request->is_final && sweep->storage.maxima.memory ? &sweep->storage.maxima : NULL,
      .seeks_bores = request->seeks_bores,
      .bore_cell = INFINITY};
  const unsigned saved = kernel_enter();
  if (!cover_run(sweep->cover, &schedule, has_dry)) schedule_run(&schedule);
  kernel_leave(saved);
  sweep->bore_cell = schedule.bore_cell;
  count_cells(sweep);
  add_inflow(sweep, counted);
  if (counted > 0) book_supply(sweep);
  timer_stop(&sweep->timer);
}

void sweep_relax(Sweep *sweep, Period period, double duration, shoal_error *fault) {
  cover_lift(sweep->cover);
  if (duration > 0) set_implicit_sources(sweep, period, fault);
  const Task task = task_of(sweep);
  const unsigned saved = kernel_enter();
  for (int y = 0; y < sweep->whole.end_row; y++) sweep_kernel(sweep)->relax(&task, y, duration);
  kernel_leave(saved);
}

bool sweep_has_implicit_part(const Sweep *sweep) {
  return sweep->step.terrain || (sweep->physics.implicit && sweep->physics.viscosity > 0);
}

double sweep_crowding(const Sweep *sweep) { return sweep->edges.bed->cut.crowding; }

void sweep_send_halos(Sweep *sweep) { halo_resend(&sweep->halo); }

double sweep_swept_cells(const Sweep *sweep) { return sweep->swept_cells; }

Timer *sweep_halo_timer(Sweep *sweep) { return &sweep->halo.timer; }

static void tally_anew(Sweep *sweep) {
  const Task task = task_of(sweep);
  sweep->tally.floor[0] = sweep->tally.floor[1] = 0;
  tally_reset(&sweep->tally);
  const unsigned saved = kernel_enter();
  const bool is_done = cover_tally(sweep->cover, &(PatchStep){sweep_kernel(sweep), task, false});
  for (int y = 0; !is_done && y < sweep->whole.end_row; y++) {
    sweep_kernel(sweep)->tally(&task, y);
    if (sweep->storage.maxima.memory) sweep_kernel(sweep)->record(&task, y, &sweep->storage.maxima);
  }
  kernel_leave(saved);
}

/* A step skips the speeds under a floor, which is set a few steps' change below the last largest.
 * In the rare step that ends beneath its floor, look again. */
Survey sweep_survey(Sweep *sweep, bool anew) {
  Tally *tally = &sweep->tally;
  for (int axis = 0; axis < 2; axis++)
    anew = anew || tally_speed(tally, axis) < tally->floor[axis] * (1 + 1e-9);
  if (anew) tally_anew(sweep);
  cross_sections_measure(&sweep->edges);

  Survey survey = {.least_depth = least_depth(sweep), .bore_cell = sweep->bore_cell};
  survey.has_failed = survey.least_depth < 0;
  for (int lane = 0; lane < sweep->instructions->lanes; lane++)
    survey.has_failed |= !isfinite(tally->total[lane]);
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    survey.pond_depth[side] = sweep->edges.pond_depth[side];
  for (int axis = 0; axis < 2; axis++) {
    const double speed = survey.speed[axis] = tally_speed(tally, axis),
                 last = sweep->last_speed[axis];
    const double change = last > 0 ? fabs(speed - last) : 0.01 * speed;
    sweep->speed_margin[axis] = fmax(4 * change, 0.9 * sweep->speed_margin[axis]);
    tally->floor[axis] = fmax(speed * (1 - 1e-6) - sweep->speed_margin[axis], 0);
    sweep->last_speed[axis] = speed;
  }
  return survey;
}

double sweep_speed(const Sweep *sweep, const double *conserved, int axis) {
  return sweep_kernel(sweep)->speed(&sweep->physics, conserved, axis);
}

void sweep_survey_sides(const Sweep *sweep, double *speed) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (!sweep->edges.sides->of[side].cells) continue;
    const int axis = side_axis(side);
    for (int along = 0; along < side_length(sweep->domain->block, side); along++) {
      double ghost[MAX_UNKNOWNS];
      given_state(&sweep->edges, side, along, ghost);
      speed[axis] = fmax(speed[axis], sweep_speed(sweep, ghost, axis));
    }
  }
}

void sweep_survey_sources(const Sweep *sweep, Period period, double *speed) {
  supply_survey(sweep->edges.bed, period, speed);
}

shoal_status sweep_expect(Sweep *sweep, const double *speed, double least_depth,
                          shoal_error *error) {
  Storage *storage = &sweep->storage;
  bool terrain = case_is_forced(sweep->domain->problem) || needs_wide_kernel(&sweep->physics) ||
                 sweep->physics.has_field_sources;
  for (int which = 0; which < COEFFICIENT_COUNT; which++)
    terrain = terrain || storage->coefficients[which].memory;
  sweep->step.terrain =
      terrain || sweep_kernel(sweep)->may_meet_thin_water(&sweep->physics, speed, least_depth);
  if (!sweep->step.terrain || storage->rise.memory) return SHOAL_OK;
  return agree(sweep->domain->comm, rises_create(storage, sweep->edges.bed, error), error);
}
