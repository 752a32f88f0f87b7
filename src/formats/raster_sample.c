/* The raster is read once, from north to south, which is the order of most files. */
#include "formats/raster_sample.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "formats/crests.h"

/* The raster's cells under two rows of the grid, and under two of its cells. */
enum { CREST_WINDOW_LIMIT = 1 << 24, CREST_REGION_LIMIT = 1 << 22 };

/* Sums of differences from the first value, so that equal values give exactly that. */
typedef struct {
  double first, sum, weight;
} Mean;

typedef struct {
  Raster *raster;
  const Grid *own, *grid;
  const SampleRequest *request;
  bool finds_crests, uses_boxes;
  Block block, wide; /* the latter with the neighbours that crests need */
  Window window;
  Span *columns;
  Mean *means;
  SampledRow rows[2];
  Crests crests;
  double *values;
  int gap[2]; /* the block's first cell on NODATA, or -1 */
} Pass;

static bool holds_index(Block block, int axis, int index) {
  return index >= block.first[axis] && index < block.first[axis] + block.cells[axis];
}

/* Add the raster's row `j` to the cells of a row of the grid. */
static void gather(Pass *pass, SampledRow *row, int j) {
  const double row_weight = span_weight(&row->span, j), *values = window_row(&pass->window, j);
  for (int k = 0; row_weight > 0 && k < pass->wide.cells[0]; k++) {
    const Span *x = &pass->columns[k];
    const bool is_own = holds_index(pass->block, 0, pass->wide.first[0] + k) &&
                        holds_index(pass->block, 1, row->index);
    Mean *mean = &pass->means[k];
    Spot *lowest = &row->cells[k].lowest;
    for (int i = x->first; i <= x->last; i++) {
      const double value = values[i - pass->window.first], weight = row_weight * span_weight(x, i);
      if (isnan(value) || weight == 0) continue;
      if (mean->weight == 0) mean->first = value;
      mean->sum += weight * (value - mean->first);
      mean->weight += weight;
      if (value < lowest->level) *lowest = (Spot){value, {i, j}};
      if (is_own)
        value_survey_add(&pass->raster->survey, value, (double)j * pass->own->cells[0] + i);
    }
  }
}

static void interpolate(Pass *pass, SampledRow *row) {
  const Tap y = row->span.tap;
  for (int k = 0; k < pass->wide.cells[0]; k++) {
    const Tap x = pass->columns[k].tap;
    const Corners corners = window_corners(&pass->window, x, y);
    const bool is_gap = isnan(corners.at[2 * tap_nearest(y) + tap_nearest(x)]);
    row->cells[k].value = is_gap ? NAN : resample_blend(corners, x, y);
  }
}

static shoal_status sample_row(Pass *pass, int index, SampledRow *row, shoal_error *error) {
  row->index = index;
  row->span = resample_span(pass->own, pass->grid, 1, index, pass->uses_boxes);
  for (int k = 0; k < pass->wide.cells[0]; k++) {
    pass->means[k] = (Mean){0, 0, 0};
    row->cells[k] = (Sampled){.crest = -INFINITY, .lowest.level = INFINITY};
  }
  for (int j = row->span.last; j >= row->span.first; j--) {
    TRY(window_load(&pass->window, j, error));
    gather(pass, row, j);
    if (j == row->span.tap.cells[0]) interpolate(pass, row);
  }
  for (int k = 0; pass->request->sampling != SAMPLING_CENTRE && k < pass->wide.cells[0]; k++) {
    const Mean mean = pass->means[k];
    if (!isnan(row->cells[k].value) && (row->span.is_box || pass->columns[k].is_box))
      row->cells[k].value = mean.first + mean.sum / mean.weight;
  }
  return SHOAL_OK;
}

static void deliver_row(Pass *pass, const SampledRow *row) {
  const Block block = pass->block;
  if (!holds_index(block, 1, row->index)) return;
  double *values = pass->values + (size_t)(row->index - block.first[1]) * block.cells[0];
  for (int k = block.cells[0] - 1; k >= 0; k--) {
    const Sampled *cell = &row->cells[block.first[0] - pass->wide.first[0] + k];
    values[k] = cell->value;
    if (pass->request->sampling == SAMPLING_CRESTS && cell->crest > cell->value)
      values[k] = isinf(cell->crest) ? NAN : cell->crest;
    if (!isnan(cell->value)) continue;
    pass->gap[0] = block.first[0] + k;
    pass->gap[1] = row->index;
  }
}

/* A row is finished once the one to its south is known. */
static shoal_status sample_rows(Pass *pass, shoal_error *error) {
  SampledRow *north = NULL;
  for (int j = pass->wide.first[1] + pass->wide.cells[1] - 1; j >= pass->wide.first[1]; j--) {
    SampledRow *row = &pass->rows[j % 2];
    TRY(sample_row(pass, j, row, error));
    if (pass->finds_crests) crests_find(&pass->crests, row, north);
    if (north) deliver_row(pass, north);
    north = row;
  }
  if (north) deliver_row(pass, north);
  return SHOAL_OK;
}

