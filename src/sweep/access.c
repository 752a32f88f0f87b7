/* The fields of a Sweep as plain arrays, and their totals. */
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "grid/initial.h"
#include "sweep/members.h"

static void read_velocities(const Sheet *state, int field, int y, double *values) {
  const Layout layout = state->layout;
  const double *slots = sheet_cell(state, 0, y);
  for (int column = 0; column < layout.columns; column++, slots += state->fields * layout.lanes)
    for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns)
      values[x] = field_velocity(slots[lane], slots[field * layout.lanes + lane]);
}

void sweep_read_field(const Sweep *sweep, int field, double *values) {
  const Sheet *state = &sweep->storage.state;
  cover_store(sweep->cover);
  for (int y = 0; y < state->layout.ny; y++, values += state->layout.nx) {
    if (field > 0) {
      read_velocities(state, field, y, values);
    } else if (field == FIELD_BED) {
      for (int x = 0; x < state->layout.nx; x++) values[x] = bed_at(sweep->edges.bed, x, y);
    } else if (field == FIELD_AREA) {
      for (int x = 0; x < state->layout.nx; x++) values[x] = bed_area(sweep->edges.bed, x, y);
    } else {
      sweep_read_row(sweep, field, y, values, 1);
    }
  }
}

void sweep_read_row(const Sweep *sweep, int field, int y, double *values, size_t stride) {
  cover_store(sweep->cover);
  if (field >= 0) sheet_read(&sweep->storage.state, field, y, values, stride);
  if (field < 0) sheet_read(&sweep->storage.maxima, field == FIELD_MAX_SPEED, y, values, stride);
}

void sweep_write_row(Sweep *sweep, int field, int y, const double *values, size_t stride) {
  cover_lift(sweep->cover);
  if (field >= 0) sheet_write(&sweep->storage.state, field, y, values, stride);
  if (field < 0 && sweep->storage.maxima.memory)
    sheet_write(&sweep->storage.maxima, field == FIELD_MAX_SPEED, y, values, stride);
}

void sweep_clear_maxima(Sweep *sweep) {
  cover_lift(sweep->cover);
  if (sweep->storage.maxima.memory)
    memset(sweep->storage.maxima.memory, 0, sizeof(double) * sheet_size(&sweep->storage.maxima));
}

void sweep_read_conserved(const Sweep *sweep, int x, int y, double *values) {
  const Sheet *state = &sweep->storage.state;
  const Patch *patch = sweep->cover->is_stored ? NULL : cover_patch_at(sweep->cover, x, y);
  const double *cell =
      patch ? patch_cell(patch, &patch->storage.state, x, y) : sheet_cell(state, x, y);
  for (int f = 0; f < state->fields; f++) values[f] = cell[f * state->layout.lanes];
}

void sweep_read_cell(const Sweep *sweep, int x, int y, double *values) {
  sweep_read_conserved(sweep, x, y, values);
  for (int f = 1; f < sweep->storage.state.fields; f++)
    values[f] = field_velocity(values[0], values[f]);
}

bool sweep_has_stepped(const Sweep *sweep) { return sweep->step.dt > 0; }

double sweep_face_flow(const Sweep *sweep, int axis, int x, int y) {
  const Sheet *fluxes = &sweep->storage.fluxes;
  const Patch *patch = cover_patch_at(sweep->cover, PetscMin(x, fluxes->layout.nx - 1),
                                      PetscMin(y, fluxes->layout.ny - 1));
  if (sweep->cover->bands && !patch) return 0;
  const double *cell =
      patch ? patch_cell(patch, &patch->storage.fluxes, x, y) : sheet_cell(fluxes, x, y);
  return 0.5 * cell[axis * fluxes->layout.lanes] * sweep->domain->problem->grid.spacing[1 - axis];
}

