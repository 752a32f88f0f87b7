/* Moving [ny][nx] arrays of doubles between the ranks' blocks and a file. The file is cut into
 * pieces, which a few ranks, the aggregators, take in turn.
 *
 * MPI-IO's collective calls do the same, but when a write or a read fails there, that rank leaves
 * its loop and the others wait for ever (github.com/pmodels/mpich/issues/6585). */
#ifndef SHOAL_FORMATS_AGGREGATION_H
#define SHOAL_FORMATS_AGGREGATION_H

#include "base/geometry.h"
#include "formats/parallel_file.h"

typedef struct {
  int count;
  const long long *offsets; /* in the file, in bytes */
  /* Give this rank's block of an array when writing, and take it when reading. */
  void (*transfer)(int array, double *values, void *context);
  void *context;
} Arrays;

/* Collective. Read or write, as the file was opened to. The blocks tile the grid in any way. */
shoal_status aggregation_move(const ParallelFile *file, const Grid *grid, Block block,
                              const Arrays *arrays, shoal_error *error);

#endif
