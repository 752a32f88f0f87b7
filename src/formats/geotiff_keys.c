#include "formats/geotiff_keys.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

enum {
  TAG_PIXEL_SCALE = 33550,
  TAG_TIE_POINTS = 33922,
  TAG_TRANSFORMATION = 34264,
  TAG_KEYS = 34735,
  TAG_KEY_NUMBERS = 34736,
  TAG_KEY_TEXTS = 34737
};

enum {
  KEY_MODEL = 1024,
  KEY_RASTER_TYPE = 1025,
  KEY_GEOGRAPHIC_SYSTEM = 2048,
  KEY_PROJECTED_SYSTEM = 3072,
  KEY_PROJECTION = 3074,
  KEY_PROJECTION_METHOD = 3075,
  KEY_LENGTH_UNIT = 3076,
  KEY_LENGTH_UNIT_SIZE = 3077,
  KEY_VERTICAL_SYSTEM = 4096,
  KEY_HEIGHT_UNIT = 4099
};

enum { MODEL_PROJECTED = 1, MODEL_GEOGRAPHIC = 2, PIXEL_IS_POINT = 2, USER_DEFINED = 32767 };

/* After a head of four numbers, each key has four: its name, the tag that holds its value (0 for
 * the last of the four), a count, and the value or its index. 0 if the key is missing. */
static double key_value(TIFF *tiff, int name) {
  size_t count, number_count;
  const uint16_t *keys = tiff_tag(tiff, TAG_KEYS, TIFF_SHORT, &count);
  const double *numbers = tiff_tag(tiff, TAG_KEY_NUMBERS, TIFF_DOUBLE, &number_count);
  for (size_t k = 4; keys && k + 3 < count; k += 4) {
    if (keys[k] != name) continue;
    if (keys[k + 1] == 0) return keys[k + 3];
    if (keys[k + 1] == TAG_KEY_NUMBERS && numbers && keys[k + 3] < number_count)
      return numbers[keys[k + 3]];
  }
  return 0;
}

static int key_code(TIFF *tiff, int name) {
  const double value = key_value(tiff, name);
  return value > 0 && value <= UINT16_MAX ? (int)value : 0;
}

/* By EPSG's code: in metres, 0 for none, and NaN for one that is not known. */
static double unit_of(int code) {
  static const struct {
    int code;
    double metres;
  } units[] = {{0, 0},           {9001, 1},    {9002, FOOT}, {9003, US_SURVEY_FOOT},
               {9014, 6 * FOOT}, {9036, 1000}, {1033, 0.01}, {1025, 0.001}};
  for (int k = 0; k < COUNT_OF(units); k++)
    if (units[k].code == code) return units[k].metres;
  return NAN;
}

/* EPSG ends the name of a system that is not in metres with its unit. */
static double unit_in_name(const char *name) {
  return strstr(name, "(ftUS)") ? US_SURVEY_FOOT : strstr(name, "(ft)") ? FOOT : 0;
}

/* A file that gives a vertical system by its code need not state its unit or its direction. */
static void read_vertical_code(int code, CoordinateSystem *system) {
  static const struct {
    double unit;
    int code;
    bool is_downward;
  } systems[] = {{US_SURVEY_FOOT, 5702, false},
                 {US_SURVEY_FOOT, 6360, false},
                 {US_SURVEY_FOOT, 8052, false},
                 {FOOT, 8228, false},
                 {FOOT, 8050, false},
                 {US_SURVEY_FOOT, 6358, true},
                 {US_SURVEY_FOOT, 6359, true},
                 {US_SURVEY_FOOT, 8053, true},
                 {FOOT, 8051, true},
                 {1, 5703, false},
                 {1, 5715, true},
                 {1, 5831, true},
                 {1, 5861, true},
                 {1, 5866, true},
                 {1, 6357, true}};
  for (int k = 0; k < COUNT_OF(systems); k++) {
    if (systems[k].code != code) continue;
    system->height_unit = systems[k].unit;
    system->is_downward = systems[k].is_downward;
  }
}

/* The citations hold names, as in "NAD83 / Texas Central (ftUS) + NAVD88 height", or ESRI's WKT. */
static void read_citations(char *text, CoordinateSystem *system) {
  static const char esri[] = "ESRI PE String = ";
  char *wkt = strstr(text, esri), *vertical = strstr(text, " + ");
  if (wkt) {
    wkt[strcspn(wkt, "|")] = '\0';
    if (coordinate_system_read(system, wkt + strlen(esri))) return;
  }
  if (vertical) {
    vertical[strcspn(vertical, "|")] = '\0';
    system->height_unit = unit_in_name(vertical) > 0 ? unit_in_name(vertical) : 1;
    system->is_downward = strstr(vertical, " depth") != NULL;
    *vertical = '\0';
  }
  system->length_unit = unit_in_name(text);
}

