/* shoal_advance: the loop of steps, output, checkpoints and stops. */
#include <math.h>

#include "base/number.h"
#include "output/summary.h"
#include "run/balance.h"
#include "run/open.h"
#include "run/warnings.h"

/* Pass the output times that the clock has reached, and say whether it stands on one. */
static bool pass_frames(shoal_simulation *simulation) {
  const Case *problem = simulation->problem;
  const int first = simulation->next_frame;
  while (simulation->next_frame < problem->output.frame_count &&
         has_reached(simulation->stepper.clock.time,
                     problem->output.frame_times[simulation->next_frame]))
    simulation->next_frame++;
  return simulation->next_frame > first &&
         has_reached(problem->output.frame_times[simulation->next_frame - 1],
                     simulation->stepper.clock.time);
}

static shoal_status checkpoint(shoal_simulation *simulation, shoal_error *error) {
  TRY(output_checkpoint(&simulation->output, error));
  simulation->checkpoint_time = MPI_Wtime();
  return SHOAL_OK;
}

static shoal_status finish(shoal_simulation *simulation, shoal_error *error) {
  TRY(output_step(&simulation->output, true, error));
  TRY(simulation->problem->checkpoint.final ? checkpoint(simulation, error)
                                            : output_flush(&simulation->output, error));
  progress_clear(&simulation->progress);
  TRY(integrator_finish(simulation->integrator, error));
  TRY(simulation_report(simulation, "finished", "", error));
  simulation->is_finished = true;
  const Summary summary = simulation_summary(simulation, "finished", "");
  progress_close(&simulation->progress, &simulation->state, &summary);
  return SHOAL_OK;
}

static shoal_status stop(shoal_simulation *simulation, shoal_error *error) {
  Stepper *stepper = &simulation->stepper;
  TRY(checkpoint(simulation, error));
  stepper->is_asked_to_stop = 0;
  return FAIL(error, SHOAL_STOPPED,
              "stopped %s at t = %s (step %lld) with a checkpoint; continue with -restart",
              stepper->flags.is_asked_to_stop ? "on request" : "by time.wall_limit",
              number_rounded(stepper->clock.time, 9).text, stepper->clock.steps);
}

/* They are the caller's code, and so get the caller's PETSc options and error handler. */
static void call_monitors(shoal_simulation *simulation) {
  if (simulation->monitor_count == 0) return;
  simulation_leave();
  for (int n = 0; n < simulation->monitor_count; n++)
    simulation->monitors[n].call(simulation, simulation->monitors[n].context);
  simulation_enter(simulation);
}

static void print_warnings(shoal_simulation *simulation, unsigned kinds) {
  for (int kind = 0; kinds && simulation->log && kind < WARNING_COUNT; kind++) {
    if (!(kinds >> kind & 1)) continue;
    progress_clear(&simulation->progress);
    fprintf(simulation->log, "warning: %s\n", simulation->warnings.lines[kind]);
    fflush(simulation->log);
  }
}

static shoal_status take_step(shoal_simulation *simulation, double until, shoal_error *error) {
  Stepper *stepper = &simulation->stepper;
  const Case *problem = simulation->problem;
  const double now = MPI_Wtime(), wall_limit = problem->time.wall_limit,
               minutes = problem->checkpoint.minutes;
  stepper->is_out_of_time = wall_limit > 0 && now - simulation->start_time >= wall_limit;
  stepper->wants_checkpoint = minutes > 0 && now - simulation->checkpoint_time >= 60 * minutes;
  stepper->watches_for_bores = !*simulation->warnings.lines[WARNING_BORE];
  progress_update(&simulation->progress, &simulation->state, now);

  const double frame = problem->output.frame_times[simulation->next_frame];
  TRY(balance_ranks(simulation, error));
  TRY(integrator_step(simulation->integrator, has_reached(until, frame) ? frame : until, error));
  const bool is_last = is_at_end(problem, &stepper->clock);
  const bool is_frame = pass_frames(simulation) || is_last;
  print_warnings(simulation, warnings_update(&simulation->state, is_frame));
  TRY(output_step(&simulation->output, is_frame, error));
  call_monitors(simulation);
  if (is_last) return SHOAL_OK;

  if (stepper->flags.is_asked_to_stop || stepper->flags.is_out_of_time)
    return stop(simulation, error);
  const long long every = problem->checkpoint.steps;
  if (stepper->flags.wants_checkpoint || (every > 0 && stepper->clock.steps % every == 0)) {
    TRY(checkpoint(simulation, error));
    TRY(simulation_report(simulation, "running", "", error));
  }
  return SHOAL_OK;
}

static shoal_status advance(shoal_simulation *simulation, double until, shoal_error *error) {
  Stepper *stepper = &simulation->stepper;
  if (!simulation->progress.is_open)
    progress_open(&simulation->progress, simulation->log, &simulation->state,
                  integrator_type(simulation->integrator));
  TRY(integrator_take_up_changes(simulation->integrator, error));
  if (pass_frames(simulation) || stepper->clock.steps == 0)
    TRY(output_step(&simulation->output, true, error));
  while (!is_at_end(simulation->problem, &simulation->stepper.clock) &&
         !has_reached(stepper->clock.time, until))
    TRY(take_step(simulation, until, error));
  return is_at_end(simulation->problem, &simulation->stepper.clock)
             ? finish(simulation, error)
             : output_flush(&simulation->output, error);
}

shoal_status shoal_advance(shoal_simulation *simulation, double time, shoal_error *error) {
  if (simulation->failure.status)
    return deliver(simulation->failure.status, &simulation->failure, error);
  if (isnan(time)) return FAIL(error, SHOAL_BAD_INPUT, "shoal_advance: the time is NaN");
  if (simulation->is_advancing)
    return FAIL(error, SHOAL_BAD_INPUT, "shoal_advance: a monitor cannot advance its simulation");
  if (simulation->is_finished) return SHOAL_OK;
  shoal_error raised, ignored;
  simulation->is_advancing = true;
  simulation_enter(simulation);
  const shoal_status status = advance(simulation, time, &raised);
  simulation_leave();
  simulation->is_advancing = false;
  progress_clear(&simulation->progress);
  if (!status) return SHOAL_OK;

  /* The first error is the one to report, and the disk may well be full. */
  if (status != SHOAL_STOPPED) simulation->failure = raised;
  if (status == SHOAL_INTERNAL_ERROR) return deliver(status, &raised, error);
  output_flush(&simulation->output, &ignored);
  simulation_report(simulation, status == SHOAL_STOPPED ? "stopped" : "failed", raised.message,
                    &ignored);
  return deliver(status, &raised, error);
}

void shoal_request_stop(shoal_simulation *simulation) { simulation->stepper.is_asked_to_stop = 1; }
