"""A snapshot as the figures see it: with a name, and with a depth below which cells look dry."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shoal._snapshot import Array, Snapshot, Window, interpolate
from shoal.plot.style import model_name


def has_relief(bed: Array) -> bool:
    finite = bed[np.isfinite(bed)]
    return bool(finite.size and finite.max() > finite.min())


@dataclass(frozen=True)
class Frame:
    snapshot: Snapshot
    name: str
    dry_depth: float | None = None

    def wet_values(self, field: str, window: Window) -> Array:
        """A field with NaN where there is no water."""
        values = self.snapshot.field(field, window)
        if field == "bed":
            return values
        depth = self.snapshot.field("max_h" if field.startswith("max_") else "h", window)
        dry = self.snapshot.dry_depth if self.dry_depth is None else self.dry_depth
        return np.where(depth > dry, values, np.nan)

    def thinned(self, most: int) -> Window:
        """A window with at most `most` evenly spaced cells in each direction."""
        rows, columns = (-(-len(centres) // most) for centres in (self.snapshot.y, self.snapshot.x))
        return np.s_[rows // 2 :: rows, columns // 2 :: columns]

    def image(self, field: str, most: int) -> Array:
        return self.wet_values(field, self.thinned(most))

    def along(self, field: str, x: Array, y: Array) -> Array:
        """NaN where a dry cell would take part, so that a bank does not bend the water."""
        return interpolate(self.snapshot, lambda window: self.wet_values(field, window), x, y)


def captions(frames: Sequence[Frame]) -> tuple[str, list[str]]:
    """What the frames share, for the title, and what tells each one apart, for the legend."""
    rows = [(f.name, model_name(f.snapshot), f"t = {f.snapshot.time:.6g}") for f in frames]
    shared = [len(set(column)) == 1 for column in zip(*rows)]

    def join(row: Sequence[str], wanted: bool) -> str:
        return " · ".join(part for part, same in zip(row, shared) if same == wanted)

    return join(rows[0], True), [join(row, False) for row in rows]
