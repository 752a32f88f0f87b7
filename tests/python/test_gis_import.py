"""shoal-import raster, on files that GDAL and xarray write and on surfaces known by a formula."""

import gzip
import os
import resource
import sys
from pathlib import Path

import numpy as np
import pytest
from cluster_support import preload
from gis_support import NORTH, UTM, WEST, Raster, centres, corner, write_raster

# isort: split
import h5py
import rasterio.shutil
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from pyproj import CRS, Transformer
from rasterio.control import GroundControlPoint
from shoal.gis import geotiff, warp

BED = 10 + np.arange(48.0).reshape(6, 8) / 4
X, Y = WEST + 1 + 2 * np.arange(8.0), NORTH - 1 - 2 * np.arange(6.0)
ESRI = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 2\n"


@pytest.fixture(autouse=True)
def small_tiles(monkeypatch):
    monkeypatch.setattr(geotiff, "TILE", 32)
    monkeypatch.setattr(warp, "MOST_CELLS_READ", 2000)


def plane(x, y):
    return (x - WEST) / 100 - (y - NORTH) / 50


def write_plane(name, transform, shape, crs):
    """The plane over UTM coordinates, sampled in another system."""
    to_utm = Transformer.from_crs(crs, UTM, always_xy=True)
    write_raster(name, plane(*to_utm.transform(*centres(transform, shape))), transform, crs)


@pytest.mark.parametrize(
    "name", ["AAIGrid.asc", "GSAG.grd", "GS7BG.grd", "XYZ.xyz", "HFA.img", "ENVI.dat", "netCDF.nc"]
)
def test_other_formats_keep_their_values_and_their_place(importer, name):
    write_raster("bed.tif", BED)
    rasterio.shutil.copy("bed.tif", name, driver=Path(name).stem)
    found = importer(f"raster {name} out.tif")
    assert_array_equal(found.values, BED)
    assert found.transform == corner()
    assert found.crs == (None if name.endswith("xyz") else UTM)


@pytest.mark.parametrize(
    "text",
    [
        f"{ESRI}1 0 -9999\n4.1 5 6\n",
        f"{ESRI}NODATA_value -3.40282e38\n1 0 -3.4028234663852886e+38 4,1\n5 6".upper(),
        f"{ESRI}NODATA_value 2.2250738585072014e-308\n1 0 NA\n4.1d0 5 6\n",
        "north: 204\nsouth: 200\neast: 106\nwest: 100\nrows: 2\ncols: 3\n1 0 *\n4.1 5 6\n",
        "north:204\nsouth:200\neast:106\nwest:100\nrows:2\ncols:3\nmultiplier:0.5\nnull:7\n"
        "2 0 7\n8.2 10 12\n",
        "3 ncols\n2 nrows\n101 xlower\n201 ylower\n2 cellsize\n99 nodata_value\n1 0 99\n4.1 5 6\n",
    ],
)
def test_text_grids_tell_gaps_from_zeros(importer, text):
    Path("plain.txt").write_text(text, "utf-16")
    Path("packed.asc.gz").write_bytes(gzip.compress(text.encode()))
    for name in "plain.txt", "packed.asc.gz":
        found = importer(f"raster {name} out.tif")
        assert_array_equal(found.values, [[1, 0, np.nan], [4.1, 5, 6]])
        assert found.bounds == (100, 200, 106, 204)


def test_the_older_form_of_a_prj_file_is_read(importer):
    Path("a.asc").write_text(f"{ESRI}1 2 3\n4 5 6\n")
    Path("a.prj").write_text("Projection UTM\nZone 33\nDatum WGS84\nUnits METERS\nParameters\n")
    assert importer("raster a.asc out.tif").crs == UTM


@pytest.mark.parametrize("seed", range(16))
def test_a_seeded_mix_of_netcdf_conventions_reads_as_xarray_reads_it(importer, seed):
    random = np.random.default_rng(seed)
    x, y = [("x", "y"), ("easting", "northing"), ("X", "Y")][seed % 3]
    data = xarray.DataArray(np.where(BED == 12, np.nan, BED), {y: Y, x: X}, (y, x), name="z")
    data = data.isel({axis: slice(None, None, random.choice([1, -1])) for axis in (x, y)})
    data = data.expand_dims(time=1).transpose(*random.permutation(["time", x, y]))
    data = data.assign_attrs(grid_mapping="crs").to_dataset()
    data["crs"] = ((), 0, CRS(UTM).to_cf())
    packing = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 5.0, "_FillValue": -99}
    form = random.choice(["NETCDF3_CLASSIC", "NETCDF4"])
    data.to_netcdf("in.nc", format=form, encoding={"z": packing if seed % 2 else {}})
    with xarray.open_dataset("in.nc") as back:
        expected = back.z.sel({x: X, y: Y}).squeeze().transpose(y, x).values
    found = importer("raster in.nc out.tif")
    assert_allclose(found.values, expected, rtol=2e-7)  # xarray unpacks int16 to float32
    assert (found.transform, found.crs) == (corner(), UTM)


