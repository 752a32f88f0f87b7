/* What a format of rasters has to provide. raster.c lists the formats. */
#ifndef SHOAL_FORMATS_RASTER_FORMAT_H
#define SHOAL_FORMATS_RASTER_FORMAT_H

#include <mpi.h>

#include "base/geometry.h"
#include "formats/coordinate_system.h"
#include "formats/text.h"
#include "formats/value_survey.h"

/* What rank 0 learns from the head of the file. It is sent to the others as bytes. */
typedef struct {
  Grid grid;
  int format;      /* in the table of raster.c */
  bool has_widths; /* the file states the cell size even along an axis of one cell */
  CoordinateSystem system;
  char units[64];       /* of the values, as the file spells them */
  double scale, offset; /* value = stored value * scale + offset */
  bool descending[2];   /* the file runs westward, or southward */
  char remarks[2048];   /* lines for the log */
  struct {
    Encoding encoding;
    long long start, end; /* the values' bytes */
    long long line;       /* the last of the header */
    double nodata;
    Notation notation;
  } text;
  struct {
    char name[256];
    int dimensions[2]; /* those of its dimensions that are x and y */
    int fields;        /* of a snapshot */
  } array;
  struct {
    int band, alpha; /* from 0; no alpha band is -1 */
    int mask;        /* the image that masks it, or 0 */
    bool has_mask_file, lacks_nodata;
    double nodata;
  } tiff;
} RasterHeader;

/* Which variable or band to take from a file that has several. */
typedef struct {
  const char *given; /* by the user, or NULL */
  const char *key;   /* by which the user gives it, or NULL if there is none */
  const char *usual; /* the variable to take if there is one of this name; not NULL */
} RasterChoice;

typedef struct Raster {
  const char *path;
  RasterChoice choice;
  RasterHeader header;
  const struct RasterFormat *format;
  struct Mark *marks; /* of a text raster that has been validated */
  int mark_count;
  void *reader; /* the open one, and the cells for which it was opened */
  Block read_cells;
  bool keeps_reader;  /* set it while many blocks of one width are sampled, from north to south */
  ValueSurvey survey; /* of what this rank has sampled */
} Raster;

/* Programs round a NODATA that is no float, or the largest one, differently in headers and in
 * values. */
static inline bool raster_is_nodata(double value, double nodata) {
  if (!(fabs(value) < 1e30) || value == nodata) return true;
  const bool may_be_rounded = fabs(nodata) < 1e30 && (float)nodata != 0 &&
                              (nodata != floor(nodata) || fabs(nodata) > 1 / FLT_EPSILON);
  return may_be_rounded && (float)value == (float)nodata;
}

/* Columns first..first + count - 1 of a row, both counted from the south-west. NODATA is NaN. */
typedef shoal_status (*RowReader)(void *reader, int row, int first, int count, double *values,
                                  shoal_error *error);

typedef struct RasterFormat {
  /* From the first 16 bytes, or by reading on in the open file. NULL takes every file. */
  bool (*recognises)(const char *start, int file);
  /* On rank 0. Fill the grid of the header, and whatever else the file states. */
  shoal_status (*read_header)(Raster *raster, shoal_error *error);
  /* Make a reader for the raster's `cells`. It is closed even if this fails, unless it is NULL.
   * For text this is collective, and there may be no cells; other readers serve any row. */
  shoal_status (*open)(Raster *raster, MPI_Comm comm, Block cells, void **reader,
                       shoal_error *error);
  RowReader read_row;
  long long (*line)(const void *reader); /* for text only: that of the last value read */
  void (*close)(void *reader);
} RasterFormat;

/* The file's index of the first of `count` cells that start at `first` along an axis. */
static inline int raster_stored_index(const RasterHeader *header, int axis, int first, int count) {
  return header->descending[axis] ? header->grid.cells[axis] - first - count : first;
}

/* Put a piece of a row, in the file's order, into the order from west to east. */
void raster_orient_row(const RasterHeader *header, int count, double *values);

/* Raise SHOAL_BAD_INPUT: the path, the complaint, and a shoal-import command with `options`. */
__attribute__((format(printf, 4, 5))) shoal_status raster_refuse(const Raster *raster,
                                                                 const char *options,
                                                                 shoal_error *error,
                                                                 const char *format, ...);

/* As one word of a shell. */
typedef struct {
  char text[600];
} QuotedPath;
QuotedPath raster_quoted_path(const Raster *raster);

typedef struct {
  char text[1024];
} ImportCommand;
ImportCommand raster_import_command(const Raster *raster, const char *options);

/* Add a line to the header's remarks. `kind` is "note" or "warning". */
__attribute__((format(printf, 3, 4))) void raster_remark(Raster *raster, const char *kind,
                                                         const char *format, ...);

#endif
