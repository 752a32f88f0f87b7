#include "formats/cf_axes.h"

#include <stdio.h>
#include <string.h>

#include "base/error.h"

typedef enum { ROLE_X, ROLE_Y, ROLE_OTHER, ROLE_UNKNOWN } Role;

static const struct {
  const char *name;
  Role role;
  bool is_angle;
} known_names[] = {{"x", ROLE_X, false},
                   {"y", ROLE_Y, false},
                   {"xc", ROLE_X, false},
                   {"yc", ROLE_Y, false},
                   {"east", ROLE_X, false},
                   {"north", ROLE_Y, false},
                   {"easting", ROLE_X, false},
                   {"northing", ROLE_Y, false},
                   {"eastings", ROLE_X, false},
                   {"northings", ROLE_Y, false},
                   {"e", ROLE_X, false},
                   {"n", ROLE_Y, false},
                   {"GeoX", ROLE_X, false},
                   {"GeoY", ROLE_Y, false},
                   {"projection_x_coordinate", ROLE_X, false},
                   {"projection_y_coordinate", ROLE_Y, false},
                   {"lon", ROLE_X, true},
                   {"lat", ROLE_Y, true},
                   {"rlon", ROLE_X, true},
                   {"rlat", ROLE_Y, true},
                   {"longitude", ROLE_X, true},
                   {"latitude", ROLE_Y, true},
                   {"grid_longitude", ROLE_X, true},
                   {"grid_latitude", ROLE_Y, true},
                   {"z", ROLE_OTHER, false},
                   {"t", ROLE_OTHER, false},
                   {"time", ROLE_OTHER, false},
                   {"band", ROLE_OTHER, false},
                   {"level", ROLE_OTHER, false},
                   {"depth", ROLE_OTHER, false}};

/* Its row of the table, or -1. A name such as x_utm counts by its first part. */
static int look_up(const char *name) {
  for (int k = 0; k < COUNT_OF(known_names); k++) {
    const size_t length = strlen(known_names[k].name);
    if (text_starts_with(name, known_names[k].name) && (!name[length] || name[length] == '_'))
      return k;
  }
  return -1;
}

/* Attributes count before the name. */
static int identify(const ArrayFile *file, const Array *centres, bool skips_axis) {
  static const char *const attributes[] = {"axis", "standard_name", "_CoordinateAxisType"};
  for (int k = skips_axis; k < COUNT_OF(attributes); k++) {
    const int row = look_up(array_text(file, centres, attributes[k]).text);
    if (row >= 0) return row;
  }
  if (strstr(array_text(file, centres, "units").text, " since ")) return look_up("time");
  return look_up(array_short_name(centres->name.text));
}

bool cf_axis_is_angle(const ArrayFile *file, const Array *centres) {
  const Name units = array_text(file, centres, "units");
  if (text_starts_with(units.text, "deg") || text_starts_with(units.text, "rad")) return true;
  const int row = identify(file, centres, true);
  return row >= 0 && known_names[row].is_angle && length_unit_named(units.text) == 0;
}

static Role role_of(int row) { return row < 0 ? ROLE_UNKNOWN : known_names[row].role; }

typedef struct {
  Role role;
  bool has_centres;
  Array centres;
} Dimension;

static bool runs_along(const Array *list, const Array *array, int d) {
  return list->rank == 1 && list->type.kind != SAMPLE_OTHER && list->shape[0] == array->shape[d] &&
         !strcmp(list->dimensions[0].text, array->dimensions[d].text);
}

/* By its coordinate variable; or else by another list along it that is an x or a y, of which one in
 * lengths counts before one in degrees. */
static Dimension study(const ArrayFile *file, const Array *array, int d) {
  Dimension dimension = {.role = role_of(look_up(array_short_name(array->dimensions[d].text)))};
  Array list;
  if (array_find(file, array->dimensions[d].text, &list) && runs_along(&list, array, d)) {
    dimension = (Dimension){role_of(identify(file, &list, false)), true, list};
    if (dimension.role != ROLE_UNKNOWN) return dimension;
  }
  Name name;
  for (int k = 0; *array->dimensions[d].text && file->format->name_at(file->handle, k, &name);
       k++) {
    if (!array_find(file, name.text, &list) || !runs_along(&list, array, d)) continue;
    const Role role = role_of(identify(file, &list, false));
    if (role > ROLE_Y) continue;
    dimension = (Dimension){role, true, list};
    if (!cf_axis_is_angle(file, &list)) break;
  }
  return dimension;
}

