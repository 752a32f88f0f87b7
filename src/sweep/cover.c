#include "sweep/cover.h"

#include <limits.h>
#include <string.h>

#include "sweep/ghosts.h"
#include "sweep/wet_spans.h"

/* Patches are laid if they cost less than the first share of a whole sweep, and kept up to the
 * second. A band whose water outgrows them gets new ones at once; all shrink every LAYING_STEPS. */
#define PAYING_SHARE 0.8
#define KEEPING_SHARE 0.9
enum { BAND_ROWS = 32, LAYING_STEPS = 256 };

/* What the kernel spends on a patch, in cells: its own, and the overhead at its edges. */
static double cost_of(const Layout *layout, Block block) {
  const double passes = block.cells[1] + 3 * layout->ghosts, start = 3 * layout->lanes;
  return passes * (block.cells[0] + start);
}

static const Storage *home_of(const Cover *cover) { return cover->edges->storage; }

static int first_row(const Cover *cover, int band) {
  return (int)((long long)band * home_of(cover)->state.layout.ny / cover->band_count);
}

static void store_band(const Cover *cover, const Band *band) {
  for (int n = 0; !cover->is_stored && n < band->count; n++)
    patch_store(&band->patches[n], home_of(cover));
}

static void clear_band(Band *band) {
  for (int n = 0; n < band->count; n++) storage_destroy(&band->patches[n].storage);
  free(band->patches);
  *band = (Band){0};
}

void cover_store(Cover *cover) {
  if (cover->is_stored) return;
  FOR_PATCHES(patch, cover) patch_store(patch, home_of(cover));
  cover->is_stored = true;
}

void cover_lift(Cover *cover) {
  cover_store(cover);
  for (int b = 0; cover->bands && b < cover->band_count; b++) clear_band(&cover->bands[b]);
  free(cover->bands);
  cover->bands = NULL;
  cover->wait = 1;
}

/* Give a band patches that have their places, but no cells yet. */
static bool plan_band(Cover *cover, int b, double *scratch) {
  const Layout *layout = &home_of(cover)->state.layout;
  Band *band = &cover->bands[b];
  store_band(cover, band);
  clear_band(band);
  bool *wet = malloc((layout->nx + 2) * sizeof *wet);
  if (!wet) return false;
  const int first = first_row(cover, b), end = first_row(cover, b + 1);
  wet_columns(cover->edges, first, end, cover->has_rain, scratch, wet);
  int count = 0;
  for (int x = -1; !block_is_empty(wet_span(layout, wet, &x));) count++;
  band->patches = calloc(count + 1, sizeof *band->patches);
  for (int x = -1; band->patches && band->count < count; band->count++) {
    const Block span = wet_span(layout, wet, &x);
    band->patches[band->count].block =
        (Block){{span.first[0], first}, {span.cells[0], end - first}};
  }
  free(wet);
  return band->patches;
}

static bool costs_less(const Cover *cover, double share) {
  const Layout *layout = &home_of(cover)->state.layout;
  double cost = 0;
  FOR_PATCHES(patch, cover) cost += cost_of(layout, patch->block);
  return cost < fmin(share, cover->room) * layout->ny * (layout->nx + 3.0 * layout->lanes);
}

/* Fill the patches that are only planned, or forget them. */
static bool fill(Cover *cover, bool is_wanted) {
  for (Band *band = cover->bands; band < cover->bands + cover->band_count; band++) {
    if (band->count == 0 || band->patches->storage.state.memory) continue;
    for (Patch *patch = band->patches; is_wanted && patch < band->patches + band->count; patch++)
      is_wanted = patch_create(patch, home_of(cover), patch->block);
    if (!is_wanted) clear_band(band);
  }
  return is_wanted;
}

/* Whether the cells [first, end) of row y are dry wherever the band has no patch. */
static bool is_dry_beside(const Cover *cover, const Band *band, int first, int end, int y) {
  const Sheet *state = &home_of(cover)->state;
  for (int n = 0; n < band->count; n++) {
    const Block block = band->patches[n].block;
    if (!sheet_is_zero(state, first, PetscMin(end, block.first[0]), y)) return false;
    first = PetscMax(first, block.first[0] + block.cells[0]);
  }
  return sheet_is_zero(state, first, end, y);
}

/* Whether water from the south (step -1) or the north (+1) can reach a cell that no patch holds. */
static bool is_flanked(const Cover *cover, int b, int step) {
  const Band *band = &cover->bands[b];
  const int y = step < 0 ? first_row(cover, b) - 1 : first_row(cover, b + 1);
  if (b + step < 0 || b + step == cover->band_count)
    return !is_dry_beside(cover, band, 0, home_of(cover)->state.layout.nx, y);
  for (int n = 0; n < band[step].count; n++) {
    const Block block = band[step].patches[n].block;
    if (!is_dry_beside(cover, band, block.first[0], block.first[0] + block.cells[0], y))
      return true;
  }
  return false;
}

static bool meets_side(const Cover *cover, const Band *band, SideName side) {
  if (band->count == 0) return false;
  const Block block = band->patches[side == WEST ? 0 : band->count - 1].block;
  return side == WEST ? block.first[0] == 0
                      : block.first[0] + block.cells[0] == home_of(cover)->state.layout.nx;
}

/* Whether the ghost cells of a side may be wet. Those of a wall are as dry as the cells at it. */
static bool is_side_alive(const Cover *cover, const Band *band, SideName side) {
  return meets_side(cover, band, side) || side_kind(cover->edges, side) != SIDE_WALL ||
         cover->edges->domain->beyond[side] != BEYOND_BOUNDARY;
}

