/* GeoTIFF as a RasterFormat, with GDAL's conventions for gaps, masks and packed values. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/raster_format.h"

/* In either byte order; 42 is TIFF and 43 BigTIFF. */
static bool is_tiff(const char *start, int file) {
  (void)file;
  return !memcmp(start, "II*", 4) || !memcmp(start, "II+", 4) || !memcmp(start, "MM\0*", 4) ||
         !memcmp(start, "MM\0+", 4);
}

#ifndef SHOAL_HAS_TIFF

static shoal_status read_header(Raster *raster, shoal_error *error) {
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s: this is a GeoTIFF, and this shoal was built without libtiff; build it with "
              "libtiff, or convert the raster with GDAL: gdal_translate -of netCDF %s converted.nc",
              raster->path, raster_quoted_path(raster).text);
}

const RasterFormat geotiff_format = {.recognises = is_tiff, .read_header = read_header};

#else

#include "formats/geotiff_keys.h"

enum { TAG_GDAL_METADATA = 42112, TAG_GDAL_NODATA = 42113, IMAGE_LIMIT = 256 };

typedef struct {
  char text[PATH_MAX + 8];
} MaskPath;

static MaskPath mask_path(const Raster *raster) {
  MaskPath path;
  snprintf(path.text, sizeof path.text, "%s.msk", raster->path);
  return path;
}

static int alpha_band(const TiffBand *image) {
  uint16_t count = 0, *kinds = NULL;
  TIFFGetField(image->tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
  for (int k = 0; kinds && k < count && count < image->bands; k++)
    if (kinds[k] == EXTRASAMPLE_ASSOCALPHA || kinds[k] == EXTRASAMPLE_UNASSALPHA)
      return image->bands - count + k;
  return -1;
}

static shoal_status choose_band(Raster *raster, const TiffBand *image, shoal_error *error) {
  const RasterChoice choice = raster->choice;
  const int alpha = raster->header.tiff.alpha = alpha_band(image);
  double number = 1;
  if (!choice.given && image->bands - (alpha >= 0) > 1)
    return choice.key ? FAIL(error, SHOAL_BAD_INPUT,
                             "%s: it has %d bands; give the number of one, from 1, as %s",
                             raster->path, image->bands, choice.key)
                      : raster_refuse(raster, "--band 1", error, "it has %d bands; pick one",
                                      image->bands);
  if (choice.given && (!number_parse(choice.given, &number) || number != floor(number) ||
                       number < 1 || number > image->bands))
    return FAIL(error, SHOAL_BAD_INPUT, "%s: it has no band \"%s\"; give a number from 1 to %d",
                raster->path, text_excerpt(choice.given).text, image->bands);
  raster->header.tiff.band = (int)number - 1;
  return SHOAL_OK;
}

static shoal_status read_number(const Raster *raster, const char *what, char *text, double *number,
                                shoal_error *error) {
  if (number_parse(text_trim(text), number)) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "%s: its %s is \"%s\", which is not a number; mend that tag",
              raster->path, what, text_excerpt(text).text);
}

static shoal_status read_nodata(Raster *raster, SampleType type, char *text, shoal_error *error) {
  double *nodata = &raster->header.tiff.nodata;
  *nodata = NAN;
  raster->header.tiff.lacks_nodata = *text_trim(text) == '\0';
  if (raster->header.tiff.lacks_nodata || strcasestr(text, "nan") || strcasestr(text, "in"))
    return SHOAL_OK;
  TRY(read_number(raster, "NODATA value", text, nodata, error));
  if (type.kind == SAMPLE_FLOAT && type.bits == 32 && fabs(*nodata) < 1e30)
    *nodata = (float)*nodata;
  return SHOAL_OK;
}

/* GDAL writes <Item name="SCALE" sample="0" role="scale">0.01</Item>, and escapes all other text.
 */
static shoal_status read_metadata(Raster *raster, char *text, shoal_error *error) {
  RasterHeader *header = &raster->header;
  char sample[32];
  snprintf(sample, sizeof sample, " sample=\"%d\"", header->tiff.band);
  for (char *item = strstr(text, "<Item "); item; item = strstr(text, "<Item ")) {
    char *value = strchr(item, '>'), *end = value ? strchr(value, '<') : NULL;
    if (!end) break;
    *value++ = *end = '\0';
    text = end + 1;
    if (!strstr(item, sample)) continue;
    if (strstr(item, " role=\"scale\""))
      TRY(read_number(raster, "scale", value, &header->scale, error));
    if (strstr(item, " role=\"offset\""))
      TRY(read_number(raster, "offset", value, &header->offset, error));
    if (strstr(item, " role=\"unittype\""))
      snprintf(header->units, sizeof header->units, "%s", text_trim(value));
    if (strstr(item, " name=\"positive\"")) header->system.is_downward = text_equal(value, "down");
  }
  return SHOAL_OK;
}

