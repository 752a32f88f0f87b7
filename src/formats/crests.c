#include "formats/crests.h"

double crests_extent(const Grid *raster, const Grid *grid, int axis) {
  return fmin(ceil(2 * grid->spacing[axis] / raster->spacing[axis]) + 4, raster->cells[axis]);
}

bool crests_may_be_lost(const Grid *raster, const Grid *grid) {
  for (int axis = 0; axis < 2; axis++) {
    const double ratio = grid->spacing[axis] / raster->spacing[axis];
    const Tap first = resample_tap(raster, grid, axis, 0);
    const bool is_copied = fabs(ratio - 1) < 1e-6 && first.cells[0] == first.cells[1];
    if (raster->cells[axis] > 1 && ratio > 0.75 && !is_copied) return true;
  }
  return false;
}

/* Less is the roughness of any terrain. */
static bool is_notable(double loss, double height) { return loss >= 0.2 && loss >= height / 10; }

static bool holds(Block block, const int cell[2]) {
  return cell[0] >= block.first[0] && cell[0] < block.first[0] + block.cells[0] &&
         cell[1] >= block.first[1] && cell[1] < block.first[1] + block.cells[1];
}

/* `low` is the grid's `cell`, and `high` its neighbour along `axis`. */
static void judge_face(Crests *crests, const int cell[2], int axis, Block region, Sampled *low,
                       Sampled *high) {
  if (isnan(low->value) || isnan(high->value)) return;
  const double foot = fmax(low->lowest.level, high->lowest.level);
  const double level = fmax(fmax(low->value, high->value), foot);
  const Spot sill = sill_between(&crests->search, region, low->lowest, high->lowest, level);
  if (sill.level == level) return;
  const Grid *grid = crests->grid;
  const double face = grid->low[axis] + (cell[axis] + 1) * grid->spacing[axis];
  Sampled *carrier = grid_centre(crests->raster, axis, sill.at[axis]) < face ? low : high;
  carrier->crest = fmax(carrier->crest, sill.level);
  if (!crests->survey || !holds(crests->own, cell) ||
      !is_notable(sill.level - level, sill.level - foot))
    return;
  const double place = 2 * ((double)cell[1] * grid->cells[0] + cell[0]) + axis;
  extreme_offer(&crests->survey->lost_crest, (Extreme){level - sill.level, place, sill.level});
  crests->survey->lost_faces++;
}

static Block region_of(const Span *west, const Span *east, const Span *south, const Span *north) {
  const int first[] = {west->first < east->first ? west->first : east->first,
                       south->first < north->first ? south->first : north->first};
  const int last[] = {west->last > east->last ? west->last : east->last,
                      south->last > north->last ? south->last : north->last};
  return (Block){{first[0], first[1]}, {last[0] - first[0] + 1, last[1] - first[1] + 1}};
}

void crests_find(Crests *crests, SampledRow *row, SampledRow *north) {
  for (int k = 0; k < crests->wide.cells[0]; k++) {
    const int cell[] = {crests->wide.first[0] + k, row->index};
    const Span *x = &crests->columns[k], *y = &row->span;
    if (k + 1 < crests->wide.cells[0])
      judge_face(crests, cell, 0, region_of(x, x + 1, y, y), &row->cells[k], &row->cells[k + 1]);
    if (north)
      judge_face(crests, cell, 1, region_of(x, x, y, &north->span), &row->cells[k],
                 &north->cells[k]);
  }
}
