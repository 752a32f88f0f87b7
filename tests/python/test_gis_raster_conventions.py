"""Shoal reads what rasterio, xarray and netCDF4 write, in a seeded mix of conventions."""

import os
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from raster_support import Beds, lacks

rasterio = pytest.importorskip("rasterio")
pytest.importorskip("rasterio.shutil")
xarray = pytest.importorskip("xarray")
netCDF4 = pytest.importorskip("netCDF4")

Affine = rasterio.Affine
NORTH_UP = Affine(2, 0, 500000, 0, -2, 5400012)
SEEDS = range(int(os.environ.get("SHOAL_RASTER_SEEDS", "10")))
INTEGERS = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"]


@pytest.fixture
def beds(run_shoal, tmp_path):
    return Beds(run_shoal, tmp_path)


@pytest.fixture(scope="module")
def libtiff(bin_dir):
    if b"built without libtiff" in (bin_dir.parent / "lib" / "libshoal.so").read_bytes():
        pytest.skip("built without libtiff")


@pytest.fixture
def tiff(libtiff, tmp_path):
    """tiff(values, **profile) writes bed.tif, and sets `attributes` on it."""

    def write(values, attributes=None, **profile):
        bands, height, width = values.shape
        profile = {"crs": "EPSG:32633", "transform": NORTH_UP, "dtype": values.dtype, **profile}
        path = tmp_path / "bed.tif"
        with rasterio.open(path, "w", "GTiff", width, height, bands, **profile) as file:
            for name, value in (attributes or {}).items():
                setattr(file, name, value)
            file.write(values)
        return path

    return write


def made_up(seed, shape, dtype):
    """Values up to 100, over the type's signs, and where the gaps are."""
    numbers = np.random.default_rng(seed)
    values = numbers.uniform(1 if np.dtype(dtype).kind == "u" else -90, 100, shape)
    return values.astype(dtype), numbers.random(shape[-2:]) < 0.1


def assert_same(read, x, y, values):
    """`values` is [y][x], with both in any order."""
    assert_allclose(read[0], np.sort(x), rtol=1e-14)
    assert_allclose(read[1], np.sort(y), rtol=1e-14)
    expected = np.ma.filled(values.astype(float), np.nan)[np.ix_(np.argsort(y), np.argsort(x))]
    assert_array_equal(read[2], expected)


def tiff_layout(pick, dtype):
    layout = pick(
        [
            {},
            {"blockysize": 5},
            {"blockysize": 99},
            {"tiled": True, "blockxsize": 16, "blockysize": 32},
        ]
    )
    layout["compress"] = pick(["none", "deflate", "lzw", "zstd", "packbits", "lzma"])
    layout["endianness"] = pick(["little", "big"])
    layout["bigtiff"] = pick(["yes", "no"])
    layout["interleave"] = pick(["pixel", "band"])
    if layout["compress"] in ("deflate", "lzw", "zstd"):
        # rasterio cannot write differences of 64 bits, nor read back big-endian ones of floats.
        is_float = "float" in dtype and layout["endianness"] == "little"
        layout["predictor"] = pick([1] + [2] * ("64" not in dtype) + [3] * is_float)
    if dtype in ("uint8", "uint16", "float32") and layout.get("predictor", 1) == 1:
        layout.update(pick([{}, {"nbits": {"uint8": 7, "uint16": 11, "float32": 16}[dtype]}]))
    return layout


@pytest.mark.parametrize("seed", SEEDS)
def test_a_geotiff_is_read_as_rasterio_reads_it(beds, tiff, seed):
    pick = random.Random(seed).choice
    dtype = [*INTEGERS, "float32", "float64"][seed % 10]
    bands, gaps = pick([1, 1, 3]), pick(["none", "nodata", "nodata", "mask", "mask file"])
    values, is_gap = made_up(seed, (bands, pick([9, 37, 70]), pick([8, 35, 48])), dtype)
    profile = tiff_layout(pick, dtype)
    if gaps == "nodata":
        wide = [-9999.9, np.nan, -3.4028234663852886e38] if "nbits" not in profile else [-1000]
        profile["nodata"] = values[:, is_gap] = pick(wide if "float" in dtype else [0, 127])
    steps = pick([(2, -2), (0.5, -0.25), (0.1, -0.1), (3, 3), (-1, -1)])
    profile["transform"] = Affine(steps[0], 0, 500000.25, 0, steps[1], 5400000.5)
    packing = pick([{}, {"scales": [0.01, 2, 3][:bands], "offsets": [120, 0, -5][:bands]}])
    path = tiff(values, packing, **profile)
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=gaps == "mask"), rasterio.open(path, "r+") as file:
        file.update_tags(AREA_OR_POINT=pick(["Area", "Point"]))
        if "mask" in gaps:
            file.write_mask(~is_gap)
        file.build_overviews(pick([[], [2]]))
    band = pick(range(bands))
    with rasterio.open(path) as file:
        expected = file.read(band + 1, masked=True).astype(float)
        expected = expected * file.scales[band] + file.offsets[band]
        x = [file.xy(0, column)[0] for column in range(file.width)]
        y = [file.xy(row, 0)[1] for row in range(file.height)]
    options = ["-bed_dataset", band + 1] if bands > 1 else []
    assert_same(beds.read(path, *options, ranks=2 if seed % 7 == 0 else 1), x, y, expected)


