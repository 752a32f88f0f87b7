#include "grid/cell_values.h"

#include <math.h>

void cell_values_start(CellValues *values, const Bed *bed, Forcing forcing, double least,
                       Period period) {
  const Grid *grid = &bed->domain->problem->grid;
  values->bed = bed;
  values->least = least;
  values->is_constant = !forcing.expression && !forcing.hydrograph;
  values->padded = NULL;
  quadrature_start(&values->quadrature, forcing, period,
                   (Point){.x = grid->low[0], .y = grid->low[1]},
                   (Point){.x = grid->high[0], .y = grid->high[1]});
}

shoal_status cell_values_row(CellValues *values, int y, int margin, double *row,
                             shoal_error *error) {
  const Domain *domain = values->bed->domain;
  Point point = {.y = domain_centre(domain, 1, y)};
  for (int x = -margin; x < domain->block.cells[0] + margin; x++) {
    row[x] = isnan(bed_at(values->bed, x, y)) ? 0 : 1;
    if (values->padded && row[x] != 0) row[x] = values->padded[padded_index(domain, x, y)];
    if (values->is_constant || row[x] == 0) continue;
    point.x = domain_centre(domain, 0, x);
    TRY(quadrature_mean(&values->quadrature, point, values->least, &row[x], error));
  }
  return SHOAL_OK;
}
