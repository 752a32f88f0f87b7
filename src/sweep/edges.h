/* What the ghost cells of a block are made from, and addressing cells by their side, their place
 * along it and their distance from it. */
#ifndef SHOAL_SWEEP_EDGES_H
#define SHOAL_SWEEP_EDGES_H

#include "grid/bed.h"
#include "grid/side_values.h"
#include "sweep/storage.h"

typedef struct CrossSection CrossSection;

typedef struct {
  const Domain *domain;
  const Bed *bed;
  const SideValues *sides;
  const Physics *physics;
  const Storage *storage;
  bool has_slope;
  CrossSection *cross_sections[SIDE_COUNT]; /* of the sides that have a whole flow */
  double pond_depth[SIDE_COUNT];            /* found on the way; see Survey */
} Edges;

static inline SideKind side_kind(const Edges *edges, SideName side) {
  return edges->domain->problem->sides[side].kind;
}

/* That of one cell, where a side has segments. */
static inline SideKind edge_kind(const Edges *edges, SideName side, int along) {
  if (side_kind(edges, side) != SIDE_SEGMENTS) return side_kind(edges, side);
  const Side *segment = edges->sides->of[side].cells[along].given;
  return segment ? segment->kind : SIDE_WALL;
}

/* The cell `inward` cells in: 0 is at the edge, -1 the first ghost. */
static inline double *side_cell(const Sheet *sheet, SideName side, int along, int inward) {
  const int index =
      side_index((Block){.cells = {sheet->layout.nx, sheet->layout.ny}}, side, inward);
  return side_axis(side) ? sheet_cell(sheet, along, index) : sheet_cell(sheet, index, along);
}

static inline double edge_bed(const Edges *edges, SideName side, int along) {
  const int index = side_index(edges->domain->block, side, 0);
  return side_axis(side) ? bed_at(edges->bed, along, index) : bed_at(edges->bed, index, along);
}

/* The width that walls leave open of an edge cell's face on the side. */
static inline double edge_width(const Edges *edges, SideName side, int along) {
  const int axis = side_axis(side), face = side_is_low(side) ? 0 : edges->domain->block.cells[axis];
  return edges->domain->problem->grid.spacing[1 - axis] *
         bed_aperture(edges->bed, axis, axis ? along : face, axis ? face : along);
}

/* The size of an Opening's arrays. */
static inline size_t opening_size(const Layout *layout, SideName side) {
  return side_axis(side) ? (size_t)layout->columns * layout->lanes : (size_t)layout->ny;
}

/* False when out of memory. */
static inline bool opening_create(Opening *opening, const Layout *layout, SideName side,
                                  bool is_bounded) {
  const size_t size = opening_size(layout, side);
  opening->measured = aligned_doubles(size);
  if (!is_bounded) return opening->measured;
  opening->least = aligned_doubles(size);
  opening->most = aligned_doubles(size);
  return opening->measured && opening->least && opening->most;
}

/* The place of a cell in them. */
static inline size_t opening_slot(const Layout *layout, SideName side, int along) {
  if (!side_axis(side)) return along;
  return (size_t)(along % layout->columns) * layout->lanes + along / layout->columns;
}

#endif
