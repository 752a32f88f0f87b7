#include "sweep/wet_spans.h"

#include <string.h>

/* The dry cells beside the water. With more a patch costs more, and with fewer it is outgrown
 * sooner. A narrower gap than LEAST_GAP would save less than a second patch costs. */
enum { MARGIN = 6, LEAST_GAP = 48 };

/* The sums stay in the sheet's order until the end, so that it is read as it lies. */
static void mark(const Sheet *sheet, int first, int end, double *sizes, bool *wet) {
  const Sheet sums = {sheet->layout, 1, sizes};
  const size_t lanes = sheet->layout.lanes, size = sheet_row_size(&sums);
  memset(sizes, 0, size * sizeof *sizes);
  for (int y = first - 1; y <= end; y++) {
    const double *row = sheet_row(sheet, y);
    for (size_t n = 0; n < size; n += lanes)
      for (size_t lane = 0; lane < lanes; lane++)
        sizes[n + lane] += fabs(row[n * sheet->fields + lane]);
  }
  for (int x = -1; x <= sheet->layout.nx; x++) wet[x + 1] |= sizes[sheet_offset(&sums, x)] != 0;
}

void wet_columns(const Edges *edges, int first, int end, bool rains, double *scratch, bool *wet) {
  const Storage *storage = edges->storage;
  const Case *problem = edges->domain->problem;
  const Block block = edges->domain->block;
  memset(wet, 0, (block.cells[0] + 2) * sizeof *wet);
  mark(&storage->state, first, end, scratch, wet);
  if (rains) mark(&storage->coefficients[COEFFICIENT_RAIN], first, end, scratch, wet);
  const Block band = {{block.first[0], block.first[1] + first}, {block.cells[0], end - first}};
  for (int n = 0; n < problem->source_count; n++) {
    const int *cell = problem->sources[n].site.cell;
    if (block_holds(band, cell)) wet[cell[0] - block.first[0] + 1] = true;
  }
}

Block wet_span(const Layout *layout, const bool *wet, int *x) {
  const int nx = layout->nx, lanes = layout->lanes;
  while (*x <= nx && !wet[*x + 1]) ++*x;
  if (*x > nx) return (Block){0};
  int first = *x - MARGIN, last = *x;
  for (; *x <= nx && *x < last + LEAST_GAP; ++*x)
    if (wet[*x + 1]) last = *x;

  /* Whole vectors, and a side of the block is either met or left well alone. */
  int cells = (last + 1 + MARGIN - first + lanes - 1) / lanes * lanes;
  if (first < MARGIN) {
    cells = (first + cells + lanes - 1) / lanes * lanes;
    first = 0;
  }
  if (first + cells > nx - MARGIN) {
    cells = (nx - first + lanes - 1) / lanes * lanes;
    first = nx - cells < MARGIN ? 0 : nx - cells;
    cells = nx - first;
  }
  return (Block){{first, 0}, {cells, 1}};
}
