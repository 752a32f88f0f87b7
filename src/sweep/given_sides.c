#include "sweep/given_sides.h"

#include "physics/characteristics.h"
#include "sweep/open_bed.h"

static double edge_bed(const Edges *edges, SideName side, int along) {
  const int index = side_index(edges->domain->block, side, 0);
  return side_axis(side) ? bed_at(edges->bed, along, index) : bed_at(edges->bed, index, along);
}

static Flow flow_outside(const Edges *edges, SideName side, int along, Flow inside) {
  const SideValue *given = &edges->sides->of[side].cells[along];
  const double gravity = edges->physics->gravity, bed = edge_bed(edges, side, along);
  if (isnan(bed)) return (Flow){0, 0};
  switch (edge_kind(edges, side)) {
    case SIDE_DISCHARGE:
      return flow_at_discharge(gravity, inside, given->value, given->depth);
    case SIDE_LEVEL:
      return flow_at_level(gravity, inside, fmax(given->value - bed, 0));
    case SIDE_SEA:
      return flow_at_sea(gravity, inside, given->value - bed, given->wave);
    default:
      return flow_leaving(gravity, inside, fall_toward(edges, side, along) > 0);
  }
}

void given_state(const Edges *edges, SideName side, int along, double *ghost) {
  const Sheet *state = &edges->storage->state;
  const SideValue *given = &edges->sides->of[side].cells[along];
  const int lanes = state->layout.lanes, axis = side_axis(side), u = field_of(0, axis);
  const double *edge = side_cell(state, side, along, 0), dry_depth = edges->physics->dry_depth;
  const double inward = side_is_low(side) ? 1 : -1, per_depth = 1 / fmax(edge[0], dry_depth);
  const Flow inside = {fmax(edge[0], 0), inward * edge[u * lanes] * per_depth};
  const Flow flow = flow_outside(edges, side, along, inside);

  /* Water that leaves keeps its profile. A discharge enters square to the side with the given one,
   * and the sea with none. */
  const SideKind kind = edge_kind(edges, side);
  const bool enters =
      kind == SIDE_SEA ? flow.velocity > 0 : kind == SIDE_DISCHARGE && given->value > 0;
  const bool is_wet = flow.depth > dry_depth;
  ghost[0] = flow.depth;
  for (int f = 1; f < state->fields; f++)
    ghost[f] = enters || !is_wet ? 0 : flow.depth * per_depth * edge[f * lanes];
  ghost[u] = is_wet ? inward * flow.depth * flow.velocity : 0;
  for (int i = 1; enters && given->shape && i <= edges->physics->closure->order; i++)
    ghost[field_of(i, axis)] = ghost[u] * given->shape[i];
}

void given_impose(const Edges *edges) {
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    double *imposed = edges->storage->openings[side].imposed;
    for (int along = 0; imposed && along < side_length(edges->domain->block, side); along++)
      imposed[opening_slot(&edges->storage->state.layout, side, along)] =
          isnan(edge_bed(edges, side, along)) ? 0 : edges->sides->of[side].cells[along].value;
  }
}
