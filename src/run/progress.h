/* Telling the user how a run is going: a bar on a terminal, a few plain lines in a log. */
#ifndef SHOAL_RUN_PROGRESS_H
#define SHOAL_RUN_PROGRESS_H

#include "output/summary.h"

typedef struct {
  FILE *log; /* NULL for silence */
  bool is_open, is_terminal, is_drawn;
  double start_time, start_share, shown_time; /* the times are by MPI_Wtime */
  int shown_tenths;
} Progress;

void progress_open(Progress *progress, FILE *log, const RunState *run, const char *ts_type);
void progress_update(Progress *progress, const RunState *run, double now);
void progress_clear(Progress *progress);
void progress_close(Progress *progress, const RunState *run, const Summary *summary);

#endif
