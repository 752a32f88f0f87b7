/* How far a run's output has come. A checkpoint stores it, and a restart goes back to it. */
#ifndef SHOAL_OUTPUT_LEDGER_H
#define SHOAL_OUTPUT_LEDGER_H

typedef struct {
  long long snapshot_count;
  double *snapshot_times; /* known to rank 0 */
  long long maxima_from;  /* the first snapshot since which all hold the maxima */
  long long frame_step, diagnostics_step, gauge_step; /* the last written; -1 before the first */
  long long diagnostics_bytes, gauge_bytes, section_bytes; /* known to rank 0 */
} Ledger;

#endif
