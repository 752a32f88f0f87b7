/* The state of a simulation on one rank, and stepping it. */
#ifndef SHOAL_SOLVER_SOLVER_H
#define SHOAL_SOLVER_SOLVER_H

#include <signal.h>

#include "base/exact_sum.h"
#include "kernel/kernel.h"
#include "solver/domain.h"
#include "solver/halo.h"

/* Second order needs this margin to prove a cell positive; without one it drops to first order. */
#define SECOND_ORDER_COURANT 0.95

typedef struct {
  double time, lag; /* the sum of the steps is time + lag */
  double last_dt;
  double adaptive_dt; /* what a TSAdapt asks for next; 0 without one */
  long long steps;
} Clock;

/* What the ranks settle in their one reduction a step: each member is the largest of theirs. */
typedef struct {
  double speed[2], negated_least_depth;
  double has_failed;
  double negated_bore_cell; /* the first cell with a bore too strong for LLF, if this step looked */
  double pond_depth[SIDE_COUNT]; /* of still water against an outflow side on uneven ground */
  double is_asked_to_stop, is_out_of_time, wants_checkpoint;
} Consensus;

/* The data of a side whose outside is given, for the cells -2, ..., length + 1 along it. */
typedef struct {
  double *value, *wave, *depth;
  double *shape; /* N + 1 moments a cell, with a mean of 1; NULL for a uniform profile */
  double *imposed;
  bool varies, is_evaluated;
} Drive;

/* What a run has found doubtful: one line of each kind, or "". */
enum { WARNING_BORE, WARNING_POND, WARNING_COUNT = WARNING_POND + SIDE_COUNT };
typedef struct {
  char lines[WARNING_COUNT][400];
} Warnings;

typedef struct Integrator Integrator;
typedef struct Projection Projection;

typedef struct {
  const Case *problem;
  Domain domain;
  Integrator *integrator;
  const InstructionSet *instructions;
  const Kernel *kernel;
  Sweep sweep;
  Halo halo;
  Sheet north_rows; /* worked out ahead for the halo, with their own scratch memory */
  double *north_scratch;

  double *bed;    /* with `order` ghost cells all round; NULL for a flat one */
  bool has_slope; /* a bed or a tilt */
  bool is_forced; /* by a slope, rain or a side, so that water can start from rest */
  Drive drives[SIDE_COUNT];
  Projection *projection;
  double rain_total; /* of the rain sheet over the whole grid, where it is steady */
  Sheet maxima;
  double decay[2]; /* explicit friction is no faster than decay[0] / h + decay[1] / h^2 */

  Clock clock;
  ExactSum inflow, rain; /* this rank's share of the volume that has come in */
  bool steps_in_place;   /* by the default TS type, under which alone those two are known */
  double last_speed[2], speed_margin[2];

  Warnings warnings;
  bool is_landing, seeks_bores;  /* the present step, on a given time; its sweep */
  double bore_cell;              /* this rank's part in the consensus, from the last sweep */
  double pond_depth[SIDE_COUNT]; /* likewise */

  /* Raised on any rank, and found in `agreed` on all of them after the next step. */
  volatile sig_atomic_t is_asked_to_stop;
  bool is_out_of_time, wants_checkpoint;
  Consensus agreed;
  shoal_error fault; /* met on this rank within a step */

  Timer step_timer, sweep_timer, reduction_timer;
} Solver;

/* Collective. Decide how the case will run, with PETSc's options, and refuse what cannot. Nothing
 * is allocated for the grid yet. */
shoal_status solver_plan(Solver *solver, const Case *problem, MPI_Comm comm, shoal_error *error);

/* Choose the kernel anew, after the case has adopted another flux. */
void solver_take_flux(Solver *solver);

/* Collective. Allocate a planned solver and set up its bed, friction, rain and sides. */
shoal_status solver_create(Solver *solver, shoal_error *error);

/* Collective. Accepts a zeroed or half-made solver. */
void solver_destroy(Solver *solver);

/* Collective. Call it once the state or the clock has been written from outside. */
shoal_status solver_accept_state(Solver *solver, shoal_error *error);

/* The step that the rule allows at these speeds and this least depth, for a CFL number of 1. */
double solver_stable_dt(const Solver *solver, const double *speed, double least_depth);

/* Collective. One step toward `time`, on which it lands exactly when it gets there. */
shoal_status solver_step(Solver *solver, double time, shoal_error *error);

static inline double solver_bed(const Solver *solver, int x, int y) {
  const int ghosts = solver->sweep.order, width = solver->domain.block.cells[0] + 2 * ghosts;
  return solver->bed ? solver->bed[(size_t)(y + ghosts) * width + x + ghosts] : 0;
}

#endif
