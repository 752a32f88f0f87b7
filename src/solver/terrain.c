#include "solver/terrain.h"

#include <math.h>
#include <stdlib.h>

#include "base/agree.h"
#include "case/fields.h"

/* The cell whose bed a ghost cell has, where that does not come from a neighbour. */
static int fold(const Solver *solver, int axis, int index) {
  const int cells = solver->domain.block.cells[axis];
  if (solver->problem->grid.cells[axis] == 1) return 0;
  if (index < 0 && solver->domain.beyond[axis ? SOUTH : WEST] == BEYOND_BOUNDARY) return -1 - index;
  if (index >= cells && solver->domain.beyond[axis ? NORTH : EAST] == BEYOND_BOUNDARY)
    return 2 * cells - 1 - index;
  return index;
}

double terrain_tilt_rise(const Solver *solver, int axis) {
  const Case *problem = solver->problem;
  return -problem->physics.tilt[axis] * problem->physics.gravity / solver->sweep.gravity *
         solver->sweep.spacing[axis];
}

/* Differences keep their precision at any elevation. */
double terrain_rise(const Solver *solver, int axis, int x, int y) {
  const double low = solver_bed(solver, x - (axis == 0), y - (axis == 1));
  const double high = solver_bed(solver, x, y);
  if (isnan(low) || isnan(high)) return UNSCALABLE * ((bool)isnan(high) - (bool)isnan(low));
  const Case *problem = solver->problem;
  const int index = axis ? y : x;
  const int direction = problem->grid.cells[axis] == 1
                            ? 1
                            : fold(solver, axis, index) - fold(solver, axis, index - 1);
  return high - low + direction * terrain_tilt_rise(solver, axis);
}

static shoal_status create_rises(Solver *solver, shoal_error *error) {
  Sheet *rise = &solver->sweep.rise;
  const Layout layout = solver->sweep.state.layout;
  if (!sheet_create(rise, layout, 2)) return FAIL_MEMORY(error);
  for (int y = 1 - layout.ghosts; solver->has_slope && y < layout.ny + layout.ghosts; y++) {
    for (int x = 1 - layout.ghosts; x < layout.nx + layout.ghosts; x++) {
      double *cell = sheet_cell(rise, x, y);
      cell[0] = terrain_rise(solver, 0, x, y);
      cell[layout.lanes] = terrain_rise(solver, 1, x, y);
    }
    sheet_stitch(rise, y);
  }
  return SHOAL_OK;
}

static shoal_status create_bed(Solver *solver, shoal_error *error) {
  const Domain *domain = &solver->domain;
  const size_t nx = domain->block.cells[0], ny = domain->block.cells[1],
               ghosts = solver->sweep.order;
  double *own = malloc(nx * ny * sizeof *own);
  solver->bed = calloc((nx + 2 * ghosts) * (ny + 2 * ghosts), sizeof *solver->bed);
  shoal_status status =
      agree(domain->comm, own && solver->bed ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status) status = fields_bed(solver->problem, domain->comm, domain->block, own, error);
  if (!status) status = domain_pad(domain, (int)ghosts, own, solver->bed, error);
  free(own);
  if (status || !solver->bed) return status;
  double *cell = solver->bed;
  for (int y = -solver->sweep.order; y < (int)(ny + ghosts); y++)
    for (int x = -solver->sweep.order; x < (int)(nx + ghosts); x++)
      *cell++ = solver_bed(solver, fold(solver, 0, x), fold(solver, 1, y));
  return SHOAL_OK;
}

static void plan_on_grid(const Solver *solver, Expression *expression, Period period,
                         Quadrature *quadrature) {
  const Grid *grid = &solver->problem->grid;
  quadrature_plan(quadrature, (Forcing){expression, NULL}, period,
                  (Point){.x = grid->low[0], .y = grid->low[1]},
                  (Point){.x = grid->high[0], .y = grid->high[1]});
}

/* Fill a sheet with the mean of an expression that may not be negative, or with 1 for NULL; walls
 * get 0. The values in the block's own cells, times `weight`, go into `sum`. `*where` is a
 * failure's place. */
