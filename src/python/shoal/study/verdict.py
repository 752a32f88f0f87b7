"""The findings of a ladder, as a table and in words."""

from __future__ import annotations

import math
import textwrap

from .convergence import LEAST_RATE, MOST_DOUBT, ROUND_OFF, Findings, Result
from .folder import summary_of
from .rungs import LEAST_TO_COARSEN
from .table import Row, aligned

_SHORTEST_TIMED = 0.05  # seconds
_HEADINGS = {
    "model": "model",
    "order": "N",
    "grid": "grid",
    "cost_seconds": "cost/s",
    "depth_error": "depth",
    "flow_error": "mean flow",
    "profile_error": "profile",
    "model_error": "model error",
    "grid_error": "grid error",
    "remark": "",
}


def rows_of(findings: Findings, digits: str = ".6g") -> list[Row]:
    def text(value: float | None) -> str:
        return "" if value is None or math.isnan(value) else format(value, digits)

    rows = []
    for result in findings.results:
        rung, error = result.rung, result.error
        rows.append(
            {
                "member": result.folder.name,
                "role": "check" if result is findings.check else rung.role,
                "model": rung.model,
                "order": str(rung.order),
                "nx": str(rung.cells[0]),
                "ny": str(rung.cells[1]),
                "status": result.state.name,
                "cost_seconds": text(result.cost),
                "depth_error": text(error.depth if error else None),
                "flow_error": text(error.flow if error else None),
                "profile_error": text(error.profile if error else None),
                "model_error": text(error.largest if error else None),
                "grid_error": text(result.grid_error),
                "verdict": _verdict(findings, result),
                "message": " ".join(result.state.detail.split()),
            }
        )
    return rows


def _verdict(findings: Findings, result: Result) -> str:
    if not (result.error and findings.is_converged):
        return ""
    if result is findings.cheapest:
        return "cheapest"
    return "within" if findings.is_within(result) else "outside"


def text_of(findings: Findings) -> str:
    lines = [list(_HEADINGS.values())]
    for row in rows_of(findings, ".2e"):
        remarks = [row["role"], row["status"], row["verdict"]]
        remarks = [word for word in remarks if word not in ("candidate", "grid", "finished", "")]
        shown = {**row, "grid": "{nx} x {ny}".format(**row), "remark": ", ".join(remarks)}
        lines.append([shown[column] for column in _HEADINGS])
    sentences = [
        *_on_the_members(findings),
        *_on_the_reference(findings),
        *_on_the_grid(findings),
        headline(findings),
    ]
    wrap = textwrap.TextWrapper(100, break_long_words=False, break_on_hyphens=False)
    wrap.subsequent_indent = "  "
    return "\n".join([aligned(lines), "", *map(wrap.fill, sentences)])


def headline(findings: Findings) -> str:
    best, goal = findings.cheapest, f"the tolerance of {findings.tolerance:g}"
    for result, role in ((findings.reference, "reference"), (findings.check, "reference's check")):
        if not result.is_finished:
            what = "failed" if result.state.name == "failed" else "has not finished"
            return f"No model can be named: the {role}, {result.name}, {what}."
    if not findings.is_converged:
        return f"No model can be named: the reference is not converged well enough for {goal}."
    if best and best.error:
        error = f"an error of {best.error.largest:.2g}"
        return f"The cheapest model within {goal} is {best.name}, with {error}."
    return f"No model of the ladder is within {goal}; {findings.check.name} is."


def _on_the_members(findings: Findings) -> list[str]:
    sentences = []
    for result in findings.results:
        if result.state.name == "failed":
            sentences.append(f"{result.name} failed: {result.state.detail}")
    waiting = sum(r.state.name not in ("finished", "failed") for r in findings.results)
    if waiting:
        sentences.append(f"Members that have not finished: {waiting}. So the answer may change.")
    best = findings.cheapest
    rivals = sum(map(findings.is_within, findings.of_role("candidate")))
    if findings.is_converged and best and rivals > 1 and best.cost < _SHORTEST_TIMED:
        sentences.append(f"Runs of under {_SHORTEST_TIMED} s give rough costs.")
    return sentences


def _on_the_reference(findings: Findings) -> list[str]:
    reference, doubt, best = findings.reference, findings.doubt, findings.cheapest
    sentences = [
        f"The reference warns: {warning}"
        for warning in summary_of(reference.folder).get("warnings", [])
    ]
    if "failed" in (reference.state.name, findings.check.state.name):
        sentences.append(
            "Where swme itself is the cause, a lower N for the reference, more viscosity or a "
            "smaller step may help."
        )
    if doubt is None:
        return sentences
    gap = f"{reference.name} differs from N = {findings.check.rung.order} by {doubt:.2g}"
    if not findings.is_converged:
        sentences.append(
            f"The reference is NOT converged: {gap}, and the tolerance needs "
            f"{MOST_DOUBT * findings.tolerance:.2g}. Smaller errors than {doubt:.2g} mean nothing. "
            f"Raise the reference's N, or the tolerance to over {doubt / MOST_DOUBT:.2g}."
        )
        return sentences
    sentences.append(f"The reference is converged: {gap}.")
    if best and best.error and best.error.largest + doubt > findings.tolerance:
        sentences.append(f"{best.name} meets the tolerance by less than that.")
    return sentences


def _on_the_grid(findings: Findings) -> list[str]:
    error, rate, best = findings.grid_error, findings.rate, findings.cheapest
    if error is None:
        why = "a run that it needs has no result"
        if not findings.of_role("grid"):
            why = f"no direction has the {LEAST_TO_COARSEN} cells that coarser grids need"
        return [f"The grid's error is unknown: {why}."]
    order = "" if rate is None else f", and falls with order {rate:.1f}"
    sentences = [f"The grid's error is about {error:.2g}{order}."]
    verb = "exceeds"
    if rate is not None and rate < LEAST_RATE:
        sentences = [
            f"The coarser grids do not converge, so the grid's error, {error:.2g}, is rough."
        ]
        verb = "may exceed"
    exceeded = ["the tolerance"] if error > findings.tolerance else []
    if findings.is_converged and best and best.error and error > max(best.error.largest, ROUND_OFF):
        exceeded.append(f"the model error of {best.name}")
    if exceeded:
        advice = "refine the grid" if error > findings.tolerance else "a higher N would gain little"
        sentences.append(f"The grid's error {verb} {' and '.join(exceeded)}; {advice}.")
    return sentences
