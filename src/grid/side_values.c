#include "grid/side_values.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

static bool uses_time(Expression *expression) {
  return forcing_varies((Forcing){expression, NULL});
}

shoal_status side_values_create(SideValues *sides, const Domain *domain, shoal_error *error) {
  *sides = (SideValues){.domain = domain};
  const int order = domain->problem->closure->order;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const Side *given = &domain->problem->sides[side];
    if (domain->beyond[side] != BEYOND_BOUNDARY || !side_is_given(given)) continue;
    sides->of[side].varies = forcing_varies(given->value) || forcing_varies(given->wave) ||
                             uses_time(given->depth) || uses_time(given->profile);
    sides->varies |= sides->of[side].varies;
    const size_t count = side_length(domain->block, side) + 2 * domain->ghosts;
    SideValue *cells = calloc(count, sizeof *cells);
    if (!cells) return FAIL_MEMORY(error);
    sides->of[side].cells = cells + domain->ghosts;
    if (!given->profile) continue;
    double *shapes = sides->of[side].shapes = calloc(count * (order + 1), sizeof *shapes);
    if (!sides->projection) sides->projection = projection_create(order);
    if (!shapes || !sides->projection) return FAIL_MEMORY(error);
    for (size_t n = 0; n < count; n++) cells[n].shape = shapes + n * (order + 1);
  }
  return SHOAL_OK;
}

void side_values_destroy(SideValues *sides) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (sides->of[side].cells) free(sides->of[side].cells - sides->domain->ghosts);
    free(sides->of[side].shapes);
  }
  projection_destroy(sides->projection);
}

/* The middle of a cell's face on the side. */
static Point side_point(const Domain *domain, SideName side, int along, double time) {
  const Grid *grid = &domain->problem->grid;
  const int axis = side_axis(side);
  const double across = side_is_low(side) ? grid->low[axis] : grid->high[axis];
  const double centre = domain_centre(domain, 1 - axis, along);
  return (Point){.x = axis ? centre : across, .y = axis ? across : centre, .t = time};
}

/* The low or the high end of the whole side. */
static Point side_end(const Domain *domain, SideName side, bool is_low) {
  const Grid *grid = &domain->problem->grid;
  Point end = side_point(domain, side, 0, 0);
  *(side_axis(side) ? &end.x : &end.y) = (is_low ? grid->low : grid->high)[1 - side_axis(side)];
  return end;
}

/* `member` is an offset in SideValue. */
static double *member_at(const SideValues *sides, SideName side, int along, size_t member) {
  return (double *)((char *)&sides->of[side].cells[along] + member);
}

static shoal_status take_means(SideValues *sides, SideName side, Forcing forcing, Period period,
                               double least, size_t member, shoal_error *error) {
  if (!forcing.expression && !forcing.hydrograph) return SHOAL_OK;
  const Domain *domain = sides->domain;
  Quadrature quadrature;
  quadrature_start(&quadrature, forcing, period, side_end(domain, side, true),
                   side_end(domain, side, false));
  const int end = side_length(domain->block, side) + domain->ghosts;
  for (int along = -domain->ghosts; along < end; along++)
    TRY(quadrature_mean(&quadrature, side_point(domain, side, along, 0), least,
                        member_at(sides, side, along, member), error));
  return SHOAL_OK;
}

static void take_peaks(SideValues *sides, SideName side, Forcing forcing, Period period,
                       size_t member) {
  if (!forcing_varies(forcing)) return;
  const Domain *domain = sides->domain;
  Quadrature quadrature;
  quadrature_start_peak(&quadrature, forcing, period, side_end(domain, side, true),
                        side_end(domain, side, false));
  for (int along = 0; along < side_length(domain->block, side); along++) {
    double *peak = member_at(sides, side, along, member);
    *peak = fmax(*peak, quadrature_peak(&quadrature, side_point(domain, side, along, 0)));
  }
}

static shoal_status evaluate_side(SideValues *sides, SideName side, Period period,
                                  shoal_error *error) {
  const Domain *domain = sides->domain;
  const Side *given = &domain->problem->sides[side];
  TRY(take_means(sides, side, given->value, period, -INFINITY, offsetof(SideValue, value), error));
  TRY(take_means(sides, side, given->wave, period, -INFINITY, offsetof(SideValue, wave), error));
  TRY(take_means(sides, side, (Forcing){given->depth, NULL}, period, 0, offsetof(SideValue, depth),
                 error));

  const bool reshapes =
      given->profile && (!sides->of[side].is_evaluated || uses_time(given->profile));
  const double time = isnan(period.instant) ? (period.start + period.end) / 2 : period.instant;
  const int end = side_length(domain->block, side) + domain->ghosts;
  for (int along = -domain->ghosts; reshapes && along < end; along++)
    TRY(projection_shape(sides->projection, given->profile, side_point(domain, side, along, time),
                         sides->of[side].cells[along].shape, error));
  sides->of[side].is_evaluated = true;
  return SHOAL_OK;
}

shoal_status side_values_evaluate(SideValues *sides, Period period, shoal_error *error) {
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    if (sides->of[side].cells && (sides->of[side].varies || !sides->of[side].is_evaluated))
      TRY(evaluate_side(sides, side, period, error));
  return SHOAL_OK;
}

void side_values_raise_to_peaks(SideValues *sides, Period period) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (!sides->of[side].varies) continue;
    const Side *given = &sides->domain->problem->sides[side];
    take_peaks(sides, side, given->value, period, offsetof(SideValue, value));
    take_peaks(sides, side, given->wave, period, offsetof(SideValue, wave));
  }
}

shoal_status side_values_check(const Case *problem, shoal_error *error) {
  const Domain whole = {.problem = problem,
                        .block.cells = {problem->grid.cells[0], problem->grid.cells[1]}};
  SideValues sides;
  shoal_status status = side_values_create(&sides, &whole, error);
  if (!status) status = side_values_evaluate(&sides, period_at(0), error);
  side_values_destroy(&sides);
  return status;
}
