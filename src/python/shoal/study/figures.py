"""The plots of a study."""

from __future__ import annotations

import io
import itertools
import math
import textwrap
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from .folder import write_whole
from .members import describe
from .scaling import PARTS, Series
from .table import Row, number

if TYPE_CHECKING:
    from .convergence import Findings

_MOST_IN_LEGEND = 12
_LOG_RATIO = 30
_LEAST_ERROR = 1e-9  # a logarithmic axis has no place for 0


def draw_results(path: Path, rows: list[Row], x: str, ys: list[str], apart: list[str]) -> None:
    """One panel for each of `ys`, and a line for each combination of the parameters `apart`."""
    texts = list(dict.fromkeys(row.get(x, "") for row in rows))
    numeric = not any(math.isnan(number(text)) for text in texts)
    position = {text: number(text) if numeric else index for index, text in enumerate(texts)}
    lines: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: position[row.get(x, "")]):
        lines.setdefault(describe({key: row[key] for key in apart if key in row}), []).append(row)

    figure, panels = _panels(len(ys))
    for axes, y in zip(panels, ys):
        for label, line in lines.items():
            axes.plot(
                [position[row.get(x, "")] for row in line],
                [number(row.get(y, "")) for row in line],
                "o-" if numeric else "o",
                label=_literal(label),
            )
        if not numeric:
            axes.set_xticks(range(len(texts)))
            axes.set_xticklabels([_literal(text, 24) for text in texts], rotation=30, ha="right")
        elif 0 < _LOG_RATIO * min(position.values()) <= max(position.values()):
            axes.set_xscale("log")
        elif all(value == round(value) for value in position.values() if math.isfinite(value)):
            axes.xaxis.get_major_locator().set_params(integer=True)
        axes.set(xlabel=_literal(x), ylabel=_literal(y))
        axes.grid(alpha=0.3)
    if 1 < len(lines) <= _MOST_IN_LEGEND:
        panels[0].legend(fontsize="small")
    _save(figure, path)


def draw_scaling(path: Path, kind: str, all_series: list[Series]) -> None:
    """The efficiency of every series, then a panel for each with the shares of its time."""
    shown = all_series[:_MOST_IN_LEGEND]
    figure, (efficiency, *splits) = _panels(1 + len(shown))
    for series, axes in zip(shown, splits):
        label = _literal(describe(series.parameters))
        ranks = [point.ranks for point in series.points]
        values = [series.efficiency(point) for point in series.points]
        efficiency.plot(ranks, values, "o-", label=label or "stepping")
        bottom = [0.0] * len(ranks)
        for part in PARTS:
            shares = [100 * p.parts[part] / sum(p.parts.values()) for p in series.points]
            axes.bar([str(n) for n in ranks], shares, bottom=bottom, label=part)
            bottom = [low + share for low, share in zip(bottom, shares)]
        axes.set(xlabel="ranks", ylabel="share of the time, %", title=label, ylim=(0, 100))
    splits[0].legend(fontsize="small", loc="lower left")

    ticks = sorted({point.ranks for series in shown for point in series.points})
    efficiency.axhline(1, color="grey", linestyle="--", label="ideal")
    efficiency.set_xscale("log", base=2)
    efficiency.set_xticks(ticks)
    efficiency.set_xticklabels([str(n) for n in ticks])
    efficiency.set(xlabel="ranks", ylabel="efficiency", title=f"{kind} scaling")
    efficiency.set_ylim(0, max(1.1, efficiency.get_ylim()[1]))
    efficiency.legend(fontsize="small", loc="lower left")
    _save(figure, path)


def draw_convergence(path: Path, findings: Findings, title: str) -> None:
    """A line for each model, with N beside its points, against the tolerance."""
    figure = Figure(figsize=(8.4, 5), constrained_layout=True)
    axes = figure.subplots()
    lines: dict[str, list[tuple[int, float, float]]] = {}
    for result in findings.results:
        if result.error and math.isfinite(result.error.largest) and result.cost > 0:
            point = result.rung.order, result.cost, max(result.error.largest, _LEAST_ERROR)
            lines.setdefault(result.rung.model, []).append(point)
            if result is findings.cheapest and findings.is_converged:
                ring = {
                    "markersize": 15,
                    "fillstyle": "none",
                    "label": "cheapest within\nthe tolerance",
                }
                axes.plot(*point[1:], "ko", **ring)
    labelled: list[tuple[int, float, float]] = []
    for (model, points), marker in zip(lines.items(), itertools.cycle("osD^vP")):
        orders, costs, errors = zip(*sorted(points))
        (line,) = axes.plot(costs, errors, marker=marker, label=_literal(model))
        for order, cost, error in points:
            # At N = 1 most models coincide, and one label does for all.
            if any(
                n == order and math.hypot(math.log(c / cost), math.log(e / error)) < 0.15
                for n, c, e in labelled
            ):
                continue
            labelled.append((order, cost, error))
            beside = {"xytext": (5, 6), "textcoords": "offset points", "color": line.get_color()}
            axes.annotate(str(order), (cost, error), fontsize="small", **beside)
    axes.axhline(findings.tolerance, color="black", linestyle="--", label="tolerance")
    if findings.grid_error is not None:
        # Far below the rest it would only squeeze them, so there it is left to the legend.
        least = min([findings.tolerance, *(error for _, _, error in labelled)]) / _LOG_RATIO
        look = {"color": "grey", "linestyle": ":", "linewidth": 2}
        label = f"error of the grid,\n{findings.grid_error:.2g}"
        if findings.grid_error >= least:
            axes.axhline(findings.grid_error, label=label, **look)
        else:
            axes.plot([], [], label=f"{label} (below the axis)", **look)
    axes.set(xscale="log", yscale="log", xlabel="cost, rank-seconds of stepping")
    axes.margins(0.08)
    axes.autoscale_view()
    if axes.get_xlim()[1] < 1e3 * axes.get_xlim()[0]:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())
    if findings.doubt is not None:
        low, high = axes.get_ylim()
        label = "within the reference's\nown uncertainty"
        axes.axhspan(low, max(findings.doubt, low), color="0.9", zorder=0, label=label)
        axes.set_ylim(low, high)
    for result in findings.results:
        if result.state.name == "failed":
            axes.plot([], [], "rx", label=_literal(f"failed: {result.name}", 28))
    axes.set_ylabel(f"model error, against {findings.reference.name}")
    axes.grid(alpha=0.3)
    handles = sorted(axes.get_legend_handles_labels()[0], key=lambda h: "cheapest" in h.get_label())
    outside = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "fontsize": "small"}
    axes.legend(handles=handles[:20], labelspacing=0.8, title="numbers give N", **outside)
    figure.suptitle(_literal(title, 90), fontsize="medium")
    _save(figure, path)


def _panels(count: int) -> tuple[Figure, list[Any]]:
    across = 2 if count == 4 else min(count, 3)
    down = -(-count // across)
    figure = Figure(figsize=(4.8 * across, 3.8 * down), constrained_layout=True)
    return figure, [figure.add_subplot(down, across, index + 1) for index in range(count)]


def _literal(text: str, width: int = 50) -> str:
    """Matplotlib reads what stands between two dollar signs as TeX."""
    return textwrap.fill(text, width, max_lines=3, placeholder="...").replace("$", r"\$")


def _save(figure: Figure, path: Path) -> None:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format="png", dpi=120)
    write_whole(path, image.getvalue())
