"""What the tests of shoal-import and of the GeoTIFF export share.

CTest runs test_gis_*.py in the interpreter that SHOAL_GIS_PYTHON names.
"""

import shlex

import numpy as np
import pytest

for library in "rasterio", "pyproj", "fiona", "shapely", "netCDF4", "xarray":
    pytest.importorskip(library, reason="SHOAL_GIS_PYTHON names no Python with the GIS libraries")

import rasterio  # noqa: E402
from shoal.gis import cli, gdal_layer, netcdf_layer  # noqa: E402

WEST, NORTH, UTM = 500000, 5400012, "EPSG:32633"


def corner(west=WEST, north=NORTH, cell=2):
    return rasterio.Affine(cell, 0, west, 0, -cell, north)


def write_raster(name, values, transform=None, crs=UTM, driver="GTiff", **options):
    bands = np.array(values, ndmin=3)
    size = dict(zip(("count", "height", "width"), bands.shape), dtype=bands.dtype)
    place = {"transform": transform or corner(), "crs": crs}
    with rasterio.open(name, "w", driver, **size, **place, **options) as raster:
        raster.write(bands)


def centres(transform, shape):
    return transform * np.meshgrid(np.arange(shape[1]) + 0.5, np.arange(shape[0]) + 0.5)


class Raster:
    """A file as GDAL sees it."""

    def __init__(self, name):
        with rasterio.open(name) as raster:
            self.values = raster.read(1, masked=True).filled(np.nan)
            self.transform, self.crs, self.bounds = raster.transform, raster.crs, raster.bounds
            self.units = raster.units[0]
        self.x, self.y = centres(self.transform, self.values.shape)


class Importer:
    """shoal-import, in this process. `log` is what its last command said."""

    def __init__(self, capsys):
        self.capsys, self.log = capsys, ""

    def run(self, words, status):
        gdal_layer.dataset.cache_clear()
        netcdf_layer.dataset.cache_clear()
        found = cli.main(shlex.split(words))
        out, self.log = self.capsys.readouterr()
        assert found == status, self.log
        return out.strip()

    def __call__(self, words):
        return Raster(self.run(words, 0))

    def refusal(self, words):
        assert not self.run(words, 2)
        return self.log.splitlines()[-1]
