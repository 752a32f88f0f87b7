#include "cli/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* From the innermost launcher outward: mpiexec may run inside an srun step. */
static const struct {
  const char *name, *size, *rank;
} launchers[] = {
    {"Open MPI's mpiexec", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
    {"a PMI launcher, such as MPICH's mpiexec,", "PMI_SIZE", "PMI_RANK"},
    {"srun", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},
};

static long number_in(const char *variable) {
  const char *text = getenv(variable);
  return text ? strtol(text, NULL, 10) : 0;
}

/* The innermost launcher, or else the last of the table. */
static size_t innermost(void) {
  size_t n = 0;
  while (n + 1 < sizeof launchers / sizeof *launchers && number_in(launchers[n].size) == 0) n++;
  return n;
}

bool launcher_is_present(void) { return number_in(launchers[innermost()].size) > 1; }

bool launcher_is_wrong(int size) {
  if (size > 1 || !launcher_is_present()) return false;
  const size_t n = innermost();
  if (number_in(launchers[n].rank) == 0)
    fprintf(stderr,
            "shoal: %s started %ld copies, but each sees only 1 rank: it is the wrong launcher "
            "for the MPI that shoal is linked to. Use %s, or srun with that MPI's plugin "
            "(--mpi=pmi2 for MPICH, --mpi=pmix for Open MPI)\n",
            launchers[n].name, number_in(launchers[n].size), SHOAL_MPIEXEC);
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
