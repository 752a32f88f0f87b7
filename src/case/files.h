/* Finding and opening the files that a case names. Only rank 0 touches the file system. */
#ifndef SHOAL_CASE_FILES_H
#define SHOAL_CASE_FILES_H

#include "case/source.h"

/* Collective. */
shoal_status open_input_files(CaseSource *source, MPI_Comm comm, shoal_error *error);

#endif
