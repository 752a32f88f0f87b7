/* What Shoal needs to know of a coordinate system: whether it is a plane, and its units. */
#ifndef SHOAL_FORMATS_COORDINATE_SYSTEM_H
#define SHOAL_FORMATS_COORDINATE_SYSTEM_H

#include <stdbool.h>

#define FOOT 0.3048
#define US_SURVEY_FOOT (1200.0 / 3937)

/* No longitude or latitude is larger. */
enum { DEGREE_LIMIT = 720 };

typedef struct {
  char text[16384];                /* WKT, "EPSG:n" or "" */
  bool is_geographic, is_mercator; /* the latter is that of web maps */
  bool is_downward;                /* values are depths */
  double length_unit, height_unit; /* in metres; 0 where not stated */
} CoordinateSystem;

/* Add what `text` states: WKT 1 or 2, "EPSG:n", or the keywords of an old ArcInfo .prj. False if it
 * is none of these. */
bool coordinate_system_read(CoordinateSystem *system, const char *text);

/* The metres in a unit of length, by its name in UDUNITS or EPSG; 0 for any other text. */
double length_unit_named(const char *name);

#endif
