"""Rows of text, as CSV and for a terminal."""

from __future__ import annotations

import csv
import io
import math
import re
from pathlib import Path

from .folder import write_whole

Row = dict[str, str]


def number(text: str) -> float:
    """NaN for what is not a plain decimal number."""
    if re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?", text):
        return float(text.lower().replace("d", "e"))
    return math.nan


def columns_of(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row))


def write_csv(path: Path, columns: list[str], rows: list[Row]) -> None:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(row.get(column, "")) for column in columns] for row in rows)
    write_whole(path, stream.getvalue().encode(errors="replace"))


def _inert(text: str) -> str:
    """A spreadsheet would take these for formulas. The rule is that of gauges.csv."""
    risky = text.startswith(("=", "+", "-", "@", "'", "\t", "\r", "\n"))
    return f"'{text}" if risky and math.isnan(number(text)) else text


def aligned(lines: list[list[str]], right: bool = False) -> str:
    widths = [max(map(len, column)) for column in zip(*lines)]
    pad = str.rjust if right else str.ljust
    return "\n".join("  ".join(map(pad, line, widths)).rstrip() for line in lines)
