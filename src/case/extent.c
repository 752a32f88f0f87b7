#include "case/extent.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"
#include "case/source.h"
#include "formats/raster.h"

/* Record a value that was worked out, for the resolved case. */
static shoal_status record_axis(Case *problem, int axis, shoal_error *error) {
  CaseSource *source = problem->source;
  Setting *cells = &source->settings[KEY_NX + axis], *range = &source->settings[KEY_X + axis];
  if (cells->origin == ORIGIN_NONE)
    *cells = (Setting){.origin = ORIGIN_DEFAULT, .value.number = problem->grid.cells[axis]};
  if (range->origin != ORIGIN_NONE) return SHOAL_OK;
  Value *edges = source_allocate(source, 2, sizeof *edges);
  if (!edges) return FAIL_MEMORY(error);
  edges[0].number = problem->grid.low[axis];
  edges[1].number = problem->grid.high[axis];
  *range = (Setting){.origin = ORIGIN_DEFAULT, .value = {.items = edges, .count = 2}};
  return SHOAL_OK;
}

static shoal_status build_axis(Case *problem, int axis, shoal_error *error) {
  const CaseSource *source = problem->source;
  const int cells_key = KEY_NX + axis, range_key = KEY_X + axis;
  const Raster *raster = source->settings[KEY_BED_FILE].raster;
  double low = raster ? raster->header.grid.low[axis] : 0,
         high = raster ? raster->header.grid.high[axis] : 1;
  if (source_has(source, range_key)) {
    low = source->settings[range_key].value.items[0].number;
    high = source->settings[range_key].value.items[1].number;
  }
  if (!(low < high) || !isfinite(high - low))
    return REJECT(source, range_key, error, "[%s, %s] is no range; give the lower edge first",
                  number_text(low).text, number_text(high).text);
  double cells = source_number(source, cells_key, 0);
  if (cells == 0 && raster)
    cells = fmax(1, fmin(round((high - low) / raster->header.grid.spacing[axis]),
                         case_keys[cells_key].range->most));
  if (cells == 0)
    return REJECT(source, cells_key, error, "missing; give the number of cells%s",
                  axis ? ", or 1 for a 1D run" : "");
  if (cells > 1 && !raster && !source_has(source, range_key))
    return REJECT(source, range_key, error, "missing; give the edges, as in [0, 1]");
  Grid *grid = &problem->grid;
  grid->cells[axis] = (int)cells;
  grid->low[axis] = low;
  grid->high[axis] = high;
  grid->spacing[axis] = (high - low) / cells;
  if (!axis_is_resolved(grid, axis))
    return REJECT(
        source, range_key, error,
        "cells of width %s cannot be told apart there; move the origin or change the units",
        number_rounded(grid->spacing[axis], 3).text);
  return record_axis(problem, axis, error);
}

shoal_status build_grid(Case *problem, shoal_error *error) {
  for (int axis = 0; axis < 2; axis++) TRY(build_axis(problem, axis, error));
  const Raster *raster = problem->source->settings[KEY_BED_FILE].raster;
  if (raster && raster_is_text(raster) && source_has(problem->source, KEY_BED_DATASET))
    source_note(problem->source, KEY_BED_DATASET, "it has no effect on a text raster");
  for (int key = 0; key < KEY_COUNT; key++) {
    raster = problem->source->settings[key].raster;
    if (raster) TRY(case_check_cover(problem, case_keys[key].name, raster, error));
  }
  return SHOAL_OK;
}
