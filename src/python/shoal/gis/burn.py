"""shoal-import roughness, buildings and walls: shapes burnt into a raster."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from rasterio.features import rasterize

from shoal._errors import InputError
from shoal._snapshot import Array, Window
from shoal.gis import geotiff
from shoal.gis.grid import Grid, window_shape
from shoal.gis.inputs import in_metres
from shoal.gis.layer import Layer
from shoal.gis.messages import counted, note, warn
from shoal.gis.shapes import Shape, read_shapes
from shoal.gis.target import open_template

NONE = -1


class Stencil:
    """Says which shape lies on top in each cell. Later shapes lie over earlier ones."""

    def __init__(self, shapes: Sequence[Shape], all_touched: bool, seals_lines: bool) -> None:
        self.shapes, self.all_touched, self.seals_lines = shapes, all_touched, seals_lines
        boxes = [np.array([area.bounds for area in shape.areas]) for shape in shapes]
        self.low = np.array([box[:, :2].min(axis=0) for box in boxes])
        self.high = np.array([box[:, 2:].max(axis=0) for box in boxes])

    def on(self, grid: Grid) -> NDArray[np.int32]:
        bounds = grid.bounds
        near = np.flatnonzero(((self.low <= bounds[2:]) & (self.high >= bounds[:2])).all(axis=1))
        areas = [(area, k) for k in near for area in self.shapes[k].areas]
        # A wall thinner than a cell would leak, were only the cells' centres asked.
        lines = [(line, k) for k in near for line in self.shapes[k].lines if self.seals_lines]
        top = np.full(grid.shape, NONE, np.int32)
        for pairs, all_touched in (areas, self.all_touched), (lines, True):
            if pairs:
                found = np.full(grid.shape, NONE, np.int32)
                rasterize(pairs, out=found, transform=grid.transform, all_touched=all_touched)
                np.maximum(top, found, out=top)
        return top


def combined(
    below: Array, values: Array, is_covered: NDArray[np.bool_], options: Namespace
) -> Array:
    if options.command == "walls":
        return np.where(is_covered != options.outside, np.nan, below)
    if options.command == "buildings":
        values = np.maximum(below, values) if options.absolute else below + values
    return np.where(is_covered, values, below)


def tiles(
    base: Layer, shapes: Sequence[Shape], options: Namespace
) -> Iterator[tuple[Window, Array]]:
    seals_lines = options.command != "roughness" and not options.outside
    stencil = Stencil(shapes, options.all_touched, seals_lines)
    values = np.array([shape.value for shape in shapes])
    counts = np.zeros(len(shapes), int)
    for window in base.grid.tiles(geotiff.TILE):
        top = stencil.on(base.grid.part(window))
        counts += np.bincount(top[top != NONE], minlength=len(shapes))
        yield window, combined(base.read(window), values[top], top != NONE, options)
    if not counts.any():
        raise InputError(
            f"{options.shapes}: no shape covers the centre of a cell; add --all-touched"
        )
    note(f"burnt {counted(len(shapes), 'shape')} into {counts.sum()} of {base.grid}")
    if not counts.all():
        warn(
            f"{counted(np.count_nonzero(counts == 0), 'shape')} got no cell; a shape may lie under "
            "another, or between the cells' centres, where --all-touched finds it"
        )


def base_layer(options: Namespace) -> Layer:
    if options.onto:
        return in_metres(open_template(options.onto, "--onto"), None, None)
    grid = open_template(options.like, "--like").grid
    return Layer("", grid, lambda window: np.full(window_shape(window), options.background))


def burn(options: Namespace) -> None:
    base = base_layer(options)
    shapes = read_shapes(options, base.grid)
    if options.command == "buildings":
        shapes.sort(key=lambda shape: shape.value)
    geotiff.write(options.output, base.grid, tiles(base, shapes, options))
