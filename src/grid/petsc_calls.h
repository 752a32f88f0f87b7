/* PETSc as Shoal calls it, and what differs between its versions. */
#ifndef SHOAL_GRID_PETSC_CALLS_H
#define SHOAL_GRID_PETSC_CALLS_H

#include <petscdmda.h>
#include <petscts.h>

#include "base/error.h"

#if PETSC_VERSION_LT(3, 19, 0)
#define PETSC_SUCCESS 0
#endif

/* Raise PETSc's last error as `status`. */
shoal_status petsc_failure(PetscErrorCode code, shoal_status status, shoal_error *error);

#define TRY_PETSC_AS(status, call)                         \
  do {                                                     \
    const PetscErrorCode code_ = (call);                   \
    if (code_) return petsc_failure(code_, status, error); \
  } while (0)

#define TRY_PETSC(call) TRY_PETSC_AS(SHOAL_INTERNAL_ERROR, call)

/* A stretch of work that shows in -log_view and in summary.json. */
typedef struct {
  PetscLogEvent event;
  double seconds;
} Timer;

shoal_status timer_create(Timer *timer, const char *name, shoal_error *error);
void timer_start(Timer *timer);
void timer_stop(Timer *timer);

#endif
