#include "run/warnings.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"

static void word_bore(const RunState *run, long long cell) {
  const Grid *grid = &run->problem->grid;
  snprintf(run->warnings->lines[WARNING_BORE], sizeof *run->warnings->lines,
           "at t = %s a strong bore with shear is at x = %s, y = %s. llf amplifies the moments "
           "there, so they and the depth behind it may be wrong; use scheme.flux: hllc",
           number_rounded(run->clock->time, 6).text,
           number_rounded(grid_centre(grid, 0, (int)(cell % grid->cells[0])), 6).text,
           number_rounded(grid_centre(grid, 1, (int)(cell / grid->cells[0])), 6).text);
}

static void word_pond(const RunState *run, SideName side) {
  snprintf(run->warnings->lines[WARNING_POND + side], sizeof *run->warnings->lines,
           "at t = %s water stands %s deep against %s: outflow, on uneven ground. That side "
           "neither drains it nor holds its level; use free if it should leave, or give its level "
           "as sea if it is a sea or a lake",
           number_rounded(run->clock->time, 6).text,
           number_rounded(run->survey->pond_depth[side], 3).text, case_side_name(side));
}

unsigned warnings_update(const RunState *run, bool is_frame) {
  unsigned kinds = 0;
  if (isfinite(run->survey->bore_cell)) {
    word_bore(run, (long long)run->survey->bore_cell);
    kinds |= 1U << WARNING_BORE;
  }
  for (SideName side = WEST; is_frame && side < SIDE_COUNT; side++) {
    if (run->survey->pond_depth[side] == 0 || *run->warnings->lines[WARNING_POND + side]) continue;
    word_pond(run, side);
    kinds |= 1U << (WARNING_POND + side);
  }
  return kinds;
}
