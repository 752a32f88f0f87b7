/* Reading a case. */
#ifndef SHOAL_CASE_LOAD_H
#define SHOAL_CASE_LOAD_H

#include <mpi.h>

#include "case/case.h"

/* Collective. `options` is as for shoal_create. The work does not grow with the grid. */
shoal_status case_load(MPI_Comm comm, const char *path, const char *const *options, Case **loaded,
                       shoal_error *error);

void case_destroy(Case *problem);

/* Make `flux` that of a case that names none, also in `resolved` and `identity`. */
shoal_status case_adopt_flux(Case *problem, Flux flux, shoal_error *error);

#endif
