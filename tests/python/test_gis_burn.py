"""Shapes burnt into rasters, against the geometry of the cells' centres."""

import json
from pathlib import Path

import numpy as np
import pytest
from gis_support import NORTH, UTM, WEST, Raster, corner, write_raster

# isort: split
import fiona
from numpy.testing import assert_array_equal
from pyproj import Transformer
from shapely import geometry, ops
from shoal.gis import geotiff

SOUTH = NORTH - 40
X, Y = np.meshgrid(np.arange(50) + 0.5, 39.5 - np.arange(40))  # from the south-west corner
BED = X / 8 + Y / 4
SQUARE = geometry.box(10, 10, 30, 30)


@pytest.fixture(autouse=True)
def bed(importer, monkeypatch):
    monkeypatch.setattr(geotiff, "TILE", 16)
    write_raster("bed.tif", BED, corner(cell=1))


def write_shapes(name, *features, crs=UTM, **options):
    """Each feature is a shape, measured from the bed's south-west corner, and its attributes."""
    driver = {".geojson": "GeoJSON", ".shp": "ESRI Shapefile", ".gpkg": "GPKG"}[Path(name).suffix]
    kinds = {key: type(value).__name__ for key, value in features[0][1].items()}
    project = Transformer.from_crs(UTM, crs, always_xy=True).transform
    schema = {"geometry": "Unknown", "properties": kinds}
    with fiona.open(name, "w", driver, schema, crs, **options) as file:
        for shape, attributes in features:
            moved = ops.transform(lambda x, y: project(np.add(x, WEST), np.add(y, SOUTH)), shape)
            file.write({"geometry": geometry.mapping(moved), "properties": attributes})


def within(west, south, east, north):
    return (west < X) & (east > X) & (south < Y) & (north > Y)


@pytest.mark.parametrize("name", ["a.geojson", "a.shp", "a.gpkg"])
@pytest.mark.parametrize("crs", [UTM, "EPSG:4326", "EPSG:3035"])
def test_a_ring_covers_the_same_cells_from_any_format_and_system(importer, name, crs):
    ring = SQUARE - geometry.box(15, 15, 20, 22)
    write_shapes(name, (ring, {"n": 0.1}), (geometry.box(25, -9, 99, 12), {"n": 0.05}), crs=crs)
    found = importer(f"roughness {name} n.tif --like bed.tif --attribute n --background 0.03")
    expected = np.where(within(10, 10, 30, 30) & ~within(15, 15, 20, 22), 0.1, 0.03)
    assert_array_equal(found.values, np.where(within(25, 0, 50, 12), 0.05, expected))
    assert (found.transform, found.crs) == (corner(cell=1), UTM)


@pytest.mark.parametrize(
    "table",
    [
        "Forest,0.1\n12,0.04\n",
        "\ufeffManning's n\r\nclass;n\r\n\r\nforest ;0,1\r\n12.0;4e-2;\r\n",
        '# n\n"forest"\t0.1\n12\t0.04',
    ],
)
def test_a_table_gives_each_class_its_value(importer, table):
    Path("n.csv").write_text(table)
    strips = [geometry.box(x, 0, x + 10, 40) for x in (0, 10, 20)]
    write_shapes("a.gpkg", *zip(strips, ({"use": use} for use in ("forest", "12", None))))
    words = "roughness a.gpkg n.tif --onto bed.tif --attribute use --table n.csv"
    assert "feature 3: its use is empty" in importer.refusal(words)
    expected = np.select([X < 10, X < 20, X < 30], [0.1, 0.04, 0.02], BED)
    assert_array_equal(importer(f"{words} --value 0.02").values, expected)


def test_a_road_has_its_width(importer):
    roads = [
        (geometry.LineString([(5, 20), (45, 20)]), {"kind": "road", "w": 6.0}),
        (geometry.LineString([(8, -5), (8, 50)]), {"kind": "track", "w": None}),
        (geometry.LineString([(0, 0), (50, 40)]), {"kind": "path", "w": 1.0}),
    ]
    write_shapes("roads.shp", *roads, crs="EPSG:4326")
    options = "--value 0.015 --width-attribute w --width 2 --where kind=road,track"
    found = importer(f"roughness roads.shp n.tif --onto bed.tif {options}")
    is_paved = within(5, 17, 45, 23) | within(7, 0, 9, 40)
    assert_array_equal(found.values, np.where(is_paved, 0.015, BED))


