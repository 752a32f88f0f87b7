#include "case/sides.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/number.h"
#include "case/key_help.h"
#include "case/source.h"
#include "expression/projection.h"

/* The key that sets the kind of the side whose keys start at `first`, or KEY_NONE. */
static int kind_key(const CaseSource *source, int first) {
  for (int part = PART_KIND; part <= PART_SEA; part++)
    if (source_has(source, first + part)) return first + part;
  return KEY_NONE;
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

/* A side or a segment, whose kind `key` sets. */
static shoal_status build_part(const CaseSource *source, int key, Side *side, shoal_error *error) {
  const int part = key_part(key), first = key - part;
  side->kind = part == PART_KIND   ? (SideKind)source_number(source, key, 0)
               : part < PART_LEVEL ? SIDE_DISCHARGE
               : part < PART_SEA   ? SIDE_LEVEL
                                   : SIDE_SEA;
  side->is_whole = part == PART_FLOW || part == PART_FLOW_FILE;
  side->value = (Forcing){source->settings[key].expression, source->settings[key].hydrograph};
  side->wave = (Forcing){source->settings[first + PART_WAVE].expression,
                         source->settings[first + PART_WAVE_FILE].hydrograph};
  side->profile = source->settings[first + PART_PROFILE].expression;
  side->depth = source->settings[first + PART_DEPTH].expression;
  return check_profile(side->profile, error);
}

/* The cells whose centres lie in [from, to), along `axis`. */
static shoal_status place_segment(const Grid *grid, int axis, const CaseSource *record, int first,
                                  Side *segment, shoal_error *error) {
  double ends[2];
  for (int k = 0; k < 2; k++) {
    ends[k] = source_number(record, first + PART_FROM + k, 0);
    const double cell = ceil((ends[k] - grid->low[axis]) / grid->spacing[axis] - 0.5 - 1e-9);
    *(k ? &segment->end : &segment->first) = (int)fmin(fmax(cell, 0), grid->cells[axis]);
  }
  if (!(ends[0] < ends[1]))
    return REJECT(record, first + PART_TO, error,
                  "%s is not above \"from\", %s; give the lower end first",
                  number_text(ends[1]).text, number_text(ends[0]).text);
  if (segment->first < segment->end) return SHOAL_OK;
  return REJECT(record, first + PART_FROM, error,
                "the segment from %s to %s holds the centre of no cell; along this side %c runs "
                "from %s to %s, "
                "in cells of %s",
                number_text(ends[0]).text, number_text(ends[1]).text, "xy"[axis],
                number_text(grid->low[axis]).text, number_text(grid->high[axis]).text,
                number_rounded(grid->spacing[axis], 6).text);
}

static int compare_segments(const void *a, const void *b) {
  return ((const Side *)a)->first - ((const Side *)b)->first;
}

/* From a list, or from the side's own `from` and `to`. */
static shoal_status build_segments(Case *problem, SideName name, int first, shoal_error *error) {
  CaseSource *source = problem->source;
  const Setting *list = &source->settings[first];
  const int count = list->records ? list->record_count : 1, blamed = kind_key(source, first);
  Side *segments = source_allocate(source, count, sizeof *segments);
  if (!segments) return FAIL_MEMORY(error);
  for (int n = 0; n < count; n++) {
    const CaseSource *record = list->records ? list->records[n] : source;
    const Value *place = &(Value){.line = record->line};
    const int key = kind_key(record, first);
    if (key == KEY_NONE)
      return REJECT_ITEM(
          source, blamed, place, error,
          "a segment needs a discharge, a flow, a level, a sea, or a kind such as free");
    if (!source_has(record, first + PART_FROM) || !source_has(record, first + PART_TO))
      return REJECT_ITEM(source, blamed, place, error, "a segment needs both \"from\" and \"to\"");
    TRY(build_part(record, key, &segments[n], error));
    if (segments[n].kind == SIDE_PERIODIC)
      return REJECT(record, key, error, "only a whole side can be periodic");
    TRY(place_segment(&problem->grid, 1 - side_axis(name), record, first, &segments[n], error));
    for (const Side *other = segments; other < segments + n; other++)
      if (other->first < segments[n].end && segments[n].first < other->end)
        return REJECT(record, first + PART_FROM, error,
                      "this segment overlaps number %d of the list; end one where the other starts",
                      (int)(other - segments) + 1);
  }
  qsort(segments, count, sizeof *segments, compare_segments);
  problem->sides[name] = (Side){.kind = SIDE_SEGMENTS, .parts = segments, .part_count = count};
  return SHOAL_OK;
}

static shoal_status build_side(Case *problem, int name, shoal_error *error) {
  CaseSource *source = problem->source;
  const int own = KEY_SIDES + name * PART_COUNT, axis = side_axis((SideName)name);
  const int named = kind_key(source, own), all = kind_key(source, KEY_ALL_SIDES);
  Side *side = &problem->sides[name];
  *side = (Side){.end = problem->grid.cells[1 - axis], .parts = side, .part_count = 1};
  source->side_keys[name] = KEY_NONE;
  if (problem->grid.cells[axis] == 1) {
    side->kind = SIDE_PERIODIC;
    if (named == KEY_NONE || (named == own && !source->settings[own].records)) return SHOAL_OK;
    return REJECT(source, named, error, "nothing crosses this side while %s is 1; remove it",
                  case_keys[KEY_NX + axis].name);
  }
  const int key = named != KEY_NONE ? named : all;
  if (key == KEY_NONE)
    return REJECT(source, own, error,
                  "missing; give it or boundary.all as %s, or as a map with a discharge, a flow, a "
                  "level or a sea",
                  key_values(own).text);
  if (all != KEY_NONE && source->settings[all].origin > source->settings[key].origin)
    source_note(source, key, "a named side holds against -boundary_all");
  const int first = source->side_keys[name] = key - key_part(key);
  if (source->settings[first].records || source_has(source, first + PART_FROM) ||
      source_has(source, first + PART_TO))
    return build_segments(problem, name, first, error);
  return build_part(source, key, side, error);
}

shoal_status build_sides(Case *problem, shoal_error *error) {
  for (int name = 0; name < SIDE_COUNT; name++) {
    TRY(build_side(problem, name, error));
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
