"""A field of a snapshot as a GeoTIFF."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from pyproj import CRS
from rasterio.errors import NotGeoreferencedWarning

from shoal._snapshot import Array, Snapshot, Window
from shoal.gis import crs as systems
from shoal.gis import geotiff
from shoal.gis.grid import Grid
from shoal.plot.frame import Frame


def chosen_crs(snapshot: Snapshot, asked: str | None) -> CRS | None:
    if asked:
        return systems.parse(asked, "--crs")
    if snapshot.crs:
        return systems.parse(snapshot.crs, snapshot.path)
    remark = f"{snapshot.path} has no coordinate system; --crs EPSG:n names one"
    print(f"shoal-plot: {remark}", file=sys.stderr)
    return None


def tiles(frame: Frame, field: str, grid: Grid, keeps_dry: bool) -> Iterator[tuple[Window, Array]]:
    """A snapshot's rows run from the south, and a GeoTIFF's from the north."""
    snapshot, count = frame.snapshot, grid.shape[0]
    for rows, columns in grid.tiles(geotiff.TILE):
        window = slice(count - rows.stop, count - rows.start), columns
        values = snapshot.field(field, window) if keeps_dry else frame.wet_values(field, window)
        is_wall = np.isnan(snapshot.field("bed", window))
        yield (rows, columns), np.where(is_wall, np.nan, values)[::-1]


def export(frame: Frame, field: str, crs: str | None, keeps_dry: bool, path: Path) -> None:
    snapshot = frame.snapshot
    units = snapshot.units(field)
    (west, east), (south, north) = snapshot.x_range, snapshot.y_range
    shape = len(snapshot.y), len(snapshot.x)
    grid = Grid.north_up((west, south, east, north), shape, chosen_crs(snapshot, crs))
    with geotiff.gdal_settings(), warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        name = f"{field} at t = {snapshot.time:.10g}"
        geotiff.write(path, grid, tiles(frame, field, grid, keeps_dry), name, units)
