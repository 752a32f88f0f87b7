"""One snapshot file: its fields, and their values between the cell centres."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import yaml
from numpy.typing import ArrayLike, NDArray

from shoal._errors import InputError, listing, missing_file

Array = NDArray[np.float64]
Window = tuple[slice, slice]
# _version.txt is the solver's own header.
FORMAT_VERSION = int(
    re.findall(r"FORMAT_VERSION = (\d+)", Path(__file__).with_name("_version.txt").read_text())[0]
)
DERIVED: dict[str, tuple[np.ufunc, str, str]] = {
    "surface": (np.add, "bed", "h"),
    "speed": (np.hypot, "u", "v"),
}


def moment_names(order: int) -> list[tuple[str, str]]:
    return [("u", "v"), *((f"alpha{j}", f"beta{j}") for j in range(1, order + 1))]


def scalar(value: Any) -> Any:
    item = np.asarray(value).item()
    return item.decode(errors="replace") if isinstance(item, bytes) else item


@contextmanager
def open_hdf5(path: Path) -> Iterator[Any]:
    """For reading. HDF5 locks a file that it opens by name, which some file systems refuse."""
    with ExitStack() as stack:
        try:
            file = h5py.File(path, "r")
        except OSError:
            file = h5py.File(stack.enter_context(path.open("rb")), "r")
        yield stack.enter_context(file)


def neighbours(centres: Array, points: Array) -> tuple[slice, NDArray[np.int_], Array]:
    """The cells that surround the points; in them, each point's lower cell and its upper weight."""
    position = np.interp(points, centres, np.arange(len(centres)))
    lower = np.floor(position).astype(int)
    return slice(lower.min(), lower.max() + 2), lower - lower.min(), position - lower


def interpolate(
    snapshot: Snapshot, read: Callable[[Window], Array], x: ArrayLike, y: ArrayLike
) -> Array:
    """Bilinear values at points, from the cells that `read` gives for the window around them."""
    xs, ys = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    for axis, points, (low, high) in (("x", xs, snapshot.x_range), ("y", ys, snapshot.y_range)):
        slack = 1e-9 * (high - low)
        outside = ~((points >= low - slack) & (points <= high + slack))
        if outside.any():
            raise InputError(
                f"{snapshot.path}: {axis} = {points[outside][-1]:.10g} is outside the domain, "
                f"where {axis} runs from {low:.10g} to {high:.10g}"
            )
    columns, i, east = neighbours(snapshot.x, xs)
    rows, j, north = neighbours(snapshot.y, ys)
    cells = read((rows, columns))
    # A neighbour of no weight is not touched: it may be past the edge, or a NaN in a wall.
    i_east, j_north = i + (east > 0), j + (north > 0)
    below = (1 - east) * cells[j, i] + east * cells[j, i_east]
    above = (1 - east) * cells[j_north, i] + east * cells[j_north, i_east]
    return np.asarray((1 - north) * below + north * above)


class Snapshot:
    """The solution at one time. Fields are read when they are asked for.

    Attributes: `path`, `time`, `step`, `model`, `order`, the cell centres `x` and `y`, the edges of
    the domain `x_range` and `y_range`, `fields`, the names that `field` takes, and `crs`, the
    bed's coordinate system as WKT or "EPSG:n", or None.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        with self._open() as file:
            version = int(scalar(file.attrs["format_version"]))
            if version > FORMAT_VERSION:
                raise InputError(
                    f"{self.path}: format version {version} needs a later Shoal; "
                    f"this one reads up to {FORMAT_VERSION}"
                )
            if "state" in file:
                raise InputError(f"{self.path}: this is a checkpoint; name a snapshot or its run")
            self.time = float(scalar(file["time"][()]))
            self.step = int(scalar(file.attrs["step"]))
            self.model = str(scalar(file.attrs["model"]))
            self.order = int(scalar(file.attrs["order"]))
            self.x: Array = file["x"][()]
            self.y: Array = file["y"][()]
            self.x_range: Array = file.attrs["x_range"]
            self.y_range: Array = file.attrs["y_range"]
            self._case = str(scalar(file.attrs["case"]))
            moments = [name for pair in moment_names(self.order) for name in pair]
            optional = [name for name in ("area", "max_h", "max_speed") if name in file]
            self.fields = ("h", *moments, "bed", *optional, *DERIVED)
            mapping = file["crs"].attrs if "crs" in file else {}
            self.crs: str | None = scalar(mapping.get("crs_wkt", mapping.get("srid")))

    def __repr__(self) -> str:
        return f"Snapshot({str(self.path)!r})"

    @cached_property
    def dry_depth(self) -> float:
        """The depth up to which the solver took a cell to be dry."""
        try:
            return float(yaml.load(self._case, yaml.BaseLoader)["scheme"]["dry_depth"])
        except (yaml.YAMLError, KeyError, TypeError, ValueError) as error:
            raise InputError(f"{self.path}: its case gives no scheme.dry_depth") from error

    def field(self, name: str, window: Window = np.s_[:, :]) -> Array:
        """A field as [y][x]. Only the `window`, such as numpy.s_[::4, :100], is read."""
        self._check_field(name)
        with self._open() as file:
            if name in DERIVED:
                operation, first, second = DERIVED[name]
                return np.asarray(operation(file[first][window], file[second][window]))
            return np.asarray(file[name][window])

    def units(self, name: str) -> str:
        """A field's units, such as "m s-1"; empty where the snapshot gives none."""
        self._check_field(name)
        with self._open() as file:
            stored = DERIVED[name][1] if name in DERIVED else name
            return str(scalar(file[stored].attrs.get("units", "")))

    def sample(self, name: str, x: ArrayLike, y: ArrayLike) -> Array:
        """A field at points of the domain, bilinear between the cell centres."""
        return interpolate(self, lambda window: self.field(name, window), x, y)

    def profile(self, x: ArrayLike, y: ArrayLike, zeta: ArrayLike) -> tuple[Array, Array]:
        """The x and y velocity as [point][zeta], from the bed (zeta = 0) to the surface (1)."""
        argument = 1 - 2 * np.asarray(zeta, float)
        legendre_sum: Callable[..., Array] = np.polynomial.legendre.legval
        u, v = (
            legendre_sum(argument, np.array([self.sample(name, x, y) for name in names]))
            for names in zip(*moment_names(self.order))
        )
        return u, v

    def _check_field(self, name: str) -> None:
        if name not in self.fields:
            raise InputError(f'{self.path}: no field "{name}"; it has {listing(self.fields)}')

    @contextmanager
    def _open(self) -> Iterator[Any]:
        if not self.path.exists():
            raise missing_file(self.path)
        try:
            with open_hdf5(self.path) as file:
                yield file
        except (OSError, KeyError, RuntimeError) as error:
            raise InputError(f"{self.path}: not a readable Shoal snapshot: {error}") from error
