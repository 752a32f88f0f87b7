/* summary.json: the state of a run and its timings. */
#ifndef SHOAL_OUTPUT_SUMMARY_H
#define SHOAL_OUTPUT_SUMMARY_H

#include "output/run_state.h"

typedef struct {
  const char *status, *message, *ts_type;
  long long launch_steps;
  double wall_seconds, setup_seconds, step_seconds, reduction_seconds, output_seconds;
} Summary;

double summary_update_rate(const Case *problem, const Summary *summary);

/* Collective. */
shoal_status summary_write(const RunState *run, const Summary *summary, shoal_error *error);

/* For one rank. If so, `end` gets the time and the step at which it did. */
bool summary_says_finished(const char *directory, Clock *end);

#endif
