#include "sweep/coefficients.h"

#include <math.h>
#include <stdlib.h>

#include "base/agree.h"
#include "grid/cell_values.h"
#include "sweep/sweep.h"

static Forcing forcing_of(const Case *problem, Coefficient which) {
  const Forcing forcings[COEFFICIENT_COUNT] = {
      [COEFFICIENT_ROUGHNESS] = {case_roughness(problem).expression, NULL},
      [COEFFICIENT_RAIN] = {problem->physics.rain, problem->physics.rain_series},
      [COEFFICIENT_WIND_X] = {problem->physics.wind[0], NULL},
      [COEFFICIENT_WIND_Y] = {problem->physics.wind[1], NULL},
      [COEFFICIENT_CORIOLIS] = {problem->physics.coriolis, NULL},
      [COEFFICIENT_INFILTRATION] = {problem->physics.infiltration, NULL}};
  return forcings[which];
}

bool coefficient_is_given(const Case *problem, Coefficient which) {
  if (which == COEFFICIENT_ROUGHNESS) return field_is_given(case_roughness(problem));
  if (which == COEFFICIENT_SUPPLY) return problem->source_count > 0 || problem->bed.nodata_is_free;
  return forcing_of(problem, which).expression || forcing_of(problem, which).hydrograph;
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

shoal_status cut_create(Storage *storage, const Bed *bed, shoal_error *error) {
  Sheet *cut = &storage->cut;
  const Layout layout = storage->state.layout;
  if (!sheet_create(cut, layout, CUT_FIELDS)) return FAIL_MEMORY(error);
  for (size_t n = 0; n < sheet_size(cut); n++) cut->memory[n] = 1;
  for (int y = -1; y <= layout.ny + 1; y++) {
    for (int x = -1; x <= layout.nx + 1; x++) {
      double *cell = sheet_cell(cut, x, y);
      for (int axis = 0; axis < 2; axis++)
        cell[axis * layout.lanes] = bed_aperture(bed, axis, x, y);
      if (bed_area(bed, x, y) > 0) cell[CUT_AREA * layout.lanes] = bed_area(bed, x, y);
    }
    sheet_stitch(cut, y);
  }
  return SHOAL_OK;
}

/* Along which axes a mirror changes a coefficient's sign. Others are never negative. */
static const bool is_odd[COEFFICIENT_COUNT][2] = {[COEFFICIENT_WIND_X] = {true, false},
                                                  [COEFFICIENT_WIND_Y] = {false, true},
                                                  [COEFFICIENT_CORIOLIS] = {true, true}};

static double least_value(Coefficient which) {
  return is_odd[which][0] || is_odd[which][1] ? -INFINITY : 0;
}

shoal_status sweep_check_sources(const Case *problem, Point point, shoal_error *error) {
  for (Coefficient which = 0; which < COEFFICIENT_COUNT; which++) {
    Expression *expression = forcing_of(problem, which).expression;
    if (expression)
      TRY(expression_evaluate(expression, point, least_value(which), &(double){0}, error));
  }
  return SHOAL_OK;
}

/* The ghost cell behind a wall must feel the mirror image of each force, or the predictor would
 * drive water through the wall. */
static double mirror_sign(const Domain *domain, Coefficient which, int axis, int index) {
  const int global = domain->block.first[axis] + index;
  if (!is_odd[which][axis] || (global >= 0 && global < domain->problem->grid.cells[axis])) return 1;
  const SideName side = axis == 0 ? (global < 0 ? WEST : EAST) : (global < 0 ? SOUTH : NORTH);
  return domain->problem->sides[side].kind == SIDE_WALL ? -1 : 1;
}

/* The values in the block's own cells, times `weight`, go into any `sum`. `*where` is a failure's
 * place. */
static shoal_status fill(const Storage *storage, Coefficient which, CellValues *values,
                         double weight, ExactSum *sum, double *where, shoal_error *error) {
  const Sheet *sheet = &storage->coefficients[which];
  const Domain *domain = values->bed->domain;
  const Layout layout = sheet->layout;
  const int margin = layout.ghosts - 1; /* second order predicts in one ring of ghost cells */
  double *memory = malloc(sizeof *memory * (layout.nx + 2 * margin));
  if (!memory) return FAIL_MEMORY(error);
  double *row = memory + margin;
  shoal_status status = SHOAL_OK;
  for (int y = -margin; y < layout.ny + margin; y++) {
    *where = domain_centre(domain, 1, y);
    status = cell_values_row(values, y, margin, row, error);
    if (status) break;
    const double sign = mirror_sign(domain, which, 1, y);
    for (int x = -margin; x < layout.nx + margin; x++)
      *sheet_cell(sheet, x, y) = sign * mirror_sign(domain, which, 0, x) * row[x];
    for (int x = 0; sum && y >= 0 && y < layout.ny && x < layout.nx; x++)
      exact_sum_add(sum, weight * bed_area(values->bed, x, y) * row[x]);
    sheet_stitch(sheet, y);
  }
  free(memory);
  return status;
}

static bool varies_in_space(Forcing forcing) {
  return forcing.expression && expression_uses(forcing.expression, VARIABLE_X | VARIABLE_Y);
}

/* The sheet of such a coefficient is 1 wherever the step's factor can stand for it. */
static bool has_factor(Coefficient which) {
  return which != COEFFICIENT_ROUGHNESS && which != COEFFICIENT_CORIOLIS;
}

shoal_status coefficients_create(Storage *storage, const Bed *bed, double *rain_total,
                                 shoal_error *error) {
  const Case *problem = bed->domain->problem;
  ExactSum totals[COEFFICIENT_COUNT] = {0};
  for (Coefficient which = 0; which < COEFFICIENT_COUNT; which++) {
    if (!coefficient_is_given(problem, which)) continue;
    Sheet *sheet = &storage->coefficients[which];
    const bool is_made = sheet_create(sheet, storage->state.layout, 1);
    TRY(agree(bed->domain->comm, is_made ? SHOAL_OK : FAIL_MEMORY(error), error));
    if (which == COEFFICIENT_SUPPLY) continue; /* see supply.c */
    const Forcing forcing = forcing_of(problem, which);
    CellValues values;
    cell_values_start(&values, bed,
                      has_factor(which) && !varies_in_space(forcing) ? (Forcing){0} : forcing,
                      least_value(which), period_at(0));
    if (which == COEFFICIENT_ROUGHNESS) values.padded = bed->roughness;
    double where = 0;
    const shoal_status status = fill(storage, which, &values, 1, &totals[which], &where, error);
    TRY(agree_on_first(bed->domain->comm, status, where, error));
  }

  const Sheet *manning = &storage->coefficients[COEFFICIENT_ROUGHNESS];
  for (size_t n = 0; field_is_given(problem->physics.manning) && n < sheet_size(manning); n++)
    manning->memory[n] *= problem->physics.gravity * manning->memory[n];
  if (!coefficient_is_given(problem, COEFFICIENT_RAIN)) return SHOAL_OK;
  ExactSum *rain = &totals[COEFFICIENT_RAIN];
  exact_sum_carry(rain);
  MPI_Allreduce(MPI_IN_PLACE, rain, EXACT_SUM_WORDS, MPI_INT64_T, MPI_SUM, bed->domain->comm);
  *rain_total = exact_sum_value(*rain);
  return SHOAL_OK;
}

static bool needs_refilling(Forcing forcing) {
  return varies_in_space(forcing) && forcing_varies(forcing);
}

bool coefficients_are_refilled(const Case *problem) {
  for (Coefficient which = 0; which < COEFFICIENT_COUNT; which++)
    if (needs_refilling(forcing_of(problem, which))) return true;
  return false;
}

/* Make the sheet times `*factor` the mean over `period`. `weight` and `sum` are for a refill. */
static shoal_status follow_time(const Storage *storage, const Bed *bed, Coefficient which,
                                Period period, double weight, ExactSum *sum, double *factor,
                                shoal_error *error) {
  if (!storage->coefficients[which].memory) return SHOAL_OK;
  const Forcing forcing = forcing_of(bed->domain->problem, which);
  CellValues values;
  cell_values_start(&values, bed, forcing, least_value(which), period);
  *factor = 1;
  if (needs_refilling(forcing))
    return fill(storage, which, &values, weight, sum, &(double){0}, error);
  if (varies_in_space(forcing)) return SHOAL_OK;
  return quadrature_mean(&values.quadrature, (Point){0}, values.least, factor, error);
}

shoal_status rain_update(const Storage *storage, const Bed *bed, double rain_total, Period period,
                         double duration, double *factor, ExactSum *volume, shoal_error *error) {
  const Case *problem = bed->domain->problem;
  if (!coefficient_is_given(problem, COEFFICIENT_RAIN)) return SHOAL_OK;
  const double weight = duration * problem->grid.spacing[0] * problem->grid.spacing[1];
  TRY(follow_time(storage, bed, COEFFICIENT_RAIN, period, weight, volume, factor, error));
  if (bed->domain->rank == 0 && !needs_refilling(forcing_of(problem, COEFFICIENT_RAIN)))
    exact_sum_add(volume, weight * *factor * rain_total);
  return SHOAL_OK;
}

shoal_status implicit_coefficients_update(const Storage *storage, const Bed *bed, Period period,
                                          Step *step, shoal_error *error) {
  for (int axis = 0; axis < 2; axis++)
    TRY(follow_time(storage, bed, COEFFICIENT_WIND_X + axis, period, 0, NULL,
                    &step->wind_factor[axis], error));
  return follow_time(storage, bed, COEFFICIENT_INFILTRATION, period, 0, NULL,
                     &step->infiltration_factor, error);
}
