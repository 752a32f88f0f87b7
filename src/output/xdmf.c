#include "output/xdmf.h"

#include <math.h>

#include "base/number.h"
#include "output/directory.h"
#include "output/snapshot.h"

typedef struct {
  const Case *problem;
  const Ledger *ledger;
} Series;

/* Readers disagree on which plane a 2D mesh lies in, and VTK reads no cell data on a 3D one with
 * no cells in z, so this is a layer one cell thick. XDMF lists the axes from the slowest to the
 * fastest: z, y, x. No text of the user's appears here. */
static void print_frame(FILE *file, const Series *series, int number) {
  const Case *problem = series->problem;
  const Grid *grid = &problem->grid;
  const double thickness = fmin(grid->spacing[0], grid->spacing[1]);
  const char *triple =
      "<DataItem Dimensions=\"3\" NumberType=\"Float\" Precision=\"8\" Format=\"XML\">";
  fprintf(file,
          "<Grid Name=\"frame%d\" GridType=\"Uniform\">\n"
          "  <Time Value=\"%s\"/>\n"
          "  <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"2 %d %d\"/>\n"
          "  <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n"
          "    %s0 %s %s</DataItem>\n"
          "    %s%s %s %s</DataItem>\n"
          "  </Geometry>\n",
          number, number_text(series->ledger->snapshot_times[number]).text, grid->cells[1] + 1,
          grid->cells[0] + 1, triple, number_text(grid->low[1]).text,
          number_text(grid->low[0]).text, triple, number_text(thickness).text,
          number_text(grid->spacing[1]).text, number_text(grid->spacing[0]).text);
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
