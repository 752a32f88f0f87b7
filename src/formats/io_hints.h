/* Hints for MPI-IO, as text of the form name=value,name=value. NULL stands for none. */
#ifndef SHOAL_FORMATS_IO_HINTS_H
#define SHOAL_FORMATS_IO_HINTS_H

#include <mpi.h>

#include "base/error.h"

/* SHOAL_BAD_INPUT for text that MPI would refuse or misread. MPI need not have started. */
shoal_status io_hints_check(const char *hints, shoal_error *error);

/* From text that has been checked; to be freed. */
MPI_Info io_hints_info(const char *hints);

/* The value of a hint, or 0 unless it is a number above 0. */
long long io_hints_number(MPI_Info info, const char *name);

#endif
