/* Values on a grid of their own, in a file that is read a piece of a row at a time. */
#ifndef SHOAL_CASE_RASTER_H
#define SHOAL_CASE_RASTER_H

#include <math.h>

#include "case/fields.h"
#include "case/text.h"

/* What rank 0 learns from the head of the file. It is sent to the others as bytes. */
typedef struct {
  Grid grid;
  bool is_text;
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
    int fields; /* of a snapshot: 2N + 3 */
  } hdf5;
} RasterHeader;

typedef struct Raster {
  const char *path;
  RasterHeader header;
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

/* Collective. Read the header of bed.file or of initial.snapshot, unless that has been done. */
shoal_status raster_open(CaseSource *source, MPI_Comm comm, int key, shoal_error *error);

/* SHOAL_BAD_INPUT unless the raster of `key` covers the case's grid. */
shoal_status raster_check_cover(const Case *problem, int key, shoal_error *error);

/* fields_bed for bed.file, and fields_initial for initial.snapshot. */
shoal_status raster_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                        shoal_error *error);
shoal_status snapshot_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                              RowSink sink, void *context, shoal_error *error);

#endif
