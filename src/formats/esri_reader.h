/* ESRI ASCII grids: a header of names and numbers, then the rows from north to south. */
#ifndef SHOAL_FORMATS_ESRI_READER_H
#define SHOAL_FORMATS_ESRI_READER_H

#include "formats/raster_format.h"

/* A place in the file, at the end of a word. */
typedef struct Mark {
  long long offset;
  long long words;      /* the values before it */
  long long line;       /* of the word before it */
  long long line_start; /* the values before that line */
} Mark;

typedef struct {
  const Raster *raster;
  int file, failure; /* errno */
  Mark at;
  const Mark *marks; /* places to start reading from, in the order of the file */
  int mark_count;
  char word[128]; /* the last one read */
  long long buffered_from, buffered_to;
  char buffer[1 << 14];
} EsriReader;

/* Close the reader even if this fails. */
shoal_status esri_open(EsriReader *reader, const Raster *raster, shoal_error *error);
void esri_close(EsriReader *reader);

shoal_status esri_read_header(EsriReader *reader, RasterHeader *header, shoal_error *error);

/* Move to the first end of a word at or after `offset`, but no further than `limit`. */
void esri_align(EsriReader *reader, long long offset, long long limit);

/* False at the end of the file. */
bool esri_next_word(EsriReader *reader);

/* The last word as an elevation, or NaN for NODATA. */
shoal_status esri_value(const EsriReader *reader, Notation *notation, double *value,
                        shoal_error *error);

/* The place of a cell among the file's values. */
static inline long long esri_index(const Raster *raster, int row, int column) {
  const int *cells = raster->header.grid.cells;
  return (long long)(cells[1] - 1 - row) * cells[0] + column;
}

/* Move to just before value number `index`, from the nearest mark. False if it cannot be read. */
bool esri_seek(EsriReader *reader, long long index);

/* The first of the slices that `rank` checks. */
static inline int esri_first_slice(int slices, int rank, int ranks) {
  return (int)((long long)slices * rank / ranks);
}

/* A RowReader for a validated raster. */
shoal_status esri_read_row(void *esri_reader, int row, int first, int count, double *values,
                           shoal_error *error);

#endif
