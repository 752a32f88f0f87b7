/* The water outside a side with a discharge, a level, a sea or a free fall. */
#ifndef SHOAL_SWEEP_GIVEN_SIDES_H
#define SHOAL_SWEEP_GIVEN_SIDES_H

#include "sweep/edges.h"

/* The conserved state outside cell `along`. */
void given_state(const Edges *edges, SideName side, int along, double *ghost);

/* Copy the sides' present discharges to the Openings that impose them. */
void given_impose(const Edges *edges);

#endif
