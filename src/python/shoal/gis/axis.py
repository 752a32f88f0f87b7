"""The centres of a netCDF variable's cells along x or y, as evenly spaced ones."""

from __future__ import annotations

from typing import Any

import numpy as np

from shoal._errors import InputError
from shoal._snapshot import Array, neighbours
from shoal.gis.layer import with_gaps
from shoal.gis.messages import note, warn

MOST_REFINEMENT = 16


class Axis:
    """`count` cells of size `step`, the first of them centred on `first`.

    Uneven centres give way to even ones at their least spacing, with values linear between them.
    """

    def __init__(self, stored: Any, place: str) -> None:
        centres = with_gaps(stored)
        if len(centres) < 2:
            raise InputError(f"{place} has one value, which gives no size of a cell")
        self.first, self.count, span = centres[0], len(centres), centres[-1] - centres[0]
        self.step = span / (self.count - 1)
        self.uneven: Array | None = None
        rounding = float(np.spacing(np.abs(stored).max())) if stored.dtype == np.float32 else 0
        spacings = np.diff(centres) * np.sign(span)
        if not (spacings > 0).all():
            cause = "is rounded to single precision" if rounding else "has gaps or is out of order"
            raise InputError(f"{place} {cause}; write rising or falling coordinates as float64")
        error = np.abs(centres - self.first - self.step * np.arange(self.count)).max()
        if error > 1e-3 * abs(self.step) + rounding:
            self.count = min(round(abs(span) / spacings.min()) + 1, MOST_REFINEMENT * self.count)
            self.step = span / (self.count - 1)
            self.uneven = (centres - self.first) / self.step
            note(f"{place} is unevenly spaced; interpolating to {self.count} even cells")
        elif error > 0.01 * abs(self.step):
            warn(f"{place} is in single precision, which places its cells only to {rounding:.2g}")

    def stored_range(self, cells: slice) -> slice:
        if self.uneven is None:
            return cells
        return neighbours(self.uneven, np.arange(cells.start, cells.stop, dtype=float))[0]

    def even_rows(self, stored: Array, cells: slice) -> Array:
        """`stored` has a row for each cell of stored_range(cells)."""
        if self.uneven is None:
            return stored
        _, lower, weight = neighbours(self.uneven, np.arange(cells.start, cells.stop, dtype=float))
        upper, share = lower + (weight > 0), weight[:, None]
        return np.asarray((1 - share) * stored[lower] + share * stored[upper])
