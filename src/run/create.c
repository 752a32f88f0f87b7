/* shoal_create: the initial state, or that of the newest sound checkpoint. */
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/number.h"
#include "output/checkpoint.h"
#include "output/directory.h"
#include "output/summary.h"
#include "run/simulation.h"
#include "solver/fields.h"
#include "solver/integrator.h"
#include "solver/memory.h"

static long long ask_leader(const shoal_simulation *simulation, long long answer) {
  MPI_Bcast(&answer, 1, MPI_LONG_LONG, 0, simulation->comm);
  return answer;
}

static bool leads(const shoal_simulation *simulation) {
  return simulation->solver.domain.rank == 0;
}

static long long checkpoint_before(const shoal_simulation *simulation, long long limit) {
  const char *directory = simulation->problem->output.directory;
  return ask_leader(simulation,
                    leads(simulation) ? directory_checkpoint_before(directory, limit) : 0);
}

static bool was_finished(const shoal_simulation *simulation) {
  return ask_leader(simulation, leads(simulation) &&
                                    summary_says_finished(simulation->problem->output.directory));
}

static shoal_status accept_start(shoal_simulation *simulation, shoal_error *error) {
  Solver *solver = &simulation->solver;
  TRY(solver_accept_state(solver, error));
  simulation->first_step = solver->clock.steps;
  return simulation_check_start(simulation, solver->agreed.speed,
                                -solver->agreed.negated_least_depth, error);
}

static shoal_status resume(shoal_simulation *simulation, long long step, shoal_error *error) {
  Solver *solver = &simulation->solver;
  Output *output = &simulation->output;
  const Case *problem = simulation->problem;
  shoal_status status;
  while ((status = checkpoint_read(solver, &output->ledger, step, error)) == SHOAL_IO_FAILED) {
    step = checkpoint_before(simulation, step);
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
  output->checkpoint_step = step;
  const NumberText time = number_text(solver->clock.time);
  if (problem->time.end < solver->clock.time * (1 - 1e-12))
    return case_reject(problem, "time.end", error, "the run in %s has already reached t = %s",
                       problem->output.directory, time.text);
  TRY(accept_start(simulation, error));

  /* A finished run keeps its summary, with the timings of the launch that did the work. */
  simulation->is_finished = simulation_is_at_end(simulation) && output->ledger.frame_step == step &&
                            was_finished(simulation);
  if (simulation->log)
    fprintf(simulation->log, "%s at t = %s, step %lld\n",
            simulation->is_finished ? "already finished" : "restarting", time.text, step);
  if (simulation->is_finished) return SHOAL_OK;
  TRY(simulation_report(simulation, "running", "", error));
  return output_rewind(output, error);
}

/* With no checkpoint a restart begins again, which may replace only an earlier try at the same. */
static shoal_status check_earlier_try(shoal_simulation *simulation, bool *is_same,
                                      shoal_error *error) {
  const Case *problem = simulation->problem;
  const Path path = path_in(problem->output.directory, CASE_FILE);
  char *text = file_text(&path);
  *is_same = text && !strcmp(text, problem->resolved);
  const bool is_known = text != NULL;
  free(text);
  if (*is_same || !is_known) return SHOAL_OK;
  Case *earlier;
  TRY(case_load(MPI_COMM_SELF, path.text, NULL, &earlier, error));
  const shoal_status status = case_match_identity(problem, earlier->identity, error);
  case_destroy(earlier);
  return status;
}

static shoal_status begin(shoal_simulation *simulation, bool finds_run, shoal_error *error) {
  const Case *problem = simulation->problem;
  if (finds_run && !problem->output.overwrite) {
    bool is_same = false;
    TRY(agree(simulation->comm,
              leads(simulation) ? check_earlier_try(simulation, &is_same, error) : SHOAL_OK,
              error));
    simulation->is_finished = was_finished(simulation);
    if (simulation->is_finished && !ask_leader(simulation, is_same))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "the run in %s finished without a checkpoint, so it cannot be continued; replace "
                  "it with -output_overwrite",
                  problem->output.directory);
  }
  TRY(solver_write_initial(&simulation->solver, error));
  TRY(accept_start(simulation, error));
  if (simulation->is_finished) {
    if (simulation->log) fputs("already finished\n", simulation->log);
    return SHOAL_OK;
  }
  TRY(output_claim(&simulation->output, error));
  TRY(output_begin(&simulation->output, error));
  return simulation_report(simulation, "running", "", error);
}

static shoal_status set_up(shoal_simulation *simulation, shoal_error *error) {
  Solver *solver = &simulation->solver;
  const Case *problem = simulation->problem;
  TRY(memory_check(problem, integrator_vectors(solver), simulation->comm, error));
  TRY(output_check_directory(solver, error));
  TRY(solver_create(solver, error));
  TRY(output_create(&simulation->output, solver, simulation->log, error));

  const bool finds_run =
      problem->restart &&
      ask_leader(simulation, leads(simulation) && directory_holds_run(problem->output.directory));
  if (finds_run) TRY(output_claim(&simulation->output, error));
  const long long step = finds_run ? checkpoint_before(simulation, LLONG_MAX) : -1;
  return step >= 0 ? resume(simulation, step, error) : begin(simulation, finds_run, error);
}

shoal_status shoal_create(MPI_Comm comm, const char *case_file, const char *const *options,
                          FILE *log, shoal_simulation **created, shoal_error *error) {
  shoal_error raised;
  shoal_simulation *simulation;
  shoal_status status = simulation_open(comm, case_file, options, log, &simulation, &raised);
  if (!status) status = timer_create(&simulation->setup_timer, "ShoalSetUp", &raised);
  if (!status) {
    simulation_enter(simulation);
    timer_start(&simulation->setup_timer);
    status = set_up(simulation, &raised);
    timer_stop(&simulation->setup_timer);
    simulation_leave();
    simulation->setup_timer.seconds = MPI_Wtime() - simulation->start_time;
    simulation->solver.halo.timer.seconds = simulation->solver.reduction_timer.seconds = 0;
  }
  if (status) shoal_destroy(simulation);
  *created = status ? NULL : simulation;
  return deliver(status, &raised, error);
}
