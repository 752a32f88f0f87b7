"""diagnostics.csv, gauges.csv and sections.csv."""

from __future__ import annotations

import csv
import io
import math
from collections import defaultdict
from pathlib import Path

import numpy as np

from shoal._errors import InputError, missing_file
from shoal._snapshot import Array

Table = dict[str, Array]


def read_tables(path: Path, key: str | None = None) -> dict[str, Table]:
    """The columns of a CSV file, as one table for each text in the column `key` (or for "")."""
    if not path.exists():
        raise missing_file(path)
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    # A run may be in the middle of appending its last row.
    text = data[: data.rfind(b"\n") + 1].decode("utf-8-sig", errors="replace")
    reader = csv.reader(io.StringIO(text, newline=""))
    groups: dict[str, list[list[float]]] = defaultdict(list)
    try:
        header = next(reader, [])
        for needed in ("time", key):
            if needed and needed not in header:
                raise ValueError(f'no column "{needed}"')
        for row in filter(None, reader):
            if len(row) != len(header):
                raise ValueError(f"{len(row)} values under {len(header)} columns")
            group = row.pop(header.index(key)) if key else ""
            groups[group].append([float(value) if value else math.nan for value in row])
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}:{max(reader.line_num, 1)}: {error}") from error
    if not groups:
        raise InputError(f"{path}: it has no rows yet")
    names = [name for name in header if name != key]
    return {group: dict(zip(names, np.array(rows).T)) for group, rows in groups.items()}
