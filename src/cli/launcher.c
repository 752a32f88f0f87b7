#include "cli/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/launcher.h"

/* By these an MPI library finds its launcher, or concludes that it ought to have one. */
static bool leads_to_launcher(const char *entry) {
  static const char *const starts[] = {
      "PMI_",         "PMIX_",          "MPI_LOCAL",      "OMPI_COMM_WORLD_",
      "OMPI_MCA_ess", "OMPI_MCA_orte_", "OMPI_MCA_pmix",  "OMPI_APP_CTX_",
      "SLURM_STEP",   "SLURM_PROCID=",  "SLURM_NODELIST="};
  for (size_t n = 0; n < sizeof starts / sizeof *starts; n++)
    if (!strncmp(entry, starts[n], strlen(starts[n]))) return true;
  return false;
}

void launcher_forget(void) {
  char **kept = environ;
  for (char **entry = environ; *entry; entry++)
    if (!leads_to_launcher(*entry)) *kept++ = *entry;
  *kept = NULL;
}

/* Python's subprocess passes on the variable, but closes the socket that it names. */
static bool is_cut_off(void) {
  const char *number = getenv("PMI_FD");
  struct stat file;
  return number && (fstat((int)strtol(number, NULL, 10), &file) != 0 || !S_ISSOCK(file.st_mode));
}

shoal_status launcher_prepare(shoal_error *error) {
  const char *serial = getenv("SHOAL_SERIAL");
  if (serial && !strcmp(serial, "1")) {
    launcher_forget();
  } else if (serial && *serial && strcmp(serial, "0") != 0) {
    return FAIL(error, SHOAL_BAD_INPUT, "SHOAL_SERIAL is \"%.40s\"; give 1 or 0", serial);
  } else if (is_cut_off()) {
    unsetenv("PMI_FD");
  }
  return SHOAL_OK;
}

bool launcher_awaits_mpi(void) {
  const char *task = getenv("SLURM_TASK_PID");
  const bool is_task = task && strtol(task, NULL, 10) == getpid(),
             is_under_mpiexec =
                 getenv("OMPI_COMM_WORLD_SIZE") || (getenv("MPI_LOCALNRANKS") && getenv("PMI_FD"));
  return launcher_find().size > 1 && (is_task || is_under_mpiexec || launcher_process() != 0);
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