static shoal_status read_gdal_tags(Raster *raster, const TiffBand *image, shoal_error *error) {
  char *nodata = tiff_text(image->tiff, TAG_GDAL_NODATA);
  char *metadata = tiff_text(image->tiff, TAG_GDAL_METADATA);
  shoal_status status =
      nodata && metadata ? read_nodata(raster, image->type, nodata, error) : FAIL_MEMORY(error);
  if (!status) status = read_metadata(raster, metadata, error);
  free(nodata);
  free(metadata);
  return status;
}

/* Further images are overviews, masks, or pages of their own. */
static void find_mask(Raster *raster, TIFF *tiff) {
  bool has_pages = false;
  for (int image = 1; image < IMAGE_LIMIT && TIFFReadDirectory(tiff); image++) {
    uint32_t kind = 0;
    TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &kind);
    if (kind == FILETYPE_MASK && !has_pages && !raster->header.tiff.mask)
      raster->header.tiff.mask = image;
    has_pages = has_pages || !(kind & (FILETYPE_MASK | FILETYPE_REDUCEDIMAGE));
  }
  if (has_pages) raster_remark(raster, "warning", "it has several pages, and the first is taken");
  struct stat status;
  raster->header.tiff.has_mask_file = !raster->header.tiff.mask &&
                                      stat(mask_path(raster).text, &status) == 0 &&
                                      S_ISREG(status.st_mode);
}

static shoal_status read_header(Raster *raster, shoal_error *error) {
  TiffBand image;
  shoal_status status = tiff_band_open(&image, raster, raster->path, 0, 0, error);
  if (!status) status = geotiff_read_keys(raster, &image, error);
  if (!status) status = choose_band(raster, &image, error);
  if (!status) status = read_gdal_tags(raster, &image, error);
  if (!status) find_mask(raster, image.tiff);
  tiff_band_close(&image);
  return status;
}

typedef struct {
  TiffBand values, mask;
  double *mask_row; /* 0 in gaps; NULL with no mask */
} BlockReader;

static shoal_status open_band(TiffBand *band, const Raster *raster, const char *path, int image,
                              int number, shoal_error *error) {
  TRY(tiff_band_open(band, raster, path, image, number, error));
  const int *cells = raster->header.grid.cells;
  if (band->size[0] == (uint32_t)cells[0] && band->size[1] == (uint32_t)cells[1]) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT, "%s: its mask has another size than its values; remove it",
              path);
}

static shoal_status open_reader(Raster *raster, MPI_Comm comm, Block cells, void **opened,
                                shoal_error *error) {
  (void)comm;
  const RasterHeader *header = &raster->header;
  BlockReader *reader = *opened = calloc(1, sizeof *reader);
  if (!reader) return FAIL_MEMORY(error);
  TRY(open_band(&reader->values, raster, raster->path, 0, header->tiff.band, error));
  const bool has_mask = header->tiff.mask || header->tiff.has_mask_file;
  if (!has_mask && header->tiff.alpha < 0) return SHOAL_OK;
  TRY(open_band(&reader->mask, raster,
                header->tiff.has_mask_file ? mask_path(raster).text : raster->path,
                header->tiff.mask, has_mask ? 0 : header->tiff.alpha, error));
  reader->mask_row = malloc(cells.cells[0] * sizeof(double));
  return reader->mask_row ? SHOAL_OK : FAIL_MEMORY(error);
}

static shoal_status read_row(void *opened, int row, int first, int count, double *values,
                             shoal_error *error) {
  BlockReader *reader = opened;
  const RasterHeader *header = &reader->values.raster->header;
  const double nodata = header->tiff.nodata, *mask = reader->mask_row;
  row = raster_stored_index(header, 1, row, 1);
  first = raster_stored_index(header, 0, first, count);
  TRY(tiff_band_read(&reader->values, row, first, count, header->tiff.lacks_nodata ? 0 : NAN,
                     values, error));
  if (mask) TRY(tiff_band_read(&reader->mask, row, first, count, 0, reader->mask_row, error));
  const bool is_packed = header->scale != 1 || header->offset != 0;
  for (int k = 0; k < count; k++) {
    if (raster_is_nodata(values[k], nodata) || (mask && mask[k] == 0)) values[k] = NAN;
    if (is_packed) values[k] = values[k] * header->scale + header->offset;
    if (!(fabs(values[k]) < 1e30)) values[k] = NAN;
  }
  raster_orient_row(header, count, values);
  return SHOAL_OK;
}

static void close_reader(void *opened) {
  BlockReader *reader = opened;
  tiff_band_close(&reader->mask);
  tiff_band_close(&reader->values);
  free(reader->mask_row);
  free(reader);
}

const RasterFormat geotiff_format = {is_tiff,  read_header, open_reader,
                                     read_row, NULL,        close_reader};

#endif
