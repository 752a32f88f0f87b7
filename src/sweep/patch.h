/* A copy of a rectangle of a rank's block, in a layout of its own. In the block's layout each
 * vector spans a whole row, so that no part of a row can be left out; a patch's vectors span the
 * patch.
 *
 * The block's own Storage, here `home`, is where patches, halos and boundaries meet. After each
 * step it has a patch's rim, and the ghost cells of the next come from it. */
#ifndef SHOAL_SWEEP_PATCH_H
#define SHOAL_SWEEP_PATCH_H

#include "sweep/edges.h"
#include "sweep/kernel.h"

/* The cells at a side of the block from which its ghost cells are made. */
enum { PATCH_RIM = 2 };

/* At its west and east end a patch either meets the block's side, or has only dry cells beyond and
 * a whole number of vectors in a row. */
typedef struct {
  Block block; /* within the rank's */
  Storage storage;
} Patch;

/* Cell (x, y) of the block, in one of the patch's sheets. */
static inline double *patch_cell(const Patch *patch, const Sheet *sheet, int x, int y) {
  return sheet_cell(sheet, x - patch->block.first[0], y - patch->block.first[1]);
}

/* False when out of memory. Either way, release it with storage_destroy. */
bool patch_create(Patch *patch, const Storage *home, Block block);

/* Write its state and maxima home. */
void patch_store(const Patch *patch, const Storage *home);

/* Whether water has reached an end beyond which the cells must stay dry. */
bool patch_is_outgrown(const Patch *patch, const Storage *home);

/* Take in what the next step needs from outside. */
void patch_load_ghosts(const Patch *patch, const Edges *edges);

typedef struct {
  const Kernel *kernel;
  Task task; /* of the whole block */
  bool seeks_bores;
} PatchStep;

/* Step it, and write its rim and its discharges through open sides home. `bore` becomes the first
 * cell of the block with a bore too strong for LLF, unless it holds an earlier one. */
void patch_advance(const Patch *patch, const PatchStep *step, int *bore);

/* Add it to the task's tally, and raise its maxima. */
void patch_tally(const Patch *patch, const PatchStep *step);

#endif
