#include "sweep/given_sides.h"

#include "physics/characteristics.h"
#include "sweep/cross_section.h"
#include "sweep/open_bed.h"

/* Per unit width. */
static double given_discharge(const Edges *edges, SideName side, int along) {
  const SideValue *cell = &edges->sides->of[side].cells[along];
  return cell->given->is_whole ? cross_section_discharge(edges, side, along) : cell->value;
}

static Flow flow_outside(const Edges *edges, SideName side, int along, Flow inside) {
  const SideValue *given = &edges->sides->of[side].cells[along];
  const double gravity = edges->physics->gravity, bed = edge_bed(edges, side, along);
  if (isnan(bed)) return (Flow){0, 0};
  switch (edge_kind(edges, side, along)) {
    case SIDE_DISCHARGE:
      return flow_at_discharge(gravity, inside, given_discharge(edges, side, along), given->depth);
    case SIDE_LEVEL:
      return flow_at_level(gravity, inside, fmax(given->value - bed, 0));
    case SIDE_SEA:
      return flow_at_sea(gravity, inside, given->value - bed, given->wave);
    case SIDE_FREE:
      return flow_leaving(gravity, inside, fall_toward(edges, side, along) > 0);
    default:
      return inside;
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
  const SideKind kind = edge_kind(edges, side, along);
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
    const Opening *opening = &edges->storage->openings[side];
    for (int along = 0; opening->most && along < side_length(edges->domain->block, side); along++) {
      const SideKind kind = edge_kind(edges, side, along);
      const size_t slot = opening_slot(&edges->storage->state.layout, side, along);
      const bool is_closed = kind == SIDE_WALL || isnan(edge_bed(edges, side, along));
      if (is_closed || kind == SIDE_DISCHARGE) {
        opening->least[slot] = opening->most[slot] =
            is_closed ? 0 : given_discharge(edges, side, along);
      } else {
        opening->least[slot] = -INFINITY;
        opening->most[slot] = kind == SIDE_FREE ? 0 : INFINITY;
      }
    }
  }
}
