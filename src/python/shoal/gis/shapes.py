"""The polygons and lines of a vector file, in the coordinates of a grid."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fiona
import numpy as np
from fiona.errors import FionaError
from pyproj import CRS, Transformer
from shapely import geometry, ops, validation

from shoal._errors import InputError, listing, missing_file
from shoal.gis import crs as systems
from shoal.gis.classes import Table, as_number, class_name
from shoal.gis.grid import Grid
from shoal.gis.messages import counted, note, warn


@dataclass(frozen=True)
class Shape:
    areas: list[Any]  # polygons, among them the lines at their width
    lines: list[Any]
    value: float


def open_collection(path: Path, layer: str | None) -> Any:
    if not path.exists():
        raise missing_file(path)
    name = ("/vsizip/" if path.suffix.lower() == ".zip" else "") + str(path.absolute())
    try:
        layers = [each for each in fiona.listlayers(name) if each != "layer_styles"]
        if layer not in layers and (layer or len(layers) != 1):
            raise InputError(f"{path}: choose one of its layers, {listing(layers)}, with --layer")
        return fiona.open(name, layer=layer or layers[0])
    except FionaError as error:
        raise InputError(
            f"{path}: GDAL reads no shapes from it ({error}); give GeoJSON, a GeoPackage, or a "
            "Shapefile with its .shx and .dbf"
        ) from error


def check_attributes(collection: Any, options: Namespace) -> None:
    there = collection.schema["properties"]
    for name in options.attribute, options.width_attribute, *(key for key, _ in options.where):
        if name and name not in there:
            raise InputError(f'{options.shapes}: no attribute "{name}"; it has {listing(there)}')


def projection(collection: Any, options: Namespace, grid: Grid) -> Transformer | None:
    """None if the shapes are in the grid's coordinates."""
    path, text = options.shapes, options.source_crs or collection.crs_wkt
    place = "--source-crs" if options.source_crs else path
    crs = systems.horizontal(systems.parse(text, place)) if text else None
    if crs is None or grid.crs is None:
        unnamed = path if crs is None else "the raster"
        note(f"{unnamed} names no coordinate system, so the shapes are not projected")
    elif crs.is_geographic and not systems.fits_degrees(collection.bounds):
        raise InputError(
            f"{path}: it claims to be in degrees, but has W S E N "
            f"{systems.describe(collection.bounds)}; give its true system with --source-crs"
        )
    if systems.same(crs, grid.crs):
        return None
    return Transformer.from_crs(crs, CRS(grid.crs), always_xy=True)


def parts(shape: Any) -> Iterator[Any]:
    if hasattr(shape, "geoms"):
        for member in shape.geoms:
            yield from parts(member)
    elif not shape.is_empty:
        yield shape


def attribute_number(
    properties: Any, name: str | None, default: float | None, place: str
) -> float | None:
    """`default` stands in for an attribute that is empty or not asked for."""
    stored = properties[name] if name else None
    if stored in (None, ""):
        return default
    value = as_number(stored)
    if value is None:
        raise InputError(
            f'{place}: its {name} is "{stored}", not a number; for classes add --table'
        )
    return value


def value_of(properties: Any, options: Namespace, table: Table | None, place: str) -> float:
    if table and properties[options.attribute] not in (None, ""):
        value: float | None = table.value(properties[options.attribute], place)
    else:
        value = attribute_number(properties, options.attribute, options.value, place)
    if value is None:
        raise InputError(f"{place}: its {options.attribute} is empty; --value gives a default")
    if value < 0 and not options.absolute:
        raise InputError(f"{place}: its value, {value:g}, is negative; correct it")
    return value


def widened(line: Any, width: float | None, place: str) -> Any:
    if width is None or width <= 0:
        raise InputError(f"{place}: it is a line, and needs a positive width; give --width")
    flat_ends = 2
    return line.buffer(width / 2, cap_style=flat_ends)


def projected(stored: Any, transformer: Transformer | None, place: str) -> Any:
    try:
        shape = geometry.shape(stored)
    except ValueError as error:
        raise InputError(f"{place}: its geometry is damaged ({error}); repair it") from error
    if not transformer or shape.is_empty:
        return shape
    return ops.transform(lambda x, y, z=None: transformer.transform(x, y), shape)


def selected(collection: Any, options: Namespace) -> Iterator[tuple[str, Any]]:
    """The features that --where asks for, each with its name for messages."""
    wanted = [(key, {class_name(each) for each in values}) for key, values in options.where]
    for count, feature in enumerate(collection, 1):
        properties = feature["properties"]
        if all(class_name(properties[key]) in values for key, values in wanted):
            yield f"{options.shapes}, feature {count}", feature


def polygons(areas: list[Any]) -> list[Any]:
    """An outline that crosses itself is mended."""
    valid = (area if area.is_valid else validation.make_valid(area) for area in areas)
    return [part for area in valid for part in parts(area) if part.geom_type == "Polygon"]


def features(options: Namespace, grid: Grid) -> Iterator[tuple[str, Any, list[Any]]]:
    """The name, the attributes and the projected polygons and lines of each that has some."""
    kept, skipped = 0, 0
    with open_collection(options.shapes, options.layer) as collection:
        check_attributes(collection, options)
        transformer = projection(collection, options, grid) if len(collection) else None
        for place, feature in selected(collection, options):
            stored = feature["geometry"]
            members = parts(projected(stored, transformer, place)) if stored else []
            if outlines := [part for part in members if part.geom_type != "Point"]:
                kept += 1
                yield place, feature["properties"], outlines
            else:
                skipped += 1
    if not kept:
        wanted = " that --where selects" if options.where else ""
        raise InputError(f"{options.shapes}: it has no polygons or lines{wanted}")
    if skipped:
        warn(f"{options.shapes}: left out {counted(skipped, 'feature')} with no polygon or line")


def read_shapes(options: Namespace, grid: Grid) -> list[Shape]:
    """Those that reach the grid, in the order of the file."""
    table = Table(options.table) if options.table else None
    frame, shapes = geometry.box(*grid.bounds), []
    for place, properties, outlines in features(options, grid):
        bounds = outlines[0].bounds
        # What lies far from a projection's own area has no finite coordinates in it.
        near = [part for part in outlines if np.isfinite(part.bounds).all()]
        lines = [part for part in near if part.geom_type != "Polygon"]
        areas = [part for part in near if part.geom_type == "Polygon"]
        if lines:
            width = attribute_number(properties, options.width_attribute, options.width, place)
            if width or any(map(frame.intersects, lines)):
                areas += [widened(line, width, place) for line in lines]
        areas = polygons(areas)
        if any(map(frame.intersects, areas)):
            shapes.append(Shape(areas, lines, value_of(properties, options, table, place)))
    if not shapes:
        raise InputError(
            f"{options.shapes}: no shape lies within the raster's {grid.place}; the last has "
            f"W S E N {systems.describe(bounds)}; check --source-crs"
        )
    return shapes
