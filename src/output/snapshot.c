#include "output/snapshot.h"

#include <hdf5_hl.h>
#include <stdlib.h>
#include <string.h>

#include "formats/hdf5_file.h"
#include "output/conventions.h"
#include "output/directory.h"

int snapshot_field_count(const Case *problem) {
  return closure_fields(problem->closure) + 1 + problem->scheme.cuts_walls +
         (problem->output.maxima ? 2 : 0);
}

int snapshot_field(const Case *problem, int index) {
  static const int extras[] = {FIELD_BED, FIELD_AREA, FIELD_MAX_DEPTH, FIELD_MAX_SPEED};
  const int unknowns = closure_fields(problem->closure);
  if (index < unknowns) return index;
  return extras[index - unknowns + (index > unknowns && !problem->scheme.cuts_walls)];
}

FieldName snapshot_field_name(const Case *problem, int index) {
  return field_name(snapshot_field(problem, index));
}

static bool add_axis(hid_t file, const Case *problem, int axis) {
  const Grid *grid = &problem->grid;
  const char *name = axis ? "y" : "x";
  if (!hdf5_add_ticks(file, name, grid->cells[axis], grid->low[axis], grid->spacing[axis], 0.5))
    return false;
  const hid_t scale = H5Dopen2(file, name, H5P_DEFAULT);
  bool is_added = H5DSset_scale(scale, name) >= 0;
  for (int n = 0; is_added && n < snapshot_field_count(problem); n++) {
    const hid_t field = H5Dopen2(file, snapshot_field_name(problem, n).text, H5P_DEFAULT);
    is_added = H5DSattach_scale(field, scale, 1 - axis) >= 0;
    H5Dclose(field);
  }
  H5Dclose(scale);
  return is_added && hdf5_set(file, axis ? "y_range" : "x_range", H5T_NATIVE_DOUBLE, 2,
                              (double[]){grid->low[axis], grid->high[axis]});
}

static bool lay_out(hid_t file, void *context) {
  const RunState *run = context;
  const Case *problem = run->problem;
  const hsize_t shape[2] = {problem->grid.cells[1], problem->grid.cells[0]};
  for (int n = 0; n < snapshot_field_count(problem); n++)
    if (!hdf5_add_dataset(file, snapshot_field_name(problem, n).text, 2, shape, NULL) ||
        !conventions_describe_field(file, problem, snapshot_field(problem, n)))
      return false;
  return add_axis(file, problem, 0) && add_axis(file, problem, 1) &&
         hdf5_add_dataset(file, "time", 0, NULL, &run->clock->time) &&
         conventions_describe_file(file, problem) && hdf5_set_origin(file, problem->resolved) &&
         hdf5_set_text(file, "model", problem->closure->name) &&
         hdf5_set(file, "order", H5T_NATIVE_INT, 1, &problem->closure->order) &&
         hdf5_set(file, "step", H5T_NATIVE_LLONG, 1, &run->clock->steps);
}

static Plane locate(int index, void *context) {
  const RunState *run = context;
  Plane plane = {.layer = -1};
  snprintf(plane.dataset, sizeof plane.dataset, "%s",
           snapshot_field_name(run->problem, index).text);
  return plane;
}

static void give(int index, double *values, void *context) {
  const RunState *run = context;
  sweep_read_field(run->sweep, snapshot_field(run->problem, index), values);
}

shoal_status snapshot_write(const RunState *run, int number, shoal_error *error) {
  const Case *problem = run->problem;
  const size_t axes = sizeof(double) * ((size_t)problem->grid.cells[0] + problem->grid.cells[1]);
  const Contents contents = {snapshot_field_count(problem),
                             axes + strlen(problem->resolved) + conventions_bytes(problem),
                             (void *)run,
                             lay_out,
                             locate,
                             give,
                             problem->output.mpi_hints};
  const Path path = path_in(problem->output.directory, SNAPSHOT_FILE, number);
  return hdf5_write(run->domain->comm, &problem->grid, run->domain->block, &path, &contents, error);
}
