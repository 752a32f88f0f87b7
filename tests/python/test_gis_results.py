"""From a GIS through a run and back: snapshots as GDAL sees them, and shoal-plot export."""

import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
from gis_support import NORTH, UTM, WEST, Raster, centres, corner, write_raster

# isort: split
import shoal
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from pyproj import CRS
from shoal.gis import geotiff
from shoal.plot import cli
from synthetic import X_RANGE, Y_RANGE, write_run

CASE = """
model: {name: hswme, order: 1}
bed: {file: bed.tif, nodata: wall}
boundary: {all: wall}
initial: {surface: 1.5}
time: {end: 0.1}
output: {directory: run, maxima: true}
"""
X, Y = centres(corner(), (6, 8))
BED = np.where((X == WEST + 3) & (Y == NORTH - 1), np.nan, (X - WEST) / 16 + (NORTH - Y) / 8)
OWN_PROJECTION = "+proj=tmerc +lon_0=14.5 +x_0=500000 +ellps=GRS80 +units=m"


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(geotiff, "TILE", 5)
    Path("case.yaml").write_text(CASE)


def exported(words):
    assert cli.main(["export", *shlex.split(words), "-o", "out.tif"]) == 0
    return Raster("out.tif")


@pytest.mark.parametrize(
    "name, driver, crs", [("bed.tif", "GTiff", UTM), ("bed.asc", "AAIGrid", OWN_PROJECTION)]
)
def test_results_lie_on_the_bed_that_they_came_from(run_shoal, name, driver, crs):
    write_raster(name, np.nan_to_num(BED, nan=-9999), crs=crs, driver=driver, nodata=-9999)
    run_shoal("run", "case.yaml", "-bed_file", name, ranks=2)
    snapshot = "run/snapshot_00001.h5"
    for found in Raster(f'NETCDF:"{snapshot}":bed'), exported("run --field bed"):
        assert_array_equal(found.values, BED)
        assert (found.transform, found.units) == (corner(), "m")
        assert CRS(found.crs.to_wkt()).equals(Raster(name).crs.to_wkt())

    depth = np.where(BED >= 1.5, np.nan, 1.5 - BED)
    assert_allclose(exported("run --field max_h").values, depth, atol=1e-14)
    assert_allclose(exported("run --field surface").values, depth + BED, atol=1e-14)
    assert_allclose(exported("run --keep-dry").values, np.maximum(1.5 - BED, 0), atol=1e-14)
    assert exported("run --field speed").units == "m s-1"


def test_a_snapshot_hands_its_system_on_and_a_dimensionless_one_has_no_units(run_shoal, importer):
    write_raster("bed.tif", BED)
    run_shoal("run", "case.yaml")
    options = "-bed_file run/snapshot_00000.h5 -physics_gravity 1 -output_directory next"
    run_shoal("run", "case.yaml", *options.split())
    assert shoal.Run("next").at().crs == UTM
    assert importer("raster next/snapshot_00000.h5 out.tif").crs == UTM
    for run, units in ("run", ["m", "m", "m s-1", "s"]), ("next", [None] * 4):
        with xarray.open_dataset(f"{run}/snapshot_00001.h5", engine="netcdf4") as data:
            assert [data[name].attrs.get("units") for name in ("x", "h", "beta1", "time")] == units
            assert (data.x.axis, data.y.axis, data.h.dims) == ("X", "Y", ("y", "x"))


def test_a_burnt_wall_holds_back_the_water(run_shoal, importer):
    write_raster("flat.tif", np.zeros((6, 8)))
    ends = [[WEST + 5, NORTH + 1], [WEST + 11, NORTH - 13]]
    Path("wall.json").write_text(f'{{"type": "LineString", "coordinates": {ends}}}')
    importer(f"walls wall.json bed.tif --onto flat.tif --width 0.2 --source-crs {UTM}")
    run_shoal("run", "case.yaml", "-initial_surface", f"x < {WEST + 4} ? 1 : 0", "-time_end", 10)
    depth = exported("run --keep-dry").values
    assert depth[:, :2].min() > 0.1 and not depth[:, 6:].any()


def test_a_snapshot_without_a_system_is_exported_with_the_one_given(capsys):
    write_run(Path("old"), h=lambda x, y, t: (x + 3) * y + t, u=lambda *_: 3, v=lambda *_: 4)
    found = exported("old --time 0")
    assert found.crs is None and "--crs" in capsys.readouterr().err
    assert_allclose(found.bounds, (X_RANGE[0], Y_RANGE[0], X_RANGE[1], Y_RANGE[1]))
    assert_allclose(found.values, (found.x + 3) * found.y, rtol=1e-14)
    found = exported(f"old --field speed --dry-depth 20 --crs {UTM}")
    assert found.crs == UTM
    assert_array_equal(found.values, np.where((found.x + 3) * found.y + 0.1 > 20, 5, np.nan))
    assert cli.main(["export", "old", "--field", "max_h"]) == 2


def test_the_installed_command_runs(run_program, bin_dir, monkeypatch):
    monkeypatch.setenv("SHOAL_PYTHON_EXECUTABLE", sys.executable)
    write_raster("bed.tif", BED)
    assert run_program(bin_dir / "shoal-import", "raster", "bed.tif", "a.tif").stdout == "a.tif\n"
    assert_array_equal(Raster("a.tif").values, BED)
