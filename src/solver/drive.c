#include "solver/drive.h"

#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "case/projection.h"
#include "solver/characteristics.h"
#include "solver/open_bed.h"
#include "solver/side_cells.h"

enum { MARGIN = 2 }; /* ghost cells at the two ends of a side */

static bool uses_time(const Expression *expression) {
  return expression && expression_uses(expression, VARIABLE_T);
}

shoal_status drive_create(Solver *solver, shoal_error *error) {
  const int order = solver->problem->closure->order;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const Side *given = &solver->problem->sides[side];
    if (solver->domain.beyond[side] != BEYOND_BOUNDARY || !side_is_driven(given)) continue;
    Drive *drive = &solver->drives[side];
    const size_t cells = side_length(solver, side) + 2 * MARGIN;
    drive->varies = forcing_varies(given->value) || forcing_varies(given->wave) ||
                    uses_time(given->depth) || uses_time(given->profile);
    drive->value = calloc(cells, sizeof(double));
    drive->depth = calloc(cells, sizeof(double));
    drive->wave = calloc(cells, sizeof(double));
    if (!drive->value || !drive->depth || !drive->wave) return FAIL_MEMORY(error);
    solver->sweep.openings[side].is_outlet = given->kind == SIDE_FREE;
    if (given->kind == SIDE_DISCHARGE) {
      drive->imposed = aligned_doubles(opening_size(&solver->sweep.state.layout, side));
      solver->sweep.openings[side].imposed = drive->imposed;
      if (!drive->imposed) return FAIL_MEMORY(error);
    }
    if (given->profile) {
      drive->shape = calloc(cells * (order + 1), sizeof(double));
      if (!solver->projection) solver->projection = projection_create(order);
      if (!drive->shape || !solver->projection) return FAIL_MEMORY(error);
    }
  }
  return SHOAL_OK;
}

void drive_destroy(Solver *solver) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    free(solver->drives[side].value);
    free(solver->drives[side].wave);
    free(solver->drives[side].depth);
    free(solver->drives[side].shape);
    free(solver->drives[side].imposed);
  }
  if (solver->projection) projection_destroy(solver->projection);
}

/* The middle of a cell's face on the side. */
static Point side_point(const Solver *solver, SideName side, int along, double time) {
  const Grid *grid = &solver->problem->grid;
  const int axis = side_axis(side);
  const double across = side_is_low(side) ? grid->low[axis] : grid->high[axis];
  const double centre = domain_centre(&solver->domain, solver->problem, 1 - axis, along);
  return (Point){.x = axis ? centre : across, .y = axis ? across : centre, .t = time};
}

static double edge_bed(const Solver *solver, SideName side, int along) {
  const int index = side_index(solver, side, 0);
  return side_axis(side) ? solver_bed(solver, along, index) : solver_bed(solver, index, along);
}

/* The low or the high end of the whole side. */
static Point side_end(const Solver *solver, SideName side, bool is_low) {
  const Grid *grid = &solver->problem->grid;
  Point end = side_point(solver, side, 0, 0);
  *(side_axis(side) ? &end.x : &end.y) = (is_low ? grid->low : grid->high)[1 - side_axis(side)];
  return end;
}

static shoal_status take_means(const Solver *solver, SideName side, Forcing forcing, Period period,
                               double least, double *means, shoal_error *error) {
  if (!forcing.expression && !forcing.hydrograph) return SHOAL_OK;
  Quadrature quadrature;
  quadrature_plan(&quadrature, forcing, period, side_end(solver, side, true),
                  side_end(solver, side, false));
  const int ghosts = solver->sweep.order;
  for (int along = -ghosts; along < side_length(solver, side) + ghosts; along++)
    TRY(quadrature_mean(&quadrature, side_point(solver, side, along, 0), least,
                        &means[along + MARGIN], error));
  return SHOAL_OK;
}

static void take_peaks(const Solver *solver, SideName side, Forcing forcing, Period period,
                       double *peaks) {
  if (!forcing_varies(forcing)) return;
  Quadrature quadrature;
  quadrature_plan_peak(&quadrature, forcing, period, side_end(solver, side, true),
                       side_end(solver, side, false));
  for (int along = 0; along < side_length(solver, side); along++)
    peaks[along + MARGIN] = fmax(peaks[along + MARGIN],
                                 quadrature_peak(&quadrature, side_point(solver, side, along, 0)));
}

static shoal_status project_shape(const Solver *solver, Expression *profile, Point point,
                                  double *shape, shoal_error *error) {
  const int order = solver->problem->closure->order;
  TRY(projection_apply(solver->projection, profile, point, shape, error));
  double size = 0;
  for (int i = 0; i <= order; i++) size += fabs(shape[i]);
  if (fabs(shape[0]) <= 1e-9 * size)
    return FAIL(
        error, SHOAL_BAD_INPUT,
        "%s: the profile has a mean of 0 at x = %s, y = %s, t = %s, so it cannot carry a discharge",
        expression_place(profile), number_rounded(point.x, 6).text, number_rounded(point.y, 6).text,
        number_rounded(point.t, 6).text);
  for (int i = order; i >= 0; i--) shape[i] /= shape[0];
  return SHOAL_OK;
}

