"""The scan that `shoal analyze -format json` prints."""

from __future__ import annotations

import json
import sys
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from shoal._errors import InputError, missing_file
from shoal._snapshot import Array
from shoal.plot import style

COLOURS = {"hyperbolic": "#bfe0ee", "weakly hyperbolic": "#f2a93b", "not hyperbolic": "#9e2a2b"}
RECIPE = "shoal analyze -format json -scan_x alpha1,-2,2,101 -scan_y alpha2,-2,2,101"


def read_text(source: str) -> bytes:
    if source == "-":
        return sys.stdin.buffer.read()
    if not Path(source).exists():
        raise missing_file(Path(source))
    try:
        return Path(source).read_bytes()
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from error


def edges(values: Array) -> tuple[float, float]:
    half = (values[-1] - values[0]) / (2 * len(values) - 2) if values[-1] != values[0] else 0.5
    return values[0] - half, values[-1] + half


def draw(report: Any) -> Figure:
    scan = report["scan"]
    x, y = (np.array(scan[axis]["values"], float) for axis in "xy")
    verdicts, cells = list(scan["verdicts"]), np.array(scan["map"], int)
    if cells.shape != (len(y), len(x)) or cells.min() < 0 or cells.max() >= len(verdicts):
        raise ValueError(f"the map is not {len(y)} rows of {len(x)} indices into the verdicts")
    figure = Figure(figsize=(6.2, 6.2))
    axes = figure.subplots()
    colours = ListedColormap([COLOURS.get(verdict, "grey") for verdict in verdicts])
    scale = ScalarMappable(Normalize(-0.5, len(verdicts) - 0.5), colours)
    # Colours, not indices, are blended, so that a line one cell wide survives in a fine scan.
    axes.imshow(colours(cells), extent=(*edges(x), *edges(y)), origin="lower", aspect="auto")
    bar = figure.colorbar(scale, ax=axes, ticks=range(len(verdicts)), location="bottom", aspect=35)
    bar.set_ticklabels(
        [
            f"{style.plain(verdict)}\n{100 * np.mean(cells == index):.3g}%"
            for index, verdict in enumerate(verdicts)
        ]
    )
    axes.set(xlabel=style.quantity(scan["x"]["name"]), ylabel=style.quantity(scan["y"]["name"]))
    title = "{model}, N = {order} · g = {gravity:g} · direction {direction:g}°".format(**report)
    figure.suptitle(style.plain(title))
    held = [
        f"{name} = {value:g}"
        for name, value in dict(report["state"]).items()
        if value and name not in (scan["x"]["name"], scan["y"]["name"])
    ]
    axes.set_title(style.plain(textwrap.shorten(", ".join(held), 80)), fontsize=9)
    return figure


def hyperbolicity_figure(source: str) -> Figure:
    text = read_text(source)
    try:
        return draw(json.loads(text))
    except KeyError as error:
        problem = f"it has no member {error}"
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        problem = str(error) if text.strip() else "it is empty"
    place = "standard input" if source == "-" else source
    raise InputError(f"{place}: not a scan ({problem}); make one with `{RECIPE}`")
