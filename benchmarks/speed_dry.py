"""What skipping dry ground saves, and how evenly two ranks share the water."""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from typing import Any

from speed_tools import CASES, NO_CHECKPOINT, VALLEY, Bench, Row, spread

ALL_WET = ["-initial_surface", "x < 2500 ? 80 : 70", "-time_max_steps", "100"]
NO_FILES = ["-output_snapshots", "false", *NO_CHECKPOINT]


def per_step(summary: dict[str, Any]) -> float:
    return float(summary["step_seconds"] / summary["steps"])


def valley(bench: Bench) -> Iterator[Row]:
    """The mean step of the whole run, which includes finding the water."""
    for order in (1, 2):
        case = [VALLEY, "-scheme_order", str(order), *NO_FILES]
        pairs = [(bench.run("dry", case), bench.run("wet", case + ALL_WET)) for _ in range(3)]
        ratios = [per_step(dry) / per_step(wet) for dry, wet in pairs]
        share = pairs[0][0]["swept_cells"] / pairs[0][0]["steps"] / 1024**2
        yield Row(
            f"the valley's step at order {order}, over the same grid all wet",
            statistics.median(ratios),
            0.25,
            remark=f"{spread(ratios)}; {share:.0%} of the cells are swept",
        )


def two_ranks(bench: Bench) -> Iterator[Row]:
    """The first division gives one rank nearly all the water."""
    cases = {
        "all the water in one half": (str(CASES / "half_wet.yaml"), "-da_processors_y", 0.8),
        "the valley": (VALLEY, "-da_processors_x", None),
    }
    for name, (case, axis, target) in cases.items():
        shared = [case, axis, "2"]
        turns = {"alone": ["alone", case], "shared": shared}
        turns["fixed"] = [*shared, "-scheme_balance", "false"]
        found = bench.steps(turns, rounds=60, steps=4, ranks=2)
        balanced, fixed = (found["alone"].over(found[way]) / 2 for way in ("shared", "fixed"))
        remark = f"{fixed:.2f} with no balancing"
        yield Row(f"efficiency of a step on 2 ranks, {name}", balanced, target, True, remark)

        ratios = [
            bench.run("alone", [case, *NO_FILES])["step_seconds"]
            / (2 * bench.run("shared", shared + NO_FILES, ranks=2)["step_seconds"])
            for _ in range(5)
        ]
        what = "the same for the whole run, with its moves"
        yield Row(what, statistics.median(ratios), target, True, spread(ratios))
