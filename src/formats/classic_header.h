/* The header of a classic netCDF file: CDF-1, CDF-2 (64-bit offsets) or CDF-5 (64-bit data). The
 * netCDF library is not used, since it often comes linked to another HDF5 than the parallel one. */
#ifndef SHOAL_FORMATS_CLASSIC_HEADER_H
#define SHOAL_FORMATS_CLASSIC_HEADER_H

#include <stdio.h>

#include "formats/array_file.h"

/* A dimension, an attribute or a variable. */
typedef struct {
  Name name;
  SampleType type;  /* SAMPLE_OTHER is text */
  long long length; /* of a dimension or an attribute */
  long long offset; /* of the values in the file */
  int owner;        /* an attribute's variable, or -1 for the file */
  int rank, dimensions[ARRAY_RANK_LIMIT];
  bool has_records; /* it is the unlimited dimension, or has that first */
} ClassicEntry;

typedef struct {
  ClassicEntry *at;
  int count;
} ClassicList;

typedef struct {
  FILE *stream;
  long long size, record_bytes;
  ClassicList dimensions, attributes, variables;
} ClassicFile;

/* Every value that the header promises then lies within the file. Close it even if this fails. */
shoal_status classic_open(ClassicFile *file, const char *path, shoal_error *error);
void classic_close(ClassicFile *file);

#endif
