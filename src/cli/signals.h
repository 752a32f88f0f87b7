/* SIGTERM, SIGUSR1 and SIGINT ask the simulation to stop with a checkpoint. */
#ifndef SHOAL_CLI_SIGNALS_H
#define SHOAL_CLI_SIGNALS_H

#include "shoal/shoal.h"

/* Hold them back. Call this before MPI starts its threads, which then never take one. */
void signals_hold(void);

/* Send them, and any that were held back, to `simulation`. */
void signals_direct_to(shoal_simulation *simulation);

#endif
