/* diagnostics.csv: integrals over the domain. */
#ifndef SHOAL_OUTPUT_DIAGNOSTICS_H
#define SHOAL_OUTPUT_DIAGNOSTICS_H

#include "output/ledger.h"
#include "output/run_state.h"

/* Collective, but only rank 0 learns of a failure. Add the row of the present step. At a frame,
 * warn in `log` if the moments are doubtful. The ledger's frame_step is still the last
 * frame's. */
shoal_status diagnostics_write(const RunState *run, Ledger *ledger, bool is_frame, FILE *log,
                               shoal_error *error);

#endif