def test_alpha_and_missing_tiles_are_gaps(beds, tiff):
    values = np.full((2, 32, 32), 255, "uint8")
    values[0], values[1, 0, 0] = 7, 0
    assert np.argwhere(np.isnan(beds.read(tiff(values, alpha="yes"))[2])).tolist() == [[31, 0]]
    values[0, :16, :16] = 9
    sparse = {"sparse_ok": True, "tiled": True, "blockxsize": 16, "blockysize": 16}
    bed = beds.read(tiff(values[:1], nodata=9, **sparse))[2]
    assert_array_equal(bed[::-1], np.where(values[0] == 9, np.nan, 7))


@pytest.mark.parametrize(
    ("crs", "attributes", "gravity", "factor"),
    [
        ("EPSG:32633", {"units": ["ft"]}, 9.81, 0.3048),
        ("EPSG:32633", {"units": ["cm"]}, 9.81, 0.01),
        ("EPSG:26918+6360", {}, 9.81, 1200 / 3937),
        ("EPSG:32633+5715", {}, 9.81, -1),
        ("EPSG:25832+7837", {"scales": [0.5]}, 9.81, 0.5),
        ("EPSG:2263", {}, 32.2, 1),
        ("EPSG:2263+5703", {}, 32.2, 3937 / 1200),
    ],
)
def test_heights_come_upward_in_the_unit_of_x(beds, tiff, crs, attributes, gravity, factor):
    path = tiff(np.full((1, 2, 2), 8.0), attributes, crs=crs)
    assert_allclose(beds.read(path, "-physics_gravity", gravity)[2], 8 * factor, rtol=1e-14)


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("bands", "profile", "parts"),
    [
        (
            1,
            {"crs": "EPSG:4326", "transform": Affine(0.1, 0, 11, 0, -0.1, 47)},
            ["degrees", "--crs utm"],
        ),
        (1, {"crs": "EPSG:2263"}, ["0.3048006", "physics.gravity"]),
        (1, {"crs": "EPSG:2263+6360"}, ["0.3048006", "physics.gravity"]),
        (1, {"transform": NORTH_UP * Affine.rotation(1)}, ["rotated", "shoal-import"]),
        (1, {"transform": None, "crs": None}, ["no GeoTIFF tags", "shoal-import"]),
        (1, {"dtype": "complex64"}, ["complex"]),
        (3, {}, ["3 bands", "bed.dataset"]),
    ],
)
def test_a_geotiff_that_cannot_be_a_bed_is_refused(beds, tiff, bands, profile, parts):
    assert not lacks(beds.refusal(tiff(np.ones((bands, 4, 4)), **profile)), "bed.tif", *parts)


def test_a_geotiff_that_is_cut_short_is_refused(beds, tiff):
    for profile in {}, {"compress": "deflate", "tiled": True}:
        path = tiff(made_up(0, (1, 50, 50), "float32")[0], **profile)
        path.write_bytes(path.read_bytes()[:-500])
        assert "cut short" in beds.refusal(path)


def test_gdals_netcdf_copy_of_a_geotiff_is_the_same_bed(beds, tiff, tmp_path):
    path = tiff(made_up(0, (1, 6, 8), "int16")[0], {"scales": [0.5]}, nodata=31)
    rasterio.shutil.copy(path, tmp_path / "bed.nc", driver="netCDF")
    assert_same(beds.read("bed.nc"), *beds.read(path))


def test_a_snapshot_passes_its_coordinate_system_on(beds, tiff, tmp_path):
    first = beds.read(tiff(made_up(0, (1, 6, 8), "int16")[0], nodata=31))
    snapshot = tmp_path / "out" / "snapshot_00000.h5"
    assert_same(beds.read(snapshot.rename(tmp_path / "earlier.h5")), *first)
    with netCDF4.Dataset(snapshot) as file:
        assert file["crs"].epsg_code == "EPSG:32633"


def test_web_mercator_is_warned_of(beds, tiff):
    (warning,) = beds.warnings(tiff(np.ones((1, 2, 2)), crs="EPSG:3857"))
    assert not lacks(warning, "1.38 times", "--crs utm")  # 1 / cos(43.6°)


def made_up_dataset(seed, pick):
    x, y, x_marks, y_marks = pick(
        [
            ("x", "y", {}, {}),
            ("Easting", "Northing", {"units": "m"}, {"units": "m"}),
            ("j", "i", {"axis": "X"}, {"axis": "Y"}),
            ("a", "b", {"standard_name": "projection_x_coordinate"}, {}),
        ]
    )
    values, is_gap = made_up(seed, (pick([7, 12]), pick([7, 12])), "float64")
    coordinates = {
        x: (x, (500001 + 2.0 * np.arange(values.shape[1]))[:: pick([1, -1])], x_marks),
        y: (y, (5400001 + 3 * np.arange(values.shape[0], dtype="i4"))[:: pick([1, -1])], y_marks),
    }
    field = xarray.DataArray(np.where(is_gap, np.nan, values), coordinates, (y, x))
    field = field.expand_dims(pick([[], ["time"], ["band", "extra"]]))
    order = random.Random(seed).sample(field.dims, field.ndim)
    return field.transpose(*order).to_dataset(name="height"), x, y


