/* What the program does about the launcher in its environment. */
#ifndef SHOAL_CLI_LAUNCHER_H
#define SHOAL_CLI_LAUNCHER_H

#include <stdbool.h>

#include "base/error.h"

/* Before MPI starts: honour SHOAL_SERIAL, and give up a launcher that cannot be reached. */
shoal_status launcher_prepare(shoal_error *error);

/* Before MPI starts: have it take this process for the only one, whatever started it. */
void launcher_forget(void);

/* Whether this is one of several ranks under an mpiexec, or itself one of several tasks of srun.
 * What a shell or a script starts within a job step is not: it may run on one task alone. */
bool launcher_awaits_mpi(void);

/* MPICH's mpiexec, once it has passed on a signal, takes the status of a rank for 0 unless the
 * rank's output is still open when it ends. Call this last, to have a child hold that open for a
 * moment. */
void launcher_keep_status(void);

#endif
