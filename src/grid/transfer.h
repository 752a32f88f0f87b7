/* Moving an array of cells from one division of the grid to another. */
#ifndef SHOAL_GRID_TRANSFER_H
#define SHOAL_GRID_TRANSFER_H

#include "grid/domain.h"

/* Collective. Both arrays have `pad` cells beyond each side of their blocks. Those within the grid
 * come from their owners, and those beyond it from the rank at that side. A NULL array
 * on any rank counts as a lack of memory. */
shoal_status transfer(const Domain *from, const double *source, const Domain *to, double *target,
                      int pad, shoal_error *error);

#endif
