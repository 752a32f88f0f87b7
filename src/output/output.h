/* Everything that a run writes, and finding it again at a restart. All of it is collective. */
#ifndef SHOAL_OUTPUT_OUTPUT_H
#define SHOAL_OUTPUT_OUTPUT_H

#include "output/gauges.h"
#include "output/ledger.h"
#include "output/sections.h"

typedef struct {
  const RunState *run;
  FILE *log;      /* NULL on all ranks but one, or on all */
  int lock;       /* a file descriptor, or -1 */
  bool finds_run; /* to restart; known to rank 0 */
  Ledger ledger;
  Gauges gauges;
  Sections sections;
  long long listed_snapshots; /* in run.xdmf */
  Timer timer;
} Output;

/* Refuse a directory that holds a run, unless the case says to overwrite or to continue it. This
 * needs no cells yet, and creates no directory. */
shoal_status output_create(Output *output, const RunState *run, FILE *log, shoal_error *error);
void output_destroy(Output *output);

/* Once the domain has its block. */
shoal_status output_connect(Output *output, shoal_error *error);

/* Claim and clear the directory for a run from the start. */
shoal_status output_begin(Output *output, shoal_error *error);

/* Take the files back to the ledger that a checkpoint gave. */
shoal_status output_rewind(Output *output, shoal_error *error);

/* Write what is due at the present step and not yet written; at a frame that is everything. */
shoal_status output_step(Output *output, bool is_frame, shoal_error *error);

/* Bring gauges.csv and run.xdmf up to date. */
shoal_status output_flush(Output *output, shoal_error *error);

/* Write a checkpoint of the present step, once all that it refers to is on the disk. */
shoal_status output_checkpoint(Output *output, shoal_error *error);

#endif
