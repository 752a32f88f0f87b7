/* The keys of a case are checked without MPI. Only PETSc can judge its own options, and it needs
 * MPI, so that is tried in a child process, whose failure to start ends nothing. */
#include "cli/check.h"

#include <errno.h>
#include <fcntl.h>
#include <search.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/launcher.h"
#include "cli/options.h"
#include "cli/session.h"
#include "shoal/shoal.h"

enum { FIRST_OPTION = 3, MPI_IS_ABSENT = -1, SECONDS_TO_START = 20 };

/* What the checks of one process have found out. */
typedef struct {
  bool is_mpi_absent;
  void *passed; /* a tree of the texts of options_for_petsc that PETSc has accepted */
} Findings;

static int fail(shoal_status status, const char *what) {
  fprintf(stderr, "shoal: %s: %s\n", what, strerror(errno));
  return status;
}

static int wait_for(pid_t child) {
  int status;
  if (child < 0 || waitpid(child, &status, 0) < 0)
    return fail(SHOAL_INTERNAL_ERROR, "cannot start a process for the check");
  if (WIFEXITED(status)) return WEXITSTATUS(status);
  fprintf(stderr, "shoal: the check was ended by a signal: %s\n", strsignal(WTERMSIG(status)));
  return 128 + WTERMSIG(status);
}

static int check_keys(char **argv) {
  shoal_error error;
  const shoal_status status =
      shoal_check(MPI_COMM_SELF, argv[2], (const char *const *)argv + FIRST_OPTION, stdout, &error);
  const bool is_written = fflush(stdout) == 0 && !ferror(stdout);
  if (status) fprintf(stderr, "shoal: %s\n", error.message);
  return status || is_written ? (int)status : fail(SHOAL_IO_FAILED, "cannot write the report");
}

/* With no launcher and no fabric. A failure ends the process, without a word or a core file. */
static void start_mpi_alone(void) {
  launcher_forget();
  setenv("UCX_TLS", "self", 1);
  unsetenv("UCX_NET_DEVICES");
  unsetenv("FI_PROVIDER");
  setenv("OMPI_MCA_pml", "ob1", 1);
  setenv("OMPI_MCA_btl", "self", 1);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO), none = open("/dev/null", O_WRONLY);
  if (out < 0 || err < 0 || none < 0) _exit(1);
  dup2(none, STDOUT_FILENO);
  dup2(none, STDERR_FILENO);
  alarm(SECONDS_TO_START);
  if (MPI_Init(NULL, NULL) != MPI_SUCCESS) _exit(1);
  alarm(0);
  fflush(NULL);
  dup2(out, STDOUT_FILENO);
  dup2(err, STDERR_FILENO);
}

static int check_in_petsc(int argc, char **argv) {
  int started[2];
  if (pipe2(started, O_CLOEXEC) != 0) return fail(SHOAL_INTERNAL_ERROR, "cannot make a pipe");
  const pid_t child = fork();
  if (child == 0) {
    start_mpi_alone();
    if (write(started[1], "", 1) != 1) _exit(1);
    const int status = session_run_or_check(argc, argv);
    MPI_Finalize();
    exit(status);
  }
  close(started[1]);
  const bool has_started = read(started[0], &(char){0}, 1) == 1;
  close(started[0]);
  if (has_started || child < 0) return wait_for(child);
  waitpid(child, NULL, 0);
  return MPI_IS_ABSENT;
}

static int by_text(const void *one, const void *other) { return strcmp(one, other); }

/* With `is_apart`, a check that crashes or runs out of memory leaves this process alive. */
static int check(int argc, char **argv, bool is_apart, Findings *findings) {
  const int count = argc - FIRST_OPTION;
  char *foreign = options_for_petsc(count, argv + FIRST_OPTION);
  if (!foreign) return fail(SHOAL_INTERNAL_ERROR, "cannot list the options");
  const bool needs_petsc = options_come_from_elsewhere(count, argv + FIRST_OPTION) ||
                           (*foreign && !tfind(foreign, &findings->passed, by_text));
  int status = MPI_IS_ABSENT;
  if (needs_petsc && !findings->is_mpi_absent) {
    status = check_in_petsc(argc, argv);
    findings->is_mpi_absent = status == MPI_IS_ABSENT;
  }
  char *const *kept = status == SHOAL_OK ? tsearch(foreign, &findings->passed, by_text) : NULL;
  if (!kept || *kept != foreign) free(foreign);
  if (status != MPI_IS_ABSENT) return status;

  if (needs_petsc)
    fputs(
        "shoal: warning: MPI does not start here, so PETSc's options are not checked, and "
        "PETSC_OPTIONS and options files are not read\n",
        stderr);
  if (!is_apart) return check_keys(argv);
  const pid_t child = fork();
  if (child == 0) _exit(check_keys(argv));
  return wait_for(child);
}

/* A child that exits would move the position of a stream that it shares, so all is read first. */
static char *read_input(size_t *size) {
  char *text = NULL, block[4096];
  FILE *copy = open_memstream(&text, size);
  if (!copy) return NULL;
  for (size_t n; (n = fread(block, 1, sizeof block, stdin)) > 0;) fwrite(block, 1, n, copy);
  const bool is_whole = !ferror(stdin) && !ferror(copy);
  if (fclose(copy) == 0 && is_whole) return text;
  free(text);
  return NULL;
}

/* The input has words that end in NUL, and an empty one after each set of options. A report is
 * followed by NUL, its status and NUL, and a message by NUL. */
static int check_sets(char *text, size_t size, char **words, Findings *findings) {
  int worst = SHOAL_OK, count = FIRST_OPTION;
  for (char *word = text; word < text + size; word += strlen(word) + 1) {
    words[count++] = *word ? word : NULL;
    if (*word) continue;
    const int status = check(count - 1, words, true, findings);
    if (status > worst) worst = status;
    count = FIRST_OPTION;
    fputc('\0', stderr);
    printf("%c%d%c", '\0', status, '\0');
    if (fflush(stdout) != 0) return fail(SHOAL_IO_FAILED, "cannot write the report");
  }
  if (count == FIRST_OPTION) return worst;
  fputs("shoal: --each: the last set of options is not ended by an empty word\n", stderr);
  return SHOAL_BAD_INPUT;
}

static int check_each(char **argv, Findings *findings) {
  size_t size = 0;
  char *text = read_input(&size);
  char **words = text ? calloc(FIRST_OPTION + size + 1, sizeof *words) : NULL;
  if (words) memcpy(words, argv, FIRST_OPTION * sizeof *words);
  const int status = words ? check_sets(text, size, words, findings)
                           : fail(SHOAL_IO_FAILED, "--each: cannot read the standard input");
  free(words);
  free(text);
  return status;
}

int check_main(int argc, char **argv) {
  Findings findings = {0};
  signal(SIGCHLD, SIG_DFL); /* were it ignored, no child's status could be had */
  const int status = argc == FIRST_OPTION + 1 && !strcmp(argv[FIRST_OPTION], "--each")
                         ? check_each(argv, &findings)
                         : check(argc, argv, false, &findings);
  tdestroy(findings.passed, free);
  return status;
}
