#include "sweep/coefficients.h"

#include <stdlib.h>

#include "base/agree.h"
#include "grid/cell_values.h"

static Expression *expression_of(const Case *problem, Coefficient which) {
  Expression *const expressions[COEFFICIENT_COUNT] = {
      [COEFFICIENT_ROUGHNESS] =
          problem->physics.manning ? problem->physics.manning : problem->physics.roughness,
      [COEFFICIENT_RAIN] = problem->physics.rain};
  return expressions[which];
}

bool coefficient_is_given(const Case *problem, Coefficient which) {
  return expression_of(problem, which) != NULL;
}

shoal_status rises_create(Storage *storage, const Bed *bed, shoal_error *error) {
  Sheet *rise = &storage->rise;
  const Layout layout = storage->state.layout;
  if (!sheet_create(rise, layout, 2)) return FAIL_MEMORY(error);
  if (!case_has_slope(bed->domain->problem)) return SHOAL_OK;
  for (int y = 1 - layout.ghosts; y < layout.ny + layout.ghosts; y++) {
    for (int x = 1 - layout.ghosts; x < layout.nx + layout.ghosts; x++) {
      double *cell = sheet_cell(rise, x, y);
      cell[0] = bed_rise(bed, 0, x, y);
      cell[layout.lanes] = bed_rise(bed, 1, x, y);
    }
    sheet_stitch(rise, y);
  }
  return SHOAL_OK;
}

/* The values in the block's own cells, times `weight`, go into `sum`. `*where` is a failure's
 * place. */
static shoal_status fill(const Sheet *sheet, CellValues *values, double weight, ExactSum *sum,
                         double *where, shoal_error *error) {
  const Layout layout = sheet->layout;
  const int margin = layout.ghosts - 1; /* second order predicts in one ring of ghost cells */
  double *memory = malloc(sizeof *memory * (layout.nx + 2 * margin));
  if (!memory) return FAIL_MEMORY(error);
  double *row = memory + margin;
  shoal_status status = SHOAL_OK;
  for (int y = -margin; y < layout.ny + margin; y++) {
    *where = domain_centre(values->bed->domain, 1, y);
    status = cell_values_row(values, y, margin, row, error);
    if (status) break;
    for (int x = -margin; x < layout.nx + margin; x++) *sheet_cell(sheet, x, y) = row[x];
    for (int x = 0; y >= 0 && y < layout.ny && x < layout.nx; x++)
      exact_sum_add(sum, weight * row[x]);
    sheet_stitch(sheet, y);
  }
  free(memory);
  return status;
}

static bool varies_in_space(const Expression *expression) {
  return expression_uses(expression, VARIABLE_X | VARIABLE_Y);
}

shoal_status coefficients_create(Storage *storage, const Bed *bed, double *rain_total,
                                 shoal_error *error) {
  const Case *problem = bed->domain->problem;
  ExactSum totals[COEFFICIENT_COUNT] = {0};
  for (Coefficient which = 0; which < COEFFICIENT_COUNT; which++) {
    Expression *expression = expression_of(problem, which);
    if (!expression) continue;
    if (which == COEFFICIENT_RAIN && !varies_in_space(expression)) expression = NULL;
    Sheet *sheet = &storage->coefficients[which];
    CellValues values;
    cell_values_start(&values, bed, expression, period_at(0));
    double where = 0;
    const shoal_status status = sheet_create(sheet, storage->state.layout, 1)
                                    ? fill(sheet, &values, 1, &totals[which], &where, error)
                                    : FAIL_MEMORY(error);
    TRY(agree_on_first(bed->domain->comm, status, where, error));
  }

  const Sheet *manning = &storage->coefficients[COEFFICIENT_ROUGHNESS];
  for (size_t n = 0; problem->physics.manning && n < sheet_size(manning); n++)
    manning->memory[n] *= problem->physics.gravity * manning->memory[n];
  if (!problem->physics.rain) return SHOAL_OK;
  ExactSum *rain = &totals[COEFFICIENT_RAIN];
  exact_sum_carry(rain);
  MPI_Allreduce(MPI_IN_PLACE, rain, EXACT_SUM_WORDS, MPI_INT64_T, MPI_SUM, bed->domain->comm);
  *rain_total = exact_sum_value(*rain);
  return SHOAL_OK;
}

shoal_status rain_update(const Storage *storage, const Bed *bed, double rain_total, Period period,
                         double duration, double *factor, ExactSum *volume, shoal_error *error) {
  const Case *problem = bed->domain->problem;
  Expression *rain = problem->physics.rain;
  if (!rain) return SHOAL_OK;
  const double weight = duration * problem->grid.spacing[0] * problem->grid.spacing[1];
  CellValues values;
  cell_values_start(&values, bed, rain, period);
  *factor = 1;
  if (!varies_in_space(rain)) {
    TRY(quadrature_mean(&values.quadrature, (Point){0}, 0, factor, error));
  } else if (expression_uses(rain, VARIABLE_T)) {
    return fill(&storage->coefficients[COEFFICIENT_RAIN], &values, weight, volume, &(double){0},
                error);
  }
  if (bed->domain->rank == 0) exact_sum_add(volume, weight * *factor * rain_total);
  return SHOAL_OK;
}
