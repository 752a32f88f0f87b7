/* What comes before and after a sweep in any integrator. */
#ifndef SHOAL_STEPPING_STEPPER_H
#define SHOAL_STEPPING_STEPPER_H

#include <signal.h>

#include "stepping/reduction.h"
#include "stepping/step_rule.h"

typedef struct {
  const Domain *domain;
  SideValues *sides;
  Sweep *sweep;
  StepRule rule;
  Clock clock;
  bool is_in_place; /* the TS is of the default type, under which alone the Budget is known */
  bool is_landing;  /* the present step, on a given time */

  /* The caller's wishes on this rank. */
  volatile sig_atomic_t is_asked_to_stop;
  bool is_out_of_time, wants_checkpoint, watches_for_bores;
  shoal_error fault; /* met on this rank within a step */

  /* Of all ranks, after a step. */
  Survey survey;
  Flags flags;

  Timer step_timer, reduction_timer;
} Stepper;

shoal_status stepper_create(Stepper *stepper, const Domain *domain, SideValues *sides, Sweep *sweep,
                            shoal_error *error);

/* Collective. Advance the state by `dt` from `time`; or as a stage, by forward Euler on its rate at
 * `time`. The clock stays. */
void stepper_sweep(Stepper *stepper, double time, double dt, bool is_stage);

/* Collective. Once the state and the clock are new: survey, reduce, name the cell if the solution
 * has failed, and make ready for the next step. `anew` is as for sweep_survey. */
shoal_status stepper_conclude(Stepper *stepper, bool anew, shoal_error *error);

#endif
