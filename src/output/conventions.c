#include "output/conventions.h"

#include <math.h>
#include <string.h>

#include "model/fields.h"

static const char *coordinate_system(const Case *problem) {
  return problem->bed.raster ? raster_coordinate_system(problem->bed.raster) : NULL;
}

/* A case states no units. A gravity near the Earth's 9.8 shows metres and seconds. */
static const char *if_metric(const Case *problem, const char *units) {
  return fabs(problem->physics.gravity - 9.8) < 0.25 ? units : NULL;
}

/* Nothing is set for a `text` that is NULL. */
static bool label(hid_t file, const char *dataset, const char *name, const char *text) {
  if (!text) return true;
  const hid_t object = H5Dopen2(file, dataset, H5P_DEFAULT);
  const bool is_set = hdf5_set_text(object, name, text);
  return H5Dclose(object) >= 0 && is_set;
}

static bool describe_axis(hid_t file, const Case *problem, int axis) {
  const char *name = axis ? "y" : "x";
  return label(file, name, "axis", axis ? "Y" : "X") &&
         label(file, name, "standard_name",
               axis ? "projection_y_coordinate" : "projection_x_coordinate") &&
         label(file, name, "units", if_metric(problem, "m"));
}

/* CF's crs_wkt takes only WKT. GDAL looks for a code in srid, and other readers in epsg_code. */
static bool add_grid_mapping(hid_t file, const char *system) {
  const bool is_code = strncmp(system, "EPSG:", strlen("EPSG:")) == 0;
  return hdf5_add_dataset(file, "crs", 0, NULL, &(double){0}) &&
         label(file, "crs", is_code ? "srid" : "crs_wkt", system) &&
         label(file, "crs", is_code ? "epsg_code" : "spatial_ref", system);
}

size_t conventions_bytes(const Case *problem) {
  const char *system = coordinate_system(problem);
  return system ? 2 * strlen(system) + 4096 : 0;
}

bool conventions_describe_file(hid_t file, const Case *problem) {
  const char *system = coordinate_system(problem);
  return hdf5_set_text(file, "Conventions", "CF-1.8") && describe_axis(file, problem, 0) &&
         describe_axis(file, problem, 1) && label(file, "time", "long_name", "time") &&
         label(file, "time", "units", if_metric(problem, "s")) &&
         (!system || add_grid_mapping(file, system));
}

static const char *long_name(int field) {
  static const char *const mean_flow[] = {"depth", "mean x velocity", "mean y velocity"};
  if (field == FIELD_BED) return "bed elevation";
  if (field == FIELD_AREA) return "share of the cell that walls leave to the water";
  if (field == FIELD_MAX_DEPTH) return "largest depth";
  if (field == FIELD_MAX_SPEED) return "largest mean speed";
  if (field < FIELD_COUNT(0)) return mean_flow[field];
  return field_is_odd(field, 0) ? "moment of the x velocity" : "moment of the y velocity";
}

static bool declare_gaps(hid_t file, const char *dataset) {
  const hid_t object = H5Dopen2(file, dataset, H5P_DEFAULT);
  const bool is_set = hdf5_set(object, "_FillValue", H5T_NATIVE_DOUBLE, 1, &(double){NAN});
  return H5Dclose(object) >= 0 && is_set;
}

bool conventions_describe_field(hid_t file, const Case *problem, int field) {
  const FieldName name = field_name(field);
  const bool is_length = field == 0 || field == FIELD_BED || field == FIELD_MAX_DEPTH;
  return label(file, name.text, "long_name", long_name(field)) &&
         label(file, name.text, "units",
               field == FIELD_AREA ? "1" : if_metric(problem, is_length ? "m" : "m s-1")) &&
         label(file, name.text, "grid_mapping", coordinate_system(problem) ? "crs" : NULL) &&
         (field != FIELD_BED || declare_gaps(file, name.text));
}
