/* The TS. The default type, "shoal", steps the Sweep's own state in place; PETSc's explicit types
 * get the same kernel as their right-hand side. */
#ifndef SHOAL_STEPPING_INTEGRATOR_H
#define SHOAL_STEPPING_INTEGRATOR_H

#include "stepping/stepper.h"

typedef struct Integrator Integrator;

/* Collective. Make the TS and give it PETSc's options. Destroy it even if this fails. */
shoal_status integrator_create(Stepper *stepper, Integrator **integrator, shoal_error *error);

/* Collective. Connect it to the DMDA. */
shoal_status integrator_connect(Integrator *integrator, shoal_error *error);
void integrator_destroy(Integrator *integrator);

/* Whether its vector has the state's values, and so is tied to the DMDA. */
bool integrator_holds_state(const Integrator *integrator);

/* Collective. If it has not, connect it to a new DMDA, to which the state has moved. */
shoal_status integrator_reconnect(Integrator *integrator, shoal_error *error);

const char *integrator_type(const Integrator *integrator);

/* About how many copies of the state PETSc will hold. */
int integrator_vectors(const Integrator *integrator);

/* Collective. The TS, whose solution vector is kept equal to the state from now on. */
TS integrator_expose(Integrator *integrator);

/* Collective. Call it once the state or the clock has been written from outside. */
shoal_status integrator_accept_state(Integrator *integrator, shoal_error *error);

/* Collective. If the exposed vector was written to, make it the state. */
shoal_status integrator_take_up_changes(Integrator *integrator, shoal_error *error);

/* Collective. One step toward `time`, on which it lands exactly when it gets there. */
shoal_status integrator_step(Integrator *integrator, double time, shoal_error *error);

/* Collective. Show the last state to the TS's monitors and viewers. */
shoal_status integrator_finish(Integrator *integrator, shoal_error *error);

#endif
