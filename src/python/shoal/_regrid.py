"""Cell averages on a coarser grid over the same domain. The two grids need not be nested."""

from __future__ import annotations

import numpy as np

from shoal._snapshot import Array


def averaged(values: Array, shape: tuple[int, int]) -> Array:
    """`values` on `shape` cells, with NaN in each cell that overlaps a NaN.

    A direction that has one cell is constant, and so can be spread over any number.
    """
    return _along_rows(_along_rows(values.T, shape[1]).T, shape[0])


def _along_rows(values: Array, count: int) -> Array:
    rows = len(values)
    if rows in (1, count):
        return np.broadcast_to(values, (count, values.shape[1]))
    # Each new edge cuts an old cell, and leaves this share of it behind.
    cut, remainder = np.divmod(np.arange(count + 1) * rows, count)
    share, inside = (remainder / count)[:, None], np.minimum(cut, rows - 1)
    known = np.nan_to_num(values)
    # Without the slope, a cut cell would leave an error of first order.
    behind = share * (known[inside] + (share - 1) / 2 * _slopes(values)[inside])
    sums = np.add.reduceat(known, cut[:-1]) + np.diff(behind, axis=0)
    holes = np.isnan(values)
    touched = np.logical_or.reduceat(holes, cut[:-1]) | (holes[inside] & (share > 0))[1:]
    return np.where(touched, np.nan, sums * count / rows)


def _slopes(values: Array) -> Array:
    """The minmod of the two differences; beside an edge or a NaN, the one that there is."""
    steps = np.diff(values, axis=0, prepend=np.nan, append=np.nan)
    low, high = np.fmin(steps[:-1], steps[1:]), np.fmax(steps[:-1], steps[1:])
    return np.asarray(np.nan_to_num(np.clip(0, low, high)))
