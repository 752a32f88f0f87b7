/* The shoal program: a client of libshoal that solves
 *
 *   U_t + A(U) U_x + B(U) U_y = S(U),   U = (h, hu, hv, h alpha1, h beta1, ...). */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/suggest.h"
#include "cli/analyze.h"
#include "cli/launcher.h"
#include "cli/options.h"
#include "cli/signals.h"
#include "shoal/shoal.h"

static const char usage[] =
    "Shoal solves the two-dimensional shallow water moment equations.\n"
    "\n"
    "  mpiexec -n P shoal run CASE.yaml [-key value ...]   run a case\n"
    "  shoal check CASE.yaml [-key value ...]              validate it; print it, its memory and "
    "steps\n"
    "  shoal analyze [-key value ...]                      a model's speeds (see analyze --help)\n"
    "  shoal --help | --version\n";

static int print_help(void) {
  printf(
      "%s\n"
      "Exit status: 0 finished, 2 bad input, 3 the solution failed, 4 input/output failed,\n"
      "75 stopped early with a checkpoint.\n\n"
      "Each key of a case file is also an option, joined with _ (-model_order 5), and the\n"
      "command line wins. PETSc's -ts_type, -ts_monitor, -log_view and -da_processors_x work "
      "too.\n\n",
      usage);
  shoal_print_keys(stdout);
  return SHOAL_OK;
}

static int print_version(void) {
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
  MPI_Get_library_version(mpi, &(int){0});
  printf("shoal %s\nPETSc: %d.%d.%d, %d-bit indices\nMPI: %.*s\nlauncher: %s\n", shoal_version(),
         PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR,
         (int)(8 * sizeof(PetscInt)), (int)strcspn(mpi, ",\n"), mpi, SHOAL_MPIEXEC);
  return SHOAL_OK;
}

static shoal_status run(const char *case_file, const char *const *options, shoal_error *error) {
  shoal_simulation *simulation;
  shoal_status status =
      shoal_create(PETSC_COMM_WORLD, case_file, options, stdout, &simulation, error);
  if (status) return status;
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
  int size;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  fprintf(stderr, "shoal: %s\n", message);
  if (size > 1) MPI_Abort(MPI_COMM_WORLD, status);
  exit(status);
}

/* `argv` is the program, the command, the case file and its options. */
static int run_or_check(int argc, char **argv, int rank) {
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

static bool asks_for_help(const char *word) {
  return !strcmp(word, "--help") || !strcmp(word, "-help") || !strcmp(word, "-h") ||
         !strcmp(word, "help");
}

/* Everything that needs neither a case nor more than one rank. */
static int answer(int argc, char **argv) {
  const char *command = argc > 1 ? argv[1] : "";
  if (!strcmp(command, "analyze")) return analyze_main(argc - 2, argv + 2);
  for (int n = 1; n < argc; n++)
    if (asks_for_help(argv[n])) return print_help();
  if (!strcmp(command, "--version") || !strcmp(command, "-version")) return print_version();

  static const char *const commands[] = {"run", "check", "analyze", "--help", "--version"};
  Suggestion suggestion = {.word = command};
  for (size_t n = 0; n < sizeof commands / sizeof *commands; n++)
    suggestion_offer(&suggestion, commands[n]);
  if (argc < 2) {
    fputs(usage, stderr);
  } else if (suggestion.best && !strcmp(command, suggestion.best)) {
    fprintf(stderr, "shoal: the case file comes first: shoal %s CASE.yaml [-key value ...]\n",
            command);
  } else if (suggestion.best) {
    fprintf(stderr, "shoal: unknown command \"%s\"; did you mean \"%s\"?\n", command,
            suggestion.best);
  } else {
    fprintf(stderr, "shoal: unknown command \"%s\"\n\n%s", command, usage);
  }
  return SHOAL_BAD_INPUT;
}

int main(int argc, char **argv) {
  bool has_case =
      argc > 2 && (!strcmp(argv[1], "run") || !strcmp(argv[1], "check")) && argv[2][0] != '-';
  for (int n = 3; n < argc; n++)
    has_case = has_case && !(argv[n][0] == '-' && asks_for_help(argv[n]));
  /* A login node may not let MPI start, so do without it unless a launcher is waiting. */
  if (!has_case && !launcher_is_present()) return answer(argc, argv);

  const bool runs = has_case && !strcmp(argv[1], "run");
  if (runs) signals_hold();
  int rank, size, status = SHOAL_OK;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (has_case) {
    status = runs && launcher_is_wrong(size) ? SHOAL_BAD_INPUT : run_or_check(argc, argv, rank);
  } else {
    if (rank == 0) status = answer(argc, argv);
    MPI_Bcast(&status, 1, MPI_INT, 0, MPI_COMM_WORLD);
  }
  MPI_Finalize();
  if (status == SHOAL_STOPPED) launcher_keep_status();
  return status;
}
