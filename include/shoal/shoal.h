/* Shoal: the two-dimensional shallow water moment equations.
 *
 * Call PetscInitialize first. A function marked "collective" must be called by every rank of the
 * simulation's communicator, and gives all of them the same status and message. Nothing here ends
 * the program or installs a signal handler. */
#ifndef SHOAL_SHOAL_H
#define SHOAL_SHOAL_H

#include <petscconf.h>
#if defined(__cplusplus) && !defined(PETSC_FUNCTION_NAME_CXX)
/* What C++ lacks in a PETSc that was configured for C alone. */
#define PETSC_FUNCTION_NAME_CXX __func__
#define PETSC_CXX_RESTRICT __restrict
#endif

#include <petscts.h>
#include <stdio.h>

#include "shoal/model.h"
#include "shoal/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shoal_simulation shoal_simulation;

/* The cells that one rank owns: nx by ny of them, from cell (i, j) of the grid. */
typedef struct {
  int i, j, nx, ny;
  double x, y; /* the centre of cell (i, j) */
  double dx, dy;
} shoal_block;

/* Called on every rank after each step. It may read fields. */
typedef void (*shoal_monitor)(shoal_simulation *simulation, void *context);

SHOAL_API const char *shoal_version(void);

/* Print every key of a case file with its default and meaning. */
SHOAL_API void shoal_print_keys(FILE *stream);

/* Collective. Validate a case as shoal_create would, and write nothing but a report: the resolved
 * case, its memory and its step count go to `report` on rank 0, unless that is NULL.
 * On MPI_COMM_SELF it also works before MPI and PETSc start; it then warns of each option that is
 * no key of a case, which it cannot judge. */
SHOAL_API shoal_status shoal_check(MPI_Comm comm, const char *case_file, const char *const *options,
                                   FILE *report, shoal_error *error);

/* Collective. Read a case, claim its output directory and set the initial or restarted state.
 * `options` is NULL or a NULL-terminated list of command-line words, such as
 * {"-model_order", "3", "-ts_type", "ssp", NULL}; PETSc's global options are not consulted.
 * Notes, warnings and progress go to `log` on rank 0, unless that is NULL. */
SHOAL_API shoal_status shoal_create(MPI_Comm comm, const char *case_file,
                                    const char *const *options, FILE *log,
                                    shoal_simulation **simulation, shoal_error *error);

/* Collective. Accepts NULL. */
SHOAL_API void shoal_destroy(shoal_simulation *simulation);

/* Collective. Advance to `time`, or to the case's end if that comes first (so INFINITY runs the
 * whole case), and write the output that falls due. */
SHOAL_API shoal_status shoal_advance(shoal_simulation *simulation, double time, shoal_error *error);

/* Make shoal_advance write a checkpoint and return SHOAL_STOPPED after its next step. One rank's
 * call is enough, and it is safe in a signal handler. */
SHOAL_API void shoal_request_stop(shoal_simulation *simulation);

/* Collective. Let shoal_advance divide the grid anew as the water moves, as the shoal command does.
 * Ask for the block again after each step, then. It stays fixed from the first shoal_get_dm or
 * shoal_get_ts on. */
SHOAL_API void shoal_allow_balancing(shoal_simulation *simulation);

SHOAL_API double shoal_get_time(const shoal_simulation *simulation);
SHOAL_API long long shoal_get_steps(const shoal_simulation *simulation);
SHOAL_API shoal_block shoal_get_block(const shoal_simulation *simulation);

/* Copy this rank's cells of a snapshot field ("h", "u", "v", "alpha1", "beta1", ..., "bed") into
 * values[ny][nx]. */
SHOAL_API shoal_status shoal_get_field(shoal_simulation *simulation, const char *name,
                                       double *values, shoal_error *error);

/* Collective. Replace the depth or one velocity or moment, and keep the others. */
SHOAL_API shoal_status shoal_set_field(shoal_simulation *simulation, const char *name,
                                       const double *values, shoal_error *error);

SHOAL_API shoal_status shoal_add_monitor(shoal_simulation *simulation, shoal_monitor monitor,
                                         void *context, shoal_error *error);

/* The DMDA, with the conserved variables (h, hu, hv, h alpha1, ...) as its degrees of freedom. The
 * simulation owns it. */
SHOAL_API DM shoal_get_dm(shoal_simulation *simulation);

/* Collective. The TS, which the simulation owns. From this call on its solution vector is kept
 * current, and changes to that vector are taken up, at the cost of a copy a step. */
SHOAL_API TS shoal_get_ts(shoal_simulation *simulation);

#ifdef __cplusplus
}
#endif
#endif
