#include "formats/resample.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"

Tap resample_tap(const Grid *raster, const Grid *grid, int axis, int cell) {
  const int last = raster->cells[axis] - 1;
  if (last == 0) return (Tap){{0, 0}, 0};
  const double spacing = raster->spacing[axis];
  double position = (grid_centre(grid, axis, cell) - raster->low[axis]) / spacing - 0.5;
  /* Within round-off of a centre or a border is on it. */
  const double reach = fmax(fabs(raster->low[axis]), fabs(raster->high[axis]));
  const double snapped = round(2 * position) / 2;
  if (fabs(position - snapped) <= 1e-9 + 8 * DBL_EPSILON * reach / spacing) position = snapped;
  if (position == floor(position) && position >= 0 && position <= last)
    return (Tap){{(int)position, (int)position}, 0};
  const int below = (int)fmax(0, fmin(floor(position), last - 1));
  return (Tap){{below, below + 1}, position - below};
}

Reach resample_reach(const Grid *raster, const Grid *grid, int axis, Block block) {
  /* One more on each side: a centre in an outer half cell reaches further than its neighbour. */
  const int end = block.first[axis] + block.cells[axis];
  const int low = resample_tap(raster, grid, axis, block.first[axis]).cells[0];
  const int high = resample_tap(raster, grid, axis, end - 1).cells[1];
  const int first = low - (low > 0), last = high + (high < raster->cells[axis] - 1);
  return (Reach){first, last - first + 1};
}

shoal_status window_start(Window *window, const Grid *raster, const Grid *grid, Block block,
                          RowReader read, void *reader, shoal_error *error) {
  const Reach columns = resample_reach(raster, grid, 0, block);
  *window = (Window){read, reader, columns.first, columns.count, {-1, -1}, NULL};
  window->values = calloc(2 * (size_t)window->count, sizeof *window->values);
  return window->values ? SHOAL_OK : FAIL_MEMORY(error);
}

void window_end(Window *window) { free(window->values); }

/* Neighbouring rows differ in parity, so that tells where each is kept. */
static double *row_values(const Window *window, int row) {
  return window->values + (size_t)(row % 2) * window->count;
}

shoal_status window_move(Window *window, Tap y, shoal_error *error) {
  for (int k = 1; k >= 0; k--) {
    const int row = y.cells[k];
    if (window->rows[row % 2] == row) continue;
    TRY(window->read(window->reader, row, window->first, window->count, row_values(window, row),
                     error));
    window->rows[row % 2] = row;
  }
  return SHOAL_OK;
}

Corners window_corners(const Window *window, Tap x, Tap y) {
  Corners corners;
  for (int k = 0; k < 4; k++)
    corners.at[k] = row_values(window, y.cells[k / 2])[x.cells[k % 2] - window->first];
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
