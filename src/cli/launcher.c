#include "cli/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/launcher.h"

bool launcher_is_present(void) { return launcher_find().size > 1; }

bool launcher_is_wrong(int size) {
  if (size > 1 || !launcher_is_present()) return false;
  const Launcher launcher = launcher_find();
  if (launcher.rank == 0)
    fprintf(stderr,
            "shoal: %s started %ld copies, but each sees only 1 rank: it is the wrong launcher "
            "for the MPI that shoal is linked to. Use %s, or srun with that MPI's plugin "
            "(--mpi=pmi2 for MPICH, --mpi=pmix for Open MPI)\n",
            launcher.name, launcher.size, SHOAL_MPIEXEC);
  return true;
}

void launcher_keep_status(void) {
  enum { MOMENT = 30000 }; /* microseconds */
  const pid_t rank = getpid();
  if (!getenv("PMI_FD") || !getenv("MPI_LOCALNRANKS") || fflush(NULL) != 0 || fork() != 0) return;
  for (int n = 0; n < 100 && getppid() == rank; n++) usleep(MOMENT);
  /* The end of the standard output, in all its copies, wakes the launcher to collect the rank. */
  for (int file = 0; file < 1024; file++)
    if (file != STDERR_FILENO) close(file);
  for (int n = 0; n < 30 && kill(rank, 0) == 0; n++) usleep(MOMENT);
  _exit(0);
}
