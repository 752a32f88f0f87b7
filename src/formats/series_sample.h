/* A row of a time series. */
#ifndef SHOAL_FORMATS_SERIES_SAMPLE_H
#define SHOAL_FORMATS_SERIES_SAMPLE_H

typedef struct {
  double time, value;
} SeriesSample;

#endif
