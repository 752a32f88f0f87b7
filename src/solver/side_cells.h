/* Addressing cells by their side, their place along it and their distance from it. */
#ifndef SHOAL_SOLVER_SIDE_CELLS_H
#define SHOAL_SOLVER_SIDE_CELLS_H

#include "solver/solver.h"

static inline int side_length(const Solver *solver, SideName side) {
  return solver->domain.block.cells[1 - side_axis(side)];
}

/* The index across the side of the cell `inward` cells in: 0 is at the edge, -1 the first ghost. */
static inline int side_index(const Solver *solver, SideName side, int inward) {
  return side_is_low(side) ? inward : solver->domain.block.cells[side_axis(side)] - 1 - inward;
}

static inline double *side_cell(const Sheet *sheet, SideName side, int along, int index) {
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