@pytest.mark.parametrize("seed", SEEDS)
def test_a_netcdf_file_is_read_as_xarray_reads_it(beds, tmp_path, seed):
    pick = random.Random(seed).choice
    dataset, x, y = made_up_dataset(seed, pick)
    kind = ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4_CLASSIC"][seed % 4]
    encoding = pick(
        [
            {},
            {"dtype": "f4", "_FillValue": -9999.9},
            {"dtype": "f8", "_FillValue": None, "missing_value": 1e20},
            {"dtype": "i4", "_FillValue": -1000},
            {"dtype": "i2", "_FillValue": -32768, "scale_factor": 1 / 64, "add_offset": 50.0},
            {"dtype": "i1", "_FillValue": -128},
        ]
    )
    if "4" in kind[:7]:
        encoding.update(
            pick([{}, {"zlib": True, "chunksizes": [min(n, 5) for n in dataset.height.shape]}])
        )
    dataset.to_netcdf(
        tmp_path / "bed.nc",
        format=kind,
        group=pick([None, "site/terrain"]) if kind == "NETCDF4" else None,
        encoding={"height": encoding},
        unlimited_dims=pick([[], dataset.height.dims[:1]]),
    )
    with netCDF4.Dataset(tmp_path / "bed.nc") as file:
        group = "site/terrain" if file.groups else None
    with xarray.open_dataset(tmp_path / "bed.nc", group=group) as file:
        field = file.height.squeeze().transpose(y, x).load()
    read = beds.read("bed.nc", ranks=2 if seed % 7 == 0 else 1)
    assert_same(read, field[x].values, field[y].values, field.values)
    assert "warning" not in beds.log


def write_netcdf(path, values, kind="NETCDF4", axis_units="m", **attributes):
    with netCDF4.Dataset(path, "w", format=kind) as file:
        for name, length in zip("yx", values.shape):
            file.createDimension(name, length)
            file.createVariable(name, "f8", [name])[:] = np.arange(length) + 0.5
            file[name].units = axis_units
        field = file.createVariable("z", values.dtype, ["y", "x"])
        field[:] = values
        field.setncatts(attributes)
    return path


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_64BIT_DATA"])
@pytest.mark.parametrize(
    ("dtype", "attributes"),
    [
        ("u2", {}),
        ("i4", {"missing_value": np.int32([3, 5])}),
        ("i8", {"valid_min": np.int64(-20)}),
        ("u1", {"valid_max": np.uint8(60), "scale_factor": 0.5}),
        ("f4", {"valid_range": np.float32([-10.1, 70.1])}),
        ("i2", {"_Unsigned": "true", "missing_value": np.int16(-32767)}),
    ],
)
def test_gaps_are_those_that_netcdf4_masks(beds, tmp_path, kind, dtype, attributes):
    values, is_gap = made_up(1, (9, 11), dtype)
    values[is_gap] = netCDF4.default_fillvals[dtype]
    path = write_netcdf(tmp_path / "bed.nc", values, kind, **attributes)
    with netCDF4.Dataset(path) as file:
        assert file["z"][:].mask[is_gap].all()
        assert_same(beds.read(path), file["x"][:], file["y"][:], file["z"][:])


def test_netcdf_units_and_direction_are_followed_and_noted(beds, tmp_path):
    path = tmp_path / "bed.nc"
    write_netcdf(path, np.full((2, 2), 10.0), axis_units="km", units="feet", positive="down")
    x, _, bed = beds.read(path)
    assert_array_equal(x, [500, 1500])
    assert_allclose(bed, -3.048, rtol=1e-15)
    assert not lacks(beds.log, "from km to metres", "multiplied by 0.3048", "depths")
    assert '"m s-1"' in beds.warnings(write_netcdf(path, np.ones((2, 2)), units="m s-1"))[0]


def test_bounds_and_further_coordinates_are_not_taken_for_the_bed(beds, tmp_path):
    grid = (("row", "column"), np.ones((2, 3)))
    dataset = xarray.Dataset(
        {
            "z": (("row", "column"), [[1.0, 2, 3], [4, 5, 6]]),
            "ends": (("row", "n"), np.ones((2, 2))),
        },
        {
            "x": ("column", [1, 2, 3]),
            "y": ("row", [7, 5], {"bounds": "ends"}),
            "lat": grid,
            "lon": grid,
        },
    )
    dataset.to_netcdf(tmp_path / "bed.nc")
    assert_same(beds.read("bed.nc"), [1, 2, 3], [7, 5], dataset.z.values)
    dataset.z.expand_dims(time=2).to_netcdf(tmp_path / "bed.nc")
    assert not lacks(beds.refusal("bed.nc"), "2 layers along time", "--variable z --band 1")
