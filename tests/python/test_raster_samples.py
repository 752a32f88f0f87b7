"""Rasters as GDAL, xarray and others write them, and beds that are legal but surely wrong."""

import resource
import shlex
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from raster_support import Beds, lacks, write_esri

SAMPLES = Path(__file__).parents[1] / "formats" / "samples"
PLANE = 10 + 2 * np.arange(6)[:, None] + 0.25 * np.arange(8)


@pytest.fixture
def beds(run_shoal, tmp_path):
    return Beds(run_shoal, tmp_path)


@pytest.mark.parametrize(
    ("name", "has_gap"),
    [
        ("gdal_nan_no_nodata.asc", True),
        ("geotiff.tif", False),
        ("h5_userblock_mat73.mat", False),
        ("nc_fill_and_missing.nc", True),
        ("nc_i2_default_fill.nc", True),
        ("nc_i2_packed_default_fill.nc", True),
        ("nc_valid_range.nc", True),
        ("rio_band.nc", False),
        ("xr_XY.nc", False),
        ("xr_classic.nc", False),
        ("xr_easting.nc", False),
        ("xr_time1.nc", False),
        ("xr_xy_order_square.nc", False),
    ],
)
def test_a_sample_gives_the_plane_that_was_written(beds, name, has_gap):
    if (
        name.endswith(".tif")
        and "libtiff" in beds.launch("check", SAMPLES / name, status=None).stderr
    ):
        pytest.skip("built without libtiff")
    x, y, bed = beds.read(SAMPLES / name)
    expected = PLANE[:, : 6 if "square" in name else 8].copy()
    if "i2" in name:
        expected = expected.round()
    if has_gap:
        expected[1, 2] = np.nan
    assert_array_equal(bed, expected)
    assert_array_equal(x, 500001 + 2 * np.arange(expected.shape[1]))
    assert_array_equal(y, 5400001 + 2 * np.arange(6))
    assert "warning" not in beds.log


def test_a_tiny_nodata_value_is_not_zero(beds):
    assert_array_equal(beds.read(SAMPLES / "tiny_nodata.asc")[2], [[np.nan, 0, 6], [0, 4, 5]])


def test_an_attribute_named_nodata_marks_gaps(beds):
    with h5py.File(SAMPLES / "nodata_attribute.h5") as file:
        stored = file["bed"][:]
    assert stored.min() == -9999
    bed = beds.read(SAMPLES / "nodata_attribute.h5")[2]
    assert_array_equal(bed, np.where(stored == -9999, np.nan, stored))


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("gdal_degrees.asc", ["degrees", "shoal-import raster", "--crs utm"]),
        ("xr_xy_degrees.nc", ["degrees", "--crs utm"]),
        ("xr_lonlat.nc", ["degrees", "--variable elevation --crs utm"]),
        ("xr_nocoords.nc", ['no coordinates along its dimension "x"']),
        ("f32_utm_half.nc", ["/y", "single precision", "cell size"]),
        ("f32_utm_quarter.nc", ["/y", "single precision", "cell size"]),
        ("geoclaw.tt3", ["GeoClaw", "shoal-import raster"]),
        ("grass.asc", ["GRASS", "shoal-import raster"]),
        ("gz.asc.gz", ["gzip", "shoal-import raster"]),
        ("surfer.grd", ["Surfer", "shoal-import raster"]),
        ("xyz.xyz", ["XYZ", "shoal-import raster"]),
    ],
)
def test_a_sample_is_refused_with_its_cause(beds, name, parts):
    assert not lacks(beds.refusal(SAMPLES / name), name, *parts)


def test_a_file_from_a_newer_hdf5_is_read_or_said_to_be_that(beds):
    done = beds.launch("check", SAMPLES / "h5_latest.h5", status=None)
    if done.returncode == 0:
        assert_array_equal(beds.read(SAMPLES / "h5_latest.h5")[2], PLANE)
    else:
        assert not lacks(done.stderr, '"bed"', "too old", "libver")


def test_the_printed_command_survives_a_shell(beds, tmp_path):
    path = shutil.copy(SAMPLES / "surfer.grd", tmp_path / "Ann's $HOME; map.grd")
    command = beds.refusal(path).partition("convert it: ")[2]
    assert shlex.split(command) == ["shoal-import", "raster", str(path), "imported.tif"]


def test_a_netcdf_file_that_is_cut_short_is_refused_on_every_rank(beds, tmp_path):
    whole = (SAMPLES / "xr_classic.nc").read_bytes()
    for size in 50, len(whole) - 1:
        (tmp_path / "cut.nc").write_bytes(whole[:size])
        assert "cut short" in beds.refusal("cut.nc", ranks=2)


def test_one_large_chunk_is_unpacked_once(beds, tmp_path):
    with h5py.File(tmp_path / "one.h5", "w") as file:
        file["x"] = file["y"] = np.arange(2200.0)
        shape = (2200, 2200)  # 39 MB
        file.create_dataset("z", data=np.ones(shape), chunks=shape, compression=1)
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    assert_array_equal(beds.read("one.h5", "-grid_nx", 100, "-grid_ny", 1100)[2], 1)
    # Once for each row takes minutes.
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before < 10


