/* One band of one image of a TIFF file, as libtiff unpacks it. */
#ifndef SHOAL_FORMATS_TIFF_BAND_H
#define SHOAL_FORMATS_TIFF_BAND_H

#include <stdint.h>
#include <tiffio.h>

#include "formats/raster_format.h"
#include "formats/sample_type.h"

typedef struct {
  const Raster *raster; /* for messages */
  TIFF *tiff;
  TIFFErrorHandler report[2]; /* libtiff's printers, which are off while the file is open */
  SampleType type;
  uint32_t size[2], piece[2]; /* of the image, and of a tile or a strip */
  int bands, band;
  bool is_tiled, is_interleaved;
  size_t line_bytes; /* of a row of a tile or a strip */
  /* What has been unpacked: one row of tiles, or the last rows of a strip. */
  struct TiffSlot *slots;
  int slot_count;
  long long next_row; /* that libtiff would unpack from a strip */
} TiffBand;

/* Close it even if this fails; one that is all zero can be closed too. Close several in the reverse
 * order of opening. */
shoal_status tiff_band_open(TiffBand *band, const Raster *raster, const char *path, int image,
                            int number, shoal_error *error);
void tiff_band_close(TiffBand *band);

/* Rows and columns count as in the file. Cells that a sparse file leaves out are `absent`. */
shoal_status tiff_band_read(TiffBand *band, int row, int first, int count, double absent,
                            double *values, shoal_error *error);

/* The values of a tag that libtiff need not know, or NULL unless they are of this type. */
const void *tiff_tag(TIFF *tiff, uint32_t tag, TIFFDataType type, size_t *count);

/* A copy of a text tag, which is "" if there is none; free it. NULL when out of memory. */
char *tiff_text(TIFF *tiff, uint32_t tag);

#endif
