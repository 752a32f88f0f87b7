/* A time series: linear between its rows, constant before and after them. */
#ifndef SHOAL_FORMATS_HYDROGRAPH_H
#define SHOAL_FORMATS_HYDROGRAPH_H

#include <stddef.h>
#include <stdint.h>

#include "formats/series_sample.h"
#include "shoal/status.h"

typedef struct Hydrograph Hydrograph;

/* A copy of at least one sample, at rising times. NULL when out of memory. */
Hydrograph *hydrograph_create(const SeriesSample *samples, size_t count);

/* Read the bytes of the file `name`, with no options. */
shoal_status hydrograph_parse(const char *name, const char *bytes, size_t size,
                              Hydrograph **hydrograph, shoal_error *error);

void hydrograph_destroy(Hydrograph *hydrograph);

/* The exact mean over [start, end], or the value at `start` where the two are equal. */
double hydrograph_mean(const Hydrograph *hydrograph, double start, double end);

/* The greatest value within [start, end]. */
double hydrograph_peak(const Hydrograph *hydrograph, double start, double end);

/* A hash of its numbers, whatever the form of the file. */
uint64_t hydrograph_hash(const Hydrograph *hydrograph);

#endif
