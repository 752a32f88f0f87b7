/* A series for a case: read on rank 0, shared, and held against the run. */
#ifndef SHOAL_CASE_SERIES_FILE_H
#define SHOAL_CASE_SERIES_FILE_H

#include "case/source.h"
#include "formats/series.h"

typedef struct {
  Place place; /* to blame */
  Quantity quantity;
  SeriesOptions options; /* its start is taken from time.start_date */
} SeriesRequest;

/* From a run of SERIES_KEY_COUNT parsed settings. `keys` is what their names start with. */
SeriesOptions series_options(const Setting *settings, const char *keys);

/* For a key of the table that names a series. */
SeriesRequest series_request(const CaseSource *source, int key);

/* Collective. Adds to the notes and the warnings of `source`, which owns the hydrograph. */
shoal_status series_file_read(CaseSource *source, MPI_Comm comm, const char *path,
                              const SeriesRequest *request, Hydrograph **hydrograph,
                              shoal_error *error);

#endif
