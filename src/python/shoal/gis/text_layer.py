"""The ASCII grids of ESRI, GRASS and GeoClaw.

GDAL reads a word such as * or NA in the first two as 0, and does not know the third.
"""

from __future__ import annotations

import codecs
import gzip
import itertools
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from affine import Affine
from pyproj import CRS
from rasterio.errors import RasterioIOError

from shoal._errors import InputError
from shoal._snapshot import Array, Window
from shoal.gis import crs as systems
from shoal.gis.gdal_layer import dataset, gdal_name
from shoal.gis.grid import Grid
from shoal.gis.layer import Choice, Layer, with_gaps
from shoal.gis.messages import warn

KEY = re.compile(
    r"n?cols|n?rows|m[xy]|[xy]ll(corner|cent(er|re))|[xy]lower|cellsize|d[xy]|nodata(_value)?"
    r"|north|south|east|west|null|type|multiplier"
)
ALIASES = {"cols": "ncols", "mx": "ncols", "rows": "nrows", "my": "nrows", "null": "nodata"}
ALIASES |= {"nodata_value": "nodata"}
ALIASES |= {axis + key: f"{axis}llcenter" for axis in "xy" for key in ("lower", "llcentre")}
GAPS = ("*", "na", "null", "-nan(ind)", "1.#qnan", "-1.#ind")
Header = dict[str, list[str]]


def lines(path: Path, longest: int = -1) -> Iterator[tuple[int, str]]:
    """Those that are not blank, in lower case, with their numbers."""
    opener: Any = gzip.open if path.suffix.lower() == ".gz" else open
    try:
        with opener(path, "rb") as file:
            is_wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        with opener(
            path, "rt", encoding="utf-16" if is_wide else "utf-8-sig", errors="replace"
        ) as text:
            for count, line in enumerate(iter(lambda: text.readline(longest), ""), 1):
                if line.strip():
                    yield count, str(line).lower()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: it cannot be read: {error}") from error


def read_header(path: Path) -> Header:
    """Each key has a line, where it stands before its value or, in GeoClaw's, after it."""
    header: Header = {}
    for _, line in lines(path, 1000):
        words = line.replace(": ", " ").replace(":", " ", 1).split()
        keys = [word for word in words if KEY.fullmatch(word)]
        if not keys or ALIASES.get(keys[0], keys[0]) in header:
            break
        header[ALIASES.get(keys[0], keys[0])] = [word for word in words if word not in keys]
    return header


def is_text_grid(path: Path) -> bool:
    return {"ncols", "nrows"} <= read_header(path).keys()


def number(word: str) -> float:
    if word in GAPS:
        return np.nan
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", word):
        raise ValueError(f'the comma in "{word}" may mark decimals or thousands; write points')
    try:
        return float(word.replace(",", ".").replace("d", "e"))
    except ValueError:
        raise ValueError(f'"{word[:30]}" is not a number') from None


def header_grid(header: Header, crs: CRS | None) -> Grid:
    def value(key: str, index: int = 0) -> float:
        if not header.get(key) or not np.isfinite(number(header[key][index])):
            raise ValueError(f"it gives no {key}")
        return number(header[key][index])

    shape = int(value("nrows")), int(value("ncols"))
    if min(shape) < 1:
        raise ValueError("it gives no cells")
    if "north" in header:
        west, south, east, north = (value(key) for key in ("west", "south", "east", "north"))
        dx, dy = (east - west) / shape[1], (north - south) / shape[0]
    else:
        is_square = "cellsize" in header
        dx, dy = (
            (value("cellsize"), value("cellsize", -1)) if is_square else map(value, ("dx", "dy"))
        )
        west, south = (
            value(f"{axis}llcenter") - step / 2
            if f"{axis}llcenter" in header
            else value(f"{axis}llcorner")
            for axis, step in (("x", dx), ("y", dy))
        )
    if min(dx, dy) <= 0:
        raise ValueError("the size of its cells is not positive")
    return Grid(Affine(dx, 0, west, 0, -dy, south + dy * shape[0]), shape, crs)


def older_crs(path: Path, sidecar: Path) -> CRS | None:
    """ArcInfo's lines of keys, which GDAL reads only along with their grid."""
    with suppress(RasterioIOError):
        if crs := dataset(gdal_name(path)).crs:
            return CRS.from_wkt(crs.to_wkt())
    warn(f"{sidecar}: GDAL finds no coordinate system in it; --source-crs names one")
    return None


def sidecar_crs(path: Path) -> CRS | None:
    stem = path.with_suffix("") if path.suffix.lower() == ".gz" else path
    for sidecar in stem.with_suffix(".prj"), stem.with_suffix(".PRJ"):
        if sidecar.is_file():
            text = sidecar.read_text("utf-8-sig", errors="replace")
            return systems.parse(text, sidecar) if "[" in text else older_crs(path, sidecar)
    return None


class Values:
    """The text is parsed at the first use, into a temporary file."""

    def __init__(self, path: Path, header_lines: int, shape: tuple[int, int]) -> None:
        self.path, self.header_lines, self.shape = path, header_lines, shape

    def parsed_lines(self) -> Iterator[Array]:
        for count, line in itertools.islice(lines(self.path), self.header_lines, None):
            words = line.replace("\x1a", "").split()
            try:
                yield np.array(words, float)
            except ValueError:
                try:
                    yield np.array([number(word) for word in words])
                except ValueError as error:
                    raise InputError(f"{self.path}:{count}: {error}") from error

    @cached_property
    def folder(self) -> tempfile.TemporaryDirectory[str]:
        folder = tempfile.TemporaryDirectory(prefix="shoal-import.")
        with Path(folder.name, "values").open("wb") as file:
            count = sum(file.write(values.tobytes()) for values in self.parsed_lines()) // 8
        rows, columns = self.shape
        if count != rows * columns:
            raise InputError(
                f"{self.path}: it has {count} values, but its header says {columns} x {rows}"
            )
        return folder

    def __getitem__(self, window: Window) -> Array:
        return np.array(
            np.memmap(Path(self.folder.name, "values"), float, "r", shape=self.shape)[window]
        )


def open_text(path: Path, choice: Choice) -> Layer:
    if choice.variable or (choice.band or 1) > 1:
        raise InputError(f"{path}: it has one band and no variables; leave out that option")
    header = read_header(path)
    try:
        grid = header_grid(header, sidecar_crs(path))
        nodata = number((header.get("nodata") or ["*" if "north" in header else "-9999"])[0])
        factor = number((header.get("multiplier") or ["1"])[0])
    except ValueError as error:
        raise InputError(f"{path}: in the header, {error}") from error
    values = Values(path, len(header), grid.shape)

    def read(window: Window) -> Array:
        stored = values[window]
        # A header and its values may round the same float to different digits.
        is_gap = np.isclose(stored, nodata, rtol=1e-7, atol=0)
        return factor * with_gaps(np.where(is_gap, np.nan, stored), choice.nodata)

    return Layer(str(path), grid, read)
