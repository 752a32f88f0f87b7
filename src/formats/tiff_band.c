#include "formats/tiff_band.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

enum { WIDTH_LIMIT = 1 << 24, TILE_BYTES_LIMIT = 1 << 30, STRIP_WINDOW_BYTES = 32 << 20 };

typedef struct TiffSlot {
  unsigned char *bytes;
  long long holds; /* 1 + the row, of tiles or of cells; 0 for none */
} TiffSlot;

const void *tiff_tag(TIFF *tiff, uint32_t tag, TIFFDataType type, size_t *count) {
  const TIFFField *field = TIFFFindField(tiff, tag, TIFF_ANY);
  const void *values = NULL;
  uint32_t long_count = 0;
  uint16_t short_count = 0;
  *count = 0;
  if (!field || TIFFFieldDataType(field) != type) return NULL;
  /* How the values come depends on who has told libtiff of the tag. */
  if (!TIFFFieldPassCount(field)) {
    if (type == TIFF_ASCII && TIFFGetField(tiff, tag, &values) && values) *count = strlen(values);
  } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
    if (TIFFGetField(tiff, tag, &long_count, &values) && values) *count = long_count;
  } else if (TIFFGetField(tiff, tag, &short_count, &values) && values) {
    *count = short_count;
  }
  return *count ? values : NULL;
}

char *tiff_text(TIFF *tiff, uint32_t tag) {
  size_t length;
  const char *text = tiff_tag(tiff, tag, TIFF_ASCII, &length);
  return strndup(text ? text : "", length);
}

static int short_tag(TIFF *tiff, uint32_t tag) {
  uint16_t value = 0;
  TIFFGetFieldDefaulted(tiff, tag, &value);
  return value;
}

static shoal_status refuse_damage(const TiffBand *band, shoal_error *error) {
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s: libtiff cannot read it; it is damaged or cut short, so copy it again",
              band->raster->path);
}

static shoal_status read_type(TiffBand *band, shoal_error *error) {
  const int format = short_tag(band->tiff, TIFFTAG_SAMPLEFORMAT);
  const int bits = short_tag(band->tiff, TIFFTAG_BITSPERSAMPLE);
  const bool is_word = bits == 16 || bits == 32 || bits == 64;
  if (format == SAMPLEFORMAT_IEEEFP && (is_word || bits == 24)) {
    band->type = (SampleType){SAMPLE_FLOAT, bits};
  } else if ((format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_INT ||
              format == SAMPLEFORMAT_VOID) &&
             (is_word || (bits >= 1 && bits < 32 && bits != 24))) {
    band->type = (SampleType){format == SAMPLEFORMAT_INT ? SAMPLE_SIGNED : SAMPLE_UNSIGNED, bits};
  } else {
    return raster_refuse(band->raster, "", error,
                         "its samples, of format %d and %d bits, are complex or of an unusual "
                         "size; convert it",
                         format, bits);
  }
  if (short_tag(band->tiff, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR ||
      short_tag(band->tiff, TIFFTAG_ORIENTATION) != ORIENTATION_TOPLEFT)
    return raster_refuse(band->raster, "", error,
                         "it is stored as a picture, in YCbCr colours or turned over; convert it");
  const int compression = short_tag(band->tiff, TIFFTAG_COMPRESSION);
  if (TIFFIsCODECConfigured(compression)) return SHOAL_OK;
  const TIFFCodec *codec = TIFFFindCODEC(compression);
  return raster_refuse(band->raster, "", error,
                       "this libtiff cannot unpack its compression, number %d (%s); convert it",
                       compression, codec ? codec->name : "unknown");
}

static shoal_status read_layout(TiffBand *band, shoal_error *error) {
  TIFF *tiff = band->tiff;
  uint32_t *size = band->size, *piece = band->piece;
  TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &size[0]);
  TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &size[1]);
  band->bands = short_tag(tiff, TIFFTAG_SAMPLESPERPIXEL);
  band->is_interleaved = short_tag(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
  band->is_tiled = TIFFIsTiled(tiff);
  if (band->is_tiled) {
    TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &piece[0]);
    TIFFGetField(tiff, TIFFTAG_TILELENGTH, &piece[1]);
  } else {
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ROWSPERSTRIP, &piece[1]);
    piece[0] = size[0];
    piece[1] = piece[1] < size[1] ? piece[1] : size[1];
  }
  const double bytes = (double)(band->is_tiled ? TIFFTileRowSize64 : TIFFScanlineSize64)(tiff);
  if (!size[0] || !size[1] || !piece[0] || !piece[1] || bytes == 0 || band->band >= band->bands)
    return refuse_damage(band, error);
  if (size[0] > WIDTH_LIMIT || size[1] > WIDTH_LIMIT ||
      bytes * (band->is_tiled ? piece[1] : 1) > TILE_BYTES_LIMIT)
    return raster_refuse(band->raster, "--bounds W S E N", error,
                         "it has more than %d cells along a side, or tiles of more than 1 GiB; "
                         "crop it",
                         WIDTH_LIMIT);
  band->line_bytes = (size_t)bytes;
  band->slot_count = (int)(band->is_tiled ? ceil((double)size[0] / piece[0])
                                          : fmin(piece[1], ceil(STRIP_WINDOW_BYTES / bytes)));
  return SHOAL_OK;
}

