/* Dividing the grid anew when the water has come to lie unevenly among the ranks. */
#ifndef SHOAL_RUN_BALANCE_H
#define SHOAL_RUN_BALANCE_H

#include "run/simulation.h"

/* The share of its cells that a rank has the memory to copy, in order to skip dry ground. */
double balance_room(const shoal_simulation *simulation);

/* Collective, just before a step. */
shoal_status balance_ranks(shoal_simulation *simulation, shoal_error *error);

#endif