def test_bands_and_variables_are_chosen_and_never_guessed(importer):
    write_raster("two.tif", [BED, -BED])
    assert "--band" in importer.refusal("raster two.tif out.tif")
    assert_array_equal(importer("raster two.tif out.tif --band 2").values, -BED)
    fields = {name: (("t", "y", "x"), [BED, k * BED]) for k, name in enumerate("abc")}
    xarray.Dataset(fields, {"x": X, "y": Y}).to_netcdf("in.nc")
    assert "a, b, c" in importer.refusal("raster in.nc out.tif")
    assert "--band" in importer.refusal("raster in.nc out.tif --variable c")
    assert_array_equal(importer("raster in.nc out.tif --variable c --band 2").values, 2 * BED)


def test_plain_hdf5_is_taken_as_y_by_x_even_when_square(importer):
    with h5py.File("bed.mat", "w", userblock_size=512) as file:
        file.update(x=X[:6], y=Y, bed=BED[:, :6])
    assert_array_equal(importer("raster bed.mat out.tif").values, BED[:, :6])


def test_uneven_axes_in_a_group_are_interpolated(importer):
    x, y = WEST + np.array([0, 1, 2, 5, 9, 40.0]), NORTH - np.array([0, 7, 9, 11.0])
    data = xarray.DataArray(plane(*np.meshgrid(x, y)), {"y": y, "x": x}, name="z")
    data.to_netcdf("in.nc", group="terrain")
    found = importer("raster in.nc out.tif --variable terrain/z")
    assert_allclose([found.x[0, [0, -1]], found.y[[0, -1], 0]], [x[[0, -1]], y[[0, -1]]], 1e-14)
    assert_allclose(found.values, plane(found.x, found.y), atol=1e-9)


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_control_points_place_a_raster(importer):
    points = [GroundControlPoint(j, i, *corner() * (i, j)) for i in (0, 8) for j in (0, 6)]
    write_raster("in.tif", BED.astype("float32"), rasterio.Affine.identity(), gcps=points)
    found = importer("raster in.tif out.tif")
    assert_array_equal(found.values, BED)
    assert found.crs == UTM and found.transform.almost_equals(corner())


def test_units_and_direction_come_from_the_file_or_the_options(importer):
    attributes = {"units": "feet", "positive": "down", "missing_value": 10.1}
    stored = np.where(BED == 12, 10.1, BED).astype("float32")
    axes = {"x": ("x", X / 1000, {"units": "km"}), "y": ("y", Y / 1000, {"units": "km"})}
    data = xarray.Dataset({"z": (("y", "x"), stored, attributes)}, axes)
    data.to_netcdf("in.nc", encoding={"z": {"_FillValue": None}})
    found = importer("raster in.nc out.tif")
    assert_array_equal(found.values, np.where(BED == 12, np.nan, -0.3048 * BED))
    assert_allclose(found.bounds, (WEST, NORTH - 12, WEST + 16, NORTH), rtol=1e-14)
    assert "feet" in importer.log and "positive down" in importer.log

    write_raster("packed.tif", (4 * BED).astype("int16"))
    with rasterio.open("packed.tif", "r+") as raster:
        raster.scales, raster.offsets = [0.25], [3]
    found = importer("raster packed.tif out.tif --vertical-units cm --positive down --nodata 48")
    assert_allclose(found.values, np.where(BED == 12, np.nan, -(BED + 3) / 100), rtol=1e-15)


def test_a_system_in_feet_needs_the_unit_of_its_heights(importer):
    place = corner(6e6, 2.1e6, 10)
    write_raster("flat.tif", np.full((9, 9), 3937.0), place, "EPSG:2227")
    assert "--vertical-units" in importer.refusal("raster flat.tif out.tif --crs utm")
    assert "--crs utm" in importer.refusal("raster flat.tif out.tif --vertical-units us-ft")
    write_raster("flat.tif", np.full((9, 9), 3937.0), place, "EPSG:2227+6360")
    found = importer("raster flat.tif out.tif --crs utm")
    assert (found.crs, found.transform.a) == ("EPSG:32610", 3)
    assert np.nanmedian(found.values) == pytest.approx(1200, rel=1e-12)


