/* Recognising a launcher that does not belong to the linked MPI. */
#ifndef SHOAL_CLI_LAUNCHER_H
#define SHOAL_CLI_LAUNCHER_H

#include <stdbool.h>

/* Whether this process is one of several that a launcher started. */
bool launcher_is_present(void);

/* Whether several copies were started that MPI, with its `size` ranks, does not know to be one job.
 * If so the first of them explains it. */
bool launcher_is_wrong(int size);

/* MPICH's mpiexec, once it has passed on a signal, takes the status of a rank for 0 unless the
 * rank's output is still open when it ends. Call this last, to have a child hold that open for a
 * moment. */
void launcher_keep_status(void);

#endif
