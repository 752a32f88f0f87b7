/* What the ghost cells of a block are made from, and addressing cells by their side, their place
 * along it and their distance from it. */
#ifndef SHOAL_SWEEP_EDGES_H
#define SHOAL_SWEEP_EDGES_H

#include "grid/bed.h"
#include "grid/side_values.h"
#include "sweep/storage.h"

typedef struct {
  const Domain *domain;
  const Bed *bed;
  const SideValues *sides;
  const Physics *physics;
  const Storage *storage;
  bool has_slope;
  double pond_depth[SIDE_COUNT]; /* found on the way; see Survey */
} Edges;

static inline SideKind edge_kind(const Edges *edges, SideName side) {
  return edges->domain->problem->sides[side].kind;
}

/* The cell `inward` cells in: 0 is at the edge, -1 the first ghost. */
static inline double *side_cell(const Sheet *sheet, SideName side, int along, int inward) {
  const int index =
      side_index((Block){.cells = {sheet->layout.nx, sheet->layout.ny}}, side, inward);
  return side_axis(side) ? sheet_cell(sheet, along, index) : sheet_cell(sheet, index, along);
}

/* The size of an Opening's arrays, and the place of a cell in them. */
static inline size_t opening_size(const Layout *layout, SideName side) {
  return side_axis(side) ? (size_t)layout->columns * layout->lanes : (size_t)layout->ny;
}

static inline size_t opening_slot(const Layout *layout, SideName side, int along) {
  if (!side_axis(side)) return along;
  return (size_t)(along % layout->columns) * layout->lanes + along / layout->columns;
}

#endif
