"""Tiles that continue each other's rows and columns, as one layer without seams."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from shoal._snapshot import Array, Window
from shoal.gis.grid import window_shape
from shoal.gis.layer import Layer


def relative(window: Window, origin: Window) -> Window:
    rows, columns = (slice(k.start - o.start, k.stop - o.start) for k, o in zip(window, origin))
    return rows, columns


def joined(tiles: Sequence[tuple[Layer, Window]]) -> Layer:
    """Each tile comes with its window in the grid of the first."""
    first = tiles[0][0]
    if len(tiles) == 1:
        return first
    rows, columns = (
        slice(min(k.start for k in parts), max(k.stop for k in parts))
        for parts in zip(*(place for _, place in tiles))
    )
    placed = [(layer, relative(place, (rows, columns))) for layer, place in tiles]

    def read(window: Window) -> Array:
        values = np.full(window_shape(window), np.nan)
        for layer, place in placed:
            wanted = relative(window, place)
            if part := layer.grid.clip(wanted):
                cells = values[relative(part, wanted)]
                np.copyto(cells, layer.read(part), where=np.isnan(cells))
        return values

    return Layer(f"{first.name} and {len(tiles) - 1} more", first.grid.part((rows, columns)), read)


def mosaics(layers: Sequence[Layer]) -> list[Layer]:
    """Only neighbours in the list are joined, since an earlier layer lies over a later one."""
    groups: list[list[tuple[Layer, Window]]] = []
    for layer in layers:
        place = groups[-1][0][0].grid.window_of(layer.grid) if groups else None
        if place:
            groups[-1].append((layer, place))
        else:
            groups.append([(layer, np.s_[0 : layer.grid.shape[0], 0 : layer.grid.shape[1]])])
    return [joined(group) for group in groups]
