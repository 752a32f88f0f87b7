"""The plots of a study."""

from __future__ import annotations

import io
import math
import textwrap
import warnings
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .folder import write_whole
from .members import describe
from .scaling import PARTS, Series
from .table import Row, number

_MOST_IN_LEGEND = 12
_LOG_RATIO = 30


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
