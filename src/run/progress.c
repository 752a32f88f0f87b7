#include "run/progress.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/launcher.h"
#include "base/number.h"
#include "formats/files.h"

/* MPICH's mpiexec gives its ranks a pipe and Open MPI's a terminal, whatever it writes to itself,
 * so there it is the launcher's own output that counts. */
static bool reaches_terminal(FILE *log) {
  const long launcher = launcher_process();
  if (!launcher || log != stdout) return isatty(fileno(log));
  char target[PATH_MAX] = "";
  return readlink(path_in("/proc", "%ld/fd/1", launcher).text, target, sizeof target - 1) > 0 &&
         (!strncmp(target, "/dev/pts/", 9) || !strncmp(target, "/dev/tty", 8));
}

static double share_done(const RunState *run) {
  const Case *problem = run->problem;
  const double by_time = problem->time.end > 0 ? run->clock->time / problem->time.end : 1;
  const double by_steps =
      problem->time.max_steps > 0 ? (double)run->clock->steps / (double)problem->time.max_steps : 0;
  return fmin(fmax(by_time, by_steps), 1);
}

void progress_open(Progress *progress, FILE *log, const RunState *run, const char *ts_type) {
  const double now = MPI_Wtime(), share = share_done(run);
  *progress = (Progress){
      log, true, log && reaches_terminal(log), false, now, share, now, (int)(10 * share)};
  if (!log) return;
  const Case *problem = run->problem;
  const int *ranks = run->domain->ranks;
  fprintf(log,
          "%s, N = %d, scheme order %d with %s, on %d x %d cells and %d x %d ranks (%s, TS %s), "
          "into %s\n",
          problem->closure->name, problem->closure->order, problem->scheme.order,
          case_flux_name(problem), problem->grid.cells[0], problem->grid.cells[1], ranks[0],
          ranks[1], sweep_instruction_set(run->sweep), ts_type, problem->output.directory);
  sweep_note_build(run->sweep, log);
  fflush(log);
}

void progress_update(Progress *progress, const RunState *run, double now) {
  if (!progress->log) return;
  const double share = share_done(run), silence = now - progress->shown_time;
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
          number_rounded(run->clock->time, 4).text, run->clock->steps, left / 3600, left / 60 % 60,
          left % 60, progress->is_terminal ? "\033[K\r" : "\n");
  fflush(progress->log);
  progress->is_drawn = progress->is_terminal;
}

void progress_clear(Progress *progress) {
  if (progress->is_drawn) fputs("\033[K", progress->log);
  if (progress->log) fflush(progress->log);
  progress->is_drawn = false;
}

void progress_close(Progress *progress, const RunState *run, const Summary *summary) {
  const double seconds = summary->wall_seconds;
  if (!progress->log) return;
  fprintf(progress->log,
          "finished at t = %s after %lld steps in %s s: %s million cell updates per second\n",
          number_rounded(run->clock->time, 9).text, run->clock->steps,
          number_rounded(seconds, seconds < 1000 ? 3 : 7).text,
          number_rounded(summary_update_rate(run->problem, summary) / 1e6, 4).text);
}
