/* Setting the ghost cells of a block. */
#ifndef SHOAL_SWEEP_GHOSTS_H
#define SHOAL_SWEEP_GHOSTS_H

#include "sweep/edges.h"
#include "sweep/halo.h"

/* Make row y fit for the kernel to read: set the ghost cells at its ends, and stitch it. */
void ghosts_set_row(Edges *edges, const Halo *halo, int y);

/* Set the ghost rows of the south or the north side. The two rows inside must have their halos. */
void ghosts_set_side(Edges *edges, const Halo *halo, SideName side);

#endif