static shoal_status evaluate_side(Solver *solver, SideName side, Period period,
                                  shoal_error *error) {
  const Side *given = &solver->problem->sides[side];
  Drive *drive = &solver->drives[side];
  TRY(take_means(solver, side, given->value, period, -INFINITY, drive->value, error));
  TRY(take_means(solver, side, given->wave, period, -INFINITY, drive->wave, error));
  TRY(take_means(solver, side, (Forcing){given->depth, NULL}, period, 0, drive->depth, error));
  for (int along = 0; drive->imposed && along < side_length(solver, side); along++)
    drive->imposed[opening_slot(&solver->sweep.state.layout, side, along)] =
        isnan(edge_bed(solver, side, along)) ? 0 : drive->value[along + MARGIN];

  const int moments = solver->problem->closure->order + 1, ghosts = solver->sweep.order;
  const bool reshapes = given->profile && (!drive->is_evaluated || uses_time(given->profile));
  const double time = isnan(period.instant) ? (period.start + period.end) / 2 : period.instant;
  for (int along = -ghosts; reshapes && along < side_length(solver, side) + ghosts; along++)
    TRY(project_shape(solver, given->profile, side_point(solver, side, along, time),
                      drive->shape + (size_t)(along + MARGIN) * moments, error));
  drive->is_evaluated = true;
  return SHOAL_OK;
}

shoal_status drive_evaluate(Solver *solver, Period period, shoal_error *error) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const Drive *drive = &solver->drives[side];
    if (drive->value && (drive->varies || !drive->is_evaluated))
      TRY(evaluate_side(solver, side, period, error));
  }
  return SHOAL_OK;
}

shoal_status drive_check(const Case *problem, shoal_error *error) {
  /* A solver of the whole grid with nothing in it but its sides. */
  const int *cells = problem->grid.cells;
  Solver whole = {.problem = problem,
                  .domain.block.cells = {cells[0], cells[1]},
                  .sweep.state.layout = layout_make(cells[0], cells[1], 1, 1)};
  shoal_status status = drive_create(&whole, error);
  if (!status) status = drive_evaluate(&whole, period_at(0), error);
  drive_destroy(&whole);
  return status;
}

void drive_foresee(Solver *solver, Period period) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const Drive *drive = &solver->drives[side];
    if (!drive->varies) continue;
    take_peaks(solver, side, solver->problem->sides[side].value, period, drive->value);
    take_peaks(solver, side, solver->problem->sides[side].wave, period, drive->wave);
  }
}

static Flow flow_outside(const Solver *solver, SideName side, int along, Flow inside) {
  const Drive *drive = &solver->drives[side];
  const double gravity = solver->sweep.gravity, bed = edge_bed(solver, side, along);
  const double value = drive->value[along + MARGIN];
  if (isnan(bed)) return (Flow){0, 0};
  switch (solver->problem->sides[side].kind) {
    case SIDE_DISCHARGE:
      return flow_at_discharge(gravity, inside, value, drive->depth[along + MARGIN]);
    case SIDE_LEVEL:
      return flow_at_level(gravity, inside, fmax(value - bed, 0));
    case SIDE_SEA:
      return flow_at_sea(gravity, inside, value - bed, drive->wave[along + MARGIN]);
    default:
      return flow_leaving(gravity, inside, fall_toward(solver, side, along) > 0);
  }
}

void drive_ghost(const Solver *solver, SideName side, int along, double *ghost) {
  const Sweep *sweep = &solver->sweep;
  const Drive *drive = &solver->drives[side];
  const int lanes = sweep->state.layout.lanes, order = sweep->closure->order,
            u = 1 + side_axis(side);
  const double *edge = side_cell(&sweep->state, side, along, side_index(solver, side, 0));
  const double inward = side_is_low(side) ? 1 : -1, per_depth = 1 / fmax(edge[0], sweep->dry_depth);
  const Flow inside = {fmax(edge[0], 0), inward * edge[u * lanes] * per_depth};
  const Flow flow = flow_outside(solver, side, along, inside);

  /* Water that leaves keeps its profile. A discharge enters square to the side with the given one,
   * and the sea with none. */
  const bool is_sea = solver->problem->sides[side].kind == SIDE_SEA;
  const bool enters =
      is_sea ? flow.velocity > 0 : drive->imposed && drive->value[along + MARGIN] > 0;
  const bool is_wet = flow.depth > sweep->dry_depth;
  ghost[0] = flow.depth;
  for (int f = 1; f < sweep->state.fields; f++)
    ghost[f] = enters || !is_wet ? 0 : flow.depth * per_depth * edge[f * lanes];
  ghost[u] = is_wet ? inward * flow.depth * flow.velocity : 0;
  for (int i = 1; enters && drive->shape && i <= order; i++)
    ghost[u + 2 * i] = ghost[u] * drive->shape[(size_t)(along + MARGIN) * (order + 1) + i];
}

void drive_survey(const Solver *solver, double *speed) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const int axis = side_axis(side);
    for (int along = 0; solver->drives[side].value && along < side_length(solver, side); along++) {
      double ghost[MAX_UNKNOWNS];
      drive_ghost(solver, side, along, ghost);
      speed[axis] = fmax(speed[axis], solver->kernel->speed(&solver->sweep, ghost, axis));
    }
  }
}
