/* Beyond an open side the bed keeps its slope where the surface follows it, and is level where the
 * surface is. So a uniform flow leaves undisturbed and a lake stays at rest; the blend between them
 * is flat at both ends, lest a ripple tilt the bed and feed itself.
 *
 * A plain copy would make an outflow side on uneven ground a source that grows without bound. So
 * beyond it the ground rises only with the tilt; an edge cell in a hollow exchanges no more through
 * it than passes over its inner rim; and one on a ridge is not refilled as it drains inward. */
#include "solver/open_bed.h"

#include <math.h>

#include "solver/side_cells.h"
#include "solver/terrain.h"

/* A side that holds a lake would also dam a river, from the first pond on. So in a case that is
 * fed, and has friction to bound the flow, ground that falls toward an outflow side goes on
 * falling. */
static bool is_river(const Case *problem) {
  bool is_fed = problem->physics.rain;
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    is_fed = is_fed || problem->sides[side].kind == SIDE_DISCHARGE;
  return is_fed && (problem->physics.manning || problem->physics.viscosity > 0);
}

void continue_bed(Solver *solver, SideName side, int along) {
  const Sweep *sweep = &solver->sweep;
  const int axis = side_axis(side), lanes = sweep->state.layout.lanes, low = side_is_low(side);
  const int discharge = (1 + axis) * lanes;
  const double *edge = side_cell(&sweep->state, side, along, side_index(solver, side, 0));
  const double *inner = side_cell(&sweep->state, side, along, side_index(solver, side, 1));
  const bool is_wet = fmin(edge[0], inner[0]) > sweep->dry_depth;
  const bool is_outflow = solver->problem->sides[side].kind == SIDE_OUTFLOW;

  /* These rise inward. A face's rise is kept in the cell above it. */
  const double inward = low ? 1 : -1, tilt = inward * terrain_tilt_rise(solver, axis);
  const double rim =
      inward * side_cell(&sweep->rise, side, along, side_index(solver, side, low))[axis * lanes];
  const bool drains = is_outflow && is_wet && rim > 0 && is_river(solver->problem);
  const double surface = drains ? rim : rim + (inner[0] - edge[0]);

  const double follows = is_wet && rim != 0 ? fmin(fmax(surface / rim, 0), 1) : 0;
  const double rise =
      (is_outflow ? fmax(rim, fmin(tilt, 0)) : rim) * follows * follows * (3 - 2 * follows);
  const double hollow = fmin(rim - surface, rim);
  const double ridge = inward * edge[discharge] > 0 ? fmin(tilt - rim, -surface) : 0;
  const double withheld = is_outflow && edge[0] > 0 ? fmin(fmax(hollow, ridge) / edge[0], 1) : 0;
  for (int k = 1; k <= sweep->order; k++) {
    side_cell(&sweep->rise, side, along, side_index(solver, side, low - k))[axis * lanes] =
        inward * rise;
    if (withheld > 0)
      side_cell(&sweep->state, side, along, side_index(solver, side, -k))[discharge] =
          edge[discharge] * (1 - 2 * withheld);
  }
}
