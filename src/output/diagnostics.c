#include "output/diagnostics.h"

#include <math.h>

#include "base/number.h"
#include "formats/table.h"
#include "model/complex_speeds.h"
#include "output/directory.h"

enum { INFLOW = TOTAL_COUNT, RAIN, SUM_COUNT };

typedef struct {
  ExactSum sums[SUM_COUNT];
  int64_t wet_cells, complex_cells;
} Totals;

typedef struct {
  const RunState *run;
  Totals totals;
  double nonhyperbolic;
} Row;

static bool is_swme(const Closure *closure) { return closure->tensor != NULL; }

static void count_complex_cells(const RunState *run, Totals *totals) {
  const Case *problem = run->problem;
  for (int y = 0; y < run->domain->block.cells[1]; y++) {
    for (int x = 0; x < run->domain->block.cells[0]; x++) {
      double state[MAX_UNKNOWNS];
      sweep_read_cell(run->sweep, x, y, state);
      if (state[0] <= problem->scheme.dry_depth) continue;
      totals->wet_cells++;
      totals->complex_cells +=
          spectrum_is_complex(problem->closure, problem->physics.normal_gravity, state);
    }
  }
}

static void print_row(FILE *file, bool is_new, const void *context) {
  const Row *row = context;
  const RunState *run = row->run;
  const bool has_share = is_swme(run->problem->closure);
  if (is_new)
    fprintf(file, "time,step,dt,mass,momentum_x,momentum_y,energy,min_depth,inflow,rain%s\n",
            has_share ? ",nonhyperbolic_share" : "");
  fprintf(file, "%s,%lld,%s", number_text(run->clock->time).text, run->clock->steps,
          number_text(run->clock->last_dt).text);
  const double area = run->problem->grid.spacing[0] * run->problem->grid.spacing[1];
  for (int n = 0; n < TOTAL_COUNT; n++)
    fprintf(file, ",%s", number_text(area * exact_sum_value(row->totals.sums[n])).text);
  fprintf(file, ",%s", number_text(run->survey->least_depth).text);
  for (int n = INFLOW; n <= RAIN; n++)
    fprintf(file, ",%s",
            number_text(run->knows_budget ? exact_sum_value(row->totals.sums[n]) : NAN).text);
  if (has_share) fprintf(file, ",%s", number_text(row->nonhyperbolic).text);
  fputc('\n', file);
}

shoal_status diagnostics_write(const RunState *run, Ledger *ledger, bool is_frame, FILE *log,
                               shoal_error *error) {
  const bool counts_complex = is_frame && is_swme(run->problem->closure);
  const Budget *budget = sweep_budget(run->sweep);
  Row row = {run, {.sums = {[INFLOW] = budget->inflow, [RAIN] = budget->rain}}, NAN};
  Totals *totals = &row.totals;
  sweep_add_totals(run->sweep, totals->sums);
  if (counts_complex) count_complex_cells(run, totals);
  for (int n = 0; n < SUM_COUNT; n++) exact_sum_carry(&totals->sums[n]);
  const bool leads = run->domain->rank == 0;
  MPI_Reduce(leads ? MPI_IN_PLACE : totals, leads ? totals : NULL, sizeof *totals / sizeof(int64_t),
             MPI_INT64_T, MPI_SUM, 0, run->domain->comm);
  ledger->diagnostics_step = run->clock->steps;
  if (!leads) return SHOAL_OK;

  if (counts_complex)
    row.nonhyperbolic = (double)totals->complex_cells / fmax((double)totals->wet_cells, 1);
  if (row.nonhyperbolic > 0 && log)
    fprintf(log, "warning: at t = %s swme is not hyperbolic in %s%% of the wet cells\n",
            number_rounded(run->clock->time, 6).text,
            number_rounded(100 * row.nonhyperbolic, 3).text);
  const Path path = path_in(run->problem->output.directory, DIAGNOSTICS_FILE);
  return table_append(&path, &ledger->diagnostics_bytes, print_row, &row, error);
}