@pytest.fixture
def dike(tmp_path):
    """3 m high, with a crest 4 m wide at x = 100."""
    profile = np.clip((6.5 - abs(np.arange(400) + 0.5 - 100)) / 1.5 - 1 / 3, 0, 3).round(2)
    return write_esri(tmp_path / "dike.asc", np.tile(profile, (40, 1)))


def test_a_lost_crest_is_named_alike_by_check_and_run_on_any_ranks(beds, dike):
    grid = ["-grid_nx", 40, "-grid_ny", 4]
    (warning,) = beds.warnings(dike, *grid)
    assert not lacks(
        warning, "from 3 to 0.665", "x = 100, y = 5", "4 faces", "bed.sampling: crests"
    )
    assert beds.warnings(dike, *grid, command="run", ranks=2) == [warning]
    assert "from 3 to 1.133" in beds.warnings(dike, *grid, "-bed_sampling", "mean")[0]
    assert beds.warnings(dike, *grid, "-bed_sampling", "crests") == []
    assert beds.warnings(dike) == []


@pytest.mark.parametrize(("sampling", "stays_dry"), [("crests", True), ("centre", False)])
def test_a_polder_stays_dry_behind_a_crest_that_is_kept(
    run_shoal, tmp_path, dike, sampling, stays_dry
):
    (tmp_path / "polder.yaml").write_text(
        f"""\
model: {{name: swe}}
physics: {{manning: 0.03}}
grid: {{nx: 40, ny: 4}}
bed: {{file: {dike.name}, sampling: {sampling}}}
boundary: {{all: wall, west: {{level: 2}}}}
initial: {{surface: "x < 95 ? 2 : 0"}}
time: {{end: 600}}
output: {{directory: out}}
"""
    )
    run_shoal("run", "polder.yaml")
    with h5py.File(tmp_path / "out" / "snapshot_00001.h5") as snapshot:
        assert (snapshot["h"][:, 11:].max() == 0) == stays_dry


@pytest.mark.parametrize(
    ("value", "parts"),
    [
        (-999, ["-999 at"]),
        (-32768, ["-32768 at"]),
        (9999, ["9999 at"]),
        (-10123, ["pit", "-10123"]),
    ],
)
def test_a_value_far_from_all_others_is_warned_of(beds, tmp_path, value, parts):
    bed = PLANE.copy()
    bed[4, 6] = value
    path = write_esri(tmp_path / "bed.asc", bed)
    (warning,) = beds.warnings(path)
    assert not lacks(warning, "x = 6.5, y = 4.5", "NODATA", *parts)
    if value < -10000:
        assert beds.warnings(path, command="run", ranks=2) == [warning]


def test_a_sea_floor_that_passes_a_markers_depth_is_not_warned_of(beds, tmp_path):
    floor = np.tile([-5, -200, -999, -2800, -4000, -4100], (3, 1))
    assert beds.warnings(write_esri(tmp_path / "sea.asc", floor, size=5000)) == []


def test_an_open_side_that_is_all_wall_is_warned_of(beds, tmp_path):
    bed = PLANE.copy()
    bed[:, -1] = bed[0, 1:] = np.nan
    path = write_esri(tmp_path / "clipped.asc", bed)
    (warning,) = beds.warnings(path, "-boundary_all", "free")
    assert not lacks(warning, "boundary.east", "x = 8", "grid.x")
    assert beds.warnings(path, "-boundary_all", "free", command="run", ranks=2) == [warning]
    assert beds.warnings(path) == []


def test_degrees_with_no_coordinate_system_are_warned_of_but_a_flume_is_not(beds, tmp_path):
    (warning,) = beds.warnings(shutil.copy(SAMPLES / "gdal_degrees.asc", tmp_path))
    assert not lacks(warning, "look like degrees", "--crs utm")
    assert beds.warnings(write_esri(tmp_path / "flume.asc", PLANE / 1000, size=0.005)) == []


def test_metres_that_claim_to_be_degrees_are_taken_as_metres_with_a_warning(beds, tmp_path):
    shutil.copy(SAMPLES / "gdal_degrees.prj", tmp_path / "bed.prj")
    assert "claims" in beds.warnings(write_esri(tmp_path / "bed.asc", PLANE, corner=500000))[0]
    with h5py.File(shutil.copy(SAMPLES / "xr_XY.nc", tmp_path), "r+") as file:
        file["X"].attrs["units"] = "degrees_east"
    assert_array_equal(beds.read("xr_XY.nc")[2], PLANE)
    assert "claims" in beds.log


def test_a_scale_in_a_file_beside_the_raster_is_warned_of(beds, tmp_path):
    path = write_esri(tmp_path / "bed.asc", PLANE)
    for content, count in ("<Metadata/>", 0), ("<Scale>0.01</Scale>", 1):
        band = f'<PAMRasterBand band="1">{content}</PAMRasterBand>'
        (tmp_path / "bed.asc.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")
        assert len(beds.warnings(path)) == count


def test_check_names_the_southernmost_gap_of_a_grid_that_it_takes_in_bands(beds, tmp_path):
    path = write_esri(tmp_path / "bed.asc", np.array([[np.nan, 1], [1, 1], [1, np.nan]]))
    refusal = beds.refusal(path, "-bed_nodata", "error", "-grid_nx", 1000, "-grid_ny", 1500)
    assert "x = 0.001, y = 0.001" in refusal
