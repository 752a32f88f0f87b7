/* Beyond a free side, ground that falls toward it goes on falling.
 *
 * Beyond an outflow or a discharge the bed keeps its slope where the surface follows it, and is
 * level where the surface is. So a uniform flow leaves undisturbed and a lake stays at rest. */
#include "sweep/open_bed.h"

#include <math.h>

#include "physics/resistance.h"

/* The bed's rise inward, across the inner face of the cell `depth` cells in. */
static double rise_inward(const Edges *edges, SideName side, int along, int depth) {
  const int axis = side_axis(side),
            index = side_index(edges->domain->block, side, depth + side_is_low(side));
  const double rise = bed_rise(edges->bed, axis, axis ? along : index, axis ? index : along);
  return fabs(rise) == UNSCALABLE ? 0 : side_is_low(side) ? rise : -rise;
}

double fall_toward(const Edges *edges, SideName side, int along) {
  return rise_inward(edges, side, along, 0);
}

/* The same, to set it beyond the side: `ghost` 1 is the side itself. A face's rise is kept in the
 * cell above it. */
static void set_rise(Edges *edges, SideName side, int along, int ghost, double rise) {
  const Sheet *sheet = &edges->storage->rise;
  side_cell(sheet, side, along, side_is_low(side) - ghost)[side_axis(side) * sheet->layout.lanes] =
      side_is_low(side) ? rise : -rise;
}

/* How far the edge cell is a river and no lake, from 0 to 1. That is judged by the share of the
 * `fall` that the friction of its outward flow balances. The result exceeds that share, so a flow
 * draws a pond down to the normal depth, while still water stays. Slip friction enters squared, or
 * any ripple would start to drain a lake. */
static double river_share(const Edges *edges, SideName side, int along, double fall) {
  const Physics *physics = edges->physics;
  const int axis = side_axis(side), lanes = edges->storage->state.layout.lanes;
  const double *edge = side_cell(&edges->storage->state, side, along, 0), depth = edge[0];
  double at_bed = 0, shear = 0; /* outward: the velocity at the bed, and its slope in zeta */
  for (int i = 0; i <= physics->closure->order; i++) {
    const double moment = (side_is_low(side) ? -1 : 1) * edge[field_of(i, axis) * lanes] / depth;
    at_bed += moment;
    shear -= i * (i + 1) * moment;
  }
  if (physics->is_no_slip) at_bed = physics->viscosity * shear / depth / physics->slip;
  if (at_bed <= 0) return 0;
  const double per_drag = at_bed * physics->spacing[axis] / (physics->gravity * depth * fall);
  const Sheet *sheet = &edges->storage->coefficients[COEFFICIENT_ROUGHNESS];
  const double roughness = sheet->memory ? *side_cell(sheet, side, along, 0) : 0;
  if (physics->turbulence.is_on) {
    const double ratio = resistance_of(&physics->turbulence, VEC(roughness), VEC(depth)).ratio[0];
    return fmin(4 * per_drag * ratio * ratio * at_bed, 1);
  }
  const double manning = 4 * per_drag * roughness * at_bed / cbrt(depth),
               slip = 4 * per_drag * physics->slip;
  return fmin(manning + slip * slip, 1);
}

/* The share of an edge cell's hollow that lies below its inner face. At second order the inner
 * cell's bed slopes down to that face. */
static double share_below_rim(const Edges *edges, SideName side, int along, double rim) {
  if (!edges->physics->second_order) return 1;
  const double next = fmax(rise_inward(edges, side, along, 1), 0);
  return 1 - fmin((rim + next) / 4, fmin(rim, next)) / rim;
}

/* Whether the ground is level along the side, at an edge cell and at the next cell in. */
static bool is_straight(const Edges *edges, SideName side, int along) {
  const int axis = side_axis(side);
  for (int k = 0; k < 4; k++) {
    const int index = side_index(edges->domain->block, side, k / 2), face = along + k % 2;
    if (bed_rise(edges->bed, 1 - axis, axis ? face : index, axis ? index : face) != 0) return false;
  }
  return true;
}

/* A plain copy would make an outflow side on uneven ground a source that grows without bound. So an
 * edge cell in a hollow exchanges no more than passes over its inner rim, and one on a ridge is not
 * refilled as it drains inward: the share `withheld` of its flow is turned back. That damps
 * currents along the side, but reflects part of a wave. Where the ground is straight a `sill` as
 * high as the rim does neither. */
static void limit_exchange(Edges *edges, SideName side, int along, double sill, double withheld) {
  if (sill == 0 && withheld == 0) return;
  const Sheet *state = &edges->storage->state;
  const int lanes = state->layout.lanes;
  const double *edge = side_cell(state, side, along, 0);
  const double kept = fmax(1 - sill / edge[0], 0);
  for (int k = 1; k <= state->layout.ghosts; k++) {
    double *ghost = side_cell(state, side, along, -k);
    for (int f = 0; f < state->fields; f++) ghost[f * lanes] = kept * edge[f * lanes];
    ghost[field_of(0, side_axis(side)) * lanes] *= 1 - 2 * withheld;
  }
}

