/* summary.json: the state of a run and its timings. */
#ifndef SHOAL_OUTPUT_SUMMARY_H
#define SHOAL_OUTPUT_SUMMARY_H

#include "solver/solver.h"

typedef struct {
  const char *status, *message;
  long long launch_steps;
  double wall_seconds, setup_seconds, output_seconds;
} Summary;

double summary_update_rate(const Solver *solver, long long launch_steps);

/* Collective. */
shoal_status summary_write(const Solver *solver, Summary summary, shoal_error *error);

/* For one rank. If so, `end` gets the time and the step at which it did. */
bool summary_says_finished(const char *directory, Clock *end);

#endif