static shoal_status read_units(Raster *raster, TIFF *tiff, shoal_error *error) {
  CoordinateSystem *system = &raster->header.system;
  const int codes[] = {key_code(tiff, KEY_LENGTH_UNIT), key_code(tiff, KEY_HEIGHT_UNIT)};
  for (int k = 0; k < 2; k++) {
    const double unit = k == 0 && codes[k] == USER_DEFINED ? key_value(tiff, KEY_LENGTH_UNIT_SIZE)
                                                           : unit_of(codes[k]);
    if (!(unit >= 0 && unit < 1e6))
      return raster_refuse(raster, "--crs utm", error,
                           "its %s unit, of EPSG code %d, is not one that shoal knows; convert it",
                           k ? "vertical" : "horizontal", codes[k]);
    if (unit > 0) *(k ? &system->height_unit : &system->length_unit) = unit;
  }
  return SHOAL_OK;
}

static shoal_status read_system(Raster *raster, TIFF *tiff, shoal_error *error) {
  CoordinateSystem *system = &raster->header.system;
  char *citations = tiff_text(tiff, TAG_KEY_TEXTS);
  if (!citations) return FAIL_MEMORY(error);
  read_citations(citations, system);
  free(citations);
  const int model = key_code(tiff, KEY_MODEL), code = key_code(tiff, KEY_PROJECTED_SYSTEM);
  const bool is_projected = model == MODEL_PROJECTED || code || key_code(tiff, KEY_PROJECTION) ||
                            key_code(tiff, KEY_PROJECTION_METHOD);
  if (model == MODEL_GEOGRAPHIC || (!is_projected && key_code(tiff, KEY_GEOGRAPHIC_SYSTEM) &&
                                    !*system->text && !key_code(tiff, KEY_LENGTH_UNIT)))
    system->is_geographic = true;
  if (system->is_geographic) return SHOAL_OK;
  if (code > 0 && code < USER_DEFINED) {
    char name[16];
    snprintf(name, sizeof name, "EPSG:%d", code);
    coordinate_system_read(system, name);
  } else if (is_projected && !*system->text) {
    raster_remark(raster, "note",
                  "its projection has no EPSG code, so the results will name no coordinate system");
  }
  read_vertical_code(key_code(tiff, KEY_VERTICAL_SYSTEM), system);
  return read_units(raster, tiff, error);
}

/* The place of the file's cell (i, j) is origin + step * (i, j). */
typedef struct {
  double origin[2], step[2];
} Placement;

static shoal_status read_matrix(const Raster *raster, const TiffBand *image, const double *matrix,
                                Placement *placement, shoal_error *error) {
  *placement = (Placement){{matrix[3], matrix[7]}, {matrix[0], matrix[5]}};
  /* A turn that moves no cell by a thousandth of its width is round-off. */
  if (fabs(matrix[1]) * image->size[1] <= 1e-3 * fabs(matrix[0]) &&
      fabs(matrix[4]) * image->size[0] <= 1e-3 * fabs(matrix[5]))
    return SHOAL_OK;
  return raster_refuse(raster, "", error,
                       "its rows and columns are rotated or sheared against x and y; resample it");
}

static shoal_status read_placement(Raster *raster, const TiffBand *image, Placement *placement,
                                   shoal_error *error) {
  size_t scales, ties, entries;
  const double *scale = tiff_tag(image->tiff, TAG_PIXEL_SCALE, TIFF_DOUBLE, &scales);
  const double *tie = tiff_tag(image->tiff, TAG_TIE_POINTS, TIFF_DOUBLE, &ties);
  const double *matrix = tiff_tag(image->tiff, TAG_TRANSFORMATION, TIFF_DOUBLE, &entries);
  if (!scale || scales < 2 || !tie || ties < 6) {
    if (matrix && entries == 16) return read_matrix(raster, image, matrix, placement, error);
    return raster_refuse(raster, "", error, "%s",
                         tie ? "it is placed by control points, not by a cell size; resample it"
                             : "this TIFF has no GeoTIFF tags that place its cells; if a world "
                               "file (.tfw) beside it does, convert it");
  }
  if (scale[1] < 0)
    return raster_refuse(raster, "", error,
                         "its cell height is negative, which programs take in opposite ways; to "
                         "take it as GDAL does, convert it");
  *placement =
      (Placement){{tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1]}, {scale[0], -scale[1]}};
  if (scales > 2 && scale[2] != 0 && key_code(image->tiff, KEY_VERTICAL_SYSTEM)) {
    raster->header.scale = scale[2];
    raster->header.offset = tie[5] - tie[2] * scale[2];
  }
  return SHOAL_OK;
}

shoal_status geotiff_read_keys(Raster *raster, const TiffBand *image, shoal_error *error) {
  Placement placement = {{0}, {0}};
  TRY(read_placement(raster, image, &placement, error));
  const bool is_point = key_code(image->tiff, KEY_RASTER_TYPE) == PIXEL_IS_POINT;
  Grid *grid = &raster->header.grid;
  for (int axis = 0; axis < 2; axis++) {
    const double step = placement.step[axis];
    const double edge = placement.origin[axis] - (is_point ? step / 2 : 0);
    const double other = edge + image->size[axis] * step;
    raster->header.descending[axis] = step < 0;
    grid->cells[axis] = (int)image->size[axis];
    grid->spacing[axis] = fabs(step);
    grid->low[axis] = fmin(edge, other);
    grid->high[axis] = fmax(edge, other);
  }
  raster->header.has_widths = true;
  return read_system(raster, image->tiff, error);
}
