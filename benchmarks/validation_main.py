"""Compare Shoal with the measurements of three laboratory flows, and print the errors."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import numpy as np
from numpy.polynomial.legendre import legval
from numpy.typing import NDArray
from shoal import Run

Array = NDArray[np.float64]
Table = NDArray[np.void]  # with named columns
CASES = Path(__file__).resolve().parent / "cases"
FILES = {
    "monai": ["bed.asc", "incident.txt", "measured.txt"],
    "synolakis": [f"H0.0185_t{time}.txt" for time in range(30, 71, 10)],
    "confluence": ["bed.asc", "level.csv", "adv.csv"],
}


def turbulent(name: str, order: int) -> str:
    return f"-model_name {name} -model_order {order} -physics_turbulence parabolic"


@dataclass(frozen=True)
class Flow:
    name: str
    data: Path
    runs: Path
    ranks: int

    def run(self, label: str, options: list[str]) -> Run:
        output = self.runs / "".join(c if c.isalnum() else "_" for c in f"{self.name} {label}")
        command = [os.environ["SHOAL_MPIEXEC"], "-n", str(self.ranks)] if self.ranks > 1 else []
        command += [
            f"{os.environ['SHOAL_BUILD']}/bin/shoal",
            "run",
            str(CASES / f"{self.name}.yaml"),
        ]
        command += [*options, "-output_directory", str(output), "-output_overwrite"]
        print(f"running {self.name}: {label}", file=sys.stderr)
        if status := subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            sys.exit(status)
        return Run(output)


def monai(flow: Flow) -> Iterator[list[str]]:
    yield ["model", "gauge 5, mm", "gauge 7, mm", "gauge 9, mm"]
    measured = np.loadtxt(flow.data / "measured.txt", skiprows=1)
    measured = measured[measured[:, 0] <= 22.5]
    files = ["-bed_file", str(flow.data / "bed.asc")]
    files += ["-boundary_west_level_file", str(flow.data / "incident.txt")]
    for label, keys in {"swe": "", "swme, N = 2": turbulent("swme", 2)}.items():
        run = flow.run(label, files + keys.split())
        row = [label]
        for name, centimetres in zip(("ch5", "ch7", "ch9"), measured[:, 1:].T, strict=True):
            gauge = run.gauges()[name]
            surface = np.interp(measured[:, 0], gauge["time"], gauge["surface"])
            row.append(f"{np.abs(1000 * surface - 10 * centimetres).mean():.2f}")
        yield row


def synolakis(flow: Flow) -> Iterator[list[str]]:
    yield ["model", "run-up / d", "error of the surface / H"]
    depth, height, film = 0.3, 0.0185, 1e-4
    models = {
        "swe, no friction": "",
        "swe, n = 0.005": "-physics_manning 0.005",
        "swme, N = 3, turbulent, n = 0.005": turbulent("swme", 3) + " -physics_manning 0.005",
        "swme, N = 3, laminar": "-model_name swme -model_order 3 -physics_viscosity 1e-6 "
        "-physics_slip_length 0",
    }
    for label, keys in models.items():
        run = flow.run(label, keys.split())
        errors = []
        for snapshot, name in zip(run.snapshots[1:], FILES["synolakis"], strict=True):
            x, surface = np.loadtxt(flow.data / name).T
            found = np.interp(x, snapshot.x / depth, snapshot.field("surface")[0] / depth)
            errors.append(np.abs(found - surface).mean() / height)
        run_up = run.at().field("bed")[run.at().field("max_h") > film].max() / depth
        yield [label, f"{run_up:.3f}", f"{np.mean(errors):.3f}"]


def root_mean_square(values: Array) -> Array:
    return np.asarray(np.sqrt(np.mean(values**2, axis=-1)))


def level_errors(run: Run, levels: Table) -> Array:
    """Of the mean in time, at the measured points that lie over the grid's water."""
    (west, east), x, y = run.at().x_range, levels["x"], levels["y"]
    inside = (west < x) & (x < east)
    mean = np.mean([s.sample("surface", x[inside], y[inside]) for s in run.snapshots[1:]], axis=0)
    return np.asarray((mean - levels["z"][inside])[np.isfinite(mean)])


