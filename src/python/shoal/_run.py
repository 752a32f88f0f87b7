"""An output directory: its snapshots and its histories."""

from __future__ import annotations

import math
import os
import re
from functools import cached_property
from pathlib import Path

from shoal._errors import InputError, contents, listing, missing_file
from shoal._snapshot import DERIVED, Snapshot
from shoal._tables import Table, read_tables


class Run:
    """An output directory, or one snapshot taken as a run of one frame.

    Attributes: `path` as given, and the `directory` that holds the files.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        if not self.path.exists():
            raise missing_file(self.path)
        self.directory = self.path if self.path.is_dir() else self.path.parent

    def __repr__(self) -> str:
        return f"Run({str(self.path)!r})"

    @cached_property
    def snapshots(self) -> tuple[Snapshot, ...]:
        """The snapshots by rising time."""
        if not self.path.is_dir():
            return (Snapshot(self.path),)
        found = [
            Snapshot(path)
            for path in self.path.glob("snapshot_*.h5")
            if re.fullmatch(r"snapshot_\d+", path.stem)
        ]
        if not found:
            raise InputError(f"{self.path}: no snapshots; {contents(self.path)}")
        return tuple(sorted(found, key=lambda snapshot: snapshot.time))

    @property
    def times(self) -> tuple[float, ...]:
        return tuple(snapshot.time for snapshot in self.snapshots)

    def at(self, time: float | None = None) -> Snapshot:
        """The snapshot at `time`, to nine digits, or else the last one."""
        if time is None:
            return self.snapshots[-1]
        nearest = min(self.snapshots, key=lambda snapshot: abs(snapshot.time - time))
        if not math.isclose(nearest.time, time, rel_tol=1e-9):
            there = listing(f"{each:.10g}" for each in self.times)
            raise InputError(f"{self.path}: no snapshot at t = {time:.10g}; it has t = {there}")
        return nearest

    def diagnostics(self) -> Table:
        """The columns of diagnostics.csv by name. An empty entry is NaN."""
        return read_tables(self.directory / "diagnostics.csv")[""]

    def gauges(self) -> dict[str, Table]:
        """Each gauge's columns, with `surface` and `speed`; empty for a run without gauges."""
        tables = self._histories("gauge")
        for table in tables.values():
            for name, (operation, first, second) in DERIVED.items():
                if first in table and second in table:
                    table[name] = operation(table[first], table[second])
        return tables

    def sections(self) -> dict[str, Table]:
        """Each section's `time`, `step` and `discharge`; empty for a run without sections."""
        return self._histories("section")

    def _histories(self, kind: str) -> dict[str, Table]:
        path = self.directory / f"{kind}s.csv"
        tables = read_tables(path, kind) if path.exists() else {}
        # The apostrophe is the writer's guard against spreadsheet formulas.
        return {name.removeprefix("'"): table for name, table in tables.items()}
