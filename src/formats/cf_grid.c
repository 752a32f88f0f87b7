#include "formats/cf_grid.h"

#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/cf_axes.h"
#include "formats/cf_packing.h"

/* The attribute is a name, or in its long form "name: x y other: lat lon". */
static bool find_mapping(const ArrayFile *file, const Array *array, const Array *x,
                         Array *mapping) {
  Name words = array_text(file, array, "grid_mapping");
  const char *name = "", *latest = "";
  char *rest;
  for (char *word = strtok_r(words.text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    char *colon = strchr(word, ':');
    if (colon) *colon = '\0';
    if (colon || !*name) latest = word;
    if (!*name || !strcmp(word, array_short_name(x->name.text))) name = latest;
  }
  if (*name) return array_find_near(file, array, name, mapping);
  /* xarray's arithmetic drops the attribute, and keeps the variable. */
  return array_find_near(file, array, "spatial_ref", mapping) ||
         array_find_near(file, array, "crs", mapping);
}

static void read_mapping(Raster *raster, const ArrayFile *file, const Array *mapping) {
  static const char *const names[] = {"crs_wkt", "spatial_ref", "esri_pe_string", "epsg_code"};
  CoordinateSystem *system = &raster->header.system;
  for (int k = 0; k < COUNT_OF(names); k++) {
    char text[sizeof system->text] = "";
    file->format->text(file->handle, mapping->name.text, names[k], text, sizeof text);
    if (coordinate_system_read(system, text)) return;
  }
  const Name kind = array_text(file, mapping, "grid_mapping_name");
  if (strstr(kind.text, "latitude_longitude")) {
    system->is_geographic = true;
  } else if (*kind.text) {
    raster_remark(raster, "note",
                  "its grid mapping has no crs_wkt, so the results will name no coordinate system");
  }
}

/* The centres along an axis, as a straight line through the first and the last. */
typedef struct {
  double first, last, step;
  double deviation; /* the greatest from that line; NaN if they cannot be read */
} Centres;

static bool read_list(const ArrayFile *file, void *opened, const Packing *packing, int start,
                      int count, double *values) {
  Slab slab = slab_of_one();
  slab.start[0] = start;
  slab.count[0] = count;
  if (!opened || !file->format->read(opened, &slab, values)) return false;
  cf_unpack(packing, count, values);
  return true;
}

static Centres measure(const ArrayFile *file, const Array *list) {
  enum { PIECE = 1024 };
  const int count = (int)list->shape[0];
  Packing packing = cf_packing(file, list);
  /* Coordinates have no gaps, and a valid range may date from before they were shifted. */
  packing.stored = packing.unpacked = (GapRule){.least = -INFINITY, .most = INFINITY};
  const Slab one = slab_of_one();
  void *opened = file->format->open_array(file->handle, list, &one, &(bool){false});
  Centres centres = {0};
  bool is_read = read_list(file, opened, &packing, 0, 1, &centres.first) &&
                 read_list(file, opened, &packing, count - 1, 1, &centres.last);
  centres.step = count > 1 ? (centres.last - centres.first) / (count - 1) : 1;
  for (int start = 0; is_read && start < count; start += PIECE) {
    double piece[PIECE];
    const int length = count - start < PIECE ? count - start : PIECE;
    is_read = read_list(file, opened, &packing, start, length, piece);
    for (int k = 0; is_read && k < length; k++) {
      const double off = fabs(piece[k] - (centres.first + (start + k) * centres.step));
      centres.deviation = fmax(centres.deviation, off);
      is_read = !isnan(off);
    }
  }
  if (opened) file->format->close_array(opened);
  if (!is_read) centres.deviation = NAN;
  return centres;
}

static shoal_status judge_spacing(Raster *raster, const Array *list, Centres centres,
                                  shoal_error *error) {
  const double step = fabs(centres.step), reach = fmax(fabs(centres.first), fabs(centres.last));
  const bool is_single = list->type.bits < 64;
  const double round_off = (is_single ? FLT_EPSILON : DBL_EPSILON) * reach;
  const bool is_even = centres.deviation <= 1e-3 * step + round_off;
  if (is_even && is_single && centres.deviation >= step / 4 && reach > 0)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: /%s is stored in single precision, which near %s is too coarse to give the "
                "cell size; write the coordinates again in double precision",
                raster->path, list->name.text, number_rounded(reach, 7).text);
  if (!is_even || step == 0)
    return raster_refuse(raster, "", error,
                         "/%s does not hold evenly spaced numbers; resample the raster",
                         list->name.text);
  if (is_single && list->type.kind == SAMPLE_FLOAT && list->shape[0] > 1 &&
      (centres.deviation > step / 100 || round_off > fabs(centres.last - centres.first) / 4))
    raster_remark(raster, "warning",
                  "/%s is stored in single precision, which near %s makes the cell size of %s "
                  "uncertain; write the coordinates again in double precision",
                  list->name.text, number_rounded(reach, 7).text, number_rounded(step, 4).text);
  return SHOAL_OK;
}