def fit_manning(run_with: Callable[[float], Run], levels: Table, n: float) -> tuple[float, Run]:
    """Take the mean error of the level below 0.1 mm, by the secant method in n²."""
    slope, last = 20.0, None  # metres per unit of n², until two runs tell
    for _ in range(8):
        run = run_with(n)
        bias = level_errors(run, levels).mean()
        if abs(bias) < 1e-4:
            return n, run
        if last:
            slope = (bias - last[1]) / (n**2 - last[0] ** 2)
        last, n = (n, bias), float(np.sqrt(max(n**2 - bias / slope, n**2 / 4)))
    sys.exit("error: no Manning's n gives the confluence its measured level")


def velocity_errors(run: Run, points: Table) -> tuple[Array, Array]:
    """The RMS errors of u and v: of each vertical's mean, and of what is left without it."""
    x, y, snapshots = points["x"], points["y"], run.snapshots[1:]
    errors = -np.array([points["u"], points["v"]])
    for snapshot in snapshots:
        zeta = (points["z"] - snapshot.sample("bed", x, y)) / snapshot.sample("h", x, y)
        for error, (mean, moment) in zip(errors, (("u", "alpha"), ("v", "beta")), strict=True):
            names = [mean, *(f"{moment}{i}" for i in range(1, snapshot.order + 1))]
            moments = [snapshot.sample(name, x, y) for name in names]
            profile = legval(1 - 2 * np.clip(zeta, 0, 1), moments, tensor=False)  # type: ignore[no-untyped-call]
            error += profile / len(snapshots)
    _, vertical, counts = np.unique(x + 1j * y, return_inverse=True, return_counts=True)
    means = np.array([np.bincount(vertical, error) / counts for error in errors])
    return root_mean_square(means), root_mean_square(errors - means[:, vertical])


def confluence(flow: Flow) -> Iterator[list[str]]:
    yield ["model", "n", "level, mm", "mean u, v, cm/s", "profile", "in the tributary"]
    levels, points = (
        cast(Table, np.genfromtxt(flow.data / name, delimiter=",", names=True))
        for name in ("level.csv", "adv.csv")
    )
    models = {"swe": "-model_name swe"}
    for name, order in (("hswme", 2), ("v-hswme", 2), ("swme", 2), ("swme", 4), ("swme", 6)):
        models[f"{name}, N = {order}"] = turbulent(name, order)
    n = 0.014
    for label, keys in models.items():
        options = ["-bed_file", str(flow.data / "bed.asc"), *keys.split(), "-physics_manning"]

        def run_with(manning: float, label: str = label, options: list[str] = options) -> Run:
            return flow.run(label, [*options, str(manning)])

        n, run = fit_manning(run_with, levels, n)
        level = 1000 * root_mean_square(level_errors(run, levels))
        channel, tributary = (
            velocity_errors(run, points[side * points["y"] > 0]) for side in (1, -1)
        )
        speeds = (f"{100 * u:.1f}, {100 * v:.1f}" for u, v in (*channel, tributary[1]))
        yield [label, f"{n:.4f}", f"{level:.1f}", *speeds]


def main() -> None:
    tables = {"monai": monai, "synolakis": synolakis, "confluence": confluence}
    parser = argparse.ArgumentParser(prog="benchmarks/validation", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that docs/validation.md describes")
    parser.add_argument("--only", choices=list(tables), help="one flow")
    parser.add_argument("--ranks", type=int, default=1, help="of each run (1)")
    parser.add_argument("--output", type=Path, metavar="DIRECTORY", help="keep the runs here")
    options = parser.parse_args()
    names = [options.only] if options.only else list(tables)
    for path in (options.data / name / file for name in names for file in FILES[name]):
        if not path.is_file():
            parser.error(f"there is no file {path}; see docs/validation.md")
    with tempfile.TemporaryDirectory(prefix="validation_", dir=".") as scratch:
        runs = options.output or Path(scratch)
        runs.mkdir(parents=True, exist_ok=True)
        for name in names:
            flow = Flow(name, options.data.resolve() / name, runs, options.ranks)
            head, *rows = tables[name](flow)
            print(f"\n{name}\n")
            for row in (head, ["---"] * len(head), *rows):
                print("| " + " | ".join(row) + " |", flush=True)


if __name__ == "__main__":
    main()