def test_where_buildings_overlap_the_higher_one_stands(importer):
    write_shapes("a.gpkg", (SQUARE, {"z": 9}), (geometry.box(20, 20, 40, 35), {"z": 4}))
    height = np.select([within(10, 10, 30, 30), within(20, 20, 40, 35)], [9, 4])
    words = "buildings a.gpkg out.tif --onto bed.tif --attribute z"
    assert_array_equal(importer(words).values, BED + height)
    assert_array_equal(importer(f"{words} --absolute").values, np.maximum(BED, height))


def test_walls_are_nodata_inside_or_outside(importer):
    bow_tie = geometry.Polygon([(10, 10), (30, 30.2), (30, 10), (10, 30.2)])
    write_shapes("a.gpkg", (bow_tie, {}))
    inside = (abs(Y - 20.1) < 1.01 * abs(X - 20)) & (abs(X - 20) < 10)
    words = "walls a.gpkg out.tif --onto bed.tif"
    assert_array_equal(importer(words).values, np.where(inside, np.nan, BED))
    assert_array_equal(importer(f"{words} --outside").values, np.where(inside, BED, np.nan))


@pytest.mark.parametrize("seed", range(8))
def test_no_water_passes_a_wall_that_is_thinner_than_a_cell(importer, seed):
    heights = np.random.default_rng(seed).integers(4, 36, 5)
    write_shapes("a.gpkg", (geometry.LineString(zip([-3, 16, 20, 32, 53], heights)), {}))
    is_open = ~np.isnan(importer("walls a.gpkg out.tif --onto bed.tif --width 0.1").values)
    is_wet = Y > 39
    for _ in range(100):
        around = np.pad(is_wet, 1)
        is_wet = is_open & (
            is_wet | around[2:, 1:-1] | around[:-2, 1:-1] | around[1:-1, 2:] | around[1:-1, :-2]
        )
    assert is_wet[2].all() and not is_wet[-1].any()


def test_shapes_that_get_no_cell_are_counted(importer):
    shed = geometry.box(2.6, 2.6, 2.9, 2.9)
    write_shapes("a.gpkg", (SQUARE, {}), (shed, {}), (geometry.Point(1, 1), {}))
    importer("walls a.gpkg out.tif --onto bed.tif")
    assert "1 shape got no cell" in importer.log and "left out 1 feature" in importer.log
    importer("walls a.gpkg out.tif --onto bed.tif --all-touched")
    assert np.isnan(Raster("out.tif").values[within(2, 2, 3, 3)]).all()


@pytest.mark.parametrize(
    "words, cause",
    [
        ("walls two.gpkg", "a, b, with --layer"),
        ("walls bed.tif", "no shapes"),
        ("walls two.gpkg --layer b", "--width"),
        ("walls two.gpkg --layer a --where use=lake", "--where"),
        ("walls two.gpkg --layer a --source-crs EPSG:32632", "no shape lies within"),
        ("walls metres.geojson", "claims to be in degrees"),
        ("buildings two.gpkg --layer a", "--value or --attribute"),
        ("buildings two.gpkg --layer a --value -3", "negative"),
        ("buildings two.gpkg --layer a --attribute height", "it has use"),
        ("roughness two.gpkg --layer a --attribute use", '"town", not a number'),
        ("roughness two.gpkg --layer a --attribute use --table n.csv", '"town" is not in n.csv'),
        ("roughness two.gpkg --layer a --attribute use --table twice.csv", "twice.csv:2"),
        ("roughness two.gpkg --layer a --attribute use --table wide.csv", "two columns"),
    ],
)
def test_bad_shapes_get_their_cause(importer, words, cause):
    write_shapes("two.gpkg", (SQUARE, {"use": "town"}), layer="a")
    write_shapes("two.gpkg", (SQUARE.boundary, {}), layer="b")
    in_metres = geometry.mapping(geometry.box(WEST, SOUTH, WEST + 9, NORTH))
    Path("metres.geojson").write_text(json.dumps(in_metres))
    Path("n.csv").write_text("forest,0.1\n")
    Path("twice.csv").write_text("town,0.1\nTown,0.2\n")
    Path("wide.csv").write_text("town,0,1\n")
    command, shapes, options = f"{words} ".split(" ", 2)
    assert cause in importer.refusal(f"{command} {shapes} out.tif --onto bed.tif {options}")
    assert not Path("out.tif").exists()
