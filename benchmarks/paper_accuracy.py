"""How the error falls with N, and how far `swme` is from a published solution."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from paper_runs import Model, Runner
from shoal import InputError, Snapshot
from shoal._snapshot import Array, moment_names

ORDERS, REFERENCE_ORDER = (0, 1, 2, 3, 4, 6, 8, 12, 16, 20), 30
END_TIMES = {"dam_break": 0.1, "smooth_wave": 1.0}
PUBLISHED_CELLS, PUBLISHED_TARGET = 2500, 5e-4


def mean_gap(first: Array, second: Array) -> float:
    return float(np.abs(first - second).mean())


def profile_error(snapshot: Snapshot, reference: Snapshot) -> float:
    """The root mean square of the x velocity's error over cells and zeta, by Parseval."""
    square = 0.0
    for j, (name, _) in enumerate(moment_names(reference.order)):
        own = snapshot.field(name) if j <= snapshot.order else np.zeros(1)
        square += float(np.mean((own - reference.field(name)) ** 2)) / (2 * j + 1)
    return float(np.sqrt(square))


def error_against_order(run: Runner, cells: int) -> None:
    """One step for every N, so that only the closure differs; it is a CFL number of about 0.7."""

    def solve(case: str, order: int) -> Snapshot:
        keys = {"time_dt": 0.25 / cells, "time_end": END_TIMES[case]}
        keys["output_times"] = END_TIMES[case]
        model = Model("hswme" if order else "swe", order)
        return run(case, model, cells, "fixed_step", scheme_friction="implicit", **keys).at()

    references = {case: solve(case, REFERENCE_ORDER) for case in END_TIMES}
    rows = []
    for order in ORDERS:
        errors = []
        for case, reference in references.items():
            snapshot = solve(case, order)
            errors += [mean_gap(snapshot.field(name), reference.field(name)) for name in "hu"]
            errors.append(profile_error(snapshot, reference))
        rows.append(f"| {order} | " + " | ".join(f"{error:.1e}" for error in errors) + " |")
    print("| N | dam break: h | u | profile | smooth wave: h | u | profile |")
    print("|---" * 7 + "|", *rows, sep="\n")


def against_published(run: Runner, path: Path) -> bool:
    """Ersing and Careaga's columns are x, h, u, alpha1, alpha2 and the bed, at t = 2."""
    try:
        table = np.loadtxt(path, ndmin=2)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error
    x = (np.arange(PUBLISHED_CELLS) + 0.5) * 2 / PUBLISHED_CELLS - 1
    if table.shape != (PUBLISHED_CELLS, 6) or not np.allclose(table[:, 0], x):
        raise InputError(f"{path}: expected six columns on {PUBLISHED_CELLS} cells of [-1, 1]")
    snapshot = run(
        "smooth_wave",
        Model("swme", 2),
        PUBLISHED_CELLS,
        "published",
        grid_ny=1,
        grid_x="-1,1",
        initial_h="1 + exp(3*cos(pi*(x + 0.5)) - 4)",
        initial_u="1.5*zeta*(1 - zeta)",  # u = 1/4, alpha1 = 0, alpha2 = -1/4
        initial_v=0,
        time_end=2,
        time_dt=2 / 4250,
    ).at()
    names = ("h", "u", "alpha1", "alpha2")
    gaps = [mean_gap(snapshot.field(name)[0], column) for name, column in zip(names, table.T[1:])]
    for name, gap in zip(names, gaps):
        print(f"mean difference in {name}: {gap:.2e}")
    within = all(gap <= PUBLISHED_TARGET for gap in gaps)
    print(f"{'within' if within else 'NOT within'} {PUBLISHED_TARGET:g}")
    return within
