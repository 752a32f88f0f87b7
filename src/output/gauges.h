/* gauges.csv: histories at points. A rank notes the gauges in its own cells, and the notes of many
 * steps are brought together at once, so gauges add no message to a step. */
#ifndef SHOAL_OUTPUT_GAUGES_H
#define SHOAL_OUTPUT_GAUGES_H

#include "output/ledger.h"
#include "output/run_state.h"

typedef struct {
  const RunState *run;
  int count, capacity; /* of records */
  Clock *clocks;
  double *values; /* [record][gauge][field, and lastly the bed] */
} Gauges;

shoal_status gauges_create(Gauges *gauges, const RunState *run, shoal_error *error);
void gauges_destroy(Gauges *gauges);

/* Note the present step. Flush before `count` would pass `capacity`. */
void gauges_record(Gauges *gauges);

/* Collective, but only rank 0 learns of a failure. */
shoal_status gauges_flush(Gauges *gauges, Ledger *ledger, shoal_error *error);

#endif
