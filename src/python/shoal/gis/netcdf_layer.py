"""A variable of a netCDF or HDF5 file.

GDAL places one only if its axes carry CF's attributes, and xarray writes none unless told to.
"""

from __future__ import annotations

import math
from functools import lru_cache
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from affine import Affine
from pyproj import CRS
from pyproj.exceptions import CRSError

from shoal._errors import InputError, listing
from shoal._snapshot import Array, Window
from shoal.gis import crs as systems
from shoal.gis.axis import Axis
from shoal.gis.gdal_layer import chosen_band
from shoal.gis.geotiff import TILE
from shoal.gis.grid import Grid
from shoal.gis.layer import Choice, Layer, with_gaps
from shoal.gis.messages import note, warn
from shoal.gis.units import metres_in

LONGITUDE = {"lon", "long", "longitude", "degrees_east", "degree_east", "degrees_e", "degree_e"}
LATITUDE = {"lat", "latitude", "degrees_north", "degree_north", "degrees_n", "degree_n"}
AXES = {
    "x": {"x", "east", "easting", "projection_x_coordinate", "grid_longitude", *LONGITUDE},
    "y": {"y", "north", "northing", "projection_y_coordinate", "grid_latitude", *LATITUDE},
}


@lru_cache(maxsize=64)
def dataset(path: Path) -> Any:
    try:
        file = netCDF4.Dataset(path.absolute())
    except OSError as error:
        raise InputError(f"{path}: netCDF cannot open it: {error.strerror}") from error
    # The library reads zeros beyond the end of a classic file.
    sizes = (each.size * each.dtype.itemsize for each in file.variables.values())
    if file.data_model.startswith("NETCDF3") and sum(sizes) > path.stat().st_size:
        raise InputError(f"{path}: it is cut short; copy it again")
    return file


def text(variable: Any, attribute: str) -> str:
    return str(variable.getncattr(attribute)).strip() if attribute in variable.ncattrs() else ""


def labels(variable: Any) -> set[str]:
    attributes = (text(variable, name) for name in ("axis", "standard_name", "units"))
    return {label.lower() for label in (variable.name, *attributes)}


def all_variables(group: Any) -> dict[str, Any]:
    """By their paths, such as "terrain/z"."""
    found = dict(group.variables)
    for name, member in group.groups.items():
        found |= {f"{name}/{key}": each for key, each in all_variables(member).items()}
    return found


def in_scope(variable: Any) -> dict[str, Any]:
    """The variables of its own group, and then of those around it."""
    found: dict[str, Any] = {}
    group = variable.group()
    while group is not None:
        found |= {key: each for key, each in group.variables.items() if key not in found}
        group = group.parent
    return found


def chosen_variable(path: Path, name: str | None) -> str:
    variables, name = all_variables(dataset(path)), name and name.lstrip("/")
    helpers = {
        word
        for each in variables.values()
        for word in f"{text(each, 'bounds')} {text(each, 'coordinates')}".split()
    }
    fields = [key for key, each in variables.items() if each.ndim >= 2 and each.name not in helpers]
    if name is None and (len(fields) == 1 or "bed" in fields):
        name = "bed" if "bed" in fields else fields[0]
    if name is None or name not in fields:
        lack = f'no raster "{name}"; ' if name else ""
        raise InputError(f"{path}: {lack}it has {listing(fields)}; choose with --variable")
    return name


def find_axis(path: Path, variable: Any, axis: str) -> tuple[int, Any]:
    """The variable's dimension along x or y, and the centres along it."""
    lists = [each for each in in_scope(variable).values() if each.ndim == 1]
    for centres in (each for each in lists if labels(each) & AXES[axis]):
        if centres.dimensions[0] in variable.dimensions and "phony" not in centres.dimensions[0]:
            return variable.dimensions.index(centres.dimensions[0]), centres
        # Plain HDF5 names no dimensions, and Shoal takes it to be [y][x].
        index = variable.ndim - (1 if axis == "x" else 2)
        if "phony" in variable.dimensions[index] and variable.shape[index] == centres.size:
            return index, centres
    raise InputError(
        f'{path}: "{variable.name}" has no list of {axis} coordinates along any of its dimensions '
        f'({listing(variable.dimensions)}); add one with the attribute axis = "{axis.upper()}"'
    )