@pytest.mark.parametrize(
    "crs, transform",
    [
        ("EPSG:4326", corner(15, 48.75, 1 / 3600)),
        ("EPSG:3035", corner(4688000, 2861000, 25)),
        (UTM, corner(cell=25) * rasterio.Affine.rotation(30)),
    ],
)
def test_a_plane_stays_that_plane_when_it_is_projected(importer, crs, transform):
    write_plane("in.tif", transform, (70, 90), crs)
    found = importer("raster in.tif out.tif --crs utm")
    assert (found.crs, found.transform.a) == (UTM, 25)
    error = np.abs(found.values - plane(found.x, found.y))
    # The input's outer half cell has no neighbour to interpolate to.
    to_source = Transformer.from_crs(UTM, crs, always_xy=True)
    i, j = ~transform * to_source.transform(found.x, found.y)
    inset = np.minimum(45 - abs(i - 45), 35 - abs(j - 35))
    assert error[inset > 0.6].max() < 1e-3
    assert np.isnan(error[inset < -0.1]).all()


@pytest.mark.parametrize("lon, lat, zone", [(289.5, -33, 32719), (179.99, -17, 32760)])
def test_longitudes_past_180_find_their_zone(importer, lon, lat, zone):
    axes = {"lat": lat + np.arange(9) / 500, "lon": lon + np.arange(9) / 500}
    xarray.DataArray(np.tile(axes["lon"], (9, 1)), axes, name="z").to_netcdf("in.nc")
    found = importer("raster in.nc out.tif --crs utm")
    assert found.crs.to_epsg() == zone and "WGS 84" in importer.log
    expected = Transformer.from_crs(zone, 4326, always_xy=True).transform(found.x, found.y)[0]
    assert_allclose(found.values[2:-2, 2:-2], expected[2:-2, 2:-2] % 360, rtol=0, atol=1e-5)


def test_cropping_copies_whole_cells(importer):
    write_raster("bed.tif", BED)
    found = importer("raster bed.tif out.tif --bounds 500003 5400002 500010 5400007")
    assert found.bounds == (500002, 5400002, 500010, 5400008)
    assert_array_equal(found.values, BED[2:5, 1:5])
    west, south = Transformer.from_crs(UTM, 4326, always_xy=True).transform(500003, 5400003)
    box = f"--bounds {west} {south} {west + 8e-5} {south + 4e-5}"
    assert "--bounds-crs" in importer.refusal(f"raster bed.tif out.tif {box}")
    found = importer(f"raster bed.tif out.tif {box} --bounds-crs EPSG:4326")
    assert_array_equal(found.values, BED[2:5, 1:5])


@pytest.mark.parametrize("option, reduce", [("", np.mean), ("--resampling max", np.max)])
@pytest.mark.parametrize("west, north", [(WEST, NORTH), (0, 0)])
def test_coarser_cells_take_the_mean_or_the_crest(importer, option, reduce, west, north):
    fine = np.random.default_rng(1).random((160, 200))
    write_raster("fine.tif", fine, corner(west, north, 0.25), crs=None)
    found = importer(f"raster fine.tif out.tif --cell 1 {option}")
    assert_allclose(found.values, reduce(fine.reshape(40, 4, 50, 4), axis=(1, 3)), rtol=1e-7)
    assert (found.transform, found.crs) == (corner(west, north, 1), None)


def test_tiles_join_without_a_seam_and_the_first_lies_on_top(importer):
    for name, west, north in ("a", 40, 0), ("b", 0, 0), ("c", 0, 40), ("d", 40, 40):
        write_plane(f"{name}.tif", corner(WEST + west, NORTH + north), (20, 20), UTM)
    write_raster("grid.tif", np.zeros((40, 40)), corner(WEST + 1.3, NORTH + 38, 1.9))
    found = importer("raster a.tif b.tif c.tif d.tif out.tif --like grid.tif")
    assert found.transform == corner(WEST + 1.3, NORTH + 38, 1.9)
    assert_allclose(found.values, plane(found.x, found.y), atol=1e-9)

    write_raster("survey.tif", np.array([[7.0, -1]]), corner(cell=4), nodata=-1)
    found = importer("raster survey.tif b.tif out.tif --cell 2")
    expected = plane(found.x, found.y)
    expected[:2, :2] = 7
    assert_allclose(found.values, expected, atol=1e-9)