/* The outer edges, where the file states them: a snapshot does, free of the centres' round-off, and
 * CF's bounds give the width of a lone cell. */
static bool read_edges(const ArrayFile *file, const Array *list, int axis, double edges[2]) {
  const Attribute range = file->format->numbers(file->handle, "", axis ? "y_range" : "x_range");
  memcpy(edges, range.at, 2 * sizeof *edges);
  Array bounds;
  if (range.count == 2 || list->shape[0] > 1) return range.count == 2;
  if (!array_find_near(file, list, array_text(file, list, "bounds").text, &bounds) ||
      bounds.rank != 2 || bounds.shape[0] != 1 || bounds.shape[1] != 2)
    return false;
  Slab slab = slab_of_one();
  slab.count[1] = 2;
  double ends[2] = {0};
  void *opened = file->format->open_array(file->handle, &bounds, &slab, &(bool){false});
  const bool is_read = opened && file->format->read(opened, &slab, ends);
  if (opened) file->format->close_array(opened);
  edges[0] = fmin(ends[0], ends[1]);
  edges[1] = fmax(ends[0], ends[1]);
  return is_read;
}

/* Coordinates in a multiple of the metre, such as km, are converted. Those in feet are kept. */
static shoal_status read_unit(Raster *raster, const ArrayFile *file, const Array *list,
                              double *factor, shoal_error *error) {
  CoordinateSystem *system = &raster->header.system;
  const Name units = array_text(file, list, "units");
  const double unit = length_unit_named(units.text);
  *factor = 1;
  if (unit == 0) {
    if (*units.text && strcmp(units.text, "1") != 0 && system->length_unit == 0 &&
        !system->is_geographic)
      raster_remark(raster, "warning", "/%s is in \"%s\", which is no known unit of length",
                    list->name.text, units.text);
    return SHOAL_OK;
  }
  if (system->length_unit == 0) system->length_unit = fabs(unit / FOOT - 1) < 1e-5 ? unit : 1;
  if (fabs(unit / system->length_unit - 1) < 1e-5) return SHOAL_OK;
  if (system->length_unit != 1)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: /%s is in \"%s\", but its coordinate system or its other axis is in units of "
                "%s m; mend one of them",
                raster->path, list->name.text, units.text,
                number_rounded(system->length_unit, 7).text);
  *factor = unit;
  raster_remark(raster, "note", "/%s is converted from %s to metres", list->name.text, units.text);
  return SHOAL_OK;
}

static shoal_status read_axis(Raster *raster, const ArrayFile *file, const Array *list,
                              Centres centres, int axis, shoal_error *error) {
  const int count = (int)list->shape[0];
  TRY(judge_spacing(raster, list, centres, error));
  const double first = centres.first, step = centres.step;
  double low = fmin(first, first + (count - 1) * step) - fabs(step) / 2;
  double high = low + count * fabs(step), edges[2], factor;
  /* The edges of a file that was cropped are wrong. */
  if (read_edges(file, list, axis, edges) &&
      (count == 1 ? edges[0] < first && first < edges[1]
                  : fabs(edges[0] - low) + fabs(edges[1] - high) < 1e-6 * fabs(step))) {
    low = edges[0];
    high = edges[1];
  }
  TRY(read_unit(raster, file, list, &factor, error));
  Grid *grid = &raster->header.grid;
  raster->header.descending[axis] = step < 0;
  grid->cells[axis] = count;
  grid->low[axis] = low * factor;
  grid->high[axis] = high * factor;
  grid->spacing[axis] = (grid->high[axis] - grid->low[axis]) / count;
  return SHOAL_OK;
}

shoal_status cf_read_grid(Raster *raster, const ArrayFile *file, const Array *array,
                          shoal_error *error) {
  CoordinateSystem *system = &raster->header.system;
  Array centres[2], mapping;
  TRY(cf_find_axes(raster, file, array, centres, error));
  if (find_mapping(file, array, &centres[0], &mapping)) read_mapping(raster, file, &mapping);
  /* Such a mapping belongs to further coordinates, beside axes that are lengths. */
  if (system->is_geographic && length_unit_named(array_text(file, &centres[0], "units").text) > 0)
    *system = (CoordinateSystem){.is_geographic = false};
  double reach = 0;
  Centres measured[2];
  for (int axis = 0; axis < 2; axis++) {
    if (cf_axis_is_angle(file, &centres[axis])) system->is_geographic = true;
    measured[axis] = measure(file, &centres[axis]);
    reach = fmax(reach, fmax(fabs(measured[axis].first), fabs(measured[axis].last)));
  }
  if (system->is_geographic && reach <= DEGREE_LIMIT) return SHOAL_OK; /* and is refused as that */
  for (int axis = 0; axis < 2; axis++)
    TRY(read_axis(raster, file, &centres[axis], measured[axis], axis, error));
  return SHOAL_OK;
}
