/* A run or a check within PETSc, from PetscInitialize to PetscFinalize. */
#ifndef SHOAL_CLI_SESSION_H
#define SHOAL_CLI_SESSION_H

/* Collective, once MPI has started. `argv` is the program, the command, the case file and its
 * options. Returns the exit status. */
int session_run_or_check(int argc, char **argv);

#endif