def axis_transform(axis: Axis, units: str, crs: CRS | None) -> tuple[float, float]:
    """The first edge and the step, in the unit of `crs` or else in metres."""
    scale = metres_in(units) or 1
    if metres_in(units) and crs is not None:
        scale = scale / crs.axis_info[0].unit_conversion_factor if crs.is_projected else 1
    return scale * (axis.first - axis.step / 2), scale * axis.step


def grid_mapping(path: Path, variable: Any, x: Any) -> CRS | None:
    name = text(variable, "grid_mapping").partition(":")[0] or "spatial_ref"
    mapping = in_scope(variable).get(name)
    if mapping is None:
        if not labels(x) & LONGITUDE:
            return None
        note(f"{path}: its longitudes and latitudes name no datum; taking WGS 84")
        return systems.WGS84
    for attribute in "crs_wkt", "spatial_ref", "srid", "epsg_code":
        if text(mapping, attribute):
            return systems.parse(text(mapping, attribute), path)
    try:
        return CRS.from_cf({key: mapping.getncattr(key) for key in mapping.ncattrs()})
    except (CRSError, KeyError):
        warn(f'{path}: its grid mapping "{name}" is not understood; --source-crs names the system')
        return None


def hold_chunks(variable: Any, x: int, y: int) -> None:
    """Room for the compressed chunks under a row of tiles, so that each is unpacked once."""
    chunk = variable.chunking()
    if isinstance(chunk, list):
        count = -(-variable.shape[x] // chunk[x]) * (TILE // chunk[y] + 2)
        size = math.prod(chunk) * variable.dtype.itemsize
        room = max(min(count * size, 1 << 28), size + 1)
        if variable.get_var_chunk_cache()[0] < room:
            variable.set_var_chunk_cache(room, 10007)


def gap_marks(variable: Any, nodata: float | None) -> list[float]:
    """Unpacked as the values are. The library skips a missing_value of a wider type than theirs."""
    given = np.array([*np.ravel(getattr(variable, "missing_value", [])), nodata], float)
    with np.errstate(all="ignore"):
        stored = given.astype(variable.dtype)
    stored = stored[np.isclose(stored, given, 1e-7, 0)]
    return list(stored * getattr(variable, "scale_factor", 1) + getattr(variable, "add_offset", 0))


def open_netcdf(path: Path, choice: Choice) -> Layer:
    name = chosen_variable(path, choice.variable)
    variable = dataset(path)[name]
    (i, x), (j, y) = (find_axis(path, variable, axis) for axis in AXES)
    if i == j:
        raise InputError(f'{path}: "{name}" lies on points, not on a grid; grid it in a GIS')
    others = [1 if k in (i, j) else length for k, length in enumerate(variable.shape)]
    start = np.unravel_index(chosen_band(path, math.prod(others), choice.band) - 1, others)
    crs = grid_mapping(path, variable, x)
    across, up = (Axis(each[:], f'{path}: "{each.name}"') for each in (x, y))
    x0, dx = axis_transform(across, text(x, "units"), crs)
    y0, dy = axis_transform(up, text(y, "units"), crs)
    if crs is None and metres_in(text(x, "units")) not in (None, 1):
        note(f"{path}: converting x and y from {text(x, 'units')} to metres")
    marks = gap_marks(variable, choice.nodata)

    def read(window: Window) -> Array:
        variable = dataset(path)[name]
        hold_chunks(variable, i, j)
        ranges = {j: up.stored_range(window[0]), i: across.stored_range(window[1])}
        index = tuple(ranges.get(k, first) for k, first in enumerate(start))
        try:
            values = with_gaps(variable[index], *marks)
        except (OSError, RuntimeError) as error:
            raise InputError(f"{path}: it is damaged or cut short ({error})") from error
        rows = up.even_rows(values.T if i < j else values, window[0])
        return across.even_rows(rows.T, window[1]).T

    grid = Grid(Affine(dx, 0, x0, 0, dy, y0), (up.count, across.count), crs)
    is_downward = text(variable, "positive").lower() == "down"
    return Layer(str(path), grid, read, text(variable, "units"), is_downward)
