/* Finding the parts of a band of rows that a step can change. Water moves one cell in a step at
 * most, so a cell stays as it is if it and its four neighbours are empty and nothing falls on them.
 */
#ifndef SHOAL_SWEEP_WET_SPANS_H
#define SHOAL_SWEEP_WET_SPANS_H

#include "sweep/edges.h"

/* Mark the columns from -1 to nx, in wet[0] on, that have water in the rows from first - 1 to end,
 * or a point source, or if `rains` any rain. `scratch` has room for a row of one field. */
void wet_columns(const Edges *edges, int first, int end, bool rains, double *scratch, bool *wet);

/* The next span of a patch from *x on, which becomes its end; empty after the last. Only its extent
 * along x is set. */
Block wet_span(const Layout *layout, const bool *wet, int *x);

#endif
