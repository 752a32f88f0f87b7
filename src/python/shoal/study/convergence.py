"""What the members of a ladder show: each model's error and cost, and the error of the grid."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path

from shoal._errors import InputError
from shoal._run import Run

from .errors import IO_FAILED, StudyError
from .folder import State, summary_of
from .ladder import REFERENCE_MODEL
from .norms import Error, distance
from .rungs import Plan, Rung, refinement

MOST_DOUBT = 0.5  # of the tolerance
LEAST_RATE = 0.5  # that of a first-order scheme at a jump which does not steepen
ROUND_OFF = 1e-8  # an error below this shows no rate, and is not worth a remark


@dataclass
class Result:
    rung: Rung
    folder: Path
    state: State
    cost: float = math.nan  # rank-seconds
    error: Error | None = None  # against the reference, on the case's grid
    grid_error: float | None = None

    @property
    def name(self) -> str:
        rung = self.rung
        model = f"{rung.model} N = {rung.order}" if rung.order else rung.model
        return "{} on {} x {}".format(model, *rung.cells) if rung.role == "grid" else model

    @property
    def is_finished(self) -> bool:
        return self.state.name == "finished"

    def run(self) -> Run:
        return Run(self.folder / "output")


@dataclass
class Findings:
    tolerance: float
    results: list[Result]
    reference: Result
    check: Result
    rate: float | None = None  # the order of convergence in the grid, as observed

    @property
    def doubt(self) -> float | None:
        """How far the reference is from its check."""
        return self.check.error.largest if self.check.error else None

    @property
    def is_converged(self) -> bool:
        return self.doubt is not None and self.doubt <= MOST_DOUBT * self.tolerance

    @property
    def grid_error(self) -> float | None:
        return self.reference.grid_error

    def of_role(self, role: str) -> list[Result]:
        return [result for result in self.results if result.rung.role == role]

    def is_within(self, result: Result) -> bool:
        return result.error is not None and result.error.largest <= self.tolerance

    @property
    def cheapest(self) -> Result | None:
        within = list(filter(self.is_within, self.of_role("candidate")))
        within.sort(key=lambda result: math.inf if math.isnan(result.cost) else result.cost)
        return within[0] if within else None


def assess(plan: Plan, states: dict[Path, State]) -> Findings:
    """`states` has the folders of the members, in their order."""
    results = [_result(rung, *entry) for rung, entry in zip(plan.rungs, states.items())]
    on_grid = {(r.rung.model, r.rung.order): r for r in results if r.rung.role != "grid"}
    reference, check = (
        on_grid[REFERENCE_MODEL, order] for order in (plan.ladder.reference, plan.ladder.check)
    )
    findings = Findings(plan.ladder.tolerance, results, reference, check)
    if not reference.is_finished:
        return findings
    try:
        truth = reference.run()
        for result in on_grid.values():
            if result.is_finished and result is not reference:
                result.error = distance(result.run(), truth, plan.gravity)
        _estimate_grid_errors(findings, plan)
    except InputError as error:
        raise StudyError(
            f"{error}; remove that member's folder to run it anew", IO_FAILED
        ) from error
    return findings


def _result(rung: Rung, folder: Path, state: State) -> Result:
    if state.name != "finished":
        return Result(rung, folder, state)
    summary = summary_of(folder)
    if not math.isclose(summary["time"], summary["end_time"], rel_tol=1e-9):
        why = "time.max_steps ended it at t = {time:g} of {end_time:g}; raise that limit"
        return Result(rung, folder, State("failed", why.format(**summary)))
    # The timings cover only the steps since the last restart.
    share = summary["launch_steps"] / summary["steps"] if summary["steps"] else 1
    cost = summary["step_seconds"] * summary["ranks"] / share if share else math.nan
    return Result(rung, folder, state, cost)


def _estimate_grid_errors(findings: Findings, plan: Plan) -> None:
    """Richardson's estimate: where the error is C dx^p, a grid r times as coarse differs from the
    fine one by (r^p - 1) times that one's error. The third grid gives p."""
    chain = [findings.reference]
    for result in findings.of_role("grid"):
        if not result.is_finished:
            break
        chain.append(result)
    steps = list(zip(chain, chain[1:]))
    if not steps:
        return
    gaps = [distance(coarse.run(), fine.run(), plan.gravity).largest for fine, coarse in steps]
    ratios = [refinement(fine.rung.cells, coarse.rung.cells) for fine, coarse in steps]
    rate = 1.0
    if len(gaps) == 2 and min(gaps) > ROUND_OFF:
        findings.rate = math.log(gaps[1] / gaps[0]) / math.log(ratios[1])
        rate = min(max(findings.rate, LEAST_RATE), plan.scheme_order)
    error = gaps[0] / (ratios[0] ** rate - 1)
    for result, gap in zip(chain, [0.0, *gaps]):
        result.grid_error = error = error + gap
