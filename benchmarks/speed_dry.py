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
    """The first division gives one rank all the water."""
    half = [str(CASES / "half_wet.yaml"), "-da_processors_y", "2"]
    cases = {
        "all the water in one half": half,
        "the valley": [VALLEY, "-da_processors_x", "2"],
    }
    for name, words in cases.items():
        found: dict[str, list[float]] = {"true": [], "false": []}
        for _ in range(5):
            alone = bench.run("alone", [words[0], *NO_FILES])["step_seconds"]
            for balance, ratios in found.items():
                shared = bench.run("shared", [*words, *NO_FILES, "-scheme_balance", balance], 2)
                ratios.append(alone / (2 * shared["step_seconds"]))
        yield Row(
            f"efficiency on 2 ranks, {name}",
            statistics.median(found["true"]),
            0.8 if words is half else None,
            True,
            f"{spread(found['true'])}; {statistics.median(found['false']):.2f} with no balancing",
        )
