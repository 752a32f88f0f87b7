"""One row for each member: its parameters, its state and what it computed."""

from __future__ import annotations

import csv
from pathlib import Path

from .folder import State, summary_of
from .table import Row

_TIMED = ("wall", "setup", "step", "kernel", "halo", "reduction", "output")
_FROM_SUMMARY = (
    *("time", "steps", "nx", "ny", "ranks", "simd", "launch_steps"),
    *(f"{part}_seconds" for part in _TIMED),
    *("cell_updates_per_second", "peak_memory_bytes"),
)
_NOT_RESULTS = ("time", "step", "dt", "gauge", "x", "y", "bed")


def row_of(folder: Path, parameters: dict[str, str], state: State) -> Row:
    """Only a finished member has results: those of any other belong to an earlier time."""
    row = {"member": folder.name, **parameters, "status": state.name}
    if state.name != "finished":
        return row
    results: Row = {}
    for last in _last_rows(folder / "output" / "diagnostics.csv"):
        results.update((key, text) for key, text in last.items() if key not in _NOT_RESULTS)
    for last in _last_rows(folder / "output" / "gauges.csv"):
        gauge = last["gauge"].removeprefix("'")
        results.update(
            (f"gauge.{gauge}.{key}", text) for key, text in last.items() if key not in _NOT_RESULTS
        )
    summary = summary_of(folder)
    results.update(
        (key, str(summary[key])) for key in _FROM_SUMMARY if summary.get(key) is not None
    )
    return {**row, **results}


def _last_rows(path: Path) -> list[Row]:
    """The rows of the last step."""
    rows: list[Row] = []
    try:
        with path.open(newline="", encoding="utf-8", errors="replace") as stream:
            for row in csv.DictReader(stream, restval=""):
                if rows and rows[-1]["step"] != row["step"]:
                    rows.clear()
                rows.append(row)
    except FileNotFoundError:
        pass
    return rows
