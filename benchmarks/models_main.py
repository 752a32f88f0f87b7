"""Print each model's error against the vertically resolved flow, and its cost, on five flows."""

from __future__ import annotations

import argparse
import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from shoal import Run
from speed_tools import DAM_BREAK, Bench, grid

ROOT = Path(__file__).resolve().parents[1]
MODELS, ORDERS, REFERENCE = "swe,hswme,g-hswme,swlme,v-hswme,swme", "2,4,8", "24,16"
# One fixed step for all models, so that they differ by their equations alone.
PAPER = "-grid_nx 128 -grid_ny 128 -scheme_order 2 -scheme_friction implicit -time_dt 0.001953125"
FLOWS = {
    "dam break": ("input/dam_break.yaml", f"{PAPER} -time_end 0.1 -output_times 0.1"),
    "smooth wave": ("input/smooth_wave.yaml", PAPER),
    "curved profile": ("tests/golden/resolved.yaml", "-time_dt 0.0005"),
    "bore": ("benchmarks/cases/jump.yaml", ""),
    "bump": ("benchmarks/cases/bump.yaml", ""),
}

Rung = tuple[str, str]
Ladder = dict[Rung, dict[str, str]]


def climb(flow: str, directory: Path) -> Ladder:
    """The rows of convergence.csv on the case's own grid, by model and N."""
    case, keys = FLOWS[flow]
    command = [f"{os.environ['SHOAL_BUILD']}/bin/shoal-study", "converge", str(ROOT / case)]
    command += ["--models", MODELS, "--orders", ORDERS, "--reference", REFERENCE, "--jobs", "1"]
    command += ["--directory", str(directory), *keys.split()]
    print(f"running the {flow}", file=sys.stderr)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    with (directory / "convergence.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["role"] != "grid"]
    return {(row["model"], row["order"]): row for row in rows}


def step_costs(rungs: list[Rung], directory: Path) -> dict[Rung, float]:
    """Over `hswme` at N = 2. The runs above are too short to time, so these take turns."""
    case = [DAM_BREAK, *grid(256), "-scheme_order", "2", "-scheme_friction", "implicit"]
    cases = {f"{m} {n}": [*case, "-model_name", m, "-model_order", n] for m, n in rungs}
    found = Bench(directory.resolve(), Path(os.environ["SHOAL_BUILD"])).steps(
        cases, rounds=15, steps=2
    )
    return {(m, n): found[f"{m} {n}"].over(found["hswme 2"]) for m, n in rungs}


def print_errors(ladders: dict[str, Ladder], costs: dict[Rung, float], column: str) -> None:
    print(f"\n{column}\n\n| model | N | cost | " + " | ".join(ladders) + " |")
    print("|---" * (3 + len(ladders)) + "|")
    for rung, cost in costs.items():
        rows = (ladder[rung] for ladder in ladders.values())
        cells = (f"{float(row[column]):.1e}" if row[column] else row["status"] for row in rows)
        print(f"| `{rung[0]}` | {rung[1]} | {cost:.1f} | " + " | ".join(cells) + " |")


def print_against_layers(ladder: Ladder, directory: Path, layered: Path) -> None:
    with layered.open(newline="") as file:
        points = [(float(r["x"]), float(r["layered_hydrostatic"])) for r in csv.DictReader(file)]
    x, expected = np.array(points).T
    print("\n| model | N | mean distance from the layered surface, mm |\n|---|---|---|")
    for (model, order), row in ladder.items():
        if row["status"] == "finished":
            end = Run(directory / "members" / row["member"] / "output").at()
            surface = np.interp(x, end.x, end.field("surface")[0])
            distance = np.abs(surface - expected).mean()
            print(f"| `{model}` | {order} | {1000 * distance:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/models", description=__doc__)
    parser.add_argument(
        "--layered",
        type=Path,
        metavar="CSV",
        help="compare the bump with a surface in the columns x and layered_hydrostatic too",
    )
    parser.add_argument("--output", type=Path, metavar="DIRECTORY", help="keep the runs here")
    options = parser.parse_args()
    if options.layered and not options.layered.is_file():
        parser.error(f"--layered: there is no file {options.layered}")
    with tempfile.TemporaryDirectory(prefix="models_", dir=".") as scratch:
        folders = {flow: Path(options.output or scratch, flow.replace(" ", "_")) for flow in FLOWS}
        ladders = {flow: climb(flow, folder) for flow, folder in folders.items()}
        rungs = [rung for rung, row in ladders["bump"].items() if row["role"] != "reference"]
        costs = step_costs(rungs, Path(scratch))
        print_errors(ladders, costs, "depth_error")
        print_errors(ladders, costs, "profile_error")
        if options.layered:
            print_against_layers(ladders["bump"], folders["bump"], options.layered)


if __name__ == "__main__":
    main()
