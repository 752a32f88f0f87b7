/* Checkpoints: all that a run needs to go on to the same bits, on any number of ranks. */
#ifndef SHOAL_OUTPUT_CHECKPOINT_H
#define SHOAL_OUTPUT_CHECKPOINT_H

#include "output/ledger.h"
#include "output/run_state.h"

/* Collective. Write one for the present step, and then remove all but the last two. */
shoal_status checkpoint_write(const RunState *run, const Ledger *ledger, shoal_error *error);

/* Collective. Set the state, the clock, the warnings, the ledger and the flux from the checkpoint
 * of `step`. The status is SHOAL_IO_FAILED for a damaged one, and SHOAL_BAD_INPUT for a sound one
 * of another case. */
shoal_status checkpoint_read(const RunState *run, Ledger *ledger, Flux *flux, long long step,
                             shoal_error *error);

#endif
