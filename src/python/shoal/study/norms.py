"""The distance between two runs of one case.

With the discharge per unit height q(zeta) = h a(zeta) and its root mean square over the depth,

    |q|^2 = integral |q(zeta)|^2 dzeta = sum_j |h a_j|^2 / (2j + 1),

the error of the profile is the mean over the cells of |q - q_ref|, over that of |q_ref|.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from shoal._regrid import averaged
from shoal._run import Run
from shoal._snapshot import Array, Snapshot, moment_names

# Slower flow than this Froude number is taken for rest, whose velocities are round-off.
LEAST_FROUDE = 1e-6


@dataclass(frozen=True)
class Error:
    depth: float
    flow: float  # the part of `profile` that is in the mean velocity
    profile: float

    @property
    def largest(self) -> float:
        return max(self.depth, self.profile)


def distance(run: Run, reference: Run, gravity: float) -> Error:
    """The largest difference at the output times after the start, over the largest size then.

    The reference may have a finer grid, and is then averaged over the cells of the run.
    """
    times = [time for time in reference.times if time > 0] or [0.0]
    with np.errstate(over="ignore"):  # a run may blow up and still finish
        means = np.max([_means(run.at(t), reference.at(t), gravity) for t in times], axis=0)
    depth, flow, profile, depth_size, flow_size = map(float, means)
    return Error(depth / (depth_size or 1), flow / (flow_size or 1), profile / (flow_size or 1))


def _means(snapshot: Snapshot, reference: Snapshot, gravity: float) -> list[float]:
    """The differences of depth, mean flow and profile; then the sizes of depth and profile."""
    pair = snapshot, reference
    shape = len(snapshot.y), len(snapshot.x)
    depths = [np.where(np.isnan(each.field("bed")), np.nan, each.field("h")) for each in pair]
    depth, reference_depth = (averaged(each, shape) for each in depths)
    is_open = np.isfinite(depth + reference_depth)

    def mean(values: Array) -> float:
        return float(values[is_open].sum() / values.size)

    flow, gap, size = np.zeros((3, *shape))
    for j, names in enumerate(moment_names(max(snapshot.order, reference.order))):
        for name in names:
            own, wanted = (
                averaged(h * each.field(name), shape) if j <= each.order else np.zeros(shape)
                for each, h in zip(pair, depths)
            )
            gap += (own - wanted) ** 2 / (2 * j + 1)
            size += wanted**2 / (2 * j + 1)
        if j == 0:
            flow += gap
    waves = mean(np.sqrt(gravity * np.abs(reference_depth) ** 3))
    return [
        mean(np.abs(depth - reference_depth)),
        mean(np.sqrt(flow)),
        mean(np.sqrt(gap)),
        mean(reference_depth),
        max(mean(np.sqrt(size)), LEAST_FROUDE * waves),
    ]
