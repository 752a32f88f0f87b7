"""Coordinate reference systems. pyproj describes them, and GDAL moves points between them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import rasterio.crs
import rasterio.warp
from numpy.typing import ArrayLike
from pyproj import CRS, Proj
from pyproj.exceptions import CRSError

from shoal._errors import InputError
from shoal._snapshot import Array

Bounds = tuple[float, float, float, float]  # west, south, east, north
WGS84 = CRS.from_epsg(4326)


def parse(text: str, place: object) -> CRS:
    try:
        return CRS.from_user_input(text)
    except CRSError as error:
        raise InputError(
            f'{place}: "{text[:60]}" is no coordinate system; give a code such as EPSG:32633'
        ) from error


def horizontal(crs: CRS | None) -> CRS | None:
    """Without a vertical part, and by its EPSG code if it has one. A local system is none."""
    if crs is not None and crs.is_compound:
        crs = crs.sub_crs_list[0]
    if crs is None or not (crs.is_projected or crs.is_geographic):
        return None
    code = None if crs.is_bound else crs.to_epsg()
    return CRS.from_epsg(code) if code else crs


def vertical_axis(crs: CRS | None) -> Any:
    axes = crs.axis_info if crs is not None else []
    return next((axis for axis in axes if axis.direction in ("up", "down")), None)


def for_gdal(crs: CRS | None) -> Any:
    return None if crs is None else rasterio.crs.CRS.from_wkt(crs.to_wkt())


def same(first: CRS | None, second: CRS | None) -> bool:
    """A raster or a shape that names no system is taken to be in the other's."""
    return first is None or second is None or first.equals(second, ignore_axis_order=True)


def name(crs: CRS | None) -> str:
    if crs is None:
        return "no coordinate system"
    code = crs.to_json_dict().get("id")
    return f"{code['authority']}:{code['code']} ({crs.name})" if code else str(crs.name)


def unit(crs: CRS) -> str:
    return str(crs.axis_info[0].unit_name)


def is_metric(crs: CRS) -> bool:
    return bool(crs.is_projected and crs.axis_info[0].unit_conversion_factor == 1)


def describe(bounds: Bounds) -> str:
    return " ".join(f"{edge:.10g}" for edge in bounds)


def move(x: ArrayLike, y: ArrayLike, source: CRS | None, target: CRS | None) -> tuple[Array, Array]:
    if not same(source, target):
        x, y = rasterio.warp.transform(for_gdal(source), for_gdal(target), x, y)
    return np.asarray(x, float), np.asarray(y, float)


def move_bounds(bounds: Bounds, source: CRS | None, target: CRS | None) -> Bounds:
    """A box that holds the moved one. Across the antimeridian its east exceeds 180."""
    if same(source, target):
        return bounds
    west, south, east, north = rasterio.warp.transform_bounds(
        for_gdal(source), for_gdal(target), *bounds, densify_pts=41
    )
    return west, south, east + 360 * (east < west), north


def centre(bounds: Bounds) -> tuple[float, float]:
    return (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2


def fits_degrees(bounds: Bounds) -> bool:
    return bounds[0] >= -361 and bounds[2] <= 361 and bounds[1] >= -91 and bounds[3] <= 91


def utm_zone(longitude: float, latitude: float) -> CRS:
    if not -80 <= latitude <= 84:
        raise InputError(f"UTM does not reach latitude {latitude:.4g}; give --crs EPSG:n")
    zone = math.floor((longitude + 180) % 360 / 6) + 1
    return CRS.from_epsg((32600 if latitude >= 0 else 32700) + zone)


def stretch(crs: CRS, x: float, y: float) -> float:
    """A length on the map over that on the ground, in the direction where they differ most."""
    projection = Proj(crs)
    factors = projection.get_factors(*projection(x, y, inverse=True))
    scales = [factors.tissot_semimajor, factors.tissot_semiminor]
    return float(max(scales, key=lambda scale: abs(scale - 1)))
