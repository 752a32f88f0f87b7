"""The cells of a raster, and windows into them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from affine import Affine
from pyproj import CRS

from shoal._snapshot import Window
from shoal.gis import crs as systems
from shoal.gis.crs import Bounds

SLACK = 1e-4  # of a cell: the round-off in the headers of tiles that adjoin


def window_shape(window: Window) -> tuple[int, int]:
    rows, columns = window
    return rows.stop - rows.start, columns.stop - columns.start


@dataclass(frozen=True)
class Grid:
    transform: Affine  # from (column, row), counted in edges, to (x, y)
    shape: tuple[int, int]
    crs: CRS | None

    @staticmethod
    def north_up(bounds: Bounds, shape: tuple[int, int], crs: CRS | None) -> Grid:
        west, south, east, north = bounds
        steps = (east - west) / shape[1], (south - north) / shape[0]
        return Grid(Affine(steps[0], 0, west, 0, steps[1], north), shape, crs)

    def __str__(self) -> str:
        width, height = (f"{size:.8g}" for size in self.cell)
        size = width if width == height else f"{width} x {height}"
        return f"{self.shape[1]} x {self.shape[0]} cells of {size}, {self.place}"

    @property
    def place(self) -> str:
        return f"W S E N {systems.describe(self.bounds)}, in {systems.name(self.crs)}"

    @property
    def cell(self) -> tuple[float, float]:
        a, b, _, d, e = self.transform[:5]
        return math.hypot(a, d), math.hypot(b, e)

    @property
    def is_rotated(self) -> bool:
        return bool(self.transform.b or self.transform.d)

    @property
    def bounds(self) -> Bounds:
        rows, columns = self.shape
        x, y = zip(*(self.transform * (i, j) for i in (0, columns) for j in (0, rows)))
        return min(x), min(y), max(x), max(y)

    def upright(self) -> Grid:
        """The same cells from west to east and from north to south. It must not be rotated."""
        (width, height), (west, _, _, north) = self.cell, self.bounds
        return replace(self, transform=Affine(width, 0, west, 0, -height, north))

    def part(self, window: Window) -> Grid:
        corner = Affine.translation(window[1].start, window[0].start)
        return Grid(self.transform * corner, window_shape(window), self.crs)

    def tiles(self, size: int) -> Iterator[Window]:
        rows, columns = self.shape
        for j in range(0, rows, size):
            for i in range(0, columns, size):
                yield slice(j, min(j + size, rows)), slice(i, min(i + size, columns))

    def around(self, bounds: Bounds, margin: int = 0) -> Window:
        """The cells that a box reaches into, and `margin` more. They may lie beyond the grid."""
        inverse = ~self.transform
        i, j = zip(*(inverse * (x, y) for x in bounds[::2] for y in bounds[1::2]))
        rows, columns = (
            slice(math.floor(min(k) + SLACK) - margin, math.ceil(max(k) - SLACK) + margin)
            for k in (j, i)
        )
        return rows, columns

    def clip(self, window: Window) -> Window | None:
        rows, columns = (slice(max(k.start, 0), min(k.stop, n)) for k, n in zip(window, self.shape))
        return (rows, columns) if min(window_shape((rows, columns))) > 0 else None

    def window_of(self, other: Grid) -> Window | None:
        """Where the cells of `other` are, if they continue this grid's rows and columns."""
        if not systems.same(self.crs, other.crs):
            return None
        (rows, columns), relative = other.shape, ~self.transform * other.transform
        i, j = round(relative.c), round(relative.f)
        for corner in (0, 0), (columns, 0), (0, rows):
            if math.dist(relative * corner, (i + corner[0], j + corner[1])) > SLACK:
                return None
        return slice(j, j + rows), slice(i, i + columns)
