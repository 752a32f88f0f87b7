#include "sweep/patch.h"

static bool touches(const Patch *patch, const Storage *home, SideName side) {
  const int axis = side_axis(side), first = patch->block.first[axis];
  if (side_is_low(side)) return first == 0;
  return first + patch->block.cells[axis] == (axis ? home->state.layout.ny : home->state.layout.nx);
}

/* The cells from `outer` to before `inner` cells in from a side, and `margin` beyond both its ends.
 */
static Block strip(const Patch *patch, SideName side, int outer, int inner, int margin) {
  const int axis = side_axis(side);
  Block part;
  part.first[axis] = side_index(patch->block, side, side_is_low(side) ? outer : inner - 1);
  part.cells[axis] = inner - outer;
  part.first[1 - axis] = -margin;
  part.cells[1 - axis] = side_length(patch->block, side) + 2 * margin;
  return part;
}

static Block all_of(const Patch *patch, int margin) {
  const int *cells = patch->block.cells;
  return (Block){{-margin, -margin}, {cells[0] + 2 * margin, cells[1] + 2 * margin}};
}

static void load(const Patch *patch, const Sheet *own, const Sheet *home, Block part) {
  const int *origin = patch->block.first, x = part.first[0];
  for (int y = part.first[1]; y < part.first[1] + part.cells[1]; y++)
    sheet_copy(own, x, y, home, origin[0] + x, origin[1] + y, part.cells[0]);
}

static void store(const Patch *patch, const Sheet *own, const Sheet *home, Block part) {
  const int *origin = patch->block.first, x = part.first[0];
  for (int y = part.first[1]; y < part.first[1] + part.cells[1]; y++)
    sheet_copy(home, origin[0] + x, origin[1] + y, own, x, y, part.cells[0]);
}

static void stitch_rows(const Sheet *sheet, Block part) {
  for (int y = part.first[1]; y < part.first[1] + part.cells[1]; y++) sheet_stitch(sheet, y);
}

static bool copy_sheet(const Patch *patch, Sheet *own, const Sheet *home) {
  const int *cells = patch->block.cells, ghosts = home->layout.ghosts;
  if (!sheet_create(own, layout_make(cells[0], cells[1], ghosts, home->layout.lanes), home->fields))
    return false;
  /* The slots past the end of a row are swept too, and divided by their area. */
  for (size_t n = 0; own == &patch->storage.cut && n < sheet_size(own); n++) own->memory[n] = 1;
  load(patch, own, home, all_of(patch, ghosts));
  stitch_rows(own, all_of(patch, ghosts));
  return true;
}

bool patch_create(Patch *patch, const Storage *home, Block block) {
  *patch = (Patch){.block = block};
  Storage *storage = &patch->storage;
  for (int n = 0; n < SHEET_COUNT; n++) {
    const Sheet *sheet = storage_sheet(home, n);
    if (sheet->memory && !copy_sheet(patch, storage_sheet(storage, n), sheet)) return false;
  }
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const Opening *opening = &home->openings[side];
    if (opening->measured && touches(patch, home, side) &&
        !opening_create(&storage->openings[side], &storage->state.layout, side, opening->most))
      return false;
  }
  return true;
}

void patch_store(const Patch *patch, const Storage *home) {
  store(patch, &patch->storage.state, &home->state, all_of(patch, 0));
  if (home->maxima.memory) store(patch, &patch->storage.maxima, &home->maxima, all_of(patch, 0));
}

bool patch_is_outgrown(const Patch *patch, const Storage *home) {
  const Sheet *state = &patch->storage.state;
  const size_t stride = sheet_row_size(state);
  for (SideName side = WEST; side <= EAST; side++) {
    if (touches(patch, home, side)) continue;
    const double *depth = side_cell(state, side, 0, 0);
    for (int y = 0; y < state->layout.ny; y++)
      if (depth[y * stride] != 0) return true;
  }
  return false;
}

/* The place in the block's Opening of the patch's cell `along` that side. */
static size_t home_slot(const Patch *patch, const Storage *home, SideName side, int along) {
  return opening_slot(&home->state.layout, side, patch->block.first[1 - side_axis(side)] + along);
}

