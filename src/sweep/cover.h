/* Skipping dry ground: patches that cover all the water of a block, in bands of rows. While they
 * are laid they hold the state, and the block's own Storage is right only at their rims and outside
 * them. Each rank decides for itself, since the results are the same bits either way. */
#ifndef SHOAL_SWEEP_COVER_H
#define SHOAL_SWEEP_COVER_H

#include "sweep/patch.h"
#include "sweep/schedule.h"

typedef struct {
  Patch *patches; /* from west to east */
  int count;
} Band;

typedef struct {
  const Edges *edges;
  double room; /* the most cells that patches may have, as a share of the block's */
  Band *bands; /* NULL while the whole block is swept */
  int band_count;
  int wait;       /* steps until the patches are laid anew */
  bool has_rain;  /* they cover where it falls */
  bool is_stored; /* the block's Storage has all of the state */
} Cover;

/* Take the step of a schedule on the patches, if they pay. Otherwise this returns false, with the
 * state in the block's Storage. `has_dry` says whether any cell may be dry. */
bool cover_run(Cover *cover, Schedule *schedule, bool has_dry);

/* Add the block to the task's tally, and raise the maxima. False if no patches are laid. */
bool cover_tally(const Cover *cover, const PatchStep *step);

/* Before the block's Storage is read, and before it is written. After the second, a step of the
 * whole block comes first, which leaves every field of an empty cell at +0. */
void cover_store(Cover *cover);
void cover_lift(Cover *cover);

/* The patch that holds a cell, or NULL. */
const Patch *cover_patch_at(const Cover *cover, int x, int y);

/* NOLINTBEGIN(bugprone-macro-parentheses): these are names */
#define FOR_PATCHES(patch, cover)                                                              \
  for (const Band *band = (cover)->bands; band && band < (cover)->bands + (cover)->band_count; \
       band++)                                                                                 \
    for (const Patch *patch = band->patches; patch && patch < band->patches + band->count; patch++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
