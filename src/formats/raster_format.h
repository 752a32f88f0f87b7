/* What a format of rasters has to provide. raster.c lists the formats. */
#ifndef SHOAL_FORMATS_RASTER_FORMAT_H
#define SHOAL_FORMATS_RASTER_FORMAT_H

#include <mpi.h>

#include "base/geometry.h"
#include "formats/text.h"

/* What rank 0 learns from the head of the file. It is sent to the others as bytes. */
typedef struct {
  Grid grid;
  int format; /* in the table of raster.c */
  struct {
    Encoding encoding;
    long long start, end; /* the values' bytes */
    long long line;       /* the last of the header */
    double nodata;
    Notation notation;
  } text;
  struct {
    bool descending[2];
    char dataset[256];
    int fields; /* of a snapshot */
  } hdf5;
} RasterHeader;

typedef struct Raster {
  const char *path;
  const char *dataset; /* the user's choice within the file, or NULL */
  RasterHeader header;
  char *coordinate_system;
  struct Mark *marks; /* of a text raster that has been validated */
  int mark_count;
} Raster;

/* Programs round the largest float, their usual NODATA, differently in headers and in values. */
static inline bool raster_is_nodata(double value, double nodata) {
  return !(fabs(value) < 1e30) ||
         (fabs(nodata) < 1e30 &&
          (nodata == floor(nodata) ? value == nodata : (float)value == (float)nodata));
}

/* Columns first..first + count - 1 of a row, both counted from the south-west. NODATA is NaN. */
typedef shoal_status (*RowReader)(void *reader, int row, int first, int count, double *values,
                                  shoal_error *error);

typedef struct {
  const char *signature; /* the first bytes of such a file */
  bool is_text;          /* it has lines, no datasets, and a true cell size along both axes */
  /* On rank 0. Fill the grid of the header, and whatever else the format keeps there. */
  shoal_status (*read_header)(Raster *raster, shoal_error *error);
  /* Collective. Make a reader for the raster's `cells`, which may be none. It is closed even if
   * this fails, unless it is NULL. */
  shoal_status (*open)(Raster *raster, MPI_Comm comm, Block cells, void **reader,
                       shoal_error *error);
  RowReader read_row;
  long long (*line)(const void *reader); /* for text: that of the last value read */
  void (*close)(void *reader);
} RasterFormat;

#endif