/* From 0 to 1, and flat at both ends, lest a ripple tilt the bed and feed itself. */
static double blend(double share) {
  const double s = fmin(fmax(share, 0), 1);
  return s * s * (3 - 2 * s);
}

/* An edge cell. The rises are those of the bed and of the surface toward the next cell in. */
typedef struct {
  double depth, discharge; /* inward */
  double rim, surface;
  bool is_wet; /* and the next cell too */
} EdgeCell;

static EdgeCell edge_at(const Edges *edges, SideName side, int along) {
  const Sheet *state = &edges->storage->state;
  const double *edge = side_cell(state, side, along, 0);
  const double *inner = side_cell(state, side, along, 1);
  const double rim = fall_toward(edges, side, along);
  return (EdgeCell){
      edge[0],
      (side_is_low(side) ? 1 : -1) * edge[field_of(0, side_axis(side)) * state->layout.lanes], rim,
      rim + (inner[0] - edge[0]), fmin(edge[0], inner[0]) > edges->physics->dry_depth};
}

static double froude_number(const Edges *edges, EdgeCell edge) {
  return fabs(edge.discharge) / (edge.depth * sqrt(edges->physics->gravity * edge.depth));
}

static double parallel_share(EdgeCell edge) {
  return edge.is_wet && edge.rim != 0 ? blend(edge.surface / edge.rim) : 0;
}

/* The share of the ground's fall that goes on beyond an outflow side. The flank of a wave can be as
 * steep as the bed, so a surface that follows the bed counts only over a uniform depth or in water
 * that runs, from a Froude number of 0.2. */
static double falling_share(const Edges *edges, SideName side, int along, EdgeCell edge) {
  if (!edge.is_wet) return 0;
  const double uniform = blend(1 - 4 * fabs(edge.surface / edge.rim - 1));
  return fmax(parallel_share(edge) * fmax(uniform, blend(froude_number(edges, edge) / 0.2)),
              river_share(edges, side, along, edge.rim));
}

/* The far tail of a formula's hill does not make the ground uneven. */
static void note_pond(Edges *edges, SideName side, int along, EdgeCell edge) {
  const Physics *physics = edges->physics;
  const bool stands = fabs(edge.rim) > 1e-6 * physics->spacing[side_axis(side)] &&
                      edge.depth > THIN_DEPTHS * physics->dry_depth &&
                      froude_number(edges, edge) < 0.1;
  if (stands && along >= 0 && along < side_length(edges->domain->block, side))
    edges->pond_depth[side] = fmax(edges->pond_depth[side], edge.depth);
}

/* Returns the rise beyond the side. The first ghost cell's bed is higher by `sill`. */
static double continue_outflow(Edges *edges, SideName side, int along, EdgeCell edge,
                               double *sill) {
  const double tilt = (side_is_low(side) ? 1 : -1) * edges->bed->tilt_rise[side_axis(side)];
  const double share =
      edge.rim > 0 ? falling_share(edges, side, along, edge) : parallel_share(edge);
  const double hollow =
      edge.rim > 0 ? fmin(fmax(edge.rim - edge.surface, 0), edge.rim) * (1 - share) : 0;
  const double ridge = edge.discharge > 0 ? fmin(tilt - edge.rim, -edge.surface) : 0;
  if (hollow > 0 && is_straight(edges, side, along))
    *sill = hollow * share_below_rim(edges, side, along, edge.rim);
  limit_exchange(edges, side, along, *sill,
                 *sill > 0 ? 0 : fmin(fmax(hollow, ridge) / edge.depth, 1));

  if (share < 0.25) note_pond(edges, side, along, edge);
  return share * fmax(edge.rim, fmin(tilt, 0)); /* outward the ground rises only with the tilt */
}

void continue_bed(Edges *edges, SideName side, int along) {
  const SideKind kind = edge_kind(edges, side, along);
  if (kind == SIDE_WALL || kind == SIDE_LEVEL || kind == SIDE_SEA) return;
  const EdgeCell edge = edge_at(edges, side, along);
  double rise = 0, sill = 0;
  if (kind == SIDE_FREE) rise = fmax(edge.rim, 0);
  if (kind == SIDE_DISCHARGE) rise = edge.rim * parallel_share(edge);
  if (kind == SIDE_OUTFLOW && edge.depth > 0)
    rise = continue_outflow(edges, side, along, edge, &sill);
  for (int k = 1; k <= edges->domain->ghosts; k++)
    set_rise(edges, side, along, k, k == 1 ? rise - sill : rise);
}
