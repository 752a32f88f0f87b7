#include "output/summary.h"

#include <string.h>
#include <sys/resource.h>

#include "base/agree.h"
#include "formats/json.h"
#include "output/directory.h"

enum { KERNEL, HALO, REDUCTION, SWEPT_CELLS, PART_COUNT };

typedef struct {
  const RunState *run;
  const Summary *summary;
  double parts[PART_COUNT], peak_bytes;
} Report;

double summary_update_rate(const Case *problem, const Summary *summary) {
  const int *cells = problem->grid.cells;
  const double seconds = summary->step_seconds;
  return seconds > 0 ? (double)cells[0] * cells[1] * (double)summary->launch_steps / seconds : 0;
}

static json_object *list_warnings(const Warnings *warnings) {
  json_object *list = json_object_new_array();
  for (int kind = 0; kind < WARNING_COUNT; kind++)
    if (*warnings->lines[kind]) json_object_array_add(list, json_text(warnings->lines[kind]));
  return list;
}

static void print_report(FILE *file, const void *context) {
  const Report *report = context;
  const RunState *run = report->run;
  const Case *problem = run->problem;
  const Summary *summary = report->summary;
  const int *ranks = run->domain->ranks, size = ranks[0] * ranks[1];
  json_object *json = json_object_new_object();
  json_set(json, "status", json_text(summary->status));
  json_set(json, "message", json_text(summary->message));
  json_set(json, "warnings", list_warnings(run->warnings));
  json_set(json, "steps", json_number((double)run->clock->steps));
  json_set(json, "time", json_number(run->clock->time));
  json_set(json, "end_time", json_number(problem->time.end));
  json_set(json, "model", json_text(problem->closure->name));
  json_set(json, "order", json_number(problem->closure->order));
  json_set(json, "nx", json_number(problem->grid.cells[0]));
  json_set(json, "ny", json_number(problem->grid.cells[1]));
  json_set(json, "scheme_order", json_number(problem->scheme.order));
  json_set(json, "flux", json_text(case_flux_name(problem)));
  json_set(json, "ranks", json_number(size));
  json_set(json, "ranks_x", json_number(ranks[0]));
  json_set(json, "ranks_y", json_number(ranks[1]));
  json_set(json, "simd", json_text(sweep_instruction_set(run->sweep)));
  json_set(json, "ts_type", json_text(summary->ts_type));
  json_set(json, "shoal_version", json_text(SHOAL_VERSION));
  json_set(json, "launch_steps", json_number((double)summary->launch_steps));
  json_set(json, "wall_seconds", json_number(summary->wall_seconds));
  json_set(json, "setup_seconds", json_number(summary->setup_seconds));
  json_set(json, "step_seconds", json_number(summary->step_seconds));
  json_set(json, "output_seconds", json_number(summary->output_seconds));
  json_set(json, "kernel_seconds", json_number(report->parts[KERNEL] / size));
  json_set(json, "halo_seconds", json_number(report->parts[HALO] / size));
  json_set(json, "reduction_seconds", json_number(report->parts[REDUCTION] / size));
  json_set(json, "cell_updates_per_second", json_number(summary_update_rate(problem, summary)));
  json_set(json, "swept_cells", json_number(report->parts[SWEPT_CELLS]));
  json_set(json, "peak_memory_bytes", json_number(report->peak_bytes));
  json_print(file, json);
}

shoal_status summary_write(const RunState *run, const Summary *summary, shoal_error *error) {
  const Domain *domain = run->domain;
  const double halo = sweep_halo_timer(run->sweep)->seconds, reduction = summary->reduction_seconds;
  const double parts[PART_COUNT] = {summary->step_seconds - halo - reduction, halo, reduction,
                                    sweep_swept_cells(run->sweep)};
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  const double peak_bytes = 1024.0 * (double)usage.ru_maxrss;
  Report report = {.run = run, .summary = summary};
  MPI_Reduce(parts, report.parts, PART_COUNT, MPI_DOUBLE, MPI_SUM, 0, domain->comm);
  MPI_Reduce(&peak_bytes, &report.peak_bytes, 1, MPI_DOUBLE, MPI_MAX, 0, domain->comm);
  const Path path = path_in(run->problem->output.directory, SUMMARY_FILE);
  return agree(domain->comm,
               domain->rank == 0 ? file_replace(&path, print_report, &report, error) : SHOAL_OK,
               error);
}

bool summary_says_finished(const char *directory, Clock *end) {
  json_object *json = json_object_from_file(path_in(directory, SUMMARY_FILE).text);
  const char *status = json_object_get_string(json_object_object_get(json, "status"));
  json_object *time = json_object_object_get(json, "time"),
              *steps = json_object_object_get(json, "steps");
  const bool is_finished = status && !strcmp(status, "finished") && time && steps;
  end->time = json_object_get_double(time);
  end->steps = json_object_get_int64(steps);
  json_object_put(json);
  return is_finished;
}
