#include "case/places.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "case/records.h"
#include "formats/text.h"

/* A point on a border, to within round-off, belongs to the cell above it. */
static shoal_status locate(const Grid *grid, const CaseSource *source, int key, const Value *point,
                           Gauge *site, shoal_error *error) {
  for (int axis = 0; axis < 2; axis++) {
    const double low = grid->low[axis], high = grid->high[axis];
    const double position =
        axis < point->count ? point->items[axis].number : grid_centre(grid, axis, 0);
    const double slack = 4 * DBL_EPSILON * fmax(fabs(low), fabs(high));
    if (position < low - slack || position > high + slack)
      return REJECT_ITEM(source, key, point, error,
                         "\"%s\" has %c = %s, outside the grid's [%s, %s]", site->name, "xy"[axis],
                         number_text(position).text, number_text(low).text, number_text(high).text);
    const double cell = floor((position - low + slack) / grid->spacing[axis]);
    site->position[axis] = position;
    site->cell[axis] = (int)fmax(0, fmin(cell, grid->cells[axis] - 1));
  }
  return SHOAL_OK;
}

static shoal_status check_name(const CaseSource *source, int key, int k, shoal_error *error) {
  const Value *items = source->settings[key].value.items, *item = &items[k];
  if (!is_plain_name(item->name))
    return REJECT_ITEM(source, key, item, error,
                       "\"%s\" is no name; give one line of 1 to %d bytes of UTF-8",
                       text_excerpt(item->name).text, MAX_GAUGE_NAME);
  for (int earlier = 0; earlier < k; earlier++)
    if (!strcmp(items[earlier].name, item->name))
      return REJECT_ITEM(source, key, item, error, "duplicate %s \"%s\"; give each its own name",
                         key == KEY_GAUGES ? "gauge" : "section", item->name);
  return SHOAL_OK;
}

static shoal_status build_gauges(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  const Value *points = &source->settings[KEY_GAUGES].value;
  Gauge *gauges = source_allocate(source, points->count, sizeof *gauges);
  if (!gauges) return FAIL_MEMORY(error);
  for (int k = 0; k < points->count; k++) {
    const Value *point = &points->items[k];
    TRY(check_name(source, KEY_GAUGES, k, error));
    if (point->count == 1 && problem->grid.cells[1] > 1)
      return REJECT_ITEM(source, KEY_GAUGES, point, error,
                         "\"%s\" has no y; give [x, y] on a 2D grid", point->name);
    gauges[k].name = point->name;
    TRY(locate(&problem->grid, source, KEY_GAUGES, point, &gauges[k], error));
  }
  problem->output.gauges = gauges;
  problem->output.gauge_count = points->count;
  return SHOAL_OK;
}

/* Whether the points lie on both sides of a row or a column of centres. */
static bool spans_a_centre(const Grid *grid, const Section *section) {
  for (int n = 2; n < 2 * section->point_count; n++) {
    const double low = grid->low[n % 2], spacing = grid->spacing[n % 2];
    if (round((section->points[n] - low) / spacing) !=
        round((section->points[n % 2] - low) / spacing))
      return true;
  }
  return false;
}

static shoal_status build_sections(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  const Value *lines = &source->settings[KEY_SECTIONS].value;
  Section *sections = source_allocate(source, lines->count, sizeof *sections);
  if (!sections) return FAIL_MEMORY(error);
  for (int k = 0; k < lines->count; k++) {
    const Value *line = &lines->items[k];
    TRY(check_name(source, KEY_SECTIONS, k, error));
    sections[k] = (Section){line->name, source_allocate(source, line->count, sizeof(double)),
                            line->count / 2};
    if (!sections[k].points) return FAIL_MEMORY(error);
    for (int n = 0; n < line->count; n += 2) {
      Gauge corner = {.name = line->name};
      TRY(locate(&problem->grid, source, KEY_SECTIONS,
                 &(Value){.items = line->items + n, .count = 2, .line = line->line}, &corner,
                 error));
      memcpy(sections[k].points + n, corner.position, sizeof corner.position);
    }
    if (!spans_a_centre(&problem->grid, &sections[k]))
      return REJECT_ITEM(source, KEY_SECTIONS, line, error,
                         "\"%s\" is too short to cross a face of the grid; lengthen it",
                         line->name);
  }
  problem->output.sections = sections;
  problem->output.section_count = lines->count;
  return SHOAL_OK;
}

static shoal_status build_sources(Case *problem, shoal_error *error) {
  const Setting *list = &problem->source->settings[KEY_SOURCES];
  Source *sources = source_allocate(problem->source, list->record_count, sizeof *sources);
  if (!sources) return FAIL_MEMORY(error);
  for (int k = 0; k < list->record_count; k++) {
    const CaseSource *record = list->records[k];
    const Setting *settings = record->settings;
    sources[k] =
        (Source){{.name = record->name},
                 {settings[KEY_SOURCE_FLOW].expression, settings[KEY_SOURCE_FLOW_FILE].hydrograph}};
    if (!source_has(record, KEY_SOURCE_AT) ||
        !(sources[k].flow.expression || sources[k].flow.hydrograph))
      return REJECT_ITEM(problem->source, KEY_SOURCES, &(Value){.line = record->line}, error,
                         "\"%s\" needs at: [x, y], and a flow or a flow_file", record->name);
    TRY(locate(&problem->grid, record, KEY_SOURCE_AT, &settings[KEY_SOURCE_AT].value,
               &sources[k].site, error));
  }
  problem->sources = sources;
  problem->source_count = list->record_count;
  return SHOAL_OK;
}

shoal_status build_places(Case *problem, shoal_error *error) {
  TRY(build_sources(problem, error));
  TRY(build_gauges(problem, error));
  return build_sections(problem, error);
}
