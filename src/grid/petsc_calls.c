#include "grid/petsc_calls.h"

shoal_status petsc_failure(PetscErrorCode code, shoal_status status, shoal_error *error) {
  const char *kind = NULL;
  char *specific = NULL;
  /* The last parameter is const only in newer releases. */
  (void)PetscErrorMessage(code, &kind, (void *)&specific);
  return FAIL(error, status, "PETSc: %s", specific && *specific ? specific : kind ? kind : "error");
}

shoal_status timer_create(Timer *timer, const char *name, shoal_error *error) {
  timer->seconds = 0;
  if (!PetscInitializeCalled) return SHOAL_OK; /* a check needs none */
  TRY_PETSC(TSInitializePackage());
  TRY_PETSC(PetscLogEventRegister(name, TS_CLASSID, &timer->event));
  return SHOAL_OK;
}

/* A failure to log is no reason to stop a run. */
void timer_start(Timer *timer) {
  const PetscErrorCode ignored = PetscLogEventBegin(timer->event, 0, 0, 0, 0);
  (void)ignored;
  timer->seconds -= MPI_Wtime();
}

void timer_stop(Timer *timer) {
  timer->seconds += MPI_Wtime();
  const PetscErrorCode ignored = PetscLogEventEnd(timer->event, 0, 0, 0, 0);
  (void)ignored;
}
