#include "output/diagnostics.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/table.h"
#include "output/directory.h"
#include "output/resolution.h"

enum { INFLOW = TOTAL_COUNT, RAIN, SOURCES, INFILTRATION, SUM_COUNT };

typedef struct {
  ExactSum sums[SUM_COUNT];
  Resolution resolution;
} Totals;

typedef struct {
  const RunState *run;
  Totals totals;
  bool has_resolution, is_short;
} Row;

static void print_resolution(FILE *file, const Row *row) {
  const Resolution *found = &row->totals.resolution;
  const double values[] = {resolution_complex_share(found), (double)found->sampled_cells,
                           resolution_tail_share(found)};
  for (int n = 0; n < (row->is_short ? 1 : 3); n++)
    fprintf(file, ",%s", number_text(row->has_resolution ? values[n] : NAN).text);
}

static void print_row(FILE *file, bool is_new, const void *context) {
  const Row *row = context;
  const RunState *run = row->run;
  const bool has_share = is_swme(run->problem->closure);
  const bool has_parts = run->problem->source_count > 0 || run->problem->physics.infiltration;
  if (is_new)
    fprintf(file, "time,step,dt,mass,momentum_x,momentum_y,energy,min_depth,inflow,rain%s%s\n",
            has_parts ? ",sources,infiltration" : "",
            has_share ? ",nonhyperbolic_share,sampled_cells,tail_share" : "");
  fprintf(file, "%s,%lld,%s", number_text(run->clock->time).text, run->clock->steps,
          number_text(run->clock->last_dt).text);
  const double area = run->problem->grid.spacing[0] * run->problem->grid.spacing[1];
  for (int n = 0; n < TOTAL_COUNT; n++)
    fprintf(file, ",%s", number_text(area * exact_sum_value(row->totals.sums[n])).text);
  fprintf(file, ",%s", number_text(run->survey->least_depth).text);
  for (int n = INFLOW; n <= (has_parts ? INFILTRATION : RAIN); n++)
    fprintf(file, ",%s",
            number_text(run->knows_budget ? exact_sum_value(row->totals.sums[n]) : NAN).text);
  if (has_share) print_resolution(file, row);
  fputc('\n', file);
}

/* A run that an earlier release began keeps the columns that it has. */
static bool ends_at_complex_share(const Path *path) {
  FILE *file = fopen(path->text, "re");
  char header[256];
  const bool is_short =
      file && fgets(header, sizeof header, file) && strstr(header, ",nonhyperbolic_share\n");
  if (file) fclose(file);
  return is_short;
}

static void warn_of_tail(const RunState *run, double share, FILE *log) {
  static const double most = 0.1;
  const int order = run->problem->closure->order;
  char *line = run->warnings->lines[WARNING_TAIL];
  if (order < 4 || !(share > most) || *line) return;
  snprintf(line, sizeof *run->warnings->lines,
           "at t = %s the last %d of swme's %d moments hold %s%% of the shear's energy, so they do "
           "not resolve the profile; raise model.order, and compare with shoal-study converge",
           number_rounded(run->clock->time, 6).text, tail_length(order), order,
           number_rounded(100 * share, 2).text);
  if (log) fprintf(log, "warning: %s\n", line);
}

/* Most closures have no energy law, and with too little viscosity their moments can run away. */
static void warn_of_shear(const RunState *run, const Resolution *found, FILE *log) {
  char *line = run->warnings->lines[WARNING_SHEAR];
  if (!resolution_shear_dominates(found) || *line) return;
  snprintf(line, sizeof *run->warnings->lines,
           "at t = %s the shear holds more energy than the depth and half the mean flow, so the "
           "moments may be growing without bound; check the energy in " DIAGNOSTICS_FILE
           ", and raise physics.viscosity or compare with swme",
           number_rounded(run->clock->time, 6).text);
  if (log) fprintf(log, "warning: %s\n", line);
}

shoal_status diagnostics_write(const RunState *run, Ledger *ledger, bool is_frame, FILE *log,
                               shoal_error *error) {
  const Budget *budget = sweep_budget(run->sweep);
  Row row = {run,
             {.sums = {[INFLOW] = budget->inflow,
                       [RAIN] = budget->rain,
                       [SOURCES] = budget->sources,
                       [INFILTRATION] = budget->infiltration}},
             .has_resolution = is_frame && is_swme(run->problem->closure)};
  Totals *totals = &row.totals;
  sweep_add_totals(run->sweep, totals->sums);
  if (row.has_resolution || (is_frame && run->problem->closure->order >= 2))
    totals->resolution = resolution_measure(run, run->clock->steps - ledger->frame_step);
  for (int n = 0; n < SUM_COUNT; n++) exact_sum_carry(&totals->sums[n]);
  const bool leads = run->domain->rank == 0;
  MPI_Reduce(leads ? MPI_IN_PLACE : totals, leads ? totals : NULL, sizeof *totals / sizeof(int64_t),
             MPI_INT64_T, MPI_SUM, 0, run->domain->comm);
  ledger->diagnostics_step = run->clock->steps;
  if (!leads) return SHOAL_OK;

  if (row.has_resolution) warn_of_tail(run, resolution_tail_share(&totals->resolution), log);
  warn_of_shear(run, &totals->resolution, log);
  const Path path = path_in(run->problem->output.directory, DIAGNOSTICS_FILE);
  row.is_short = is_swme(run->problem->closure) && ledger->diagnostics_bytes > 0 &&
                 ends_at_complex_share(&path);
  return table_append(&path, &ledger->diagnostics_bytes, print_row, &row, error);
}