static bool is_outgrown(const Cover *cover, int b) {
  const Band *band = &cover->bands[b];
  for (int n = 0; n < band->count; n++)
    if (patch_is_outgrown(&band->patches[n], home_of(cover))) return true;
  for (SideName side = WEST; side <= EAST; side++) {
    if (meets_side(cover, band, side) || !is_side_alive(cover, band, side)) continue;
    for (int y = first_row(cover, b), end = first_row(cover, b + 1); y < end; y++)
      if (*side_cell(&home_of(cover)->state, side, y, -1) != 0) return true;
  }
  return is_flanked(cover, b, -1) || is_flanked(cover, b, 1);
}

/* All at once, where a whole sweep sets them as it comes to them. */
static void set_ghosts(const Cover *cover, Schedule *schedule, bool sets_all) {
  Edges *edges = schedule->edges;
  const Layout *layout = &home_of(cover)->state.layout;
  halo_wait(schedule->halo, EARLY);
  halo_wait(schedule->halo, LATE);
  ghosts_set_side(edges, schedule->halo, SOUTH);
  ghosts_set_side(edges, schedule->halo, NORTH);
  for (int k = 1; k <= layout->ghosts; k++) {
    ghosts_set_row(edges, schedule->halo, -k);
    ghosts_set_row(edges, schedule->halo, layout->ny - 1 + k);
  }
  for (int b = 0; b < cover->band_count; b++) {
    const Band *band = &cover->bands[b];
    if (!sets_all && !is_side_alive(cover, band, WEST) && !is_side_alive(cover, band, EAST))
      continue;
    for (int y = first_row(cover, b), end = first_row(cover, b + 1); y < end; y++)
      ghosts_set_row(edges, schedule->halo, y);
  }
}

static bool lay(Cover *cover, Schedule *schedule) {
  const bool rains = schedule->task.step->rain_factor != 0 &&
                     home_of(cover)->coefficients[COEFFICIENT_RAIN].memory;
  const bool is_due = cover->wait < 0 || (rains && !cover->has_rain), was_laid = cover->bands;
  if (!was_laid) {
    cover->band_count = (home_of(cover)->state.layout.ny - 1) / BAND_ROWS + 1;
    cover->bands = calloc(cover->band_count, sizeof *cover->bands);
    if (!cover->bands) return false;
  }
  if (is_due) {
    cover->wait = LAYING_STEPS;
    cover->has_rain = rains;
  }
  set_ghosts(cover, schedule, is_due);
  bool is_planned = true, has_changed = false;
  for (int b = 0; is_planned && b < cover->band_count; b++) {
    if (!is_due && !is_outgrown(cover, b)) continue;
    is_planned = plan_band(cover, b, schedule->task.cursor.scratch);
    has_changed = true;
  }
  return !has_changed ||
         fill(cover, is_planned && costs_less(cover, was_laid ? KEEPING_SHARE : PAYING_SHARE));
}

static void load_supply(const Cover *cover) {
  const Case *problem = cover->edges->domain->problem;
  const Block own = cover->edges->domain->block;
  for (int n = 0; n < problem->source_count; n++) {
    const int *cell = problem->sources[n].site.cell;
    if (!block_holds(own, cell)) continue;
    const int x = cell[0] - own.first[0], y = cell[1] - own.first[1];
    const Patch *patch = cover_patch_at(cover, x, y);
    *patch_cell(patch, &patch->storage.coefficients[COEFFICIENT_SUPPLY], x, y) =
        *sheet_cell(&home_of(cover)->coefficients[COEFFICIENT_SUPPLY], x, y);
  }
}

static void advance(Cover *cover, Schedule *schedule) {
  const Storage *home = home_of(cover);
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    if (home->openings[side].measured)
      memset(home->openings[side].measured, 0,
             opening_size(&home->state.layout, side) * sizeof(double));
  load_supply(cover);
  FOR_PATCHES(patch, cover) patch_load_ghosts(patch, cover->edges);

  const PatchStep step = {schedule->kernel, schedule->task, schedule->seeks_bores};
  int bore[2] = {INT_MAX, INT_MAX};
  step.task.tally->least_depth[0] = 0;
  FOR_PATCHES(patch, cover) patch_advance(patch, &step, bore);
  cover->is_stored = false;
  if (bore[0] < INT_MAX) schedule_note_bore(schedule, bore[0], bore[1]);
  halo_resend(schedule->halo);
}

bool cover_run(Cover *cover, Schedule *schedule, bool has_dry) {
  cover->wait = PetscMax(cover->wait - 1, -1);
  if (!cover->bands && (cover->wait >= 0 || !has_dry || cover->room <= 0)) return false;
  if (lay(cover, schedule)) {
    advance(cover, schedule);
    return true;
  }
  cover_lift(cover);
  cover->wait = LAYING_STEPS;
  return false;
}

bool cover_tally(const Cover *cover, const PatchStep *step) {
  if (!cover->bands) return false;
  step->task.tally->least_depth[0] = 0;
  FOR_PATCHES(patch, cover) patch_tally(patch, step);
  return true;
}

const Patch *cover_patch_at(const Cover *cover, int x, int y) {
  if (!cover->bands) return NULL;
  const Band *band =
      &cover->bands[((y + 1LL) * cover->band_count - 1) / home_of(cover)->state.layout.ny];
  for (int n = 0; n < band->count; n++)
    if (block_holds(band->patches[n].block, (int[]){x, y})) return &band->patches[n];
  return NULL;
}
