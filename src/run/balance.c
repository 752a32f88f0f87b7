#include "run/balance.h"

#include <stdlib.h>

#include "base/agree.h"
#include "base/number.h"

/* The first look comes once a launch has found its dry ground. A move costs about as much as
 * MOVE_STEPS sweeps of a whole block, and must shorten a step by LEAST_GAIN. */
enum { FIRST_LOOK = 2, LOOK_STEPS = 64, MOVE_STEPS = 20 };
#define LEAST_GAIN 0.05

double balance_room(const shoal_simulation *simulation) { return 0.9 * simulation->spare_memory; }

/* How many times an even share a block may have. A rank must be able to hold its old block, its new
 * one and that one's patches. */
static double most_growth(const shoal_simulation *simulation) {
  return fmin((simulation->spare_memory + 1) / 3, 4);
}

static bool is_time_to_look(const shoal_simulation *simulation) {
  const Domain *domain = &simulation->domain;
  const long long steps = simulation->stepper.clock.steps - simulation->first_step;
  return steps % LOOK_STEPS == FIRST_LOOK && domain->ranks[0] * domain->ranks[1] > 1 &&
         simulation->problem->scheme.balances && simulation->balance.is_allowed &&
         (simulation->stepper.survey.least_depth == 0 || simulation->balance.has_moved) &&
         !integrator_holds_state(simulation->integrator) && most_growth(simulation) > 1;
}

/* The steps for which a new division can be expected to last: as many as the last one has, but no
 * more than are left. */
static double horizon(shoal_simulation *simulation) {
  const Case *problem = simulation->problem;
  const Clock now = simulation->stepper.clock, then = simulation->balance.looked;
  simulation->balance.looked = now;
  double steps =
      (problem->time.end - now.time) / (now.time - then.time) * (double)(now.steps - then.steps);
  if (problem->time.max_steps >= 0)
    steps = fmin(steps, (double)(problem->time.max_steps - now.steps));
  if (!simulation->balance.has_moved) return steps;
  return fmin(steps, (double)(now.steps - simulation->balance.move_step));
}

static bool pays(const shoal_simulation *simulation, double steps, double before, double after) {
  const int *cells = simulation->problem->grid.cells, *ranks = simulation->domain.ranks;
  const double block = (double)cells[0] * cells[1] / (ranks[0] * ranks[1]);
  return before - after > LEAST_GAIN * before &&
         (before - after) * steps > MOVE_STEPS * WEIGHT_OF_A_SWEPT_CELL * block;
}

/* All that depends on the block follows the domain. */
static shoal_status follow(shoal_simulation *simulation, const Domain *old, shoal_error *error) {
  MPI_Comm comm = simulation->comm;
  SideValues *sides = &simulation->sides;
  side_values_destroy(sides);
  TRY(agree(comm, side_values_create(sides, &simulation->domain, error), error));
  TRY(bed_move(&simulation->bed, old, error));
  TRY(agree(comm, output_connect(&simulation->output, error), error));
  TRY(sweep_move(simulation->sweep, old, balance_room(simulation), error));
  return integrator_reconnect(simulation->integrator, error);
}

static shoal_status move(shoal_simulation *simulation, const Division *division, double gain,
                         shoal_error *error) {
  TRY(output_flush(&simulation->output, error));
  Domain *domain = &simulation->domain, old = *domain;
  domain->dm = NULL;
  for (int axis = 0; axis < 2; axis++) domain->ranks[axis] = division->ranks[axis];
  shoal_status status = agree(domain->comm, domain_create(domain, division->lengths, error), error);
  if (!status) status = follow(simulation, &old, error);
  domain_destroy(&old);
  simulation->balance.has_moved = true;
  simulation->balance.move_step = simulation->stepper.clock.steps;
  if (status || !simulation->log) return status;
  progress_clear(&simulation->progress);
  fprintf(simulation->log,
          "# note: at t = %s the grid is divided anew among %d x %d ranks, with %.0f%% less work "
          "for the busiest\n",
          number_rounded(simulation->stepper.clock.time, 6).text, domain->ranks[0],
          domain->ranks[1], 100 * gain);
  return SHOAL_OK;
}

static shoal_status look(shoal_simulation *simulation, const Load *loads, int count,
                         shoal_error *error) {
  const Domain *domain = &simulation->domain;
  enum { WORK, CANNOT_MOVE, COUNT };
  int64_t total = loads ? loads_total(loads, count) : 0,
          most[COUNT] = {total, !loads || simulation->balance.has_lent_dm};
  MPI_Allreduce(MPI_IN_PLACE, most, COUNT, MPI_INT64_T, MPI_MAX, domain->comm);
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_INT64_T, MPI_SUM, domain->comm);
  const double steps = horizon(simulation), before = (double)most[WORK];
  if (most[CANNOT_MOVE] ||
      !pays(simulation, steps, before, (double)total / (domain->ranks[0] * domain->ranks[1])))
    return SHOAL_OK;

  Division division;
  shoal_status status =
      division_propose(&division, domain, loads, count, most_growth(simulation), error);
  const double after = (double)division.most_work;
  if (!status && pays(simulation, steps, before, after))
    status = move(simulation, &division, 1 - after / before, error);
  division_destroy(&division);
  return status;
}

shoal_status balance_ranks(shoal_simulation *simulation, shoal_error *error) {
  const Clock *clock = &simulation->stepper.clock;
  if (clock->steps == simulation->first_step) simulation->balance.looked = *clock;
  if (!is_time_to_look(simulation)) return SHOAL_OK;
  timer_start(&simulation->stepper.step_timer);
  int count;
  Load *loads = sweep_loads(simulation->sweep, &count);
  const shoal_status status = look(simulation, loads, count, error);
  free(loads);
  timer_stop(&simulation->stepper.step_timer);
  return status;
}

void shoal_allow_balancing(shoal_simulation *simulation) { simulation->balance.is_allowed = true; }
