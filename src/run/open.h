/* What shoal_create and shoal_check share: reading a case and PETSc's options. */
#ifndef SHOAL_RUN_OPEN_H
#define SHOAL_RUN_OPEN_H

#include "run/simulation.h"

/* Collective. Read the case, decide how it will run, and refuse what cannot. Nothing is allocated
 * for the grid yet. Destroy `*simulation` even on failure. */
shoal_status simulation_open(MPI_Comm comm, const char *case_file, const char *const *options,
                             FILE *log, shoal_simulation **simulation, shoal_error *error);

/* The same for a check by one process, with neither MPI nor PETSc started. It has no integrator. */
shoal_status simulation_open_alone(const char *case_file, const char *const *options, FILE *log,
                                   shoal_simulation **opened, shoal_error *error);

/* Between these two PETSc reads the simulation's options and reports errors only by returning them.
 */
void simulation_enter(const shoal_simulation *simulation);
void simulation_leave(void);

/* Refuse a start that the scheme cannot take, and warn of a fixed step that it will not survive. */
shoal_status simulation_check_start(const shoal_simulation *simulation, const double *speed,
                                    double least_depth, shoal_error *error);

#endif
