"""The grid that shoal-import raster writes, from its options and its inputs."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from affine import Affine
from pyproj import CRS

from shoal._errors import InputError
from shoal.gis import crs as systems
from shoal.gis.crs import Bounds
from shoal.gis.grid import SLACK, Grid
from shoal.gis.inputs import open_layer
from shoal.gis.layer import Choice, Layer
from shoal.gis.messages import note, warn

MOST_CELLS = 10**10
WIDEST_FOR_UTM = 30  # degrees of longitude


def open_template(path: Path, option: str) -> Layer:
    """A raster whose grid the output takes."""
    layer = open_layer(path, Choice())
    crs = layer.grid.crs
    if layer.grid.is_rotated or (crs is not None and not systems.is_metric(crs)):
        raise InputError(
            f"{option} {path}: it is rotated or not in metres; first convert it with "
            f"shoal-import raster {path} OUTPUT.tif --crs utm"
        )
    return layer


def check_place(layer: Layer, crs: CRS | None) -> None:
    """Say what is assumed where only one of an input and the output names its system."""
    own = layer.grid.crs
    if own is None and crs is not None:
        note(f"{layer.name}: it names no coordinate system; taking {systems.name(crs)}")
    elif own is not None and crs is None and not systems.is_metric(own):
        raise InputError(
            f"{layer.name}: it is not in metres, and the grid has no coordinate system"
        )
    elif own is None and systems.fits_degrees(layer.grid.bounds) and max(layer.grid.cell) < 0.01:
        warn(f"{layer.name}: if x and y are degrees, add --source-crs EPSG:4326 --crs utm")


def extent(layers: Sequence[Layer], crs: CRS | None) -> Bounds:
    west, south, east, north = zip(
        *(systems.move_bounds(layer.grid.bounds, layer.grid.crs, crs) for layer in layers)
    )
    if crs is not None and crs.is_geographic:
        # Tiles may lie on either side of the antimeridian.
        turns = 360 * np.round((np.array(west) - west[0]) / 360)
        return min(west - turns), min(south), max(east - turns), max(north)
    return min(west), min(south), max(east), max(north)


def chosen_utm(layers: Sequence[Layer], options: Namespace) -> CRS:
    if options.bounds_crs:
        box_crs = systems.parse(options.bounds_crs, "--bounds-crs")
        bounds = systems.move_bounds(options.bounds, box_crs, systems.WGS84)
    else:
        bounds = extent(layers, systems.WGS84)
    if not bounds[2] - bounds[0] <= WIDEST_FOR_UTM:
        raise InputError(
            f"{bounds[2] - bounds[0]:.3g} degrees of longitude are too many for one UTM zone; "
            "crop with --bounds W S E N --bounds-crs EPSG:4326"
        )
    return systems.utm_zone(*systems.centre(bounds))


def chosen_crs(layers: Sequence[Layer], options: Namespace) -> CRS | None:
    unplaced = [layer for layer in layers if layer.grid.crs is None]
    if unplaced and (options.crs or options.bounds_crs or len(unplaced) < len(layers)):
        raise InputError(
            f"{unplaced[0].name}: it names no coordinate system; give the one that it is in with "
            "--source-crs, such as EPSG:4326 for degrees"
        )
    if not options.crs:
        crs = layers[0].grid.crs
        if crs is not None and not systems.is_metric(crs):
            raise InputError(
                f"{layers[0].name}: the unit of its x and y is the {systems.unit(crs)}, and Shoal "
                "needs metres; add --crs utm, or --crs EPSG:n"
            )
        return crs
    if options.crs.lower() == "utm":
        return chosen_utm(layers, options)
    crs = systems.horizontal(systems.parse(options.crs, "--crs"))
    if crs is None or not systems.is_metric(crs):
        raise InputError(f"--crs {options.crs}: it is no projection in metres; try --crs utm")
    return crs


def cell_size(source: Grid, target_crs: CRS | None, x: float, y: float) -> float:
    """The side of a square as large as the source's cell at a point of the target."""
    corners = systems.move([x, x + 1, x], [y, y, y + 1], target_crs, source.crs)
    (i0, i1, i2), (j0, j1, j2) = ~source.transform * corners
    return 1 / math.sqrt(abs((i1 - i0) * (j2 - j0) - (i2 - i0) * (j1 - j0)))


def from_corner(bounds: Bounds, cell: float, crs: CRS | None, must_cover: bool) -> Grid:
    """Whole cells from the south-west corner: enough to cover the box, or the nearest number."""
    west, south, east, north = bounds
    rows, columns = (
        max(1, math.ceil(length / cell - (SLACK if must_cover else 0.5)))
        for length in (north - south, east - west)
    )
    return Grid(Affine(cell, 0, west, 0, -cell, south + rows * cell), (rows, columns), crs)


def lay_out(layers: Sequence[Layer], options: Namespace, crs: CRS | None) -> Grid:
    bounds = options.bounds or extent(layers, crs)
    if options.bounds_crs:
        bounds = systems.move_bounds(bounds, systems.parse(options.bounds_crs, "--bounds-crs"), crs)
    if not np.isfinite(bounds).all():
        raise InputError(f"the area lies outside {systems.name(crs)}; check --crs and --bounds")
    first = layers[0].grid
    keeps_axes = systems.same(first.crs, crs) and not first.is_rotated
    if keeps_axes and not options.cell:
        return first.part(first.around(bounds))
    cell = options.cell or float(f"{cell_size(first, crs, *systems.centre(bounds)):.2g}")
    if not options.bounds_crs and (options.bounds or keeps_axes):
        return from_corner(bounds, cell, crs, must_cover=bool(options.bounds))
    multiples = Grid(Affine.scale(cell, -cell), (0, 0), crs)
    return multiples.part(multiples.around(bounds))


def target_grid(layers: Sequence[Layer], options: Namespace) -> Grid:
    if options.like:
        grid = open_template(options.like, "--like").grid
    else:
        grid = lay_out(layers, options, chosen_crs(layers, options))
    for layer in layers:
        check_place(layer, grid.crs)
    if not 0 < math.prod(grid.shape) <= MOST_CELLS:
        raise InputError(f"the output would have {grid}; check --cell and --bounds, in metres")
    return grid


def check_stretch(grid: Grid) -> None:
    stretch = 1 if grid.crs is None else systems.stretch(grid.crs, *systems.centre(grid.bounds))
    if abs(stretch - 1) > 0.01:
        warn(
            f"here {systems.name(grid.crs)} makes lengths {stretch:.3g} times those on the "
            "ground; --crs utm keeps them"
        )
