#include "solver/fields.h"

#include <math.h>
#include <stdlib.h>

#include "base/agree.h"
#include "case/fields.h"

static double velocity(double depth, double momentum) { return depth > 0 ? momentum / depth : 0; }

static void read_velocities(const Sheet *state, int field, int y, double *values) {
  const Layout layout = state->layout;
  const double *slots = sheet_cell(state, 0, y);
  for (int column = 0; column < layout.columns; column++, slots += state->fields * layout.lanes)
    for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns)
      values[x] = velocity(slots[lane], slots[field * layout.lanes + lane]);
}

void solver_read_field(const Solver *solver, int field, double *values) {
  const Sheet *state = &solver->sweep.state;
  for (int y = 0; y < state->layout.ny; y++, values += state->layout.nx) {
    if (field > 0) {
      read_velocities(state, field, y, values);
    } else if (field == FIELD_BED) {
      for (int x = 0; x < state->layout.nx; x++) values[x] = solver_bed(solver, x, y);
    } else {
      sheet_read(field == 0 ? state : &solver->maxima, field == FIELD_MAX_SPEED, y, values, 1);
    }
  }
}

void solver_read_cell(const Solver *solver, int x, int y, double *values) {
  const Sheet *state = &solver->sweep.state;
  const double *cell = sheet_cell(state, x, y);
  values[0] = cell[0];
  for (int f = 1; f < state->fields; f++)
    values[f] = velocity(cell[0], cell[f * state->layout.lanes]);
}

static void write_velocities(void *context, int field, int y, const double *values) {
  const Sweep *sweep = context;
  const Sheet *state = &sweep->state;
  const Layout layout = state->layout;
  if (field == 0) {
    sheet_write(state, 0, y, values, 1);
    return;
  }
  double *slots = sheet_cell(state, 0, y);
  for (int column = 0; column < layout.columns; column++, slots += state->fields * layout.lanes)
    for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns)
      slots[field * layout.lanes + lane] =
          slots[lane] > sweep->dry_depth ? slots[lane] * values[x] : 0;
}

static void write_depths(Solver *solver, int y, const double *values) {
  const Sheet *state = &solver->sweep.state;
  for (int x = 0; x < state->layout.nx; x++) {
    double *cell = sheet_cell(state, x, y);
    const double depth = isnan(solver_bed(solver, x, y)) ? 0 : values[x];
    const double scale = depth > solver->sweep.dry_depth ? velocity(cell[0], depth) : 0;
    cell[0] = depth;
    for (int f = 1; f < state->fields; f++) cell[f * state->layout.lanes] *= scale;
  }
}

void solver_write_field(Solver *solver, int field, const double *values) {
  const Layout *layout = &solver->sweep.state.layout;
  for (int y = 0; y < layout->ny; y++, values += layout->nx) {
    if (field == 0) {
      write_depths(solver, y, values);
    } else {
      write_velocities(&solver->sweep, field, y, values);
    }
  }
}

shoal_status solver_write_initial(Solver *solver, shoal_error *error) {
  const Domain *domain = &solver->domain;
  const Block block = domain->block;
  double *bed = solver->bed ? malloc(sizeof *bed * block.cells[0] * block.cells[1]) : NULL;
  shoal_status status =
      agree(domain->comm, solver->bed && !bed ? FAIL_MEMORY(error) : SHOAL_OK, error);
  if (bed) solver_read_field(solver, FIELD_BED, bed);
  if (!status)
    status = fields_initial(solver->problem, domain->comm, block, bed, write_velocities,
                            &solver->sweep, error);
  free(bed);
  return status;
}
