/* Wording what is legal but gives wrong numbers: a bore that is too strong for LLF, and water that
 * ponds against an outflow side. */
#ifndef SHOAL_RUN_WARNINGS_H
#define SHOAL_RUN_WARNINGS_H

#include "output/run_state.h"

/* After a step, on every rank: word the warnings that the survey calls for. Ponds count at output
 * times only. Returns a bit for each kind that is new. */
unsigned warnings_update(const RunState *run, bool is_frame);

#endif
