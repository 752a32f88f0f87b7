"""Write a GeoTIFF a tile at a time."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import rasterio
from rasterio.errors import RasterioError, RasterioIOError

from shoal._files import whole_file
from shoal._snapshot import Array, Window
from shoal.gis.crs import for_gdal
from shoal.gis.grid import Grid

TILE = 1024  # whole blocks of the file, so that each is compressed once
LAYOUT = {"tiled": True, "blockxsize": 256, "blockysize": 256, "bigtiff": "if_safer"}
PACKING = {"compress": "deflate", "predictor": 3, "zlevel": 1}


def gdal_settings() -> rasterio.Env:
    return rasterio.Env(GDAL_CACHEMAX=256 << 20)


def write(
    path: Path, grid: Grid, tiles: Iterable[tuple[Window, Array]], name: str = "", units: str = ""
) -> None:
    """One band of float64, with NaN for NODATA. An error from `tiles` leaves no file."""
    rows, columns = grid.shape
    band = {"width": columns, "height": rows, "count": 1, "dtype": "float64", "nodata": np.nan}
    place = {"transform": grid.transform, "crs": for_gdal(grid.crs)}
    with whole_file(path, (".tif", ".tiff")) as temporary:
        try:
            with rasterio.open(
                temporary, "w", "GTiff", **band, **place, **LAYOUT, **PACKING
            ) as tif:
                tif.descriptions, tif.units = [name], [units]
                for window, values in tiles:
                    tif.write(values, 1, window=rasterio.windows.Window.from_slices(*window))
            check_blocks(temporary)
        except (RasterioError, RasterioIOError) as error:
            raise OSError("GDAL could not write all of it; is the disk full?") from error
    # GDAL would prefer what it noted about the old file: its statistics, overviews and placing.
    for suffix in ".aux.xml", ".ovr":
        path.with_name(path.name + suffix).unlink(missing_ok=True)


def check_blocks(path: Path) -> None:
    """GDAL writes the last blocks as it closes a file, and rasterio reports no failure there."""
    length = path.stat().st_size
    with rasterio.open(path) as tif:
        for (j, i), _ in tif.block_windows(1):
            start = tif.get_tag_item(f"BLOCK_OFFSET_{i}_{j}", "TIFF", bidx=1)
            if not start or int(start) + tif.block_size(1, j, i) > length:
                raise RasterioError("a block is missing")
