"""A table that gives each class of land cover a value."""

from __future__ import annotations

import codecs
import csv
import io
import math
import re
from pathlib import Path

import numpy as np

from shoal._errors import InputError, listing, missing_file
from shoal._snapshot import Array


def as_number(value: object) -> float | None:
    """A comma is taken as the decimal mark, unless it could separate thousands."""
    text = str(value).strip()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text) or "_" in text:
        return None
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def class_name(value: object) -> str:
    """The same for 11, 11.0 and "11", and for "Forest" and "forest"."""
    number = as_number(value)
    return " ".join(str(value).casefold().split()) if number is None else f"{number:.15g}"


def read_text(path: Path) -> str:
    if not path.is_file():
        raise missing_file(path)
    data = path.read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def split_rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """Each row's line, and its cells without the empty ones at either end."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = []
    for cells in reader:
        filled = [k for k, cell in enumerate(cells) if cell.strip()]
        if filled and not cells[0].startswith("#"):
            rows.append(
                (reader.line_num, [cell.strip() for cell in cells[filled[0] : filled[-1] + 1]])
            )
    return rows


def is_entry(cells: list[str]) -> bool:
    return len(cells) == 2 and as_number(cells[1]) is not None


class Table:
    """Rows of a class and its value, below any titles. Every class that is met must be listed."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.values: dict[str, float] = {}
        text = read_text(path)
        try:
            readings = [split_rows(text, delimiter) for delimiter in ";\t,| "]
        except csv.Error as error:
            raise InputError(f"{path}: it is no CSV file: {error}") from error
        for line, cells in max(readings, key=lambda rows: sum(is_entry(row) for _, row in rows)):
            if is_entry(cells):
                self._add(line, *cells)
            elif self.values:
                raise InputError(f"{path}:{line}: give a class and a number, as in forest,0.1")
        if not self.values:
            raise InputError(f"{path}: give two columns, a class and a number, as in forest,0.1")

    def _add(self, line: int, name: str, text: str) -> None:
        value = float(text.replace(",", "."))
        if self.values.setdefault(class_name(name), value) != value:
            raise InputError(f'{self.path}:{line}: "{name}" already has another value')

    def value(self, name: object, place: str) -> float:
        key = class_name(name)
        if key not in self.values:
            raise InputError(
                f'{place}: its class "{key}" is not in {self.path}, which has '
                f"{listing(self.values)}; add a row for it"
            )
        return self.values[key]

    def translate(self, classes: Array, place: str) -> Array:
        is_known = ~np.isnan(classes)
        names, index = np.unique(classes[is_known], return_inverse=True)
        values = np.full(classes.shape, np.nan)
        values[is_known] = np.array([self.value(name, place) for name in names])[index]
        return values
