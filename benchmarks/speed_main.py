"""Measure Shoal's speed as ratios, and print them as a table.

It needs two idle cores, 4 GB of memory and of disk, and about half an hour.
"""

from __future__ import annotations

import argparse
import json
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

import speed_dry
import speed_fluxes
import speed_model
import speed_release
import speed_rows
from speed_tools import Bench

GROUPS = [
    "kernel",
    "models",
    "rivers",
    "fluxes",
    "scaling",
    "overheads",
    "second-order",
    "peer",
    "dry",
    "release",
]


def show(lines: Iterable[object]) -> None:
    for line in lines:
        print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/speed", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS, help="groups of rows")
    parser.add_argument(
        "--pyclaw",
        metavar="PYTHON",
        help="an interpreter that has clawpack; without one that row is left out",
    )
    parser.add_argument(
        "--release",
        metavar="BUILD",
        type=Path,
        help="a build directory of release 1.0.0; without one its rows are left out",
    )
    parser.add_argument("--roofline", metavar="PNG", type=Path, help="draw the roofline here")
    arguments = parser.parse_args()
    groups = arguments.only

    # In the working directory, so that output is timed on the file system that runs will use.
    with tempfile.TemporaryDirectory(prefix="speed_", dir=".") as directory:
        bench = Bench(Path(directory).resolve(), Path(os.environ["SHOAL_BUILD"]))
        print("| what | measured | target | remark |\n|---|---|---|---|")
        if "kernel" in groups:
            steps = speed_rows.one_core(bench)
            show(speed_rows.kernel(steps))
        if "models" in groups:
            show(speed_rows.models(bench))
        if "rivers" in groups:
            show(speed_rows.rivers(bench))
        if "fluxes" in groups:
            show(speed_fluxes.step_costs(bench))
        if "scaling" in groups:
            found = speed_rows.two_ranks(bench)
            messages = json.loads(bench.output("shoal-message-cost", [], ranks=2))
            show(speed_rows.scaling(found))
        if "overheads" in groups:
            show(speed_rows.overheads(bench))
        if "second-order" in groups:
            show(speed_rows.second_order(bench))
        if "peer" in groups:
            python = arguments.pyclaw
            python = os.path.abspath(python) if python and os.sep in python else python
            show(speed_fluxes.dam_break(bench, python))
            if not python:
                print("| PyClaw | not measured | | give --pyclaw |")
        if "dry" in groups:
            show(speed_dry.valley(bench))
            show(speed_dry.two_ranks(bench))
        if "release" in groups and arguments.release:
            old = Bench(bench.directory, arguments.release)
            for rows in (speed_release.steps, speed_release.valley, speed_release.accuracy):
                show(rows(bench, old))
        elif "release" in groups:
            print("| release 1.0.0 | not measured | | give --release |")
    if "kernel" in groups:
        show(["", *speed_model.floors(steps)])
        if arguments.roofline:
            speed_model.draw_roofline(steps, arguments.roofline)
    if "scaling" in groups:
        show(["", *speed_model.report(speed_model.Network(**messages), found)])


if __name__ == "__main__":
    main()
