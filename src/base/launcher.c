#include "base/launcher.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* From the innermost outward. */
static const struct {
  const char *name, *size, *rank;
  const char *processes[4]; /* as they start in /proc/PID/stat */
} launchers[] = {
    {"Open MPI's mpiexec",
     "OMPI_COMM_WORLD_SIZE",
     "OMPI_COMM_WORLD_RANK",
     {"(mpirun", "(orte", "(prte"}},
    {"a PMI launcher, such as MPICH's mpiexec,", "PMI_SIZE", "PMI_RANK", {"(mpiexec", "(hydra_"}},
    {"srun", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", {NULL}},
};
enum { LAUNCHER_COUNT = sizeof launchers / sizeof *launchers };

static long number_in(const char *variable) {
  const char *text = getenv(variable);
  return text ? strtol(text, NULL, 10) : 0;
}

Launcher launcher_find(void) {
  for (int n = 0; n < LAUNCHER_COUNT; n++)
    if (number_in(launchers[n].size) != 0)
      return (Launcher){launchers[n].name, number_in(launchers[n].size),
                        number_in(launchers[n].rank)};
  return (Launcher){"", 0, 0};
}

/* If so, this also finds its parent. */
static bool is_launcher(long process, long *parent) {
  char path[64], status[128] = ""; /* pid (name) state parent ... */
  snprintf(path, sizeof path, "/proc/%ld/stat", process);
  FILE *file = fopen(path, "re");
  if (!file) return false;
  const char *after_name = fgets(status, sizeof status, file) ? strrchr(status, ')') : NULL;
  fclose(file);
  if (!after_name) return false;
  *parent = strtol(after_name + 3, NULL, 10);
  for (int n = 0; n < LAUNCHER_COUNT; n++)
    for (const char *const *name = launchers[n].processes; *name; name++)
      if (strstr(status, *name)) return true;
  return false;
}

long launcher_process(void) {
  long outermost = 0;
  for (long process = getppid(), parent; is_launcher(process, &parent); process = parent)
    outermost = process;
  return outermost;
}
