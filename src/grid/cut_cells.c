#include "grid/cut_cells.h"

#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "grid/cell_shape.h"
#include "grid/nodata_outline.h"

/* All the solid ground, as seen from one cell. */
typedef struct {
  const Domain *domain;
  const NodataOutline *nodata; /* NULL for none */
  int cell[2];
  shoal_status status;
  shoal_error *error;
} Ground;

static bool is_solid(void *context, const double *point) {
  Ground *ground = context;
  if (ground->nodata && nodata_outline_encloses(ground->nodata, ground->cell, point)) return true;
  const Case *problem = ground->domain->problem;
  if (!problem->bed.solid || ground->status) return false;
  double at[2], value;
  for (int axis = 0; axis < 2; axis++) {
    const double offset = problem->grid.cells[axis] > 1 ? point[axis] - 0.5 : 0;
    at[axis] = domain_centre(ground->domain, axis, ground->cell[axis]) +
               offset * problem->grid.spacing[axis];
  }
  ground->status = expression_evaluate(problem->bed.solid, (Point){.x = at[0], .y = at[1]},
                                       -INFINITY, &value, ground->error);
  return !ground->status && value != 0;
}

/* Each cell's own view of its faces, its area and its bed, as padded arrays. */
enum { SHAPE_AREA = SIDE_COUNT, SHAPE_BED, SHAPE_PARTS };

static shoal_status find_shapes(Ground *ground, const double *elevation, double *shapes) {
  const Domain *domain = ground->domain;
  const Block block = domain->block;
  const size_t size = padded_size(domain);
  double position = 0;
  for (int y = 0; !ground->status && y < block.cells[1]; y++) {
    for (int x = 0; !ground->status && x < block.cells[0]; x++) {
      ground->cell[0] = x;
      ground->cell[1] = y;
      position = (double)(block.first[1] + y) * domain->problem->grid.cells[0] + block.first[0] + x;
      const CellShape shape = cell_shape(is_solid, ground);
      double *parts = shapes + padded_index(domain, x, y), rim = 0;
      for (SideName side = WEST; side < SIDE_COUNT; side++)
        rim += parts[side * size] = shape.open[side];
      parts[SHAPE_AREA * size] = shape.area;
      parts[SHAPE_BED * size] = rim == 0         ? NAN
                                : ground->nodata ? padded_nearest(domain, elevation, x, y)
                                                 : elevation[padded_index(domain, x, y)];
    }
  }
  return agree_on_first(domain->comm, ground->status, position, ground->error);
}

static double open_share(const Domain *domain, const double *shapes, SideName side, int x, int y) {
  const int axis = side_axis(side), index = axis ? y : x;
  const bool is_mirrored = padded_source(domain, axis, index) != index;
  return shapes[(is_mirrored ? side ^ 1U : side) * padded_size(domain) +
                padded_index(domain, x, y)];
}

/* A face is open as far as both its cells find it so. */
static void join_shapes(CutCells *cut, const Domain *domain, const double *shapes) {
  const int nx = domain->block.cells[0], ny = domain->block.cells[1];
  for (int y = -1; y <= ny + 1; y++) {
    for (int x = -1; x <= nx + 1; x++) {
      const size_t n = padded_index(domain, x, y);
      cut->apertures[0][n] =
          fmin(open_share(domain, shapes, EAST, x - 1, y), open_share(domain, shapes, WEST, x, y));
      cut->apertures[1][n] = fmin(open_share(domain, shapes, NORTH, x, y - 1),
                                  open_share(domain, shapes, SOUTH, x, y));
    }
  }
}

/* A cell's neighbour across a side, and the aperture between them. */
typedef struct {
  size_t index;
  double aperture;
} Neighbour;

static Neighbour neighbour_of(const CutCells *cut, const Domain *domain, int x, int y,
                              SideName side) {
  const int axis = side_axis(side), step = side_is_low(side) ? -1 : 1;
  const size_t index = padded_index(domain, x + (axis ? 0 : step), y + (axis ? step : 0));
  return (Neighbour){index, cut->apertures[axis][step < 0 ? padded_index(domain, x, y) : index]};
}

