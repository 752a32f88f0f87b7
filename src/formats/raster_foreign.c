#include "formats/raster_foreign.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/number.h"

typedef struct {
  const char *sign, *name;
  const char *advice; /* NULL where shoal-import converts it */
} Foreign;

static const char unpack[] = "unpack it, and name the raster that it holds",
                  grid_points[] = "grid the points in a GIS, and save that as GeoTIFF";

static const Foreign by_start[] = {{"DSAA", "a Surfer ASCII grid", NULL},
                                   {"DSBB", "a Surfer 6 grid", NULL},
                                   {"DSRB", "a Surfer 7 grid", NULL},
                                   {"north:", "a GRASS ASCII grid", NULL},
                                   {"proj:", "a GRASS ASCII grid", NULL},
                                   {"EHFA_HEADER_TAG", "an ERDAS Imagine image", NULL},
                                   {"SQLite format 3", "a GeoPackage", NULL},
                                   {"<VRTDataset", "a GDAL virtual raster", NULL},
                                   {"GRIB", "GRIB", NULL},
                                   {"\x0E\x03\x13\x01", "HDF4", NULL},
                                   {"\x89PNG", "a PNG image", NULL},
                                   {"\xFF\xD8\xFF", "a JPEG image", NULL},
                                   {"UHL1", "DTED", NULL},
                                   {"RUU CROSS SYSTEM", "a PCRaster map", NULL},
                                   {"LASF", "a LAS point cloud", grid_points},
                                   {"\x1F\x8B", "compressed by gzip", NULL},
                                   {"BZh", "compressed by bzip2", unpack},
                                   {"\xFD\x37zXZ", "compressed by xz", unpack},
                                   {"7z\xBC\xAF", "a 7z archive", unpack},
                                   {"PK\x03\x04", "a ZIP archive", unpack}};

/* These have no signature. */
static const Foreign by_ending[] = {
    {".adf", "an ArcInfo binary grid", NULL},
    {".bil", "an ESRI BIL raster", NULL},
    {".flt", "an ESRI float grid", NULL},
    {".hgt", "an SRTM tile", NULL},
    {".sdat", "a SAGA grid", NULL},
    {".rst", "an Idrisi raster", NULL},
    {".jp2", "a JPEG 2000 image", NULL},
    {".dem", "a USGS DEM", NULL},
    {".shp", "a shapefile", "it holds shapes and no raster; see shoal-import --help"}};

static const Foreign geoclaw = {"", "a GeoClaw topography file", NULL},
                     xyz = {"", "a list of XYZ points", NULL};

/* The numbers on the line at `text`, or 0 if it holds anything else. */
static int numbers_on_line(const char *text) {
  char line[256] = "", *rest;
  const size_t length = strcspn(text, "\r\n");
  if (length >= sizeof line) return 0;
  memcpy(line, text, length);
  int count = 0;
  for (char *word = strtok_r(line, " \t,;", &rest); word; word = strtok_r(NULL, " \t,;", &rest)) {
    if (!number_parse(word, &(double){0})) return 0;
    count++;
  }
  return count;
}

static const char *next_line(const char *text) {
  text += strcspn(text, "\r\n");
  return text + strspn(text, "\r\n");
}

static const Foreign *identify(const char *path, const char *start) {
  for (int k = 0; k < COUNT_OF(by_start); k++)
    if (!strncmp(start, by_start[k].sign, strlen(by_start[k].sign))) return &by_start[k];
  const char *text = start + strspn(start, " \t"), *after = text + strspn(text, "0123456789");
  after += strspn(after, " \t");
  if (text_is_digit(*text) && (text_starts_with(after, "ncols") || text_starts_with(after, "mx")))
    return &geoclaw;
  /* Whatever its name, this is an ESRI grid, or one in UTF-16. */
  if (strcasestr(start, "ncols") || text_encoding(start, 4).mark > 0) return NULL;
  const char *second = next_line(start), *ending = strrchr(path, '.');
  if (numbers_on_line(second) == 3 && numbers_on_line(next_line(second)) == 3 &&
      !strcasestr(start, "nrows"))
    return &xyz;
  for (int k = 0; ending && k < COUNT_OF(by_ending); k++)
    if (text_equal(ending, by_ending[k].sign)) return &by_ending[k];
  return NULL;
}

shoal_status raster_refuse_foreign(const Raster *raster, const char *start, shoal_error *error) {
  const Foreign *foreign = identify(raster->path, start);
  if (!foreign) return SHOAL_OK;
  if (foreign->advice)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: this is %s, which shoal does not read; %s",
                raster->path, foreign->name, foreign->advice);
  return raster_refuse(raster, "", error, "this is %s, which shoal does not read; convert it",
                       foreign->name);
}

void raster_warn_of_sidecar(Raster *raster) {
  char path[PATH_MAX], text[1 << 16] = "";
  snprintf(path, sizeof path, "%s.aux.xml", raster->path);
  const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return;
  const bool is_read = read(file, text, sizeof text - 1) > 0;
  close(file);
  /* It often repeats what the raster states. */
  const RasterHeader *header = &raster->header;
  const bool is_packed = header->scale != 1 || header->offset != 0;
  const char *const elements[] = {"<GeoTransform",
                                  is_packed ? NULL : "<Scale",
                                  is_packed ? NULL : "<Offset",
                                  *header->units ? NULL : "<UnitType",
                                  *header->system.text ? NULL : "<SRS",
                                  header->tiff.lacks_nodata ? "<NoDataValue" : NULL};
  for (int k = 0; is_read && k < COUNT_OF(elements); k++) {
    if (!elements[k] || !strstr(text, elements[k])) continue;
    raster_remark(
        raster, "warning",
        "the .aux.xml file beside it sets its %s, which shoal does not read; to take that "
        "in, convert it: %s",
        elements[k] + 1, raster_import_command(raster, "").text);
    return;
  }
}
