"""A straight line through the domain, and the points on it that a cut samples."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from shoal._errors import InputError
from shoal._snapshot import Array, Snapshot

Point = tuple[float, float]


def is_1d(snapshot: Snapshot) -> bool:
    return len(snapshot.x) == 1 or len(snapshot.y) == 1


def centre(snapshot: Snapshot) -> Point:
    return float(snapshot.x_range.mean()), float(snapshot.y_range.mean())


def describe(point: Point) -> str:
    return f"({point[0]:.8g}, {point[1]:.8g})"


@dataclass(frozen=True)
class Line:
    start: Point
    end: Point

    def __post_init__(self) -> None:
        if self.start == self.end:
            raise InputError(f"the cut starts and ends at {describe(self.start)}; give two points")

    @staticmethod
    def across(snapshot: Snapshot, x: float | None = None, y: float | None = None) -> Line:
        """The line x = `x` or y = `y` from side to side; with neither, the one through the centre.

        That one runs along x, unless the run is 1D in y.
        """
        (west, east), (south, north) = snapshot.x_range, snapshot.y_range
        if x is None and y is None and len(snapshot.x) == 1:
            x = centre(snapshot)[0]
        if x is not None:
            return Line((x, south), (x, north))
        y = centre(snapshot)[1] if y is None else y
        return Line((west, y), (east, y))

    @property
    def abscissa(self) -> str:
        if self.start[1] == self.end[1]:
            return "x"
        return "y" if self.start[0] == self.end[0] else "distance along the cut"

    def __str__(self) -> str:
        if self.abscissa == "x":
            return f"y = {self.start[1]:.8g}"
        if self.abscissa == "y":
            return f"x = {self.start[0]:.8g}"
        return f"{describe(self.start)} to {describe(self.end)}"

    def points(self, snapshot: Snapshot) -> tuple[Array, Array, Array]:
        """Abscissa, x and y of the ends, and of each crossing of a row or column of centres."""
        crossings = [np.array([0.0, 1.0])]
        for start, end, centres in zip(self.start, self.end, (snapshot.x, snapshot.y)):
            if start != end:
                crossings.append(np.clip((centres - start) / (end - start), 0, 1))
        share = np.unique(np.concatenate(crossings))
        x, y = (start + share * (end - start) for start, end in zip(self.start, self.end))
        distance = share * math.dist(self.start, self.end)
        return {"x": x, "y": y}.get(self.abscissa, distance), x, y
