/* The shoal program: a client of libshoal that solves
 *
 *   U_t + A(U) U_x + B(U) U_y = S(U),   U = (h, hu, hv, h alpha1, h beta1, ...). */
#include <string.h>

#include "base/ranks.h"
#include "base/suggest.h"
#include "cli/analyze.h"
#include "cli/check.h"
#include "cli/guard.h"
#include "cli/launcher.h"
#include "cli/session.h"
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
  const bool runs = has_case && !strcmp(argv[1], "run");
  shoal_error error;
  if (launcher_prepare(&error)) {
    fprintf(stderr, "shoal: %s\n", error.message);
    return error.status;
  }
  /* A login node may not let MPI start, so only a run starts it unasked. */
  if (!runs && !launcher_awaits_mpi())
    return has_case ? check_main(argc, argv) : answer(argc, argv);

  if (runs) signals_hold();
  int status = SHOAL_OK;
  MPI_Init(&argc, &argv);
  if (has_case) {
    const bool is_guarded = runs || ranks_count(MPI_COMM_WORLD) > 1;
    status = is_guarded && guard_refuses(argc, argv) ? SHOAL_BAD_INPUT
                                                     : session_run_or_check(argc, argv);
  } else {
    if (ranks_own(MPI_COMM_WORLD) == 0) status = answer(argc, argv);
    ranks_broadcast(&status, 1, MPI_INT, MPI_COMM_WORLD);
  }
  MPI_Finalize();
  if (status == SHOAL_STOPPED) launcher_keep_status();
  return status;
}