static bool open_image(TiffBand *band, const char *path, int image, const char *mode) {
  if (band->tiff) TIFFClose(band->tiff);
  band->tiff = TIFFOpen(path, mode);
  return band->tiff && (image == 0 || TIFFSetDirectory(band->tiff, image));
}

shoal_status tiff_band_open(TiffBand *band, const Raster *raster, const char *path, int image,
                            int number, shoal_error *error) {
  *band = (TiffBand){.raster = raster,
                     .report = {TIFFSetErrorHandler(NULL), TIFFSetWarningHandler(NULL)},
                     .band = number};
  if (!open_image(band, path, image, "rm")) return refuse_damage(band, error);
  TRY(read_type(band, error));
  TRY(read_layout(band, error));
  /* libtiff copies all of a packed strip into memory, unless it may map the file. */
  if (!band->is_tiled && (uint32_t)band->slot_count < band->piece[1] &&
      !open_image(band, path, image, "r"))
    return refuse_damage(band, error);
  band->slots = calloc(band->slot_count, sizeof *band->slots);
  return band->slots ? SHOAL_OK : FAIL_MEMORY(error);
}

void tiff_band_close(TiffBand *band) {
  if (!band->raster) return;
  for (int k = 0; band->slots && k < band->slot_count; k++) free(band->slots[k].bytes);
  free(band->slots);
  if (band->tiff) TIFFClose(band->tiff);
  TIFFSetErrorHandler(band->report[0]);
  TIFFSetWarningHandler(band->report[1]);
}

static uint16_t plane_of(const TiffBand *band) { return band->is_interleaved ? 0 : band->band; }

static shoal_status clear_slot(TiffSlot *slot, size_t bytes, shoal_error *error) {
  slot->holds = 0;
  if (!slot->bytes) slot->bytes = malloc(bytes);
  return slot->bytes ? SHOAL_OK : FAIL_MEMORY(error);
}

static shoal_status unpack_tile(TiffBand *band, uint32_t tile, uint32_t row, TiffSlot *slot,
                                shoal_error *error) {
  const long long wanted = 1 + row / band->piece[1];
  const tmsize_t bytes = (tmsize_t)(band->line_bytes * band->piece[1]);
  if (slot->holds == wanted) return SHOAL_OK;
  TRY(clear_slot(slot, bytes, error));
  if (TIFFReadEncodedTile(band->tiff, tile, slot->bytes, bytes) != bytes)
    return refuse_damage(band, error);
  slot->holds = wanted;
  return SHOAL_OK;
}

/* A packed strip can only be read from its start, or on from the last row that was read. */
static shoal_status unpack_row(TiffBand *band, uint32_t row, shoal_error *error) {
  if (band->slots[row % band->slot_count].holds == row + 1) return SHOAL_OK;
  const uint32_t top = row - row % band->piece[1];
  if (band->next_row < top || band->next_row > row) band->next_row = top;
  for (; band->next_row <= row; band->next_row++) {
    TiffSlot *slot = &band->slots[band->next_row % band->slot_count];
    TRY(clear_slot(slot, band->line_bytes, error));
    if (TIFFReadScanline(band->tiff, slot->bytes, (uint32_t)band->next_row, plane_of(band)) < 0)
      return refuse_damage(band, error);
    slot->holds = band->next_row + 1;
  }
  return SHOAL_OK;
}

/* The row of the tile or strip that holds a cell; NULL if the file leaves that out. */
static shoal_status find_line(TiffBand *band, uint32_t row, uint32_t column,
                              const unsigned char **line, shoal_error *error) {
  const uint32_t piece = band->is_tiled
                             ? TIFFComputeTile(band->tiff, column, row, 0, plane_of(band))
                             : TIFFComputeStrip(band->tiff, row, plane_of(band));
  int fault = 0;
  *line = NULL;
  if (TIFFGetStrileByteCountWithErr(band->tiff, piece, &fault) == 0)
    return fault || TIFFGetStrileOffset(band->tiff, piece) ? refuse_damage(band, error) : SHOAL_OK;
  TiffSlot *slot = &band->slots[band->is_tiled ? column / band->piece[0] : row % band->slot_count];
  TRY(band->is_tiled ? unpack_tile(band, piece, row, slot, error) : unpack_row(band, row, error));
  *line = slot->bytes + (band->is_tiled ? row % band->piece[1] * band->line_bytes : 0);
  return SHOAL_OK;
}

shoal_status tiff_band_read(TiffBand *band, int row, int first, int count, double absent,
                            double *values, shoal_error *error) {
  const size_t stride = band->is_interleaved ? band->bands : 1;
  const size_t shift = band->is_interleaved ? band->band : 0;
  for (int done = 0; done < count;) {
    const unsigned char *line;
    TRY(find_line(band, row, first + done, &line, error));
    for (size_t k = (first + done) % band->piece[0]; k < band->piece[0] && done < count; k++)
      values[done++] = line ? sample_native(band->type, line, k * stride + shift) : absent;
  }
  return SHOAL_OK;
}
