/* Handing fields over a row at a time, so that no second copy of a block is needed. */
#ifndef SHOAL_GRID_ROW_SINK_H
#define SHOAL_GRID_ROW_SINK_H

/* Receives row `row` of the block (0 is its first) of one of h, u, v, alpha1, beta1, ... Rows come
 * in any order, but a row's depth comes before its other fields. */
typedef void (*RowSink)(void *context, int field, int row, const double *values);

#endif
