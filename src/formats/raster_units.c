#include "formats/raster_units.h"

#include "base/error.h"
#include "base/number.h"

/* Small cells, within the range of longitude and latitude but far from the origin. */
static bool looks_like_degrees(const Grid *grid) {
  for (int axis = 0; axis < 2; axis++) {
    const double low = grid->low[axis], high = grid->high[axis];
    if (grid->spacing[axis] >= 0.01 || low < (axis ? -90 : -180) || high > (axis ? 90 : 360))
      return false;
  }
  return grid->low[1] > 1 || grid->high[1] < -1 || grid->low[0] > 20 || grid->high[0] < -20;
}

shoal_status raster_check_projection(Raster *raster, shoal_error *error) {
  const Grid *grid = &raster->header.grid;
  CoordinateSystem *system = &raster->header.system;
  const double reach = fmax(fmax(-grid->low[0], grid->high[0]), fmax(-grid->low[1], grid->high[1]));
  if (system->is_geographic && reach > DEGREE_LIMIT) {
    raster_remark(raster, "warning",
                  "it claims to be in degrees, but reaches %s, so its coordinates are taken as "
                  "lengths; mend its coordinate system",
                  number_rounded(reach, 7).text);
    system->is_geographic = false;
    *system->text = '\0';
  }
  if (system->is_geographic)
    return raster_refuse(raster, "--crs utm", error,
                         "its coordinates are degrees of longitude and latitude; project it to "
                         "metres");
  if (system->length_unit == 0 && looks_like_degrees(grid))
    raster_remark(raster, "warning",
                  "cells of %s at x = %s, y = %s look like degrees, but are taken as lengths; if "
                  "they are degrees, give the file its coordinate system and project it: %s",
                  number_rounded(grid->spacing[0], 3).text, number_rounded(grid->low[0], 6).text,
                  number_rounded(grid->low[1], 6).text,
                  raster_import_command(raster, "--crs utm").text);
  const double earth_radius = 6378137;
  const double stretch = cosh((grid->low[1] + grid->high[1]) / 2 / earth_radius);
  if (system->is_mercator && stretch > 1.01)
    raster_remark(raster, "warning",
                  "it is in Web Mercator, which makes lengths here %s times too long; project it: "
                  "%s",
                  number_rounded(stretch, 3).text, raster_import_command(raster, "--crs utm").text);
  return SHOAL_OK;
}

static bool gravity_is_in(double gravity, double unit) { return fabs(gravity * unit - 9.8) < 0.25; }

shoal_status raster_height_factor(const Raster *raster, double gravity, double *factor,
                                  shoal_error *error) {
  const CoordinateSystem *system = &raster->header.system;
  const double length = system->length_unit > 0        ? system->length_unit
                        : gravity_is_in(gravity, FOOT) ? FOOT
                                                       : 1;
  const double named = length_unit_named(raster->header.units);
  const double height = named > 0 ? named : system->height_unit > 0 ? system->height_unit : length;
  /* The same unit may be written with fewer digits. */
  *factor =
      (fabs(height / length - 1) < 1e-9 ? 1 : height / length) * (system->is_downward ? -1 : 1);
  if (gravity_is_in(gravity, length) || !gravity_is_in(gravity, 1)) return SHOAL_OK;
  return raster_refuse(raster, "--crs utm", error,
                       "its coordinates are in units of %s m, but the case's gravity is in m/s²; "
                       "give the whole case in that unit, with physics.gravity: %s, or project it "
                       "to metres",
                       number_rounded(length, 7).text, number_rounded(9.81 / length, 4).text);
}
