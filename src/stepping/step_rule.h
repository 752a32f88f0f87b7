/* The size of a step, and landing on a given time. */
#ifndef SHOAL_STEPPING_STEP_RULE_H
#define SHOAL_STEPPING_STEP_RULE_H

#include "base/clock.h"
#include "grid/domain.h"
#include "model/friction.h"

/* Second order needs this margin to prove a cell positive; without one it drops to first order. */
#define SECOND_ORDER_COURANT 0.95

typedef struct {
  const Domain *domain;
  DecayBound decay; /* of explicit friction; 0 without it */
  /* The least speed that the rule reckons with. Where water can start from rest or from nothing it
   * is that of a film a thousandth of a cell deep, and elsewhere 0. */
  double least_speed;
  double crowding; /* of cut cells; until they are known, the most that it can be */
} StepRule;

StepRule step_rule_of(const Domain *domain);

/* The step that the rule allows at these speeds and this least depth, for a CFL number of 1. */
double step_rule_limit(const StepRule *rule, const double *speed, double least_depth);

/* The speed along an axis that a step allows for, where the largest is `speed`. */
double step_rule_top_speed(const StepRule *rule, int axis, double speed);

typedef struct {
  double dt;
  double landing; /* the time that it ends on exactly, or NaN */
} StepSize;

/* The next step toward `time`. It fails if the step has shrunk to nothing. */
shoal_status step_rule_choose(const StepRule *rule, const Clock *clock, const double *speed,
                              double least_depth, double time, StepSize *size, shoal_error *error);

void clock_tick(Clock *clock, StepSize size);

#endif
