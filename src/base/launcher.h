/* The MPI launcher that started this process. */
#ifndef SHOAL_BASE_LAUNCHER_H
#define SHOAL_BASE_LAUNCHER_H

typedef struct {
  const char *name;
  long size, rank; /* as the launcher sees them; 0 and 0 without one */
} Launcher;

/* The innermost one, by its environment: mpiexec may run inside an srun step. */
Launcher launcher_find(void);

/* The outermost of the mpiexec processes that this one descends from, or 0. */
long launcher_process(void);

#endif
