#include "grid/side_values.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

static bool uses_time(Expression *expression) {
  return forcing_varies((Forcing){expression, NULL});
}

static bool part_varies(const Side *part) {
  return forcing_varies(part->value) || forcing_varies(part->wave) || uses_time(part->depth) ||
         uses_time(part->profile);
}

static shoal_status create_side(SideValues *sides, SideName side, shoal_error *error) {
  const Domain *domain = sides->domain;
  const Side *whole = &domain->problem->sides[side];
  const int order = domain->problem->closure->order, ghosts = domain->ghosts,
            count = side_length(domain->block, side) + 2 * ghosts;
  SideValue *cells = calloc(count, sizeof *cells);
  if (!cells) return FAIL_MEMORY(error);
  sides->of[side].cells = cells + ghosts;
  for (const Side *part = whole->parts; part < whole->parts + whole->part_count; part++) {
    sides->of[side].varies |= part_varies(part);
    if (part->profile && !sides->of[side].shapes) {
      sides->of[side].shapes = calloc((size_t)count * (order + 1), sizeof(double));
      if (!sides->projection) sides->projection = projection_create(order);
      if (!sides->of[side].shapes || !sides->projection) return FAIL_MEMORY(error);
    }
    for (int n = 0; n < count; n++) {
      const int cell = domain_cell(domain, 1 - side_axis(side), n - ghosts);
      if (cell < part->first || cell >= part->end) continue;
      cells[n].given = part;
      if (part->profile) cells[n].shape = sides->of[side].shapes + (size_t)n * (order + 1);
    }
  }
  sides->varies |= sides->of[side].varies;
  return SHOAL_OK;
}

shoal_status side_values_create(SideValues *sides, const Domain *domain, shoal_error *error) {
  *sides = (SideValues){.domain = domain};
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    if (domain->beyond[side] == BEYOND_BOUNDARY && side_is_given(&domain->problem->sides[side]))
      TRY(create_side(sides, side, error));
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

/* The cells from `first` on that belong to one side or segment, ghost cells included. */
typedef struct {
  SideName side;
  const Side *given; /* NULL after the last stretch */
  int first, end;
} Stretch;

static Stretch next_stretch(const SideValues *sides, SideName side, int first) {
  const SideValue *cells = sides->of[side].cells;
  const int last = side_length(sides->domain->block, side) + sides->domain->ghosts;
  while (first < last && !cells[first].given) first++;
  Stretch stretch = {side, first < last ? cells[first].given : NULL, first, first};
  while (stretch.end < last && cells[stretch.end].given == stretch.given) stretch.end++;
  return stretch;
}

/* `member` is an offset in SideValue. */
static double *member_at(const SideValues *sides, SideName side, int along, size_t member) {
  return (double *)((char *)&sides->of[side].cells[along] + member);
}

static shoal_status take_means(SideValues *sides, Stretch stretch, Forcing forcing, Period period,
                               double least, size_t member, shoal_error *error) {
  if (!forcing.expression && !forcing.hydrograph) return SHOAL_OK;
  const Domain *domain = sides->domain;
  const SideName side = stretch.side;
  Quadrature quadrature;
  quadrature_start(&quadrature, forcing, period, side_end(domain, side, true),
                   side_end(domain, side, false));
  for (int along = stretch.first; along < stretch.end; along++)
    TRY(quadrature_mean(&quadrature, side_point(domain, side, along, 0), least,
                        member_at(sides, side, along, member), error));
  return SHOAL_OK;
}

static void take_peaks(SideValues *sides, Stretch stretch, Forcing forcing, Period period,
                       size_t member) {
  if (!forcing_varies(forcing)) return;
  const Domain *domain = sides->domain;
  const SideName side = stretch.side;
  Quadrature quadrature;
  quadrature_start_peak(&quadrature, forcing, period, side_end(domain, side, true),
                        side_end(domain, side, false));
  for (int along = stretch.first; along < stretch.end; along++) {
    double *peak = member_at(sides, side, along, member);
    *peak = fmax(*peak, quadrature_peak(&quadrature, side_point(domain, side, along, 0)));
  }
}

static shoal_status evaluate(SideValues *sides, Stretch stretch, Period period,
                             shoal_error *error) {
  const SideName side = stretch.side;
  const Side *given = stretch.given;
  TRY(take_means(sides, stretch, given->value, period, -INFINITY, offsetof(SideValue, value),
                 error));
  TRY(take_means(sides, stretch, given->wave, period, -INFINITY, offsetof(SideValue, wave), error));
  TRY(take_means(sides, stretch, (Forcing){given->depth, NULL}, period, 0,
                 offsetof(SideValue, depth), error));

  const bool reshapes =
      given->profile && (!sides->of[side].is_evaluated || uses_time(given->profile));
  const double time = isnan(period.instant) ? (period.start + period.end) / 2 : period.instant;
  for (int along = stretch.first; reshapes && along < stretch.end; along++)
    TRY(projection_shape(sides->projection, given->profile,
                         side_point(sides->domain, side, along, time),
                         sides->of[side].cells[along].shape, error));
  return SHOAL_OK;
}

shoal_status side_values_evaluate(SideValues *sides, Period period, shoal_error *error) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (!sides->of[side].cells || (!sides->of[side].varies && sides->of[side].is_evaluated))
      continue;
    for (Stretch stretch = next_stretch(sides, side, -sides->domain->ghosts); stretch.given;
         stretch = next_stretch(sides, side, stretch.end))
      TRY(evaluate(sides, stretch, period, error));
    sides->of[side].is_evaluated = true;
  }
  return SHOAL_OK;
}

void side_values_raise_to_peaks(SideValues *sides, Period period) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (!sides->of[side].varies) continue;
    for (Stretch stretch = next_stretch(sides, side, 0); stretch.given;
         stretch = next_stretch(sides, side, stretch.end)) {
      take_peaks(sides, stretch, stretch.given->value, period, offsetof(SideValue, value));
      take_peaks(sides, stretch, stretch.given->wave, period, offsetof(SideValue, wave));
    }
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
