"""Running the programs that the speed benchmark times."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parent.parent
DAM_BREAK = str(ROOT / "input" / "dam_break.yaml")
SMOOTH_WAVE = str(ROOT / "input" / "smooth_wave.yaml")
TERRAIN = str(ROOT / "benchmarks" / "terrain.yaml")
CASES = ROOT / "benchmarks" / "cases"
VALLEY = str(CASES / "valley.yaml")
NO_CHECKPOINT = ["-checkpoint_final", "false"]


@dataclass(frozen=True)
class Row:
    """A line of the table. A target is an upper bound unless `at_least`."""

    what: str
    value: float
    target: float | None = None
    at_least: bool = False
    remark: str = ""

    def __str__(self) -> str:
        verdict = ""
        if self.target is not None:
            is_met = self.value >= self.target if self.at_least else self.value <= self.target
            verdict = (
                f"{'>=' if self.at_least else '<='} {self.target:g}{'' if is_met else ', missed'}"
            )
        return f"| {self.what} | {self.value:.3g} | {verdict} | {self.remark} |"


@dataclass(frozen=True)
class Timing:
    """Seconds of a step, and of a memcpy of the state, in each round."""

    step: list[float]
    copy: list[float]

    @property
    def seconds(self) -> float:
        return statistics.median(self.step)

    def over(self, other: Timing) -> float:
        return statistics.median(a / b for a, b in zip(self.step, other.step))

    def over_copy(self) -> float:
        return self.over(Timing(self.copy, self.copy))


def grid(nx: int, ny: int | None = None) -> list[str]:
    return ["-grid_nx", str(nx), "-grid_ny", str(ny or nx)]


def nanoseconds(timing: Timing, cells: int = 1024**2) -> str:
    return f"{timing.seconds / cells * 1e9:.3g} ns a cell"


def spread(values: list[float]) -> str:
    return f"{min(values):.3g} to {max(values):.3g} in {len(values)} turns"


def last_fields(directory: Path) -> dict[str, Any]:
    with h5py.File(max(directory.glob("snapshot_*.h5")), "r") as file:
        return {name: file[name][()] for name in file}


def averaged(fine: Any, shape: tuple[int, ...]) -> Any:
    """The means of an array over the cells of a coarser grid."""

    def shares(many: int, few: int) -> Any:
        edges = np.linspace(0, many, few + 1)
        return np.diff(np.clip(edges[:, None] - np.arange(many), 0, 1), axis=0) * few / many

    return shares(fine.shape[0], shape[0]) @ fine @ shares(fine.shape[1], shape[1]).T


def wave_errors(fields: dict[str, Any], exact: dict[str, Any]) -> Any:
    """The smooth wave depends on x + y alone, so one row of cells is all of it."""
    at, known = fields["x"] + fields["y"][0], exact["x"] + exact["y"][0]
    return np.array(
        [
            np.abs(fields[name][0] - np.interp(at, known, exact[name][0], period=1)).mean()
            for name in ("h", "u", "alpha1", "alpha2")
        ]
    )


class Bench:
    """Runs Shoal's programs in a work directory, each rank on a core of its own."""

    def __init__(self, directory: Path, build: Path) -> None:
        self.directory = directory
        self.build = build.resolve()

    def output(self, program: str, words: list[str], ranks: int = 1) -> str:
        path = self.build / "bin" / program
        launcher = [os.environ["SHOAL_MPIEXEC"], "--bind-to", "core", "-n", str(ranks)]
        return subprocess.check_output(
            [*launcher, str(path), *words], cwd=self.directory, text=True, stdin=subprocess.DEVNULL
        )

    def steps(
        self, cases: dict[str, list[str]], rounds: int, steps: int, ranks: int = 1
    ) -> dict[str, Timing]:
        """Time the cases' steps in turns, within one process."""
        words = [str(rounds), str(steps)]
        for case in cases.values():
            words += ["--", *case, "-time_end", "1000"]
        found = json.loads(self.output("shoal-step-cost", words, ranks))
        return {name: Timing(**timing) for name, timing in zip(cases, found)}

    def run(self, name: str, words: list[str], ranks: int = 1) -> dict[str, Any]:
        """Run a case into the directory `name`, and return its summary."""
        self.output("shoal", ["run", *words, "-output_directory", name, "-output_overwrite"], ranks)
        summary: dict[str, Any] = json.loads((self.directory / name / "summary.json").read_text())
        return summary
