/* shoal_create: the initial state, or that of the newest sound checkpoint. */
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/number.h"
#include "case/describe.h"
#include "case/load.h"
#include "output/checkpoint.h"
#include "output/directory.h"
#include "output/summary.h"
#include "run/balance.h"
#include "run/bed_warnings.h"
#include "run/memory.h"
#include "run/open.h"

/* What rank 0 finds of the run to restart. */
typedef struct {
  long long checkpoint_step; /* -1 for none */
  bool is_there, has_finished;
  Clock end; /* if it has; beyond the checkpoint where it wrote no final one */
} EarlierRun;

static bool leads(const shoal_simulation *simulation) { return simulation->domain.rank == 0; }

static EarlierRun find_run(const shoal_simulation *simulation, long long before_step) {
  const char *directory = simulation->problem->output.directory;
  EarlierRun run = {.checkpoint_step = -1};
  if (simulation->output.finds_run) {
    run.checkpoint_step = directory_checkpoint_before(directory, before_step);
    run.is_there = true;
    run.has_finished = summary_says_finished(directory, &run.end);
  }
  if (simulation->problem->restart) MPI_Bcast(&run, sizeof run, MPI_BYTE, 0, simulation->comm);
  return run;
}

static shoal_status accept_start(shoal_simulation *simulation, shoal_error *error) {
  Stepper *stepper = &simulation->stepper;
  TRY(integrator_accept_state(simulation->integrator, error));
  simulation->first_step = stepper->clock.steps;
  sweep_halo_timer(simulation->sweep)->seconds = stepper->reduction_timer.seconds = 0;
  return simulation_check_start(simulation, stepper->survey.speed, stepper->survey.least_depth,
                                error);
}

/* A case that names no flux goes on with that of its checkpoint. */
static shoal_status keep_flux(shoal_simulation *simulation, Flux flux, shoal_error *error) {
  if (flux == simulation->problem->scheme.flux) return SHOAL_OK;
  TRY(case_adopt_flux(simulation->problem, flux, error));
  if (simulation->log)
    fprintf(simulation->log,
            "# note: scheme.flux is not given, so it stays %s, as in the checkpoint\n",
            case_flux_name(simulation->problem));
  return SHOAL_OK;
}

static shoal_status resume(shoal_simulation *simulation, EarlierRun run, shoal_error *error) {
  Stepper *stepper = &simulation->stepper;
  Output *output = &simulation->output;
  const Case *problem = simulation->problem;
  long long step = run.checkpoint_step;
  Flux flux = problem->scheme.flux;
  shoal_status status;
  while ((status = checkpoint_read(&simulation->state, &output->ledger, &flux, step, error)) ==
         SHOAL_IO_FAILED) {
    step = find_run(simulation, step).checkpoint_step;
    if (step < 0)
      return FAIL(error, SHOAL_IO_FAILED,
                  "%s, and there is no earlier checkpoint; to start again, use -output_overwrite "
                  "without -restart",
                  error->message);
    if (simulation->log)
      fprintf(simulation->log, "warning: %s; falling back on the checkpoint before it\n",
              error->message);
  }
  TRY(status);
  if (stepper->clock.steps != step)
    return FAIL(error, SHOAL_BAD_INPUT, "%s holds step %lld; rename it " CHECKPOINT_FILE,
                path_in(problem->output.directory, CHECKPOINT_FILE, step).text,
                stepper->clock.steps, stepper->clock.steps);
  TRY(agree(simulation->comm, keep_flux(simulation, flux, error), error));
  const Clock reached = run.has_finished && run.end.steps > step ? run.end : stepper->clock;
  if (problem->time.end < reached.time * (1 - 1e-12))
    return case_reject(problem, "time.end", error, "the run in %s has already reached t = %s",
                       problem->output.directory, number_text(reached.time).text);
  TRY(accept_start(simulation, error));

  /* A finished run keeps its summary, with the timings of the launch that did the work. */
  simulation->is_finished = run.has_finished && step == run.checkpoint_step &&
                            is_at_end(problem, &reached) &&
                            (reached.steps == step || !problem->checkpoint.final);
  const Clock *shown = simulation->is_finished ? &reached : &stepper->clock;
  if (simulation->log)
    fprintf(simulation->log, "%s at t = %s, step %lld\n",
            simulation->is_finished ? "already finished" : "restarting",
            number_text(shown->time).text, shown->steps);
  if (simulation->is_finished) return SHOAL_OK;
  TRY(simulation_report(simulation, "running", "", error));
  return output_rewind(output, error);
}

