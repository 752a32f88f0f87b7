/* What stands behind the public handle. */
#ifndef SHOAL_RUN_SIMULATION_H
#define SHOAL_RUN_SIMULATION_H

#include "output/output.h"
#include "run/progress.h"
#include "shoal/shoal.h"
#include "solver/solver.h"

typedef struct {
  shoal_monitor call;
  void *context;
} Monitor;

struct shoal_simulation {
  MPI_Comm comm; /* a duplicate of the caller's */
  Case *problem;
  PetscOptions options; /* stand in for PETSc's global ones during a call */
  Solver solver;
  Output output;
  FILE *log; /* NULL on every rank but 0 */
  Progress progress;
  Monitor *monitors;
  int monitor_count;

  double start_time, checkpoint_time; /* by MPI_Wtime */
  double setup_seconds;
  long long first_step; /* of this launch */
  int next_frame;       /* in the case's plan */
  bool is_advancing, is_finished;
  shoal_error failure; /* which every later advance repeats */
};

/* Collective. Read the case and plan the solver. `*simulation` must be destroyed even on failure.
 */
shoal_status simulation_open(MPI_Comm comm, const char *case_file, const char *const *options,
                             FILE *log, shoal_simulation **simulation, shoal_error *error);

/* Between these two PETSc reads the simulation's options and reports errors only by returning them.
 */
void simulation_enter(const shoal_simulation *simulation);
void simulation_leave(void);

/* Refuse a start that the scheme cannot take, and warn of a fixed step that it will not survive. */
shoal_status simulation_check_start(const shoal_simulation *simulation, const double *speed,
                                    double least_depth, shoal_error *error);

/* Collective. Write summary.json. */
shoal_status simulation_report(const shoal_simulation *simulation, const char *status,
                               const char *message, shoal_error *error);

/* Whether the clock has reached the end time or the last step. */
bool is_at_end(const Case *problem, const Clock *clock);

/* Pass an outcome on to a caller, whose `error` may be NULL. */
static inline shoal_status deliver(shoal_status status, const shoal_error *raised,
                                   shoal_error *error) {
  if (status && error) *error = *raised;
  return status;
}

#endif
