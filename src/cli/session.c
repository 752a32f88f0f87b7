#include "cli/session.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/ranks.h"
#include "cli/options.h"
#include "cli/signals.h"
#include "shoal/shoal.h"

static shoal_status run(const char *case_file, const char *const *options, shoal_error *error) {
  shoal_simulation *simulation;
  shoal_status status =
      shoal_create(PETSC_COMM_WORLD, case_file, options, stdout, &simulation, error);
  if (status) return status;
  shoal_allow_balancing(simulation);
  signals_direct_to(simulation);
  status = shoal_advance(simulation, INFINITY, error);
  if (status == SHOAL_INTERNAL_ERROR) return status;
  signals_hold();
  shoal_destroy(simulation);
  return status;
}

/* Keeps PETSc's message in place of printing a traceback on every rank. */
static PetscErrorCode keep_message(MPI_Comm comm, int line, const char *function, const char *file,
                                   PetscErrorCode code, PetscErrorType type, const char *message,
                                   void *error) {
  (void)comm, (void)line, (void)function, (void)file;
  if (type == PETSC_ERROR_INITIAL)
    error_set(error, SHOAL_BAD_INPUT, "PETSc: %.*s", (int)strcspn(message, "\n"), message);
  return code;
}

/* For a failure that may be one rank's alone, with the others waiting for it. */
static _Noreturn void give_up(shoal_status status, const char *message) {
  fprintf(stderr, "shoal: %s\n", message);
  if (ranks_count(MPI_COMM_WORLD) > 1) MPI_Abort(MPI_COMM_WORLD, status);
  exit(status);
}

int session_run_or_check(int argc, char **argv) {
  const int rank = ranks_own(MPI_COMM_WORLD);
  char *case_file = argv[2], **words = argv + 3;
  const int count = argc - 3;
  shoal_error error = {SHOAL_INTERNAL_ERROR, "PETSc could not list its options"};
  int refusal = rank == 0 ? (int)options_check_files(count, words, &error) : 0;
  if (refusal) fprintf(stderr, "shoal: %s\n", error.message);
  MPI_Bcast(&refusal, 1, MPI_INT, 0, MPI_COMM_WORLD);
  if (refusal) return refusal;

  /* PETSc skips the first word, as a program's name. */
  argv[2] = argv[0];
  if (PetscPushErrorHandler(keep_message, &error) ||
      PetscInitialize(&(int){count + 1}, &(char **){argv + 2}, NULL, NULL))
    give_up(SHOAL_BAD_INPUT, error.message);
  char **options = options_collect(count, words);
  if (!options) give_up(SHOAL_INTERNAL_ERROR, error.message);

  const char *const *list = (const char *const *)options;
  const shoal_status status = !strcmp(argv[1], "run")
                                  ? run(case_file, list, &error)
                                  : shoal_check(PETSC_COMM_WORLD, case_file, list, stdout, &error);
  const bool is_inherited =
      status == SHOAL_BAD_INPUT && options_blames_inherited(options, count, words, error.message);
  options_free(options);
  fflush(stdout);
  if (status == SHOAL_INTERNAL_ERROR) give_up(status, error.message);
  if (status && rank == 0)
    fprintf(stderr, "shoal: %s%s\n", error.message,
            is_inherited ? " (It comes from PETSC_OPTIONS, an options file or a .petscrc.)" : "");
  if (PetscFinalize()) give_up(status ? status : SHOAL_IO_FAILED, error.message);
  return status;
}
