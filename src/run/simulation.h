/* What stands behind the public handle. */
#ifndef SHOAL_RUN_SIMULATION_H
#define SHOAL_RUN_SIMULATION_H

#include "output/output.h"
#include "run/progress.h"
#include "shoal/shoal.h"
#include "stepping/integrator.h"

typedef struct {
  shoal_monitor call;
  void *context;
} Monitor;

/* Of the division of the grid by its water. */
typedef struct {
  bool is_allowed, has_lent_dm; /* by the program on this rank */
  bool has_moved;
  long long move_step; /* of the last move */
  Clock looked;        /* at the last look */
} Balance;

struct shoal_simulation {
  MPI_Comm comm; /* a duplicate of the caller's */
  Case *problem;
  PetscOptions options; /* stand in for PETSc's global ones during a call */
  Domain domain;
  Bed bed;
  SideValues sides;
  Sweep *sweep;
  Stepper stepper;
  Integrator *integrator;
  Warnings warnings;
  RunState state; /* those, as the output sees them */
  Output output;
  FILE *log; /* NULL on every rank but 0 */
  Progress progress;
  Monitor *monitors;
  int monitor_count;

  double start_time, checkpoint_time; /* by MPI_Wtime */
  double setup_seconds;
  double spare_memory; /* see memory_check */
  Balance balance;
  long long first_step; /* of this launch */
  int next_frame;       /* among the case's frame_times */
  bool is_advancing, is_finished;
  shoal_error failure; /* which every later advance repeats */
};

/* Times that differ by round-off are one time. */
static inline bool has_reached(double now, double time) { return now >= time * (1 - 1e-12); }

/* Whether the clock has reached the end time or the last step. */
static inline bool is_at_end(const Case *problem, const Clock *clock) {
  const long long max_steps = problem->time.max_steps;
  return has_reached(clock->time, problem->time.end) ||
         (max_steps >= 0 && clock->steps >= max_steps);
}

static inline Summary simulation_summary(const shoal_simulation *simulation, const char *status,
                                         const char *message) {
  const Stepper *stepper = &simulation->stepper;
  return (Summary){.status = status,
                   .message = message,
                   .ts_type = integrator_type(simulation->integrator),
                   .launch_steps = stepper->clock.steps - simulation->first_step,
                   .wall_seconds = MPI_Wtime() - simulation->start_time,
                   .setup_seconds = simulation->setup_seconds,
                   .step_seconds = stepper->step_timer.seconds,
                   .reduction_seconds = stepper->reduction_timer.seconds,
                   .output_seconds = simulation->output.timer.seconds};
}

/* Collective. Write summary.json. */
static inline shoal_status simulation_report(const shoal_simulation *simulation, const char *status,
                                             const char *message, shoal_error *error) {
  const Summary summary = simulation_summary(simulation, status, message);
  return summary_write(&simulation->state, &summary, error);
}

/* Pass an outcome on to a caller, whose `error` may be NULL. */
static inline shoal_status deliver(shoal_status status, const shoal_error *raised,
                                   shoal_error *error) {
  if (status && error) *error = *raised;
  return status;
}

#endif