/* Plain HDF5 ties no list to a dimension: the lists are named x and y, and the order is [y][x]. */
static shoal_status find_plain_axes(Raster *raster, const ArrayFile *file, const Array *array,
                                    Array centres[2], shoal_error *error) {
  for (int axis = 0; axis < 2; axis++)
    if (!(array_find_near(file, array, axis ? "y" : "x", &centres[axis]) ||
          array_find_near(file, array, axis ? "Y" : "X", &centres[axis])) ||
        centres[axis].rank != 1)
      return FAIL(error, SHOAL_BAD_INPUT, "%s: no list /%c of the cells' centres; add it",
                  raster->path, "xy"[axis]);
  for (int d = array->rank - 1; d > 0; d--) {
    if (array->shape[d] != centres[0].shape[0] || array->shape[d - 1] != centres[1].shape[0])
      continue;
    raster->header.array.dimensions[0] = d;
    raster->header.array.dimensions[1] = d - 1;
    return SHOAL_OK;
  }
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s: \"%s\" is [%lld][%lld], but /y and /x make it [%lld][%lld]; store it as [y][x]",
              raster->path, array->name.text, array->shape[array->rank - 2],
              array->shape[array->rank - 1], centres[1].shape[0], centres[0].shape[0]);
}

/* Of the dimensions with that role the last, and a long one before one of length 1; or -1. */
static int pick(const Array *array, const Dimension *dimensions, Role role) {
  int found = -1;
  for (int d = 0; d < array->rank; d++)
    if (dimensions[d].role == role &&
        (found < 0 || array->shape[d] > 1 || array->shape[found] == 1))
      found = d;
  return found;
}

static shoal_status find_named_axes(Raster *raster, const ArrayFile *file, const Array *array,
                                    Array centres[2], shoal_error *error) {
  Dimension dimensions[ARRAY_RANK_LIMIT];
  for (int d = 0; d < array->rank; d++) dimensions[d] = study(file, array, d);
  int *chosen = raster->header.array.dimensions, assumed = 0;
  for (int axis = 0; axis < 2; axis++) {
    chosen[axis] = pick(array, dimensions, (Role)axis);
    if (chosen[axis] < 0) {
      chosen[axis] = pick(array, dimensions, ROLE_UNKNOWN);
      assumed++;
    }
    if (chosen[axis] < 0)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: no dimension of \"%s\" is %c; give its coordinate the attribute axis = "
                  "\"%c\"",
                  raster->path, array->name.text, "xy"[axis], "XY"[axis]);
    Dimension *dimension = &dimensions[chosen[axis]];
    dimension->role = (Role)axis;
    centres[axis] = dimension->centres;
    if (!dimension->has_centres)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: \"%s\" has no coordinates along its dimension \"%s\", so its cells have no "
                  "place or size; add a variable of that name with their centres",
                  raster->path, array->name.text, array->dimensions[chosen[axis]].text);
  }
  if (assumed == 2)
    raster_remark(raster, "warning",
                  "nothing tells its axes apart, so \"%s\" is taken as x and \"%s\" as y; give "
                  "them the attribute axis = \"X\" and \"Y\"",
                  centres[0].name.text, centres[1].name.text);
  return SHOAL_OK;
}

shoal_status cf_find_axes(Raster *raster, const ArrayFile *file, const Array *array,
                          Array centres[2], shoal_error *error) {
  int named = 0;
  for (int d = 0; d < array->rank; d++) named += *array->dimensions[d].text != '\0';
  TRY((named >= 2 ? find_named_axes : find_plain_axes)(raster, file, array, centres, error));
  const int *chosen = raster->header.array.dimensions;
  for (int d = 0; d < array->rank; d++) {
    const bool is_axis = d == chosen[0] || d == chosen[1];
    if (array->shape[d] < 1 || array->shape[d] > 1000000000)
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: dimension %d of \"%s\" has a length of %lld; give it from 1 to 1e9 cells",
                  raster->path, d + 1, array->name.text, array->shape[d]);
    if (!is_axis && array->shape[d] > 1)
      return raster_refuse(raster, "--band 1", error, "\"%s\" has %lld layers%s%s; pick one",
                           array->name.text, array->shape[d],
                           *array->dimensions[d].text ? " along " : "", array->dimensions[d].text);
  }
  return SHOAL_OK;
}
