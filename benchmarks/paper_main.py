"""Rerun section 5 of Bauerle, Christlieb, Ding and Huang: its three figures and its claims."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

import paper_claims as claims
import paper_figures as figures
from paper_accuracy import against_published, error_against_order
from paper_runs import GLOBAL, HYPERBOLIC, MODELS, Model, Runner
from shoal import InputError, Snapshot
from shoal.plot import style

FULL_CELLS, QUICK_CELLS = 1024, 128
EARLY = {"time_end": 0.1, "output_times": 0.1}


def section_5(run: Runner, cells: int) -> None:
    dam, wave = (
        {model: run(case, model, cells, output_diagnostics_steps=50) for model in MODELS}
        for case in ("dam_break", "smooth_wave")
    )

    def early(model: Model, size: int, tag: str = "early", **keys: object) -> Snapshot:
        return run("dam_break", model, size, tag, **EARLY, **keys).at()

    linear = {Model(name, 1): early(Model(name, 1), cells) for name in HYPERBOLIC}
    turned = [
        (early(GLOBAL, n), early(GLOBAL, n, "turned", initial_u="sqrt(2)*zeta/4", initial_v=0))
        for n in (cells // 2, cells)
    ]

    burst = {model: each.at(0.1) for model, each in dam.items()}
    x = burst[GLOBAL].x
    grid = f"{cells}² cells"
    with style.house_style():
        pictures = {
            "dam_break": figures.comparison(
                burst, x[x <= 0.5], f"Radial dam break · t = 0.1 · y = 0.5 · {grid}"
            ),
            "rotation": figures.rotation(
                burst[GLOBAL], f"Radial dam break · {GLOBAL} · t = 0.1 · {grid}"
            ),
            "smooth_wave": figures.comparison(
                {model: each.at(1) for model, each in wave.items()},
                x,
                f"Smooth wave · t = 1 · y = 0.5 · {grid}",
            ),
        }
        for name, figure in pictures.items():
            figures.save(figure, run.directory / f"paper_{name}.png")

    groups = {
        "The dam break": claims.dam_break_claims(burst, x[x <= 0.5]),
        "Rotation": claims.rotation_claims(turned),
        "The smooth wave": claims.smooth_wave_claims(wave, x),
        "Both examples": [*claims.first_order_claims(linear), *claims.summary_claims(dam, wave)],
    }
    for title, group in groups.items():
        print(f"\n{title}, on {grid}\n\n| claim | measured | holds |\n|---|---|---|")
        for claim in group:
            print(f"| {claim.text} | {claim.measured} | {'yes' if claim.holds else 'no'} |")


def main() -> int:
    parser = argparse.ArgumentParser(prog="benchmarks/paper", description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--quick", action="store_true", help=f"{QUICK_CELLS}², not {FULL_CELLS}²")
    mode.add_argument("--orders", action="store_true", help="print the error against N instead")
    mode.add_argument(
        "--published",
        type=Path,
        metavar="FILE",
        help="compare swme with Ersing and Careaga's soln10_Euler_HLL2500.dat instead",
    )
    parser.add_argument("--ranks", type=int, default=1, help="MPI ranks for each run (1)")
    parser.add_argument("--reuse", action="store_true", help="use the runs that are there")
    parser.add_argument(
        "--output",
        type=Path,
        metavar="DIRECTORY",
        default=Path(os.environ["SHOAL_BUILD"], "paper"),
        help="for the runs and the figures (%(default)s)",
    )
    options = parser.parse_args()
    if options.ranks < 1:
        parser.error(f"--ranks is {options.ranks}; give 1 or more")
    run = Runner(options.output, options.ranks, options.reuse)
    try:
        if options.published:
            return 0 if against_published(run, options.published) else 1
        if options.orders:
            error_against_order(run, QUICK_CELLS)
        else:
            section_5(run, QUICK_CELLS if options.quick else FULL_CELLS)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
