#include "formats/resample.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"

/* Of a position, in the raster's cells. */
static double round_off(const Grid *raster, int axis) {
  const double reach = fmax(fabs(raster->low[axis]), fabs(raster->high[axis]));
  return 1e-9 + 8 * DBL_EPSILON * reach / raster->spacing[axis];
}

Tap resample_tap(const Grid *raster, const Grid *grid, int axis, int cell) {
  const int last = raster->cells[axis] - 1;
  if (last == 0) return (Tap){{0, 0}, 0};
  const double spacing = raster->spacing[axis];
  double position = (grid_centre(grid, axis, cell) - raster->low[axis]) / spacing - 0.5;
  /* Within round-off of a centre or a border is on it. */
  const double snapped = round(2 * position) / 2;
  if (fabs(position - snapped) <= round_off(raster, axis)) position = snapped;
  if (position == floor(position) && position >= 0 && position <= last)
    return (Tap){{(int)position, (int)position}, 0};
  const int below = (int)fmax(0, fmin(floor(position), last - 1));
  return (Tap){{below, below + 1}, position - below};
}

/* The low edge of the grid's `cell`, in the raster's cells. */
static double edge_position(const Grid *raster, const Grid *grid, int axis, int cell) {
  const double edge = grid->low[axis] + cell * grid->spacing[axis];
  const double position = (edge - raster->low[axis]) / raster->spacing[axis];
  const bool is_on_edge = fabs(position - round(position)) <= round_off(raster, axis);
  return fmax(0, fmin(is_on_edge ? round(position) : position, raster->cells[axis]));
}

Span resample_span(const Grid *raster, const Grid *grid, int axis, int cell, bool wants_box) {
  const Tap tap = resample_tap(raster, grid, axis, cell);
  Span span = {tap, tap.cells[0], tap.cells[1], false, 0, 0};
  if (!wants_box || raster->cells[axis] == 1 ||
      grid->spacing[axis] < raster->spacing[axis] * (1 - 1e-6))
    return span;
  span.low = edge_position(raster, grid, axis, cell);
  span.high = edge_position(raster, grid, axis, cell + 1);
  span.is_box = span.high > span.low;
  if (!span.is_box) return span;
  span.first = (int)fmin(span.first, floor(span.low));
  span.last = (int)fmax(span.last, ceil(span.high) - 1);
  return span;
}

Block resample_reach(const Grid *raster, const Grid *grid, Block block, bool wants_box) {
  Block reach;
  for (int axis = 0; axis < 2; axis++) {
    /* One more on each side: a centre in an outer half cell reaches further than its neighbour. */
    const int end = block.first[axis] + block.cells[axis];
    const int low = resample_span(raster, grid, axis, block.first[axis], wants_box).first;
    const int high = resample_span(raster, grid, axis, end - 1, wants_box).last;
    reach.first[axis] = low - (low > 0);
    reach.cells[axis] = high + (high < raster->cells[axis] - 1) - reach.first[axis] + 1;
  }
  return reach;
}

shoal_status window_start(Window *window, Block reach, int depth, RowReader read, void *reader,
                          shoal_error *error) {
  *window = (Window){read, reader, 1, reach.first[0], reach.cells[0], depth, NULL, NULL};
  window->rows = malloc(depth * sizeof *window->rows);
  window->values = calloc((size_t)depth * window->count, sizeof *window->values);
  if (!window->rows || !window->values) return FAIL_MEMORY(error);
  for (int k = 0; k < depth; k++) window->rows[k] = -1;
  return SHOAL_OK;
}

void window_end(Window *window) {
  free(window->rows);
  free(window->values);
}

shoal_status window_load(Window *window, int row, shoal_error *error) {
  if (window->rows[row % window->depth] == row) return SHOAL_OK;
  double *values = window_row(window, row);
  TRY(window->read(window->reader, row, window->first, window->count, values, error));
  for (int k = 0; window->factor != 1 && k < window->count; k++) values[k] *= window->factor;
  window->rows[row % window->depth] = row;
  return SHOAL_OK;
}

shoal_status window_move(Window *window, Tap y, shoal_error *error) {
  TRY(window_load(window, y.cells[1], error));
  return window_load(window, y.cells[0], error);
}

Corners window_corners(const Window *window, Tap x, Tap y) {
  Corners corners;
  for (int k = 0; k < 4; k++)
    corners.at[k] = window_row(window, y.cells[k / 2])[x.cells[k % 2] - window->first];
  return corners;
}

static double between(double a, double b, double weight) {
  return weight == 0 ? a : a + weight * (b - a);
}

static double inner_weight(Tap tap, int which) {
  const double weight = fmax(0, fmin(tap.weight, 1));
  return which ? weight : 1 - weight;
}

double resample_blend(Corners corners, Tap x, Tap y) {
  const double *at = corners.at;
  if (!isnan(at[0] + at[1] + at[2] + at[3]))
    return between(between(at[0], at[1], x.weight), between(at[2], at[3], x.weight), y.weight);
  /* A running mean, so that equal corners give exactly their value. */
  double mean = NAN, total = 0;
  for (int k = 0; k < 4; k++) {
    const double weight = inner_weight(x, k % 2) * inner_weight(y, k / 2);
    if (isnan(at[k]) || weight == 0) continue;
    mean = total == 0 ? at[k] : between(mean, at[k], weight / (total + weight));
    total += weight;
  }
  return mean;
}
