#include "sweep/supply.h"

#include <math.h>

/* A point source in this rank's block. */
typedef struct {
  const Source *source; /* NULL after the last */
  int x, y;
} Site;

static Site next_site(const Bed *bed, const Source *from) {
  const Case *problem = bed->domain->problem;
  const Block block = bed->domain->block;
  for (const Source *source = from; source && source < problem->sources + problem->source_count;
       source++)
    if (block_holds(block, source->site.cell))
      return (Site){source, source->site.cell[0] - block.first[0],
                    source->site.cell[1] - block.first[1]};
  return (Site){0};
}

#define FOR_SITES(site, bed)                                                       \
  for (Site site = next_site(bed, (bed)->domain->problem->sources); (site).source; \
       (site) = next_site(bed, (site).source + 1))

static double water_area(const Bed *bed, int x, int y) {
  const double *spacing = bed->domain->problem->grid.spacing;
  return spacing[0] * spacing[1] * bed_area(bed, x, y);
}

shoal_status supply_start(const Storage *storage, const Bed *bed, shoal_error *error) {
  const Sheet *supply = &storage->coefficients[COEFFICIENT_SUPPLY];
  for (int y = 0; bed->outlets && y < supply->layout.ny; y++)
    for (int x = 0; x < supply->layout.nx; x++)
      if (bed_is_outlet(bed, x, y)) *sheet_cell(supply, x, y) = OUTLET_SUPPLY;
  FOR_SITES(site, bed) {
    if (isnan(bed_at(bed, site.x, site.y)))
      return case_reject_source(bed->domain->problem, site.source, error);
  }
  return supply_update(storage, bed, period_at(0), error);
}

shoal_status supply_update(const Storage *storage, const Bed *bed, Period period,
                           shoal_error *error) {
  const Sheet *supply = &storage->coefficients[COEFFICIENT_SUPPLY];
  FOR_SITES(site, bed) * sheet_cell(supply, site.x, site.y) = 0;
  FOR_SITES(site, bed) {
    Quadrature quadrature;
    double flow;
    quadrature_start(&quadrature, site.source->flow, period, (Point){0}, (Point){0});
    TRY(quadrature_mean(&quadrature, (Point){0}, -INFINITY, &flow, error));
    *sheet_cell(supply, site.x, site.y) += flow / water_area(bed, site.x, site.y);
  }
  return SHOAL_OK;
}

/* A step of dx / c adds the depth c^2 / g where c^3 = g Q dx / A. */
void supply_survey(const Bed *bed, Period period, double *speed) {
  const Case *problem = bed->domain->problem;
  FOR_SITES(site, bed) {
    Quadrature quadrature;
    quadrature_start_peak(&quadrature, site.source->flow, period, (Point){0}, (Point){0});
    const double rate = quadrature_peak(&quadrature, (Point){0}) / water_area(bed, site.x, site.y);
    for (int axis = 0; axis < 2; axis++)
      speed[axis] = fmax(speed[axis],
                         cbrt(problem->physics.normal_gravity * rate * bed->domain->spacing[axis]));
  }
}

void supply_book(const Sheet *gains, const int *origin, const Bed *bed, Budget *budget) {
  const Layout layout = gains->layout;
  for (int y = 0; gains->memory && y < layout.ny; y++) {
    const double *slots = sheet_cell(gains, 0, y);
    for (int column = 0; column < layout.columns; column++, slots += GAIN_COUNT * layout.lanes) {
      for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns) {
        for (int kind = 0; kind < GAIN_COUNT; kind++) {
          if (slots[kind * layout.lanes + lane] == 0) continue;
          const double volume =
              slots[kind * layout.lanes + lane] * water_area(bed, origin[0] + x, origin[1] + y);
          exact_sum_add(&budget->inflow, volume);
          if (kind == GAIN_INFILTRATION) exact_sum_add(&budget->infiltration, volume);
          if (kind == GAIN_SUPPLY && !bed_is_outlet(bed, origin[0] + x, origin[1] + y))
            exact_sum_add(&budget->sources, volume);
        }
      }
    }
  }
}