/* The bed beyond an open side, and the bounds on its discharge, change from step to step. */
static void load_opening(const Patch *patch, const Edges *edges, SideName side) {
  const Storage *own = &patch->storage, *home = edges->storage;
  const Opening *opening = &own->openings[side];
  for (int along = 0; opening->most && along < side_length(patch->block, side); along++) {
    const size_t slot = opening_slot(&own->state.layout, side, along);
    opening->least[slot] = home->openings[side].least[home_slot(patch, home, side, along)];
    opening->most[slot] = home->openings[side].most[home_slot(patch, home, side, along)];
  }
  if (!edges->has_slope) return;
  const int ghosts = own->rise.layout.ghosts;
  const Block part = strip(patch, side, -ghosts, 1, ghosts);
  load(patch, &own->rise, &home->rise, part);
  stitch_rows(&own->rise, part);
}

void patch_load_ghosts(const Patch *patch, const Edges *edges) {
  const Storage *own = &patch->storage, *home = edges->storage;
  const int ghosts = own->state.layout.ghosts;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    if (side_axis(side) || touches(patch, home, side))
      load(patch, &own->state, &home->state,
           strip(patch, side, -ghosts, 0, side_axis(side) * ghosts));
    if (own->openings[side].measured) load_opening(patch, edges, side);
  }
}

static void store_rim(const Patch *patch, const Storage *home) {
  const Storage *own = &patch->storage;
  for (SideName side = WEST; side < SIDE_COUNT; side++) {
    const int axis = side_axis(side),
              depth = touches(patch, home, side) ? PATCH_RIM : axis * own->state.layout.ghosts;
    if (depth > 0)
      store(patch, &own->state, &home->state,
            strip(patch, side, 0, PetscMin(depth, patch->block.cells[axis]), 0));
    const double *measured = own->openings[side].measured;
    for (int along = 0; measured && along < side_length(patch->block, side); along++)
      home->openings[side].measured[home_slot(patch, home, side, along)] =
          measured[opening_slot(&own->state.layout, side, along)];
  }
}

static Task task_on(const Patch *patch, const PatchStep *step) {
  Task task = step->task;
  task.storage = &patch->storage;
  task.cursor.end_row = patch->block.cells[1];
  task.cursor.target = patch->storage.state;
  return task;
}

static void seek_bore(const Patch *patch, const PatchStep *step, const Task *task, int y,
                      int *bore) {
  const int found = step->kernel->find_bore(task, y),
            cell[2] = {patch->block.first[0] + found, patch->block.first[1] + y};
  if (found < 0 || cell[1] > bore[1] || (cell[1] == bore[1] && cell[0] > bore[0])) return;
  bore[0] = cell[0];
  bore[1] = cell[1];
}

void patch_advance(const Patch *patch, const PatchStep *step, int *bore) {
  Task task = task_on(patch, step);
  const Sheet *state = &patch->storage.state, *maxima = &patch->storage.maxima;
  const int ny = state->layout.ny, ghosts = state->layout.ghosts;
  for (int y = -ghosts; y < ghosts - 2; y++) sheet_stitch(state, y);
  for (int y = -1; y <= ny; y++) {
    sheet_stitch(state, y + ghosts - 1);
    if (step->seeks_bores && y >= 0 && y < ny) seek_bore(patch, step, &task, y, bore);
    task.cursor.upcoming = sheet_row(state, PetscMin(y + 2, ny));
    step->kernel->advance(&task, y, 0, state->layout.columns);
    if (maxima->memory && y > 0) step->kernel->record(&task, y - 1, maxima);
  }
  store_rim(patch, step->task.storage);
}

void patch_tally(const Patch *patch, const PatchStep *step) {
  const Task task = task_on(patch, step);
  for (int y = 0; y < patch->block.cells[1]; y++) {
    step->kernel->tally(&task, y);
    if (patch->storage.maxima.memory) step->kernel->record(&task, y, &patch->storage.maxima);
  }
}
