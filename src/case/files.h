/* Finding and opening the files that a case names. Only rank 0 touches the file system. */
#ifndef SHOAL_CASE_FILES_H
#define SHOAL_CASE_FILES_H

#include "case/series_file.h"

/* Collective. */
shoal_status open_input_files(CaseSource *source, MPI_Comm comm, shoal_error *error);

/* Collective. Read the series that `file` names, by its origin and value.text, into its
 * hydrograph, which the source owns. The path is made absolute. `file` need not be a key's. */
shoal_status load_series(CaseSource *source, MPI_Comm comm, Setting *file,
                         const SeriesRequest *request, shoal_error *error);

#endif
