#include "run/progress.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/number.h"
#include "output/files.h"
#include "output/summary.h"
#include "solver/integrator.h"

/* The parent of a process, and whether that process is part of an MPI launcher. */
static bool is_launcher(long process, long *parent) {
  static const char *const names[] = {"(hydra_", "(mpiexec", "(mpirun", "(orte", "(prte"};
  const Path path = path_in("/proc", "%ld/stat", process);
  char *status = file_text(&path); /* pid (name) state parent ... */
  const char *after_name = status ? strrchr(status, ')') : NULL;
  bool found = false;
  for (size_t n = 0; after_name && n < sizeof names / sizeof *names; n++)
    found = found || strstr(status, names[n]);
  if (found) *parent = strtol(after_name + 3, NULL, 10);
  free(status);
  return found;
}

/* MPICH's mpiexec gives its ranks a pipe and Open MPI's a terminal, whatever it writes to itself,
 * so there it is the launcher's own output that counts. */
static bool reaches_terminal(FILE *log) {
  long launcher = 0;
  for (long process = getppid(), parent; is_launcher(process, &parent); process = parent)
    launcher = process;
  if (!launcher || log != stdout) return isatty(fileno(log));
  char target[PATH_MAX] = "";
  return readlink(path_in("/proc", "%ld/fd/1", launcher).text, target, sizeof target - 1) > 0 &&
         (!strncmp(target, "/dev/pts/", 9) || !strncmp(target, "/dev/tty", 8));
}

static double share_done(const Solver *solver) {
  const Case *problem = solver->problem;
  const double by_time = problem->time.end > 0 ? solver->clock.time / problem->time.end : 1;
  const double by_steps = problem->time.max_steps > 0
                              ? (double)solver->clock.steps / (double)problem->time.max_steps
                              : 0;
  return fmin(fmax(by_time, by_steps), 1);
}

void progress_open(Progress *progress, FILE *log, const Solver *solver) {
  const double now = MPI_Wtime(), share = share_done(solver);
  *progress = (Progress){
      log, true, log && reaches_terminal(log), false, now, share, now, (int)(10 * share)};
  if (!log) return;
  const Case *problem = solver->problem;
  const int *ranks = solver->domain.ranks;
  fprintf(log,
          "%s, N = %d, scheme order %d with %s, on %d x %d cells and %d x %d ranks (%s, TS %s), "
          "into %s\n",
          problem->closure->name, problem->closure->order, problem->scheme.order,
          case_flux_name(problem), problem->grid.cells[0], problem->grid.cells[1], ranks[0],
          ranks[1], solver->instructions->name, integrator_type(solver), problem->output.directory);
  fflush(log);
}

void progress_update(Progress *progress, const Solver *solver, double now) {
  if (!progress->log) return;
  const double share = share_done(solver), silence = now - progress->shown_time;
  const bool is_due =
      progress->is_terminal
          ? silence > 0.2
          : silence > 1800 || ((int)(10 * share) > progress->shown_tenths && silence > 1);
  if (!is_due || share <= progress->start_share) return;
  progress->shown_time = now;
  progress->shown_tenths = (int)(10 * share);

  enum { WIDTH = 24 };
  char bar[WIDTH + 1] = "";
  for (int n = 0; n < WIDTH; n++) bar[n] = n < share * WIDTH ? '#' : '.';
  const long left = (long)fmin(
      ceil((now - progress->start_time) * (1 - share) / (share - progress->start_share)), 1e9);
  if (progress->is_terminal) fprintf(progress->log, "[%s] ", bar);
  /* The bar leaves the cursor at its start, so any other message writes over it. */
  fprintf(progress->log, "%3d%%  t = %s  step %lld  %ld:%02ld:%02ld left%s", (int)(100 * share),
          number_rounded(solver->clock.time, 4).text, solver->clock.steps, left / 3600,
          left / 60 % 60, left % 60, progress->is_terminal ? "\033[K\r" : "\n");
  fflush(progress->log);
  progress->is_drawn = progress->is_terminal;
}

void progress_clear(Progress *progress) {
  if (progress->is_drawn) fputs("\033[K", progress->log);
  if (progress->log) fflush(progress->log);
  progress->is_drawn = false;
}

void progress_close(Progress *progress, const Solver *solver, long long launch_steps,
                    double seconds) {
  if (!progress->log) return;
  fprintf(progress->log,
          "finished at t = %s after %lld steps in %s s: %s million cell updates per second\n",
          number_rounded(solver->clock.time, 9).text, solver->clock.steps,
          number_rounded(seconds, seconds < 1000 ? 3 : 7).text,
          number_rounded(summary_update_rate(solver, launch_steps) / 1e6, 4).text);
}