/* With no checkpoint a restart begins again, which may replace only an unfinished try at the same
 * problem. */
static shoal_status check_earlier_try(const Case *problem, bool has_finished, shoal_error *error) {
  const Path path = path_in(problem->output.directory, CASE_FILE);
  char *text = file_text(&path);
  const bool is_known = text != NULL, is_same = is_known && !strcmp(text, problem->resolved);
  free(text);
  if (is_same) return SHOAL_OK;
  if (is_known) {
    Case *earlier;
    TRY(case_load(MPI_COMM_SELF, path.text, NULL, &earlier, error));
    const shoal_status status = case_match_identity(problem, earlier->identity, error);
    /* An earlier release wrote the same case without the keys that have come since. */
    const bool reads_same = !strcmp(earlier->resolved, problem->resolved);
    case_destroy(earlier);
    if (status || !has_finished || reads_same) return status;
  }
  return FAIL(error, SHOAL_BAD_INPUT,
              "the run in %s %s, so it cannot be continued; replace it with -output_overwrite",
              problem->output.directory,
              is_known ? "finished without a checkpoint" : "has no checkpoint and no " CASE_FILE);
}

static shoal_status begin(shoal_simulation *simulation, EarlierRun run, shoal_error *error) {
  const Case *problem = simulation->problem;
  if (run.is_there && !problem->output.overwrite) {
    TRY(agree(simulation->comm,
              leads(simulation) ? check_earlier_try(problem, run.has_finished, error) : SHOAL_OK,
              error));
    simulation->is_finished = run.has_finished;
  }
  TRY(sweep_write_initial(simulation->sweep, error));
  TRY(accept_start(simulation, error));
  if (run.is_there && simulation->log)
    fputs(simulation->is_finished ? "already finished\n" : "no checkpoint yet: starting again\n",
          simulation->log);
  if (simulation->is_finished) return SHOAL_OK;
  TRY(output_begin(&simulation->output, error));
  return simulation_report(simulation, "running", "", error);
}

static shoal_status allocate(shoal_simulation *simulation, shoal_error *error) {
  Domain *domain = &simulation->domain;
  MPI_Comm comm = simulation->comm;
  TRY(agree(comm, domain_create(domain, NULL, error), error));
  TRY(agree(comm, side_values_create(&simulation->sides, domain, error), error));
  TRY(bed_create(&simulation->bed, domain, error));
  SideGround ground = side_ground_of(&simulation->bed);
  TRY(bed_review(simulation->problem, &ground, comm, simulation->log, error));
  TRY(agree(comm, output_connect(&simulation->output, error), error));
  TRY(sweep_allocate(simulation->sweep, &simulation->bed, &simulation->sides,
                     balance_room(simulation), error));
  TRY(agree(comm, side_values_evaluate(&simulation->sides, period_at(0), error), error));
  return agree(comm, integrator_connect(simulation->integrator, error), error);
}

static shoal_status set_up(shoal_simulation *simulation, shoal_error *error) {
  TRY(memory_check(simulation->problem, integrator_vectors(simulation->integrator),
                   simulation->comm, &simulation->spare_memory, error));
  TRY(output_create(&simulation->output, &simulation->state, simulation->log, error));
  TRY(allocate(simulation, error));
  const EarlierRun run = find_run(simulation, LLONG_MAX);
  return run.checkpoint_step >= 0 ? resume(simulation, run, error) : begin(simulation, run, error);
}

shoal_status shoal_create(MPI_Comm comm, const char *case_file, const char *const *options,
                          FILE *log, shoal_simulation **created, shoal_error *error) {
  shoal_error raised;
  shoal_simulation *simulation;
  shoal_status status = simulation_open(comm, case_file, options, log, &simulation, &raised);
  Timer timer;
  if (!status) status = timer_create(&timer, "ShoalSetUp", &raised);
  if (!status) {
    simulation_enter(simulation);
    timer_start(&timer);
    status = set_up(simulation, &raised);
    timer_stop(&timer);
    simulation_leave();
    simulation->setup_seconds = MPI_Wtime() - simulation->start_time;
  }
  if (status) shoal_destroy(simulation);
  *created = status ? NULL : simulation;
  return deliver(status, &raised, error);
}
