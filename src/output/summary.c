#include "output/summary.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/agree.h"
#include "base/number.h"
#include "case/text.h"
#include "output/directory.h"
#include "solver/integrator.h"

enum { KERNEL, HALO, REDUCTION, PART_COUNT };

typedef struct {
  const Solver *solver;
  Summary summary;
  double parts[PART_COUNT], peak_bytes;
} Report;

/* A message may quote a file name that is not UTF-8. */
static void print_string(FILE *file, const char *text) {
  fputc('"', file);
  while (*text) {
    const char *start = text;
    const unsigned code = text_next(&text);
    if (code < ' ' || code == '"' || code == '\\' || code == REPLACEMENT_CHARACTER) {
      fprintf(file, "\\u%04x", code);
    } else {
      fwrite(start, 1, (size_t)(text - start), file);
    }
  }
  fputc('"', file);
}

static void print_text(FILE *file, const char *name, const char *text) {
  fprintf(file, "  \"%s\": ", name);
  print_string(file, text);
  fputs(",\n", file);
}

static void print_warnings(FILE *file, const Warnings *warnings) {
  fputs("  \"warnings\": [", file);
  for (int kind = 0, count = 0; kind < WARNING_COUNT; kind++) {
    if (!*warnings->lines[kind]) continue;
    if (count++) fputs(", ", file);
    print_string(file, warnings->lines[kind]);
  }
  fputs("],\n", file);
}

static void print_number(FILE *file, const char *name, double value) {
  fprintf(file, "  \"%s\": %s,\n", name, number_text(value).text);
}

double summary_update_rate(const Solver *solver, long long launch_steps) {
  const int *cells = solver->problem->grid.cells;
  const double seconds = solver->step_timer.seconds;
  return seconds > 0 ? (double)cells[0] * cells[1] * (double)launch_steps / seconds : 0;
}

static void print_report(FILE *file, const void *context) {
  const Report *report = context;
  const Solver *solver = report->solver;
  const Case *problem = solver->problem;
  const Summary *summary = &report->summary;
  const int *ranks = solver->domain.ranks, size = ranks[0] * ranks[1];
  fputs("{\n", file);
  print_text(file, "status", summary->status);
  print_text(file, "message", summary->message);
  print_warnings(file, &solver->warnings);
  print_number(file, "steps", (double)solver->clock.steps);
  print_number(file, "time", solver->clock.time);
  print_number(file, "end_time", problem->time.end);
  print_text(file, "model", problem->closure->name);
  print_number(file, "order", problem->closure->order);
  print_number(file, "nx", problem->grid.cells[0]);
  print_number(file, "ny", problem->grid.cells[1]);
  print_number(file, "scheme_order", problem->scheme.order);
  print_text(file, "flux", case_flux_name(problem));
  print_number(file, "ranks", size);
  print_number(file, "ranks_x", ranks[0]);
  print_number(file, "ranks_y", ranks[1]);
  print_text(file, "simd", solver->instructions->name);
  print_text(file, "ts_type", integrator_type(solver));
  print_text(file, "shoal_version", SHOAL_VERSION);
  print_number(file, "launch_steps", (double)summary->launch_steps);
  print_number(file, "wall_seconds", summary->wall_seconds);
  print_number(file, "setup_seconds", summary->setup_seconds);
  print_number(file, "step_seconds", solver->step_timer.seconds);
  print_number(file, "output_seconds", summary->output_seconds);
  print_number(file, "kernel_seconds", report->parts[KERNEL] / size);
  print_number(file, "halo_seconds", report->parts[HALO] / size);
  print_number(file, "reduction_seconds", report->parts[REDUCTION] / size);
  print_number(file, "cell_updates_per_second", summary_update_rate(solver, summary->launch_steps));
  fprintf(file, "  \"peak_memory_bytes\": %s\n}\n", number_text(report->peak_bytes).text);
}

shoal_status summary_write(const Solver *solver, Summary summary, shoal_error *error) {
  const Domain *domain = &solver->domain;
  const double halo = solver->halo.timer.seconds, reduction = solver->reduction_timer.seconds;
  const double parts[PART_COUNT] = {solver->step_timer.seconds - halo - reduction, halo, reduction};
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  const double peak_bytes = 1024.0 * (double)usage.ru_maxrss;
  Report report = {.solver = solver, .summary = summary};
  MPI_Reduce(parts, report.parts, PART_COUNT, MPI_DOUBLE, MPI_SUM, 0, domain->comm);
  MPI_Reduce(&peak_bytes, &report.peak_bytes, 1, MPI_DOUBLE, MPI_MAX, 0, domain->comm);
  const Path path = path_in(solver->problem->output.directory, SUMMARY_FILE);
  return agree(domain->comm,
               domain->rank == 0 ? file_replace(&path, print_report, &report, error) : SHOAL_OK,
               error);
}

static bool read_number(const char *text, const char *label, double *value) {
  const char *start = strstr(text, label);
  char digits[40];
  return start && sscanf(start + strlen(label), "%39[^,]", digits) == 1 &&
         number_parse(digits, value);
}

bool summary_says_finished(const char *directory, Clock *end) {
  const Path path = path_in(directory, SUMMARY_FILE);
  char *text = file_text(&path);
  double steps = 0;
  const bool is_finished = text && strstr(text, "\"status\": \"finished\"") &&
                           read_number(text, "\"time\": ", &end->time) &&
                           read_number(text, "\"steps\": ", &steps);
  end->steps = (long long)steps;
  free(text);
  return is_finished;
}
