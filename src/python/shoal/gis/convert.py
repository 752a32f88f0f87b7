"""shoal-import raster: any rasters, as one GeoTIFF in metres."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Iterator, Sequence

import numpy as np

from shoal._errors import InputError
from shoal._snapshot import Array, Window
from shoal.gis import crs as systems
from shoal.gis import geotiff
from shoal.gis.classes import Table
from shoal.gis.grid import Grid, window_shape
from shoal.gis.inputs import in_metres, open_layer, watched
from shoal.gis.layer import Choice, Layer
from shoal.gis.messages import counted, note
from shoal.gis.mosaic import mosaics
from shoal.gis.target import cell_size, check_stretch, target_grid
from shoal.gis.warp import warped


def translated(layer: Layer, table: Table) -> Layer:
    return Layer(
        layer.name, layer.grid, lambda cells: table.translate(layer.read(cells), layer.name)
    )


def open_inputs(options: Namespace) -> list[Layer]:
    crs = systems.parse(options.source_crs, "--source-crs") if options.source_crs else None
    choice = Choice(options.band, options.variable, options.nodata)
    layers = [open_layer(path, choice, crs) for path in options.inputs]
    if options.table:
        table = Table(options.table)
        return [translated(layer, table) for layer in layers]
    return [in_metres(watched(each), options.vertical_units, options.positive) for each in layers]


def chosen_method(layer: Layer, target: Grid, asked: str | None) -> str:
    if layer.grid.window_of(target):
        return "nearest"
    if asked:
        return asked
    source_cell = cell_size(layer.grid, target.crs, *systems.centre(target.bounds))
    method = "average" if math.sqrt(math.prod(target.cell)) > 1.5 * source_cell else "bilinear"
    note(f"{layer.name}: resampling by {method}; --resampling chooses another way")
    return method


def check_overlap(layers: Sequence[Layer], target: Grid, options: Namespace) -> None:
    """Before anything is projected back, which a place far from the inputs may not survive."""
    if options.bounds and not options.bounds_crs and systems.fits_degrees(options.bounds):
        boxes = [
            systems.move_bounds(each.grid.bounds, each.grid.crs, target.crs) for each in layers
        ]
        if not any(np.isfinite(box).all() and target.clip(target.around(box)) for box in boxes):
            raise InputError(
                f"--bounds {systems.describe(options.bounds)} misses {layers[0].name}, which has "
                f"W S E N {systems.describe(boxes[0])}; for degrees add --bounds-crs EPSG:4326"
            )


def tiles(
    layers: Sequence[Layer], target: Grid, asked: str | None
) -> Iterator[tuple[Window, Array]]:
    methods = [chosen_method(layer, target, asked) for layer in layers]
    gaps, low, high = 0, np.nan, np.nan
    for window in target.tiles(geotiff.TILE):
        values = np.full(window_shape(window), np.nan)
        for layer, method in zip(layers, methods):
            if (is_gap := np.isnan(values)).any():
                np.copyto(values, warped(layer, target.part(window), method), where=is_gap)
        gaps += int(np.isnan(values).sum())
        low = np.fmin.reduce(values, axis=None, initial=low)
        high = np.fmax.reduce(values, axis=None, initial=high)
        yield window, values
    if np.isnan(low):
        name, place = layers[0].name, layers[0].grid.place
        raise InputError(f"{name} has no values within {target.place}; it covers {place}")
    note(f"{target}; values from {low:.6g} to {high:.6g}")
    if gaps:
        note(f"NODATA in {counted(gaps, 'cell')}; crop with --bounds, or set bed.nodata")


def convert(options: Namespace) -> None:
    layers = open_inputs(options)
    target = target_grid(layers, options)
    check_overlap(layers, target, options)
    geotiff.write(options.output, target, tiles(mosaics(layers), target, options.resampling))
    check_stretch(target)
