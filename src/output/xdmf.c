#include "output/xdmf.h"

#include <math.h>

#include "base/number.h"
#include "formats/hdf5_file.h"
#include "output/directory.h"
#include "output/snapshot.h"

typedef struct {
  const Case *problem;
  const Ledger *ledger;
} Series;

static const char *const edge_names[] = {"x", "y", "z"};

static int edge_count(const Grid *grid, int axis) { return axis < 2 ? grid->cells[axis] + 1 : 2; }

/* Readers disagree on which plane a 2D mesh lies in, and VTK reads no cell data on a 3D one with
 * no cells in z, so this is a layer one cell thick. */
static bool lay_out_mesh(hid_t file, void *context) {
  const Grid *grid = context;
  const double thickness = fmin(grid->spacing[0], grid->spacing[1]);
  for (int axis = 0; axis < 3; axis++)
    if (!hdf5_add_ticks(file, edge_names[axis], edge_count(grid, axis),
                        axis < 2 ? grid->low[axis] : 0, axis < 2 ? grid->spacing[axis] : thickness,
                        0))
      return false;
  return true;
}

shoal_status xdmf_write_mesh(const Case *problem, shoal_error *error) {
  const Grid *grid = &problem->grid;
  const Contents contents = {
      .other_bytes = sizeof(double) * ((size_t)grid->cells[0] + grid->cells[1]),
      .context = (void *)grid,
      .lay_out = lay_out_mesh};
  const Path path = path_in(problem->output.directory, MESH_FILE);
  return hdf5_write(MPI_COMM_SELF, grid, (Block){0}, &path, &contents, error);
}

/* Readers disagree on the order of an origin and its spacings, but not on that of the edges: x, y,
 * z. Dimensions go from the slowest to the fastest: z, y, x. No text of the user's appears here. */
static void print_frame(FILE *file, const Series *series, int number) {
  const Case *problem = series->problem;
  const Grid *grid = &problem->grid;
  fprintf(file,
          "<Grid Name=\"frame%d\" GridType=\"Uniform\">\n"
          "  <Time Value=\"%s\"/>\n"
          "  <Topology TopologyType=\"3DRectMesh\" Dimensions=\"2 %d %d\"/>\n"
          "  <Geometry GeometryType=\"VXVYVZ\">\n",
          number, number_text(series->ledger->snapshot_times[number]).text, edge_count(grid, 1),
          edge_count(grid, 0));
  for (int axis = 0; axis < 3; axis++)
    fprintf(file,
            "    <DataItem Dimensions=\"%d\" NumberType=\"Float\" Precision=\"8\" "
            "Format=\"HDF\">" MESH_FILE ":/%s</DataItem>\n",
            edge_count(grid, axis), edge_names[axis]);
  fputs("  </Geometry>\n", file);
  const bool lacks_maxima = problem->output.maxima && number < series->ledger->maxima_from;
  for (int n = 0; n < snapshot_field_count(problem) - (lacks_maxima ? 2 : 0); n++) {
    const FieldName name = snapshot_field_name(problem, n);
    fprintf(file,
            "  <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Cell\">\n"
            "    <DataItem Dimensions=\"1 %d %d\" NumberType=\"Float\" Precision=\"8\" "
            "Format=\"HDF\">" SNAPSHOT_FILE
            ":/%s</DataItem>\n"
            "  </Attribute>\n",
            name.text, grid->cells[1], grid->cells[0], number, name.text);
  }
  fputs("</Grid>\n", file);
}

static void print_series(FILE *file, const void *context) {
  const Series *series = context;
  fputs(
      "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
      "<Grid Name=\"run\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
      file);
  for (int number = 0; number < series->ledger->snapshot_count; number++)
    print_frame(file, series, number);
  fputs("</Grid>\n</Domain>\n</Xdmf>\n", file);
}

shoal_status xdmf_write(const Case *problem, const Ledger *ledger, shoal_error *error) {
  const Path path = path_in(problem->output.directory, XDMF_FILE);
  return file_replace(&path, print_series, &(Series){problem, ledger}, error);
}
