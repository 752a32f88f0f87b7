"""The vertical velocity that the moments imply.

With the horizontal velocity a(zeta) = sum_j a_j phi_j(zeta), incompressibility and a bed that lets
nothing through give

    W(zeta) = a(zeta) . grad(bed + zeta h) - sum_j div(h a_j) integral_0^zeta phi_j.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from shoal._snapshot import Array, Window, interpolate, moment_names
from shoal.plot.frame import Frame

X, Y = 1, 0  # the axes of a field


def differences(values: Array, axis: int) -> Array:
    """Central, or one-sided beside an edge or a NaN, or 0 where neither neighbour is there."""
    steps = np.moveaxis(np.diff(values, axis=axis, prepend=np.nan, append=np.nan), axis, 0)
    sides = np.array([steps[:-1], steps[1:]])
    mean = np.nansum(sides, axis=0) / np.maximum(np.isfinite(sides).sum(axis=0), 1)
    return np.asarray(np.moveaxis(mean, 0, axis))


def derivative(frame: Frame, field: str, times_depth: bool, axis: int, x: Array, y: Array) -> Array:
    """The derivative of a field, or of h times it, at points. Only wet cells take part."""
    snapshot = frame.snapshot
    centres, edges = (snapshot.x, snapshot.x_range) if axis == X else (snapshot.y, snapshot.y_range)

    def read(window: Window) -> Array:
        rows, columns = (slice(max(part.start - 1, 0), part.stop + 1) for part in window)
        depth = frame.wet_values("h", (rows, columns))
        values = snapshot.field(field, (rows, columns)) * (depth if times_depth else depth / depth)
        inner = np.s_[window[0].start - rows.start :, window[1].start - columns.start :]
        return np.asarray(differences(values, axis)[inner] * len(centres) / np.ptp(edges))

    return interpolate(snapshot, read, x, y)


def vertical_velocity(frame: Frame, x: Array, y: Array, zeta: Array) -> Array:
    """W at each of the points (x, y, zeta), which are arrays of one length."""
    basis: Any = np.polynomial.Legendre.basis
    total = np.zeros_like(zeta)
    for component, axis in enumerate((X, Y)):
        bed_slope, depth_slope = (
            derivative(frame, name, False, axis, x, y) for name in ("bed", "h")
        )
        for j, names in enumerate(moment_names(frame.snapshot.order)):
            phi, name = basis(j, domain=[1, 0]), names[component]
            total += frame.along(name, x, y) * phi(zeta) * (bed_slope + zeta * depth_slope)
            total -= derivative(frame, name, True, axis, x, y) * (
                phi.integ()(zeta) - phi.integ()(0)
            )
    return total
