/* From stored numbers to values, by the netCDF and CF conventions for gaps and packing. */
#ifndef SHOAL_FORMATS_CF_PACKING_H
#define SHOAL_FORMATS_CF_PACKING_H

#include "formats/array_file.h"

/* What marks a gap: one of the markers, or a number beyond the valid range. */
typedef struct {
  int count;
  double markers[2 * ATTRIBUTE_LIMIT], least, most;
} GapRule;

typedef struct {
  double wrap; /* 2^bits if signed numbers stand for unsigned ones, its negative for the reverse */
  double scale, offset;
  GapRule stored, unpacked;
} Packing;

/* A scale or an offset that is not one number gives NaN. */
Packing cf_packing(const ArrayFile *file, const Array *array);

/* In place. Gaps become NaN. */
void cf_unpack(const Packing *packing, size_t count, double *values);

#endif
