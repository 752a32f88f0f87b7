"""Axes of x and y, whose labels at projected coordinates have six to eight digits."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from shoal._snapshot import Array

STEPS = [1, 2, 2.5, 5, 10]
DIGIT_WIDTH = 0.64  # of the font's size


class SpacedLocator(MaxNLocator):  # type: ignore[misc]
    """As many ticks along a horizontal axis as leave two digits of space between their labels."""

    def tick_values(self, low: float, high: float) -> Any:
        axis = self.axis
        points = axis.axes.bbox.width * 72 / axis.figure.dpi
        digit = DIGIT_WIDTH * axis.majorTicks[0].label1.get_size()
        for count in range(max(1, min(9, axis.get_tick_space())), 0, -1):
            self.set_params(nbins=count, steps=STEPS, min_n_ticks=min(count, 2))
            ticks = super().tick_values(low, high)
            longest = max(map(len, axis.major.formatter.format_ticks(ticks)))
            if points * abs((ticks[1] - ticks[0]) / (high - low)) >= (longest + 2) * digit:
                return ticks
        return ticks[(ticks >= min(low, high))][:1]


def write_in_full(axis: Any) -> None:
    formatter = ScalarFormatter(useOffset=False)
    formatter.set_powerlimits((-4, 9))
    axis.set_major_formatter(formatter)


def label_abscissa(axes: Any, name: str) -> None:
    axes.set_xlabel(name)
    write_in_full(axes.xaxis)
    axes.xaxis.set_major_locator(SpacedLocator())


def space_long_labels(axis: Any, edges: Array, side: float) -> None:
    """On a 3D axis, `side` times as long as the longest: no tick at a corner, and one if short."""
    ticks = MaxNLocator(4).tick_values(*edges)
    offsets = np.abs(ticks - edges.mean())
    axis.set_ticks(
        ticks[offsets < 0.42 * np.ptp(edges)] if side > 0.5 else [ticks[offsets.argmin()]]
    )
    write_in_full(axis)
    axis.set_tick_params(pad=8)
    axis.labelpad = 22
