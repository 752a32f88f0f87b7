#include "output/diagnostics.h"

#include <math.h>

#include "base/number.h"
#include "model/spectrum.h"
#include "output/directory.h"
#include "output/table.h"
#include "solver/fields.h"

enum { MASS, MOMENTUM_X, MOMENTUM_Y, ENERGY, INFLOW, RAIN, SUM_COUNT };

typedef struct {
  ExactSum sums[SUM_COUNT];
  int64_t wet_cells, complex_cells;
} Totals;

typedef struct {
  const Solver *solver;
  Totals totals;
  double nonhyperbolic;
} Row;

static bool is_swme(const Closure *closure) {
  return closure->family == FAMILY_FULL && closure->tensor;
}

static void add_row(const Solver *solver, int y, bool counts_complex, Totals *totals) {
  const Sweep *sweep = &solver->sweep;
  const Layout layout = sweep->state.layout;
  const int lanes = layout.lanes, order = sweep->closure->order;
  double weights[MAX_ORDER + 1];
  for (int i = 0; i <= order; i++) weights[i] = 0.5 / (2 * i + 1);
  const double *slots = sheet_cell(&sweep->state, 0, y);
  for (int column = 0; column < layout.columns; column++, slots += sweep->state.fields * lanes) {
    const double *cell = slots;
    for (int x = column; x < layout.nx; x += layout.columns, cell++) {
      const double depth = cell[0];
      if (depth == 0) continue;
      double kinetic = 0;
      for (int i = 0; i <= order; i++) {
        const double along_x = cell[(1 + 2 * i) * lanes], along_y = cell[(2 + 2 * i) * lanes];
        kinetic += weights[i] * (along_x * along_x + along_y * along_y);
      }
      for (int f = 0; f < 3; f++) exact_sum_add(&totals->sums[MASS + f], cell[f * lanes]);
      exact_sum_add(
          &totals->sums[ENERGY],
          kinetic / depth + sweep->gravity * depth * (depth / 2 + solver_bed(solver, x, y)));
      if (!counts_complex || depth <= sweep->dry_depth) continue;
      double state[MAX_UNKNOWNS];
      solver_read_cell(solver, x, y, state);
      totals->wet_cells++;
      totals->complex_cells += spectrum_is_complex(sweep->closure, sweep->gravity, state);
    }
  }
}

static void print_row(FILE *file, bool is_new, const void *context) {
  const Row *row = context;
  const Solver *solver = row->solver;
  const bool has_share = is_swme(solver->sweep.closure);
  if (is_new)
    fprintf(file, "time,step,dt,mass,momentum_x,momentum_y,energy,min_depth,inflow,rain%s\n",
            has_share ? ",nonhyperbolic_share" : "");
  fprintf(file, "%s,%lld,%s", number_text(solver->clock.time).text, solver->clock.steps,
          number_text(solver->clock.last_dt).text);
  const double area = solver->problem->grid.spacing[0] * solver->problem->grid.spacing[1];
  for (int n = MASS; n <= ENERGY; n++)
    fprintf(file, ",%s", number_text(area * exact_sum_value(row->totals.sums[n])).text);
  fprintf(file, ",%s", number_text(0 - solver->agreed.negated_least_depth).text);
  for (int n = INFLOW; n <= RAIN; n++)
    fprintf(file, ",%s",
            number_text(solver->steps_in_place ? exact_sum_value(row->totals.sums[n]) : NAN).text);
  if (has_share) fprintf(file, ",%s", number_text(row->nonhyperbolic).text);
  fputc('\n', file);
}

shoal_status diagnostics_write(const Solver *solver, Ledger *ledger, bool is_frame, FILE *log,
                               shoal_error *error) {
  const bool counts_complex = is_frame && is_swme(solver->sweep.closure);
  Row row = {solver, {.sums = {[INFLOW] = solver->inflow, [RAIN] = solver->rain}}, NAN};
  Totals *totals = &row.totals;
  for (int y = 0; y < solver->sweep.state.layout.ny; y++)
    add_row(solver, y, counts_complex, totals);
  for (int n = 0; n < SUM_COUNT; n++) exact_sum_carry(&totals->sums[n]);
  const bool leads = solver->domain.rank == 0;
  MPI_Reduce(leads ? MPI_IN_PLACE : totals, leads ? totals : NULL, sizeof *totals / sizeof(int64_t),
             MPI_INT64_T, MPI_SUM, 0, solver->domain.comm);
  ledger->diagnostics_step = solver->clock.steps;
  if (!leads) return SHOAL_OK;

  if (counts_complex)
    row.nonhyperbolic = (double)totals->complex_cells / fmax((double)totals->wet_cells, 1);
  if (row.nonhyperbolic > 0 && log)
    fprintf(log, "warning: at t = %s swme is not hyperbolic in %s%% of the wet cells\n",
            number_rounded(solver->clock.time, 6).text,
            number_rounded(100 * row.nonhyperbolic, 3).text);
  const Path path = path_in(solver->problem->output.directory, DIAGNOSTICS_FILE);
  return table_append(&path, &ledger->diagnostics_bytes, print_row, &row, error);
}
