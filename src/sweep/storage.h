/* A rank's arrays, as the kernel reads and writes them. */
#ifndef SHOAL_SWEEP_STORAGE_H
#define SHOAL_SWEEP_STORAGE_H

#include "base/geometry.h"
#include "physics/parameters.h"
#include "sweep/layout.h"

/* A side of the domain that water can cross. The arrays are discharges into the domain: by row on
 * the west and the east, and as [column][lane] on the south and the north. */
typedef struct {
  double *measured; /* NULL where this side of the block is closed or a rank border */
  /* The bounds that are imposed on it, which need a Step with `terrain`; NULL for none. */
  double *least, *most;
} Opening;

enum { CUT_AREA = 2, CUT_FIELDS };

typedef struct {
  Sheet state;
  /* How far the bed of a cell lies above that of its west and of its south neighbour. A Step with
   * `terrain` needs it. */
  Sheet rise;
  Sheet cut; /* the apertures of those two faces, and the area, which is 1 in a solid cell */
  Sheet coefficients[COEFFICIENT_COUNT];
  Sheet gains;  /* the last step's, as in sinks.h */
  Sheet fluxes; /* twice its discharges per unit width through a cell's west and south face */
  Sheet maxima; /* of the depth and the speed */
  Opening openings[SIDE_COUNT];
} Storage;

/* For a loop over all of a Storage's sheets. */
enum { OWN_SHEETS = 6, SHEET_COUNT = OWN_SHEETS + COEFFICIENT_COUNT };

Sheet *storage_sheet(const Storage *storage, int n);

void storage_destroy(Storage *storage);

#endif
