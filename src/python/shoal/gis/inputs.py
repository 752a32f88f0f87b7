"""Open a raster of any format, and bring its values to metres, positive up."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np
from pyproj import CRS

from shoal._errors import InputError, missing_file
from shoal._snapshot import Array, Window
from shoal.gis import crs as systems
from shoal.gis import gdal_layer, text_layer
from shoal.gis.layer import Choice, Layer
from shoal.gis.libraries import require
from shoal.gis.messages import note, warn
from shoal.gis.units import METRES, metres_in

USUAL_GAPS = (-999, -999.9, -9999, -9999.9, -99999, -999999, -32767, -32768, 32767, 65535, 99999)


def is_netcdf(path: Path) -> bool:
    """Or HDF5, whose signature may follow a block of the writer's own. BAG and KEA are GDAL's."""
    if path.suffix.lower() in (".bag", ".kea"):
        return False
    try:
        with path.open("rb") as file:
            head = file.read(2056)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    is_hdf5 = any(head.startswith(b"\x89HDF", start) for start in (0, 512, 1024, 2048))
    return is_hdf5 or head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05"))


def open_file(path: Path, choice: Choice) -> Layer:
    if not path.exists():
        raise missing_file(path)
    if path.is_file() and is_netcdf(path):
        require("netCDF4")
        from shoal.gis.netcdf_layer import open_netcdf

        return open_netcdf(path, choice)
    if path.is_file() and text_layer.is_text_grid(path):
        return text_layer.open_text(path, choice)
    return gdal_layer.open_with_gdal(path, choice)


def upright(layer: Layer) -> Layer:
    """From west to east and from north to south, unless it is rotated."""
    grid = layer.grid
    flips = [grid.transform.e > 0, grid.transform.a < 0]
    if grid.is_rotated or not any(flips):
        return layer

    def read(window: Window) -> Array:
        rows, columns = (
            slice(count - part.stop, count - part.start) if flip else part
            for part, count, flip in zip(window, grid.shape, flips)
        )
        return layer.read((rows, columns))[:: -1 if flips[0] else 1, :: -1 if flips[1] else 1]

    return replace(layer, grid=grid.upright(), read=read)


def open_layer(path: Path, choice: Choice, crs: CRS | None = None) -> Layer:
    """`crs` takes the place of the file's own."""
    layer = upright(open_file(path, choice))
    crs = layer.grid.crs if crs is None else crs
    if vertical := systems.vertical_axis(crs):
        is_downward = layer.is_downward or vertical.direction == "down"
        layer = replace(layer, units=layer.units or vertical.unit_name, is_downward=is_downward)
    grid = replace(layer.grid, crs=systems.horizontal(crs))
    if grid.crs is not None and grid.crs.is_geographic and not systems.fits_degrees(grid.bounds):
        raise InputError(f"{path}: {grid.place} are not degrees; give its true --source-crs")
    return replace(layer, grid=grid)


def watched(layer: Layer) -> Layer:
    """It warns once of a value that other files use for NODATA."""
    found: list[float] = []

    def read(window: Window) -> Array:
        values = layer.read(window)
        extremes = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
        suspects = [gap for gap in USUAL_GAPS if np.isclose(extremes, gap, 1e-7, 0).any()]
        if suspects and not found:
            found.extend(suspects)
            warn(f"{layer.name}: it holds {found[0]}; if that marks gaps, add --nodata {found[0]}")
        return values

    return replace(layer, read=read)


def vertical_scale(layer: Layer, units: str | None) -> float:
    if units:
        return METRES[units]
    scale, crs = metres_in(layer.units), layer.grid.crs
    if scale is None and crs is not None and crs.is_projected and not systems.is_metric(crs):
        raise InputError(
            f"{layer.name}: its x and y are in {systems.unit(crs)}, and it gives no unit of its "
            "values; add --vertical-units ft or us-ft, or m to keep them as they are"
        )
    if scale is None and layer.units:
        note(f'{layer.name}: its values, in "{layer.units}", are kept as they are')
    elif scale not in (None, 1):
        note(f"{layer.name}: converting its values from {layer.units} to metres")
    return scale or 1


def in_metres(layer: Layer, units: str | None, positive: str | None) -> Layer:
    """`units` and `positive`, "up" or "down", take the place of the file's own."""
    if layer.is_downward and not positive:
        note(f"{layer.name}: its values are positive down, so their sign is changed")
    is_downward = positive == "down" if positive else layer.is_downward
    factor = vertical_scale(layer, units) * (-1 if is_downward else 1)
    return Layer(layer.name, layer.grid, lambda window: factor * layer.read(window))
