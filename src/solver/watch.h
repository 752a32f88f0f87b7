/* Looking out for what is legal but gives wrong numbers: a bore that is too strong for LLF, and
 * water that ponds against an outflow side. */
#ifndef SHOAL_SOLVER_WATCH_H
#define SHOAL_SOLVER_WATCH_H

#include "solver/solver.h"

/* Before a sweep: forget the last one's findings, and decide whether this one seeks bores. */
void watch_begin(Solver *solver);

/* In a sweep that does, once row y and the one below are prepared and before either changes. */
void watch_row(Solver *solver, int y);

/* After a step, on every rank: word the warnings that the consensus calls for. Ponds count at
 * output times only. Returns a bit for each kind that is new. */
unsigned watch_warn(Solver *solver, bool is_frame);

#endif
