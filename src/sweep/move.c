/* What a Sweep does for the division of the grid by its water. */
#include "grid/transfer.h"
#include "sweep/members.h"

/* A patch's cell also pays for the patch's edges, and a skipped one for its part in the output. */
enum { WEIGHT_IN_A_PATCH = WEIGHT_OF_A_SWEPT_CELL * 5 / 4, WEIGHT_OF_ANY_CELL = 1 };

Load *sweep_loads(const Sweep *sweep, int *count) {
  const Block own = sweep->domain->block;
  *count = 1;
  FOR_PATCHES(patch, sweep->cover)++ *count;
  Load *loads = calloc(*count, sizeof *loads), *load = loads;
  if (!loads) return NULL;
  *load = (Load){own, sweep->cover->bands ? WEIGHT_OF_ANY_CELL : WEIGHT_OF_A_SWEPT_CELL};
  FOR_PATCHES(patch, sweep->cover) {
    *++load = (Load){patch->block, WEIGHT_IN_A_PATCH};
    for (int axis = 0; axis < 2; axis++) load->block.first[axis] += own.first[axis];
  }
  return loads;
}

static shoal_status move_sheet(const Domain *from, const Sheet *old, const Domain *to,
                               const Sheet *sheet, shoal_error *error) {
  const size_t old_nx = old->layout.nx, nx = sheet->layout.nx;
  double *source = calloc(old_nx * old->layout.ny, sizeof *source),
         *target = calloc(nx * sheet->layout.ny, sizeof *target);
  shoal_status status = SHOAL_OK;
  for (int f = 0; !status && f < old->fields; f++) {
    for (int y = 0; source && y < old->layout.ny; y++)
      sheet_read(old, f, y, source + y * old_nx, 1);
    status = transfer(from, source, to, target, 0, error);
    for (int y = 0; !status && target && y < sheet->layout.ny; y++)
      sheet_write(sheet, f, y, target + y * nx, 1);
  }
  free(source);
  free(target);
  return status;
}

shoal_status sweep_move(Sweep *sweep, const Domain *from, double room, shoal_error *error) {
  const Edges edges = sweep->edges;
  const double halo_seconds = sweep->halo.timer.seconds;
  Storage *storage = &sweep->storage;
  cover_lift(sweep->cover);
  Sheet state = storage->state, maxima = storage->maxima;
  storage->state.memory = storage->maxima.memory = NULL;
  sweep_release(sweep);

  shoal_status status = sweep_allocate(sweep, edges.bed, edges.sides, room, error);
  sweep->halo.timer.seconds = halo_seconds;
  if (!status) status = move_sheet(from, &state, sweep->domain, &storage->state, error);
  if (!status && maxima.memory)
    status = move_sheet(from, &maxima, sweep->domain, &storage->maxima, error);
  sheet_destroy(&state);
  sheet_destroy(&maxima);
  return status;
}