static void write_velocities(void *context, int field, int y, const double *values) {
  const Sweep *sweep = context;
  const Sheet *state = &sweep->storage.state;
  const Layout layout = state->layout;
  if (field == 0) {
    sheet_write(state, 0, y, values, 1);
    return;
  }
  double *slots = sheet_cell(state, 0, y);
  for (int column = 0; column < layout.columns; column++, slots += state->fields * layout.lanes)
    for (int lane = 0, x = column; x < layout.nx; lane++, x += layout.columns)
      slots[field * layout.lanes + lane] =
          slots[lane] > sweep->physics.dry_depth ? slots[lane] * values[x] : 0;
}

static void write_depths(Sweep *sweep, int y, const double *values) {
  const Sheet *state = &sweep->storage.state;
  for (int x = 0; x < state->layout.nx; x++) {
    double *cell = sheet_cell(state, x, y);
    const double depth = isnan(bed_at(sweep->edges.bed, x, y)) ? 0 : values[x];
    const double scale = depth > sweep->physics.dry_depth ? field_velocity(cell[0], depth) : 0;
    cell[0] = depth;
    for (int f = 1; f < state->fields; f++) cell[f * state->layout.lanes] *= scale;
  }
}

void sweep_write_field(Sweep *sweep, int field, const double *values) {
  const Layout *layout = &sweep->storage.state.layout;
  cover_lift(sweep->cover);
  for (int y = 0; y < layout->ny; y++, values += layout->nx) {
    if (field == 0) {
      write_depths(sweep, y, values);
    } else {
      write_velocities(sweep, field, y, values);
    }
  }
}

shoal_status sweep_write_initial(Sweep *sweep, shoal_error *error) {
  const Domain *domain = sweep->domain;
  const Block block = domain->block;
  double *bed =
      sweep->edges.bed->elevation ? malloc(sizeof *bed * block.cells[0] * block.cells[1]) : NULL;
  shoal_status status = agree(
      domain->comm, sweep->edges.bed->elevation && !bed ? FAIL_MEMORY(error) : SHOAL_OK, error);
  if (bed) sweep_read_field(sweep, FIELD_BED, bed);
  if (!status)
    status =
        fields_initial(domain->problem, domain->comm, block, bed, write_velocities, sweep, error);
  free(bed);
  return status;
}

Budget *sweep_budget(Sweep *sweep) { return &sweep->budget; }

static void add_row_totals(const Sweep *sweep, int y, ExactSum *totals) {
  const Sheet *state = &sweep->storage.state;
  const Layout layout = state->layout;
  const int lanes = layout.lanes, order = sweep->physics.closure->order;
  double weights[MAX_ORDER + 1];
  for (int i = 0; i <= order; i++) weights[i] = 0.5 / (2 * i + 1);
  const double *slots = sheet_cell(state, 0, y);
  for (int column = 0; column < layout.columns; column++, slots += state->fields * lanes) {
    const double *cell = slots;
    for (int x = column; x < layout.nx; x += layout.columns, cell++) {
      const double depth = cell[0];
      if (depth == 0) continue;
      const double area = bed_area(sweep->edges.bed, x, y);
      double kinetic = 0;
      for (int i = 0; i <= order; i++) {
        const double along_x = cell[field_of(i, 0) * lanes], along_y = cell[field_of(i, 1) * lanes];
        kinetic += weights[i] * (along_x * along_x + along_y * along_y);
      }
      for (int f = 0; f < FIELD_COUNT(0); f++)
        exact_sum_add(&totals[TOTAL_MASS + f], area * cell[f * lanes]);
      const double bed = bed_at(sweep->edges.bed, x, y);
      exact_sum_add(&totals[TOTAL_ENERGY],
                    area * (kinetic / depth + sweep->physics.gravity * depth * (depth / 2 + bed)));
    }
  }
}

void sweep_add_totals(const Sweep *sweep, ExactSum *totals) {
  cover_store(sweep->cover);
  for (int y = 0; y < sweep->storage.state.layout.ny; y++) add_row_totals(sweep, y, totals);
}
