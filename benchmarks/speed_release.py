"""This build beside one of release 1.0.0."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from speed_rows import instruction_sets
from speed_tools import (
    CASES,
    DAM_BREAK,
    NO_CHECKPOINT,
    SMOOTH_WAVE,
    TERRAIN,
    VALLEY,
    Bench,
    Row,
    averaged,
    grid,
    last_fields,
    nanoseconds,
    spread,
    wave_errors,
)

SECOND = ["-scheme_order", "2"]


def steps(bench: Bench, old: Bench) -> Iterator[Row]:
    cases = {"the dam break": [DAM_BREAK]}
    if "avx2" in instruction_sets(bench):
        cases["the dam break with AVX2"] = [DAM_BREAK, "-scheme_simd", "avx2"]
    cases |= {
        "`swe`": [DAM_BREAK, "-model_name", "swe"],
        "N = 10": [DAM_BREAK, "-model_order", "10"],
        "`swme`": [DAM_BREAK, "-model_name", "swme"],
        "implicit friction": [DAM_BREAK, "-scheme_friction", "implicit"],
        "terrain": [TERRAIN],
        "second order with `llf`": [DAM_BREAK, *SECOND],
        "second order with `llf` on terrain": [TERRAIN, *SECOND],
    }
    ours = {name: [*words, "-scheme_flux", "llf"] for name, words in cases.items()}
    library = ["library", str(old.build / "lib" / "libshoal.so")]
    targets = {"the dam break": 1.02, "the dam break with AVX2": 0.8}
    for name, words in cases.items():
        found = bench.steps({"new": ours[name], "old": library + words}, rounds=25, steps=3)
        yield Row(
            f"the step of {name}, over 1.0.0's",
            found["new"].over(found["old"]),
            targets.get(name),
            remark=nanoseconds(found["new"]),
        )


def valley(bench: Bench, old: Bench) -> Iterator[Row]:
    """From start to end, with its files. Ours runs before and after theirs."""
    for order in (1, 2):
        case = [VALLEY, "-scheme_order", str(order)]
        before, theirs, after = (b.run("valley", case)["wall_seconds"] for b in (bench, old, bench))
        yield Row(
            f"the valley's run at order {order}, over 1.0.0's",
            (before + after) / 2 / theirs,
            0.25,
            remark=f"{before:.3g} and {after:.3g} s against {theirs:.3g} s",
        )


def time_to_error(
    benches: tuple[Bench, Bench],
    name: str,
    case: Callable[[int], list[str]],
    errors: Callable[[dict[str, Any], dict[str, Any]], Any],
    ladder: range,
    finest: int,
) -> Row:
    """1.0.0 takes the ladder's last grid, and we the first with no larger error in any field."""
    bench, old = benches

    def solve(solver: Bench, cells: int, ranks: int = 1) -> tuple[dict[str, Any], float]:
        seconds = solver.run("error", [*case(cells), *SECOND, *NO_CHECKPOINT], ranks)[
            "step_seconds"
        ]
        return last_fields(solver.directory / "error"), seconds

    exact, _ = solve(bench, finest, ranks=2)
    theirs = errors(solve(old, ladder[-1])[0], exact)
    what = f"time at second order to 1.0.0's error on {name}, over 1.0.0's"
    for cells in ladder:
        ours = errors(solve(bench, cells)[0], exact)
        if (ours <= theirs).all():
            break
    ratios = [solve(bench, cells)[1] / solve(old, ladder[-1])[1] for _ in range(3)]
    shares = ", ".join(f"{share:.2f}" for share in ours / theirs)
    remark = f"{spread(ratios)}; nx = {cells} against {ladder[-1]}; errors over theirs {shares}"
    return Row(what, statistics.median(ratios), 0.5, remark=remark)


def bend_errors(fields: dict[str, Any], exact: dict[str, Any]) -> Any:
    """Of the depth, and of the depth times the mean velocity and the first moment."""

    def error(*names: str) -> float:
        h = fields["h"]
        gaps = [h * fields[n] - averaged(exact["h"] * exact[n], h.shape) for n in names]
        return float(np.hypot(*gaps).mean())

    depth = np.abs(fields["h"] - averaged(exact["h"], fields["h"].shape)).mean()
    return np.array([depth, error("u", "v"), error("alpha1", "beta1")])


def accuracy(bench: Bench, old: Bench) -> Iterator[Row]:
    def wave(cells: int) -> list[str]:
        return [SMOOTH_WAVE, *grid(cells)]

    def bend(cells: int) -> list[str]:
        return [str(CASES / "banked_bend.yaml"), *grid(cells, cells * 4 // 3)]

    both = (bench, old)
    yield time_to_error(both, "the smooth wave", wave, wave_errors, range(128, 257, 16), 768)
    yield time_to_error(both, "the bend", bend, bend_errors, range(90, 181, 15), 720)
