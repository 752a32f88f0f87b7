"""A number and a verdict for each claim of section 5.

The paper argues from its figures. So a gap between curves is their largest difference as a share
of the range of all curves in that panel, and two curves are alike where it is at most ALIKE.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from paper_figures import DIAMETERS, FIELDS, cuts, diameter
from paper_runs import BETA, GLOBAL, HSWME, LINEAR, MODELS, QUADRATIC, SWE, Model
from shoal import Run, Snapshot
from shoal._snapshot import Array

ALIKE = 0.02
ROUND_OFF = 1e-12
Snapshots = Mapping[Model, Snapshot]


class Claim(NamedTuple):
    text: str
    measured: str
    holds: bool


class Panel:
    """One field of all the models along y = 0.5."""

    def __init__(self, snapshots: Snapshots, field: str, x: Array) -> None:
        self.x = x
        self.curves = cuts(snapshots, field, x)

    def gaps(self, models: Sequence[Model]) -> Array:
        spread = np.ptp([self.curves[model] for model in models], axis=0)
        return np.asarray(spread / np.ptp(list(self.curves.values())))

    def gap(self, *models: Model) -> float:
        return float(self.gaps(models).max())

    def widest_at(self, *models: Model) -> float:
        return float(self.x[self.gaps(models).argmax()])

    def mean(self, model: Model) -> float:
        return float(self.curves[model].mean())


def largest(difference: Array) -> float:
    return float(np.abs(difference).max())


def first_order_claims(snapshots: Snapshots) -> Iterator[Claim]:
    fields = snapshots[LINEAR].fields
    gaps = {
        model.name: max(largest(s.field(name) - snapshots[LINEAR].field(name)) for name in fields)
        for model, s in snapshots.items()
        if model != LINEAR
    }
    yield Claim(
        "The four models are the same at N = 1",
        "largest difference from hswme: " + ", ".join(f"{m} {g:.2g}" for m, g in gaps.items()),
        max(gaps.values()) <= ROUND_OFF,
    )


def dam_break_claims(snapshots: Snapshots, x: Array) -> Iterator[Claim]:
    depth = snapshots[HSWME].field("h")
    mirrored = largest(depth - depth[:, ::-1]) / float(np.ptp(depth))
    yield Claim(
        "The half x ≤ 0.5 is enough, by symmetry",
        f"h differs from its mirror image in x = 0.5 by {mirrored:.1%} of its range, "
        f"and from that in y = x by {largest(depth - depth.T):.1g}",
        mirrored <= ALIKE,
    )
    h, u, alpha1, alpha2 = (Panel(snapshots, name, x) for name in FIELDS)
    yield Claim(
        "(a) All models give a similar h",
        f"gap {h.gap(*MODELS):.1%} at x = {h.widest_at(*MODELS):.3f}; "
        f"{h.gaps(MODELS).mean():.2%} on average",
        h.gap(*MODELS) <= ALIKE,
    )
    yield alike("(b) The four moment models give a similar u", u)
    yield slower("(b) swe gives a lower u", u, [SWE])
    yield apart("(c) N = 1 differs from N = 2 in alpha1 near its extremes", alpha1, LINEAR)
    yield apart("(d) beta-hswme differs from the others in alpha2 near its extremes", alpha2, BETA)


def alike(text: str, panel: Panel) -> Claim:
    return Claim(text, f"gap {panel.gap(*QUADRATIC):.2%}", panel.gap(*QUADRATIC) <= ALIKE)


def slower(text: str, panel: Panel, models: Sequence[Model]) -> Claim:
    means = ", ".join(f"{panel.mean(model):.4f} ({model})" for model in (*models, HSWME))
    lower = all(panel.mean(model) < panel.mean(HSWME) for model in models)
    return Claim(text, f"mean u: {means}", lower)


def apart(text: str, panel: Panel, model: Model) -> Claim:
    others = [other for other in QUADRATIC if other != model]
    gap, curve = panel.gap(model, HSWME), panel.curves[HSWME]
    return Claim(
        text,
        f"gap to hswme {gap:.1%} at x = {panel.widest_at(model, HSWME):.3f} (extremes at "
        f"{panel.x[curve.argmin()]:.3f} and {panel.x[curve.argmax()]:.3f}); "
        f"among the other N = 2 models {panel.gap(*others):.2%}",
        gap > max(ALIKE, panel.gap(*others)),
    )


def rotation_claims(pairs: Sequence[tuple[Snapshot, Snapshot]]) -> Iterator[Claim]:
    """Each pair is the dam break and the same with its velocity turned by -45°; coarse to fine."""
    depths = [diameter(pairs[-1][0], degrees)[1] for degrees in DIAMETERS.values()]
    height = float(np.ptp(depths))
    diagonal = np.abs(depths[2] - depths[0]) / height
    yield Claim(
        "The cuts of h along y = 0.5, x = 0.5 and y = x coincide",
        f"the first two within {largest(depths[1] - depths[0]):.1g}; y = x has a gap of "
        f"{diagonal.max():.1%}, {diagonal.mean():.2%} on average",
        diagonal.max() <= ALIKE,
    )
    means = [np.abs(diameter(a, 45)[1] - diameter(b, 0)[1]).mean() / height for a, b in pairs]
    yield Claim(
        "The model is rotationally invariant",
        "mean gap between y = x and y = 0.5 of the case turned by 45°: "
        + ", ".join(f"{gap:.2%} on {len(a.x)}²" for gap, (a, _) in zip(means, pairs)),
        means[-1] < min(ALIKE, means[0]),
    )


def fronts(panel: Panel, model: Model) -> Array:
    """Where the depth rises and falls most steeply: the fronts that run left and right."""
    slope = np.gradient(panel.curves[model])
    return panel.x[[slope.argmax(), slope.argmin()]]


def drift(run: Run) -> float:
    """How far the mean flow has carried a wave in x + y along x: the integral of u + v in time."""
    table = run.diagnostics()
    speed = (table["momentum_x"] + table["momentum_y"]) / table["mass"]
    return float(np.diff(table["time"]) @ (speed[1:] + speed[:-1]) / 2)


def smooth_wave_claims(runs: Mapping[Model, Run], x: Array) -> Iterator[Claim]:
    snapshots = {model: run.at(1) for model, run in runs.items()}
    h, u, alpha1, alpha2 = (Panel(snapshots, name, x) for name in FIELDS)
    yield Claim(
        "(a) swe, N = 1 and N = 2 give different h",
        f"gap to hswme at N = 2: swe {h.gap(SWE, HSWME):.1%}, N = 1 {h.gap(LINEAR, HSWME):.1%}",
        min(h.gap(SWE, HSWME), h.gap(LINEAR, HSWME)) > ALIKE,
    )
    spread = np.ptp([fronts(h, model) for model in (LINEAR, *QUADRATIC)], axis=0).max()
    yield Claim(
        "(a) All moment models show the same wave speeds",
        f"their fronts lie within {spread:.3f} of each other, on a wavelength of 1",
        spread <= ALIKE,
    )
    left, right = fronts(h, HSWME) - fronts(h, SWE)
    yield Claim(
        "(a) The waves of swe lag behind, as its eigenvalues suggest",
        f"its right-going front lags by {right:.3f} and its left-going one leads by {left:.3f}; "
        f"its mean flow has drifted {drift(runs[HSWME]) - drift(runs[SWE]):.3f} less to the right",
        min(right, -left) > 0,
    )
    yield alike("(b) The N = 2 models give a similar u", u)
    yield slower("(b) N = 1 and swe give a smaller u", u, [SWE, LINEAR])
    yield apart("(c) N = 2 differs from N = 1 in alpha1", alpha1, LINEAR)
    yield alike("(d) The N = 2 models give almost the same alpha2", alpha2)


def whole_domain_gap(snapshots: Sequence[Snapshot], field: str) -> float:
    values = np.array([snapshot.field(field) for snapshot in snapshots])
    return float(np.ptp(values, axis=0).max() / np.ptp(values))


def variation(snapshot: Snapshot, field: str) -> float:
    """The total variation, which any oscillation from cell to cell would multiply."""
    values = snapshot.field(field)
    return float(sum(np.abs(np.diff(values, axis=axis)).sum() for axis in (0, 1)))


def summary_claims(dam: Mapping[Model, Run], wave: Mapping[Model, Run]) -> Iterator[Claim]:
    """Over the whole domain, at the times of the figures."""

    def gaps(runs: Mapping[Model, Run], time: float) -> Array:
        snapshots = [runs[model].at(time) for model in QUADRATIC]
        return np.array([whole_domain_gap(snapshots, field) for field in FIELDS])

    def listed(values: Array) -> str:
        return ", ".join(f"{field} {gap:.2%}" for field, gap in zip(FIELDS, values))

    drawn = np.maximum(gaps(dam, 0.1), gaps(wave, 1))
    yield Claim(
        "The four models are very close in h and u, and differ more in the moments",
        f"gap over the domain: {listed(drawn)} (the dam break at t = 1, which is not drawn: "
        f"{listed(gaps(dam, 1))})",
        drawn[:2].max() <= min(ALIKE, drawn[2:].max()),
    )

    def excess(runs: Mapping[Model, Run], time: float) -> float:
        weak, strong = runs[HSWME].at(time), runs[GLOBAL].at(time)
        return max(variation(weak, field) / variation(strong, field) - 1 for field in FIELDS)

    least = min(run.diagnostics()["min_depth"].min() for run in (*dam.values(), *wave.values()))
    rougher = max(excess(dam, 0.1), excess(wave, 1))
    yield Claim(
        "Weak hyperbolicity causes no trouble: the solutions are stable and smooth",
        f"every run reaches t = 1 with h ≥ {least:.2f}; the total variation of hswme exceeds that "
        f"of g-hswme by at most {rougher:.2%} (the dam break at t = 1: {excess(dam, 1):.1%})",
        least > 0 and rougher <= ALIKE,
    )
