#include "case/case.h"

#include <stdarg.h>

#include "base/error.h"
#include "base/number.h"
#include "case/key_help.h"
#include "case/source.h"

/* The key that gave a side its value: boundary.west may stand for boundary.all.level. */
static int key_in_force(const CaseSource *source, int key) {
  if (!key_is_side(key) || key < KEY_SIDES) return key;
  const int first = source->side_keys[(key - KEY_SIDES) / PART_COUNT];
  if (first == KEY_NONE) return key;
  if (source_given(source, first + key_part(key))) return first + key_part(key);
  for (int part = 0; part < PART_COUNT; part++)
    if (source_given(source, first + part)) return first + part;
  return key;
}

shoal_status case_blame(const Case *problem, const char *key, shoal_status status,
                        shoal_error *error) {
  if (status == SHOAL_OK) return status;
  const CaseSource *source = problem->source;
  const int index = key_named(key);
  if (index != KEY_NONE) return source_blame(source, key_in_force(source, index), status, error);
  return FAIL(error, status, "%.700s: %s: %s", source->path, key, error->message);
}

shoal_status case_reject(const Case *problem, const char *key, shoal_error *error,
                         const char *format, ...) {
  char complaint[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(complaint, sizeof complaint, format, arguments);
  va_end(arguments);
  return case_blame(problem, key, FAIL(error, SHOAL_BAD_INPUT, "%s", complaint), error);
}

shoal_status case_reject_flow(const Case *problem, SideName side, shoal_error *error) {
  return case_reject(problem, case_side_name(side), error,
                     "a flow is given where all the ground is a wall or NODATA; move it, or narrow "
                     "the grid until that side meets the ground");
}

shoal_status case_reject_source(const Case *problem, const Source *source, shoal_error *error) {
  return REJECT(problem->source->settings[KEY_SOURCES].records[source - problem->sources],
                KEY_SOURCE_AT, error, "its cell is a wall or NODATA; move it onto the ground");
}

shoal_status case_check_cover(const Case *problem, const char *key, const Raster *raster,
                              shoal_error *error) {
  const Grid *own = &raster->header.grid, *grid = &problem->grid;
  for (int axis = 0; axis < 2; axis++)
    if (!raster_covers(raster, grid, axis))
      return case_reject(
          problem, key, error,
          "%s does not cover the grid: it spans [%s, %s] in %c, and %s is [%s, %s]; narrow "
          "that range",
          raster->path, number_rounded(own->low[axis], 12).text,
          number_rounded(own->high[axis], 12).text, "xy"[axis], case_keys[KEY_X + axis].name,
          number_text(grid->low[axis]).text, number_text(grid->high[axis]).text);
  return SHOAL_OK;
}

const char *case_flux_name(const Case *problem) {
  return case_keys[KEY_FLUX].choice((int)problem->scheme.flux);
}

const char *case_side_name(SideName side) { return case_keys[KEY_SIDES + side * PART_COUNT].name; }

bool case_has_slope(const Case *problem) {
  return case_has_bed(problem) || problem->physics.tilt[0] != 0 || problem->physics.tilt[1] != 0;
}

bool case_is_forced(const Case *problem) {
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    if (side_is_given(&problem->sides[side])) return true;
  return case_has_slope(problem) || problem->physics.rain || problem->physics.rain_series ||
         problem->physics.wind[0] || problem->source_count > 0 || problem->physics.infiltration;
}
