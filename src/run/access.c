/* The public functions that look into a simulation or change its fields. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/number.h"
#include "output/snapshot.h"
#include "run/simulation.h"

double shoal_get_time(const shoal_simulation *simulation) { return simulation->stepper.clock.time; }

long long shoal_get_steps(const shoal_simulation *simulation) {
  return simulation->stepper.clock.steps;
}

shoal_block shoal_get_block(const shoal_simulation *simulation) {
  const Block block = simulation->domain.block;
  const Grid *grid = &simulation->problem->grid;
  return (shoal_block){block.first[0],
                       block.first[1],
                       block.cells[0],
                       block.cells[1],
                       grid_centre(grid, 0, block.first[0]),
                       grid_centre(grid, 1, block.first[1]),
                       grid->spacing[0],
                       grid->spacing[1]};
}

static shoal_status find_field(const Case *problem, const char *name, int *field,
                               shoal_error *error) {
  for (int n = 0; n < snapshot_field_count(problem); n++) {
    *field = snapshot_field(problem, n);
    if (name && !strcmp(name, snapshot_field_name(problem, n).text)) return SHOAL_OK;
  }
  const int order = problem->closure->order;
  return FAIL(error, SHOAL_BAD_INPUT, "there is no field \"%s\"; there are h, u, v, %s%s%sbed%s",
              name ? name : "", order ? "alpha1 to " : "",
              order ? field_name(field_of(order, 1)).text : "", order ? ", " : "",
              problem->output.maxima ? ", max_h, max_speed" : "");
}

shoal_status shoal_get_field(shoal_simulation *simulation, const char *name, double *values,
                             shoal_error *error) {
  int field = 0;
  TRY(find_field(simulation->problem, name, &field, error));
  sweep_read_field(simulation->sweep, field, values);
  return SHOAL_OK;
}

static shoal_status check_values(const shoal_simulation *simulation, const char *name,
                                 const double *values, int *field, shoal_error *error) {
  TRY(find_field(simulation->problem, name, field, error));
  if (*field < 0) return FAIL(error, SHOAL_BAD_INPUT, "the field \"%s\" cannot be set", name);
  const Block block = simulation->domain.block;
  for (int y = 0; y < block.cells[1]; y++) {
    for (int x = 0; x < block.cells[0]; x++, values++) {
      if (isfinite(*values) && (*field > 0 || *values >= 0)) continue;
      return FAIL(error, SHOAL_BAD_INPUT, "%s cannot be %s, as given for cell (%d, %d)", name,
                  number_text(*values).text, block.first[0] + x, block.first[1] + y);
    }
  }
  return SHOAL_OK;
}

shoal_status shoal_set_field(shoal_simulation *simulation, const char *name, const double *values,
                             shoal_error *error) {
  shoal_error raised;
  int field = 0;
  shoal_status status =
      agree(simulation->comm, check_values(simulation, name, values, &field, &raised), &raised);
  if (!status) status = integrator_take_up_changes(simulation->integrator, &raised);
  if (!status) {
    sweep_write_field(simulation->sweep, field, values);
    status = integrator_accept_state(simulation->integrator, &raised);
  }
  return deliver(status, &raised, error);
}

shoal_status shoal_add_monitor(shoal_simulation *simulation, shoal_monitor monitor, void *context,
                               shoal_error *error) {
  if (!monitor) return FAIL(error, SHOAL_BAD_INPUT, "shoal_add_monitor: the monitor is NULL");
  Monitor *monitors =
      realloc(simulation->monitors, sizeof *monitors * (simulation->monitor_count + 1));
  if (!monitors) return FAIL_MEMORY(error);
  monitors[simulation->monitor_count++] = (Monitor){monitor, context};
  simulation->monitors = monitors;
  return SHOAL_OK;
}

DM shoal_get_dm(shoal_simulation *simulation) {
  simulation->balance.has_lent_dm = true;
  return simulation->domain.dm;
}

TS shoal_get_ts(shoal_simulation *simulation) { return integrator_expose(simulation->integrator); }
