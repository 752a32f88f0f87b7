"""The two fluxes beside each other and beside PyClaw: a step's cost, and the time to an error."""

from __future__ import annotations

import json
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from speed_tools import (
    DAM_BREAK,
    NO_CHECKPOINT,
    TERRAIN,
    Bench,
    Row,
    averaged,
    grid,
    last_fields,
    nanoseconds,
)

FRICTIONLESS = [DAM_BREAK, "-model_name", "swe", "-physics_viscosity", "0"]


def step_costs(bench: Bench) -> Iterator[Row]:
    cases = {
        "`hswme` N = 2": [DAM_BREAK],
        "`swe` without friction": FRICTIONLESS,
        "`hswme` N = 10": [DAM_BREAK, "-model_order", "10"],
        "`swme` N = 2": [DAM_BREAK, "-model_name", "swme"],
        "on terrain": [TERRAIN],
        "at second order": [DAM_BREAK, "-scheme_order", "2"],
        "at second order on terrain": [TERRAIN, "-scheme_order", "2"],
    }
    both = {
        f"{name} {flux}": [*words, "-scheme_flux", flux]
        for name, words in cases.items()
        for flux in ("llf", "hllc")
    }
    found = bench.steps(both, rounds=15, steps=4)
    for name in cases:
        hllc, llf = found[f"{name} hllc"], found[f"{name} llf"]
        yield Row(f"`hllc` over `llf`, {name}", hllc.over(llf), 1.4, remark=nanoseconds(hllc))


def dam_break(bench: Bench, python: str | None) -> Iterator[Row]:
    """Without friction, to t = 0.1; errors of h are means, against second order on 2048²."""

    def solve(cells: int, order: int, flux: str, ranks: int = 1) -> tuple[Any, dict[str, Any]]:
        scheme = ["-scheme_order", str(order), "-scheme_flux", flux, "-time_end", "0.1"]
        summary = bench.run("peer", [*FRICTIONLESS, *grid(cells), *scheme, *NO_CHECKPOINT], ranks)
        return last_fields(bench.directory / "peer")["h"], summary

    exact, _ = solve(2048, 2, "hllc", ranks=2)

    def error(depth: Any) -> float:
        return float(np.abs(depth - averaged(exact, depth.shape)).mean())

    depth, llf = solve(1024, 1, "llf")
    llf_error = error(depth)
    hllc_error = error(solve(1024, 1, "hllc")[0])
    remark = f"{hllc_error:.3g} against {llf_error:.3g}"
    yield Row("error of h with `hllc`, over `llf`'s", hllc_error / llf_error, remark=remark)
    for order, ladder in ((1, range(768, 1025, 32)), (2, range(128, 513, 16))):
        for cells in ladder:
            depth, summary = solve(cells, order, "hllc")
            if error(depth) <= llf_error:
                break
        yield Row(
            f"time for `hllc` at order {order} to reach `llf`'s error, over `llf`'s",
            summary["step_seconds"] / llf["step_seconds"],
            remark=f"on {cells}², with an error of {error(depth):.3g}",
        )
    if not python:
        return

    def pyclaw(cells: int, order: int) -> tuple[Any, dict[str, Any]]:
        script = str(Path(__file__).with_name("speed_pyclaw.py"))
        text = subprocess.check_output(
            [python, script, str(cells), str(order)], cwd=bench.directory
        )
        return np.load(bench.directory / "pyclaw_depth.npy"), json.loads(text.splitlines()[-1])

    depth, first = pyclaw(1024, 1)
    goal = error(depth)
    ladder = range(128, 1025, 16)
    ours = next(cells for cells in ladder if error(solve(cells, 2, "hllc")[0]) <= goal)
    theirs = next(cells for cells in ladder if error(pyclaw(cells, 2)[0]) <= goal)
    seconds = statistics.median(solve(ours, 2, "hllc")[1]["step_seconds"] for _ in range(5))
    second = statistics.median(pyclaw(theirs, 2)[1]["seconds"] for _ in range(3))
    for order, cells, spent in ((1, 1024, first["seconds"]), (2, theirs, second)):
        yield Row(
            f"time of PyClaw {first['version']} at order {order}, over ours to the same error",
            spent / seconds,
            50 if order == 1 else None,
            True,
            f"error {goal:.3g}; {spent:.3g} s on {cells}² against {seconds:.3g} s on {ours}²",
        )