static shoal_status allocate(Pass *pass, Block reach, shoal_error *error) {
  const size_t width = pass->wide.cells[0];
  const double rows = pass->finds_crests ? fmax(crests_extent(pass->own, pass->grid, 1), 2) : 2;
  TRY(window_start(&pass->window, reach, (int)rows, pass->raster->format->read_row,
                   pass->raster->reader, error));
  pass->window.factor = pass->request->factor;
  pass->columns = calloc(width, sizeof *pass->columns);
  pass->means = calloc(width, sizeof *pass->means);
  for (int k = 0; k < 2; k++) pass->rows[k].cells = calloc(width, sizeof(Sampled));
  if (!pass->columns || !pass->means || !pass->rows[0].cells || !pass->rows[1].cells)
    return FAIL_MEMORY(error);
  for (int k = 0; k < pass->wide.cells[0]; k++)
    pass->columns[k] =
        resample_span(pass->own, pass->grid, 0, pass->wide.first[0] + k, pass->uses_boxes);
  if (!pass->finds_crests) return SHOAL_OK;
  pass->crests = (Crests){pass->own, pass->grid, pass->block, pass->wide, .columns = pass->columns};
  if (pass->request->sampling != SAMPLING_CRESTS) pass->crests.survey = &pass->raster->survey;
  return sill_search_start(&pass->crests.search, &pass->window, pass->request->gaps_are_walls,
                           (size_t)(rows * crests_extent(pass->own, pass->grid, 0)), error);
}

static void end_pass(Pass *pass) {
  sill_search_end(&pass->crests.search);
  window_end(&pass->window);
  free(pass->columns);
  free(pass->means);
  for (int k = 0; k < 2; k++) free(pass->rows[k].cells);
}

/* The same on every rank. */
static shoal_status plan_crests(Pass *pass, shoal_error *error) {
  const Grid *own = pass->own, *grid = pass->grid;
  const bool keeps = pass->request->sampling == SAMPLING_CRESTS;
  if (!keeps && !(pass->request->watches_crests && crests_may_be_lost(own, grid))) return SHOAL_OK;
  const double rows = crests_extent(own, grid, 1);
  const double columns = fmin((grid->high[0] - grid->low[0]) / own->spacing[0], own->cells[0]);
  pass->finds_crests = rows * columns <= CREST_WINDOW_LIMIT &&
                       rows * crests_extent(own, grid, 0) <= CREST_REGION_LIMIT;
  pass->raster->survey.skips_crests = !pass->finds_crests;
  if (pass->finds_crests || !keeps) return SHOAL_OK;
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s: a cell of the grid spans %.0f by %.0f of its cells, too many to search for "
              "crests; use a finer grid, or %s: mean",
              pass->raster->path, grid->spacing[0] / own->spacing[0],
              grid->spacing[1] / own->spacing[1], pass->request->sampling_key);
}

static Block with_neighbours(const Grid *grid, Block block) {
  for (int axis = 0; axis < 2; axis++) {
    const int before = block.first[axis] > 0;
    block.cells[axis] += before + (block.first[axis] + block.cells[axis] < grid->cells[axis]);
    block.first[axis] -= before;
  }
  return block;
}

static shoal_status open_reader(Raster *raster, MPI_Comm comm, Block reach, shoal_error *error) {
  const bool is_same = raster->reader && raster->read_cells.first[0] == reach.first[0] &&
                       raster->read_cells.cells[0] == reach.cells[0];
  if (!raster_is_text(raster) && (is_same || block_is_empty(reach))) return SHOAL_OK;
  raster_release(raster);
  raster->read_cells = reach;
  return raster->format->open(raster, comm, reach, &raster->reader, error);
}

static shoal_status reject_gap(const Pass *pass, shoal_error *error) {
  const Raster *raster = pass->raster;
  char line[32] = "";
  if (raster_is_text(raster)) {
    const Tap x = resample_tap(pass->own, pass->grid, 0, pass->gap[0]);
    const Tap y = resample_tap(pass->own, pass->grid, 1, pass->gap[1]);
    TRY(raster->format->read_row(raster->reader, y.cells[tap_nearest(y)], x.cells[tap_nearest(x)],
                                 1, &(double){0}, error));
    snprintf(line, sizeof line, ":%lld", raster->format->line(raster->reader));
  }
  return FAIL(error, SHOAL_BAD_INPUT, "%s%s: NODATA under the cell at x = %s, y = %s; %s",
              raster->path, line, number_rounded(grid_centre(pass->grid, 0, pass->gap[0]), 12).text,
              number_rounded(grid_centre(pass->grid, 1, pass->gap[1]), 12).text,
              pass->request->remedy);
}

shoal_status raster_sample(Raster *raster, MPI_Comm comm, const Grid *grid, Block block,
                           const SampleRequest *request, double *values, shoal_error *error) {
  Pass pass = {raster,         &raster->header.grid, grid,           request,
               .block = block, .values = values,     .gap = {-1, -1}};
  TRY(plan_crests(&pass, error));
  value_survey_expect(&raster->survey, raster->header.scale, raster->header.offset,
                      request->factor);
  pass.uses_boxes = pass.finds_crests || request->sampling != SAMPLING_CENTRE;
  pass.wide = pass.finds_crests ? with_neighbours(grid, block) : block;
  const bool is_empty = block_is_empty(block);
  const Block reach =
      is_empty ? (Block){{0}, {0}} : resample_reach(pass.own, grid, pass.wide, pass.uses_boxes);
  shoal_status status = open_reader(raster, comm, reach, error);
  if (!status && !is_empty) status = allocate(&pass, reach, error);
  if (!status && !is_empty) status = sample_rows(&pass, error);
  if (!status && pass.gap[0] >= 0 && request->remedy) status = reject_gap(&pass, error);
  end_pass(&pass);
  if (status || !raster->keeps_reader) raster_release(raster);
  return agree_on_first(comm, status, (double)pass.gap[1] * grid->cells[0] + pass.gap[0], error);
}
