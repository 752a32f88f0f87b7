"""A layer's values on another grid, read a bounded window at a time."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from affine import Affine
from rasterio.warp import Resampling, reproject

from shoal._snapshot import Array, Window
from shoal.gis import crs as systems
from shoal.gis.grid import Grid, window_shape
from shoal.gis.layer import Layer
from shoal.gis.mosaic import relative

MOST_CELLS_READ = 1 << 23
MARGIN = 3  # cells: the reach of the cubic kernel, and one to spare
ANY_PLANE = "EPSG:3857"  # GDAL wants a system even where it has nothing to project


def turns(source: Grid) -> list[Grid]:
    """Longitudes may run from -180 or from 0, so a grid in degrees also lies a turn away."""
    is_periodic = source.crs is not None and source.crs.is_geographic
    return [
        replace(source, transform=Affine.translation(turn, 0) * source.transform)
        for turn in ((0, -360, 360) if is_periodic else (0,))
    ]


def copied(layer: Layer, wanted: Window) -> Array:
    values = np.full(window_shape(wanted), np.nan)
    if part := layer.grid.clip(wanted):
        values[relative(part, wanted)] = layer.read(part)
    return values


def in_source_cells(source: Grid, target: Grid) -> tuple[Affine, Affine]:
    """Both transforms without their round-off, which would let `max` take in a neighbour."""
    # rasterio takes unit cells with a corner at the origin for a raster that is not placed.
    frame = Affine(1, 0, 2**20, 0, -1, 2**20)
    placing = ~source.transform * target.transform
    digits = 11, 11, 6, 11, 11, 6
    return frame, frame * Affine(*map(round, placing[:6], digits))


def resampled(stored: Array, source: Grid, target: Grid, method: str) -> Array:
    values = np.full(target.shape, np.nan)
    if systems.same(source.crs, target.crs):
        transforms, planes = in_source_cells(source, target), (ANY_PLANE, ANY_PLANE)
    else:
        transforms = source.transform, target.transform
        planes = systems.for_gdal(source.crs), systems.for_gdal(target.crs)
    reproject(
        np.ascontiguousarray(stored),
        values,
        src_transform=transforms[0],
        src_crs=planes[0],
        src_nodata=np.nan,
        dst_transform=transforms[1],
        dst_crs=planes[1],
        dst_nodata=np.nan,
        resampling=Resampling[method],
        warp_mem_limit=256,
        # Otherwise GDAL widens its kernels by a ratio that differs from tile to tile.
        XSCALE=1,
        YSCALE=1,
    )
    return values


def in_halves(layer: Layer, target: Grid, method: str) -> Array:
    axis = int(np.argmax(target.shape))
    halves = []
    for part in (
        slice(0, target.shape[axis] // 2),
        slice(target.shape[axis] // 2, target.shape[axis]),
    ):
        other = slice(0, target.shape[1 - axis])
        halves.append(warped(layer, target.part((other, part) if axis else (part, other)), method))
    return np.concatenate(halves, axis)


def warped(layer: Layer, target: Grid, method: str) -> Array:
    if wanted := layer.grid.window_of(target):
        return copied(layer, wanted)
    values = np.full(target.shape, np.nan)
    bounds = systems.move_bounds(target.bounds, target.crs, layer.grid.crs)
    for source in turns(layer.grid) if np.isfinite(bounds).all() else []:
        window = source.clip(source.around(bounds, MARGIN))
        if not window:
            continue
        if math.prod(window_shape(window)) > MOST_CELLS_READ and max(target.shape) > 1:
            return in_halves(layer, target, method)
        found = resampled(layer.read(window), source.part(window), target, method)
        np.copyto(values, found, where=np.isnan(values))
    return values
