"""A raster in any format that GDAL reads."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any

import rasterio
from pyproj import CRS
from rasterio.errors import RasterioError, RasterioIOError
from rasterio.vrt import WarpedVRT

from shoal._errors import InputError, listing
from shoal._snapshot import Array, Window
from shoal.gis.grid import Grid
from shoal.gis.layer import Choice, Layer, with_gaps


def gdal_name(path: Path) -> str:
    """Absolute, so that GDAL takes no name for an address."""
    return ("/vsigzip/" if path.suffix.lower() == ".gz" else "") + str(path.absolute())


@lru_cache(maxsize=64)
def dataset(name: str) -> Any:
    """A mosaic may have more tiles than a process may have open files."""
    return rasterio.open(name)


@lru_cache(maxsize=8)
def by_control_points(name: str) -> Any:
    source = dataset(name)
    return WarpedVRT(source, src_crs=source.gcps[1], dtype="float64", nodata=float("nan"))


def chosen_subdataset(path: Path, names: list[str], variable: str | None) -> str:
    by_variable = {name.rpartition(":")[2].lstrip("/"): name for name in names}
    if variable not in by_variable:
        raise InputError(f"{path}: choose one of {listing(by_variable)} with --variable")
    return by_variable[variable]


def chosen_band(path: Path, count: int, band: int | None) -> int:
    if band is None and count > 1:
        raise InputError(f"{path}: it has {count} bands; choose one with --band")
    if (band or 1) > count:
        raise InputError(f"{path}: no band {band}; it has {count}")
    return band or 1


def open_with_gdal(path: Path, choice: Choice) -> Layer:
    name = gdal_name(path)
    try:
        if not dataset(name).count:
            name = chosen_subdataset(path, dataset(name).subdatasets, choice.variable)
        elif choice.variable:
            raise InputError(f"{path}: it has no variables; leave out --variable")
        source = dataset(name)
    except (RasterioError, RasterioIOError) as error:
        way_out = "unpack it" if path.suffix.lower() == ".zip" else "export it as GeoTIFF"
        raise InputError(f"{path}: GDAL reads no raster from it ({error}); {way_out}") from error
    band = chosen_band(path, source.count, choice.band)
    opened = by_control_points if source.transform.is_identity and source.gcps[0] else dataset
    placed = opened(name)
    if placed.transform.is_identity or placed.transform.is_degenerate:
        raise InputError(f"{path}: it does not say where its cells are; georeference it in a GIS")
    scale, offset = source.scales[band - 1], source.offsets[band - 1]

    def read(window: Window) -> Array:
        cells = rasterio.windows.Window.from_slices(*window)
        try:
            stored = opened(name).read(band, window=cells, masked=True)
        except (RasterioError, RasterioIOError) as error:
            raise InputError(f"{path}: it is damaged or cut short ({error})") from error
        return with_gaps(stored, choice.nodata) * float(scale) + float(offset)

    crs = CRS.from_wkt(placed.crs.to_wkt()) if placed.crs else None
    grid = Grid(placed.transform, placed.shape, crs)
    return Layer(str(path), grid, read, source.units[band - 1] or "")