def test_classes_become_values_before_they_are_averaged(importer):
    write_raster("cover.tif", np.array([[11, 41], [11, 11]], "uint8"))
    Path("n.csv").write_text("class;n\n11;0,02\n41;0,1\n")
    found = importer("raster cover.tif out.tif --table n.csv --cell 4")
    assert_allclose(found.values, [[0.04]], rtol=1e-7)


def test_what_is_legal_but_surely_wrong_is_warned_of(importer):
    write_raster("web.tif", np.where(BED == 12, -9999, BED), corner(0, 8.4e6), "EPSG:3857")
    importer("raster web.tif out.tif")
    assert "--nodata -9999" in importer.log and "lengths 2 times" in importer.log
    write_raster("bare.tif", BED, corner(11, 47, 1 / 3600), crs=None)
    importer("raster bare.tif out.tif")
    assert "--source-crs EPSG:4326" in importer.log
    assert importer("raster bare.tif out.tif --source-crs EPSG:4326 --crs utm").crs == "EPSG:32632"
    assert "warning" not in importer.log


@pytest.mark.parametrize(
    "words, cause",
    [
        ("absent.tif out.tif", "no such file"),
        ("bed.tif bed.tif", "also an input"),
        ("bed.tif out.asc", ".tif"),
        ("notes.txt out.tif", "no raster"),
        ("short.asc out.tif", "5 values"),
        ("word.asc out.tif", 'word.asc:7: "five"'),
        ("cut.tif out.tif", "cut short"),
        ("cut.nc out.tif", "cut short"),
        ("degrees.tif out.tif", "add --crs utm"),
        ("bare.tif out.tif --crs utm", "--source-crs"),
        ("bare.tif bed.tif out.tif", "--source-crs"),
        ("bed.tif out.tif --source-crs EPSG:4326 --crs utm", "are not degrees"),
        ("bed.tif out.tif --crs EPSG:4326", "in metres"),
        ("bed.tif out.tif --crs EPSG:1", "no coordinate system"),
        ("bed.tif out.tif --cell 0.00001", "check --cell"),
        ("bed.tif out.tif --bounds 1000 1000 1010 1010", "no values within"),
        ("bed.tif out.tif --bounds 2 1 1 2", "W < E"),
        ("bed.tif out.tif --like degrees.tif", "not in metres"),
    ],
)
def test_bad_input_gets_its_cause_and_leaves_no_file(importer, words, cause):
    write_raster("bed.tif", BED)
    write_raster("bare.tif", BED, crs=None)
    write_raster("degrees.tif", BED, corner(11, 47, 0.001), "EPSG:4326")
    Path("cut.tif").write_bytes(Path("bed.tif").read_bytes()[:-100])
    xarray.DataArray(BED, {"y": Y, "x": X}, name="z").to_netcdf("z.nc", "w", "NETCDF3_CLASSIC")
    Path("cut.nc").write_bytes(Path("z.nc").read_bytes()[:-400])
    Path("notes.txt").write_text("no raster\n")
    Path("short.asc").write_text(f"{ESRI}1 2 3\n4 5\n")
    Path("word.asc").write_text(f"{ESRI}1 2 3\n4 five 6\n")
    before = sorted(os.listdir())
    assert cause in importer.refusal(f"raster {words}")
    assert sorted(os.listdir()) == before


def test_a_disk_that_fills_at_the_last_block_leaves_no_file(importer):
    write_raster("bed.tif", np.random.default_rng(0).random((60, 60)))
    importer("raster bed.tif whole.tif")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (os.path.getsize("whole.tif") - 100, limits[1]))
    try:
        importer.run("raster bed.tif out.tif", 4)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert sorted(os.listdir()) == ["bed.tif", "whole.tif"]


def test_netcdf_is_read_from_a_disk_without_locks(run_program, bin_dir, tmp_path):
    xarray.DataArray(BED, {"y": Y, "x": X}, name="z").to_netcdf(tmp_path / "z.nc", "w", "NETCDF4")
    disk = ["env", "-u", "HDF5_USE_FILE_LOCKING", preload(bin_dir, "faulty_disk"), "DISK_KIND=nfs"]
    run_program(*disk, sys.executable, bin_dir / "shoal-import", "raster", "z.nc", "z.tif")
    assert_array_equal(Raster(tmp_path / "z.tif").values, BED)
