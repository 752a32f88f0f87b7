#include "solver/watch.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"

/* A look costs part of a step, so it is taken rarely: at growing intervals and before output,
 * and only if the depths can differ enough. */
static bool is_time_to_look(const Solver *solver) {
  enum { FIRST_STEP = 8, LONGEST_WAIT = 128, LEAST_RATIO = 3 };
  const long long step = solver->clock.steps;
  const double speed = fmax(solver->agreed.speed[0], solver->agreed.speed[1]);
  return step >= FIRST_STEP &&
         (solver->is_landing || step % LONGEST_WAIT == 0 || (step & (step - 1)) == 0) &&
         speed * speed > LEAST_RATIO * solver->sweep.gravity * -solver->agreed.negated_least_depth;
}

void watch_begin(Solver *solver) {
  solver->seeks_bores = solver->problem->scheme.flux == FLUX_LLF &&
                        solver->sweep.closure->order > 0 &&
                        !*solver->warnings.lines[WARNING_BORE] && is_time_to_look(solver);
  solver->bore_cell = INFINITY;
  for (SideName side = WEST; side < SIDE_COUNT; side++) solver->pond_depth[side] = 0;
}

void watch_row(Solver *solver, int y) {
  const Block block = solver->domain.block;
  if (y < 0 || y >= block.cells[1] || isfinite(solver->bore_cell)) return;
  const int x = solver->kernel->find_bore(&solver->sweep, y);
  if (x < 0) return;
  solver->bore_cell =
      (double)(block.first[1] + y) * solver->problem->grid.cells[0] + block.first[0] + x;
}

static void word_bore(Solver *solver, long long cell) {
  const Grid *grid = &solver->problem->grid;
  snprintf(solver->warnings.lines[WARNING_BORE], sizeof *solver->warnings.lines,
           "at t = %s a strong bore with shear is at x = %s, y = %s. llf amplifies the moments "
           "there, so they and the depth behind it may be wrong; use scheme.flux: hllc",
           number_rounded(solver->clock.time, 6).text,
           number_rounded(grid_centre(grid, 0, (int)(cell % grid->cells[0])), 6).text,
           number_rounded(grid_centre(grid, 1, (int)(cell / grid->cells[0])), 6).text);
}

static void word_pond(Solver *solver, SideName side) {
  snprintf(solver->warnings.lines[WARNING_POND + side], sizeof *solver->warnings.lines,
           "at t = %s water stands %s deep against %s: outflow, on uneven ground. That side "
           "neither drains it nor holds its level; use free if it should leave, or give its level "
           "as sea if it is a sea or a lake",
           number_rounded(solver->clock.time, 6).text,
           number_rounded(solver->agreed.pond_depth[side], 3).text, case_side_name(side));
}

unsigned watch_warn(Solver *solver, bool is_frame) {
  unsigned kinds = 0;
  if (isfinite(solver->agreed.negated_bore_cell)) {
    word_bore(solver, (long long)-solver->agreed.negated_bore_cell);
    kinds |= 1U << WARNING_BORE;
  }
  for (SideName side = WEST; is_frame && side < SIDE_COUNT; side++) {
    if (solver->agreed.pond_depth[side] == 0 || *solver->warnings.lines[WARNING_POND + side])
      continue;
    word_pond(solver, side);
    kinds |= 1U << (WARNING_POND + side);
  }
  return kinds;
}
