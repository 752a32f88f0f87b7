/* What the output reads of a run, and a restart writes. */
#ifndef SHOAL_OUTPUT_RUN_STATE_H
#define SHOAL_OUTPUT_RUN_STATE_H

#include "base/clock.h"
#include "sweep/sweep.h"

/* What a run has found doubtful: one line of each kind, or "". */
enum {
  WARNING_BORE,
  WARNING_POND,
  WARNING_TAIL = WARNING_POND + SIDE_COUNT,
  WARNING_SHEAR,
  WARNING_COUNT
};
typedef struct {
  char lines[WARNING_COUNT][400];
} Warnings;

typedef struct {
  const Case *problem;
  const Domain *domain;
  const Bed *bed;
  Sweep *sweep;
  Clock *clock;
  Warnings *warnings;
  const Survey *survey; /* of all ranks */
  bool knows_budget;    /* PETSc's own integrators do not count what comes in */
} RunState;

#endif
