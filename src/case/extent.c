#include "case/extent.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"
#include "case/key_help.h"
#include "case/source.h"
#include "expression/projection.h"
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
  if (!raster) return SHOAL_OK;
  if (raster_is_text(raster) && source_has(problem->source, KEY_BED_DATASET))
    source_note(problem->source, KEY_BED_DATASET, "it has no effect on a text raster");
  return case_check_cover(problem, "bed.file", raster, error);
}

/* The key that sets the kind of the side whose keys start at `first`, or KEY_NONE. */
static int kind_key(const CaseSource *source, int first) {
  for (int part = PART_KIND; part <= PART_SEA; part++)
    if (source_has(source, first + part)) return first + part;
  return KEY_NONE;
}

static shoal_status build_side(Case *problem, int name, shoal_error *error) {
  CaseSource *source = problem->source;
  const int own = KEY_SIDES + name * PART_COUNT, axis = side_axis((SideName)name);
  const int named = kind_key(source, own), all = kind_key(source, KEY_ALL_SIDES);
  Side *side = &problem->sides[name];
  source->side_keys[name] = KEY_NONE;
  if (problem->grid.cells[axis] == 1) {
    side->kind = SIDE_PERIODIC;
    if (named == KEY_NONE || named == own) return SHOAL_OK;
    return REJECT(source, named, error, "nothing crosses this side while %s is 1; remove it",
                  case_keys[KEY_NX + axis].name);
  }
  const int key = named != KEY_NONE ? named : all;
  if (key == KEY_NONE)
    return REJECT(
        source, own, error,
        "missing; give it or boundary.all as %s, or as a map with a discharge, a level or a sea",
        key_values(own).text);
  if (all != KEY_NONE && source->settings[all].origin > source->settings[key].origin)
    source_note(source, key, "a named side holds against -boundary_all");
  const int part = key_part(key), first = key - part;
  source->side_keys[name] = first;
  side->kind = part == PART_KIND   ? (SideKind)source_number(source, key, 0)
               : part < PART_LEVEL ? SIDE_DISCHARGE
               : part < PART_SEA   ? SIDE_LEVEL
                                   : SIDE_SEA;
  side->value = (Forcing){source->settings[key].expression, source->settings[key].hydrograph};
  side->wave = (Forcing){source->settings[first + PART_WAVE].expression,
                         source->settings[first + PART_WAVE_FILE].hydrograph};
  side->profile = source->settings[first + PART_PROFILE].expression;
  side->depth = source->settings[first + PART_DEPTH].expression;
  return SHOAL_OK;
}

/* A discharge is divided by the mean of its profile. */
static shoal_status check_profile(Expression *profile, shoal_error *error) {
  if (!profile || expression_uses(profile, VARIABLE_X | VARIABLE_Y | VARIABLE_T)) return SHOAL_OK;
  enum { ORDER = 4 }; /* enough to tell a mean of 0 from round-off, whatever the model's is */
  Projection *projection = projection_create(ORDER);
  if (!projection) return FAIL_MEMORY(error);
  double shape[ORDER + 1];
  const shoal_status status = projection_shape(projection, profile, (Point){0}, shape, error);
  projection_destroy(projection);
  return status;
}

shoal_status build_sides(Case *problem, shoal_error *error) {
  for (int name = 0; name < SIDE_COUNT; name++) {
    TRY(build_side(problem, name, error));
    TRY(check_profile(problem->sides[name].profile, error));
  }
  for (int name = 0; name < SIDE_COUNT; name++) {
    const int opposite = name ^ 1;
    if (problem->sides[name].kind == SIDE_PERIODIC &&
        problem->sides[opposite].kind != SIDE_PERIODIC)
      return case_reject(problem, case_side_name(name), error,
                         "%s is periodic but %s is not; make both periodic or neither",
                         case_side_name(name), case_side_name(opposite));
  }
  return SHOAL_OK;
}