static double widest_aperture(const CutCells *cut, const Domain *domain, int x, int y) {
  double widest = 0;
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    widest = fmax(widest, neighbour_of(cut, domain, x, y, side).aperture);
  return widest;
}

/* What a small cell lacks of its least area, per aperture toward cells that have some to `spare`.
 */
static double demand_of(const CutCells *cut, const Domain *domain, const double *spare, int x,
                        int y) {
  double reach = 0;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const Neighbour other = neighbour_of(cut, domain, x, y, side);
    if (spare[other.index] > 0) reach += other.aperture;
  }
  return reach > 0 ? fmax(-spare[padded_index(domain, x, y)], 0) / reach : 0;
}

/* Small cells get their least area. Their neighbours give up as much of that as they can, so that
 * the water keeps its volume. `areas` comes with the true ones; both arrays are used up. */
static shoal_status share_areas(CutCells *cut, const Padding *padding, double *areas,
                                double *demands, shoal_error *error) {
  const Domain *domain = padding->domain;
  const int nx = domain->block.cells[0], ny = domain->block.cells[1];
  double *spare = areas;
  for (int y = -1; y <= ny; y++)
    for (int x = -1; x <= nx; x++)
      spare[padded_index(domain, x, y)] -= LEAST_AREA * widest_aperture(cut, domain, x, y);
  for (int y = 0; y < ny; y++)
    for (int x = 0; x < nx; x++)
      demands[padded_index(domain, x, y)] = demand_of(cut, domain, spare, x, y);
  TRY(padding_fill(padding, demands, error));

  cut->crowding = 1;
  for (int y = 0; y < ny; y++) {
    for (int x = 0; x < nx; x++) {
      const size_t n = padded_index(domain, x, y);
      const double widest = widest_aperture(cut, domain, x, y);
      double kept = spare[n];
      for (SideName side = WEST; side < SIDE_COUNT; side++) {
        const Neighbour other = neighbour_of(cut, domain, x, y, side);
        kept -= other.aperture * demands[other.index];
      }
      cut->area[n] = LEAST_AREA * widest + fmax(kept, 0);
      if (widest > 0) cut->crowding = fmax(cut->crowding, widest / cut->area[n]);
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, &cut->crowding, 1, MPI_DOUBLE, MPI_MAX, domain->comm);
  return padding_fill(padding, cut->area, error);
}

static shoal_status cut_block(CutCells *cut, const Padding *padding, NodataOutline *nodata,
                              double *elevation, double *shapes, shoal_error *error) {
  const Domain *domain = padding->domain;
  const size_t size = padded_size(domain);
  const bool has_nodata = domain->problem->bed.nodata_is_wall;
  if (has_nodata) TRY(nodata_outline_create(nodata, padding, elevation, error));
  Ground ground = {domain, has_nodata ? nodata : NULL, .error = error};
  TRY(find_shapes(&ground, elevation, shapes));
  for (int part = 0; part < SHAPE_PARTS; part++)
    TRY(padding_fill(padding, shapes + part * size, error));
  join_shapes(cut, domain, shapes);
  memcpy(elevation, shapes + SHAPE_BED * size, size * sizeof *elevation);
  return share_areas(cut, padding, shapes + SHAPE_AREA * size, shapes, error);
}

shoal_status cut_cells_create(CutCells *cut, const Padding *padding, double *elevation,
                              shoal_error *error) {
  const size_t size = padded_size(padding->domain);
  *cut = (CutCells){.apertures = {calloc(size, sizeof(double)), calloc(size, sizeof(double))},
                    .area = calloc(size, sizeof(double))};
  double *shapes = calloc(SHAPE_PARTS * size, sizeof *shapes);
  const bool is_made = cut->apertures[0] && cut->apertures[1] && cut->area && shapes;
  shoal_status status =
      agree(padding->domain->comm, is_made ? SHOAL_OK : FAIL_MEMORY(error), error);
  NodataOutline nodata = {0};
  if (!status && is_made) status = cut_block(cut, padding, &nodata, elevation, shapes, error);
  nodata_outline_destroy(&nodata);
  free(shapes);
  return status;
}

void cut_cells_destroy(CutCells *cut) {
  for (int axis = 0; axis < 2; axis++) free(cut->apertures[axis]);
  free(cut->area);
}