static shoal_status fill(const Solver *solver, const Sheet *sheet, Expression *expression,
                         Period period, double weight, ExactSum *sum, double *where,
                         shoal_error *error) {
  const Layout layout = sheet->layout;
  const int margin = layout.ghosts - 1; /* second order predicts in one ring of ghost cells */
  Quadrature quadrature;
  plan_on_grid(solver, expression, period, &quadrature);
  for (int y = -margin; y < layout.ny + margin; y++) {
    Point point = {.y = domain_centre(&solver->domain, solver->problem, 1, y)};
    for (int x = -margin; x < layout.nx + margin; x++) {
      double value = isnan(solver_bed(solver, x, y)) ? 0 : 1;
      point.x = domain_centre(&solver->domain, solver->problem, 0, x);
      *where = point.y;
      if (expression && value != 0) TRY(quadrature_mean(&quadrature, point, 0, &value, error));
      *sheet_cell(sheet, x, y) = value;
      if (sum && x >= 0 && x < layout.nx && y >= 0 && y < layout.ny)
        exact_sum_add(sum, weight * value);
    }
    sheet_stitch(sheet, y);
  }
  return SHOAL_OK;
}

static shoal_status create_sheet(Solver *solver, Sheet *sheet, Expression *expression,
                                 ExactSum *sum, shoal_error *error) {
  double where = 0;
  const shoal_status status =
      sheet_create(sheet, solver->sweep.state.layout, 1)
          ? fill(solver, sheet, expression, period_at(0), 1, sum, &where, error)
          : FAIL_MEMORY(error);
  return agree_on_first(solver->domain.comm, status, where, error);
}

static bool varies_in_space(const Expression *expression) {
  return expression_uses(expression, VARIABLE_X | VARIABLE_Y);
}

shoal_status terrain_create(Solver *solver, shoal_error *error) {
  const Case *problem = solver->problem;
  Sweep *sweep = &solver->sweep;
  if (problem->bed.elevation || problem->bed.file) TRY(create_bed(solver, error));
  if (problem->physics.manning) {
    TRY(create_sheet(solver, &sweep->manning, problem->physics.manning, NULL, error));
    double *values = sweep->manning.memory;
    for (size_t n = 0; n < sheet_size(&sweep->manning); n++)
      values[n] *= problem->physics.gravity * values[n];
  }
  Expression *rain = problem->physics.rain;
  if (rain) {
    ExactSum total = {0};
    TRY(create_sheet(solver, &sweep->rain, varies_in_space(rain) ? rain : NULL, &total, error));
    exact_sum_carry(&total);
    MPI_Allreduce(MPI_IN_PLACE, &total, EXACT_SUM_WORDS, MPI_INT64_T, MPI_SUM, solver->domain.comm);
    solver->rain_total = exact_sum_value(total);
    TRY(agree(solver->domain.comm, terrain_rain(solver, period_at(0), 0, error), error));
  }
  return SHOAL_OK;
}

void terrain_destroy(Solver *solver) {
  sheet_destroy(&solver->sweep.rise);
  sheet_destroy(&solver->sweep.manning);
  sheet_destroy(&solver->sweep.rain);
  free(solver->bed);
}

shoal_status terrain_choose_kernel(Solver *solver, shoal_error *error) {
  Sweep *sweep = &solver->sweep;
  sweep->terrain =
      solver->is_forced || sweep->manning.memory ||
      kernel_may_meet_thin_water(sweep, solver->agreed.speed, -solver->agreed.negated_least_depth);
  if (!sweep->terrain || sweep->rise.memory) return SHOAL_OK;
  return agree(solver->domain.comm, create_rises(solver, error), error);
}

shoal_status terrain_rain(Solver *solver, Period period, double duration, shoal_error *error) {
  Expression *rain = solver->problem->physics.rain;
  if (!rain) return SHOAL_OK;
  Sweep *sweep = &solver->sweep;
  const double *spacing = solver->problem->grid.spacing,
               weight = duration * spacing[0] * spacing[1];
  sweep->rain_factor = 1;
  if (!varies_in_space(rain)) {
    Quadrature quadrature;
    plan_on_grid(solver, rain, period, &quadrature);
    TRY(quadrature_mean(&quadrature, (Point){0}, 0, &sweep->rain_factor, error));
  } else if (expression_uses(rain, VARIABLE_T)) {
    double where;
    return fill(solver, &sweep->rain, rain, period, weight, &solver->rain, &where, error);
  }
  if (solver->domain.rank == 0)
    exact_sum_add(&solver->rain, weight * sweep->rain_factor * solver->rain_total);
  return SHOAL_OK;
}
