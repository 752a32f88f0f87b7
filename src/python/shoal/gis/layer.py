"""What every reader of a raster gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from shoal._snapshot import Array, Window
from shoal.gis.grid import Grid


@dataclass(frozen=True)
class Choice:
    """The user's choice within a file."""

    band: int | None = None
    variable: str | None = None
    nodata: float | None = None  # one more stored value that marks a gap


@dataclass(frozen=True)
class Layer:
    name: str
    grid: Grid
    read: Callable[[Window], Array]  # unpacked values, with NaN for NODATA
    units: str = ""
    is_downward: bool = False


def with_gaps(stored: Any, *marks: float | None) -> Array:
    """Float64 with NaN where a value is masked, is one of `marks` or, as in Shoal, is huge."""
    values = np.array(stored, float)
    values[getattr(stored, "mask", False) | (np.abs(values) >= 1e30)] = np.nan
    for mark in marks:
        if mark is not None and abs(mark) < 1e30:
            values[values == (np.float32(mark) if stored.dtype == np.float32 else mark)] = np.nan
    return values
