/* What stands behind a Sweep. */
#ifndef SHOAL_SWEEP_MEMBERS_H
#define SHOAL_SWEEP_MEMBERS_H

#include "sweep/cover.h"
#include "sweep/kernel_list.h"
#include "sweep/sweep.h"

struct Sweep {
  const Domain *domain;
  const InstructionSet *wanted, *instructions;
  const Kernel *kernels[2]; /* by Flux, which a restart may yet change */
  Physics physics;
  Step step;

  Storage storage;
  Cover *cover;
  Cursor whole, north;
  Edges edges;
  Halo halo;
  double rain_total;

  Tally tally;
  double last_speed[2], speed_margin[2]; /* from which the tally's floor follows */
  double bore_cell;
  Budget budget;
  double swept_cells;
  Timer timer;
};

/* Undo sweep_allocate. */
void sweep_release(Sweep *sweep);

static inline const Kernel *sweep_kernel(const Sweep *sweep) {
  return sweep->kernels[sweep->domain->problem->scheme.flux];
}

#endif
