"""Models made from measured rates: the roofline of a step, and its scaling to many ranks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from speed_tools import Timing

CELL_BYTES = 56
OPERATIONS = 226  # for each cell, as in floors.c

FLOORS = {
    "memory": "loads and stores of the state and the pending row",
    "arithmetic": f"{OPERATIONS} products and sums",
    "divider": "three divisions and two roots",
    "all": "all of these",
}


@dataclass(frozen=True)
class Network:
    latency: float  # seconds for one small message
    bandwidth: float  # bytes a second for each rank


# Round figures for a current InfiniBand fabric: 25 GB/s a node, shared by 128 ranks.
CLUSTER = Network(latency=2e-6, bandwidth=25e9 / 128)


@dataclass(frozen=True)
class StepModel:
    """A block of nx by ny cells costs ny * (per_row + nx * per_cell) seconds."""

    per_cell: float
    per_row: float

    @staticmethod
    def fit(found: dict[str, Timing]) -> StepModel:
        large, small = found["apart 1024"].seconds / 1024, found["apart 64"].seconds / 64
        per_cell = (large - small) / (1024 - 64)
        return StepModel(per_cell, small - 64 * per_cell)

    def seconds(self, side: float, ranks: int, network: Network) -> float:
        """Of a step with square blocks. Two ranks share one side; more surround a block."""
        row = self.per_row + side * self.per_cell
        if ranks == 1:
            return side * row
        sides, messages = (1, 1) if ranks == 2 else (4, 6)
        sweep = (side + 2) * row  # the north row and its faces are worked out twice
        halo = network.latency + sides * side * CELL_BYTES / network.bandwidth
        handling = messages * network.latency / 2
        reduction = math.log2(ranks) * network.latency
        return sweep + handling + max(halo - sweep / 2, 0) + reduction


def floor_sets(found: dict[str, Timing]) -> list[str]:
    return [name.split()[1] for name in found if name.startswith("floor") and name.endswith("all")]


def floors(found: dict[str, Timing]) -> Iterator[str]:
    for simd in floor_sets(found):
        yield f"| loop, {simd} | ns a cell | over `memcpy` |\n|---|---|---|"
        loops = {what: found[f"floor {simd} {name}"] for name, what in FLOORS.items()}
        for what, timing in {**loops, "the step itself": found[simd]}.items():
            yield f"| {what} | {timing.seconds / 1024**2 * 1e9:.3g} | {timing.over_copy():.2f} |"


RANKS = [2**power for power in range(4, 17, 4)]
PLANS = {"weak, 256² cells a rank": 256, "weak, 64² cells a rank": 64, "strong, 8192² cells": -8192}


def efficiency(model: StepModel, plan: int, ranks: int) -> float:
    """A negative plan is the side of the whole grid, and a positive one that of a block."""
    side = plan if plan > 0 else -plan / math.sqrt(ranks)
    ideal = model.seconds(abs(plan), 1, CLUSTER) / (1 if plan > 0 else ranks)
    return ideal / model.seconds(side, ranks, CLUSTER)


def report(here: Network, found: dict[str, Timing]) -> Iterator[str]:
    model = StepModel.fit(found)
    yield (
        f"Scaling model: {model.per_cell * 1e9:.3g} ns a cell and "
        f"{model.per_row * 1e9:.3g} ns a row; messages here take {here.latency * 1e6:.2g} µs "
        f"and move {here.bandwidth / 1e9:.2g} GB/s"
    )
    for side in (1024, 64):
        ratio = model.seconds(side, 2, here) / found[f"joined {side}"].seconds
        yield f"The model's step over the measured one, on 2 ranks of {side}² cells: {ratio:.2f}"
    yield "\n| efficiency (a model) | " + " | ".join(f"{ranks:,} ranks" for ranks in RANKS) + " |"
    yield "|---" * (len(RANKS) + 1) + "|"
    for name, plan in PLANS.items():
        yield (
            f"| {name} | "
            + " | ".join(f"{efficiency(model, plan, ranks):.2f}" for ranks in RANKS)
            + " |"
        )


def draw_roofline(found: dict[str, Timing], path: Path) -> None:
    """In operations, not flops: an add, a multiply and a fused pair take the same slot."""

    def rate(name: str) -> float:
        return OPERATIONS * 1024**2 / found[name].seconds / 1e9

    floor = f"floor {floor_sets(found)[0]}"
    intensity = OPERATIONS / (2 * CELL_BYTES)
    bandwidth, peak = rate(f"{floor} memory") / intensity, rate(f"{floor} arithmetic")
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.loglog(
        [0.4, peak / bandwidth, 10],
        [0.4 * bandwidth, peak, peak],
        "k",
        label=f"in place at {bandwidth:.0f} GB/s, and {peak:.0f} G operations/s",
    )
    axes.plot(
        intensity,
        rate(f"{floor} all"),
        "_",
        color="grey",
        ms=14,
        label="the step's instructions alone",
    )
    axes.plot(intensity, rate("hswme"), "o", color="crimson", label="hswme, N = 2, on 1024²")
    axes.set(
        xlabel="operations a byte of main memory",
        ylabel="G operations/s on one core",
        title="Roofline of the first-order step",
    )
    axes.set_xticks([0.5, 1, 2, 5, 10], ["0.5", "1", "2", "5", "10"])
    axes.set_yticks([10, 20, 30, 50], ["10", "20", "30", "50"])
    axes.minorticks_off()
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)
