"""What all figures share: colours, labels, limits and the way they reach the disk."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from shoal._files import whole_file
from shoal._run import Run
from shoal._snapshot import Array, Snapshot

Limits = tuple[float, float]

WATER = LinearSegmentedColormap.from_list(
    "water", ["#e3f4f6", "#8fd3dc", "#3a9fc9", "#1f5fa8", "#12275e"]
)
LAND = LinearSegmentedColormap.from_list("land", ["#d9cba3", "#b99b6b", "#8a6a48"])
WALL = "#3d3d3d"
GROUND = "#c8b088"

SETTINGS = {
    "axes.formatter.limits": (-4, 7),
    "axes.formatter.useoffset": False,
    "axes.titlesize": 11,
    "axes.xmargin": 0,
    "figure.constrained_layout.use": True,
    "figure.dpi": 130,
    "figure.titlesize": 12,
    "grid.color": "#e6e6e6",
    "legend.fontsize": 9,
    "svg.fonttype": "none",
}

QUANTITIES = {
    "h": "depth h",
    "u": "mean velocity u",
    "v": "mean velocity v",
    "bed": "bed elevation",
    "surface": "surface elevation",
    "speed": "mean speed",
    "max_h": "largest depth",
    "max_speed": "largest mean speed",
    "area": "open share of the cell",
    "min_depth": "least depth",
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save inside this, so that the user's matplotlibrc does not change a figure."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(SETTINGS)
        yield


def plain(text: object) -> str:
    """Users' text, such that matplotlib shows it as it is."""
    return str(text).encode(errors="replace").decode().replace("$", r"\$")


def quantity(name: str) -> str:
    if moment := re.fullmatch(r"(alpha|beta)(\d+)", name):
        letter = "\N{GREEK SMALL LETTER ALPHA}" if moment[1] == "alpha" else "β"
        return letter + moment[2].translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
    return QUANTITIES.get(name, plain(name.replace("_", " ")))


def run_names(runs: Sequence[Run]) -> list[str]:
    """The directories' names, or the paths as given where those do not tell the runs apart."""
    names = [Path(os.path.abspath(run.directory)).name for run in runs]
    return names if len(set(names)) == len(names) else [str(run.path) for run in runs]


def model_name(snapshot: Snapshot) -> str:
    return f"{snapshot.model}, N = {snapshot.order}" if snapshot.order else snapshot.model


def value_limits(arrays: Iterable[Array]) -> Limits:
    """The range of the finite values; a range of round-off is widened, so that it looks flat."""
    low, high = np.inf, -np.inf
    for array in arrays:
        finite = array[np.isfinite(array)]
        low, high = finite.min(initial=low), finite.max(initial=high)
    if low > high:
        return 0.0, 1.0
    size = max(abs(low), abs(high))
    if high - low <= 1e-11 * size:
        margin = 0.01 * size or 1.0
        return float(low - margin), float(high + margin)
    return float(low), float(high)


def colours(name: str, found: Limits, asked: Limits | None = None) -> dict[str, Any]:
    """The colour map and its range: a velocity of both signs is white at zero."""
    low, high = asked or found
    if name in ("h", "surface", "max_h"):
        colour_map = WATER
    elif name == "bed":
        colour_map = LAND
    elif min(-low, high) > 0.02 * (high - low):
        colour_map = "RdBu_r"
        low, high = asked or (-max(-low, high), max(-low, high))
    else:
        colour_map = "viridis"
    return {"cmap": colour_map, "vmin": low, "vmax": high}


def line_styles() -> Iterator[dict[str, str]]:
    """Dashes as well as colours, since the curves of two models often coincide."""
    dashes = itertools.cycle(["-", "--", "-.", ":"])
    return ({"color": f"C{index}", "linestyle": next(dashes)} for index in itertools.count())


def legend(axes: Any, handles: Sequence[Any], labels: Sequence[str]) -> None:
    # Set afterwards, because matplotlib drops a label that starts with an underscore.
    box = axes.legend(handles, ["-"] * len(handles), ncol=1 + len(handles) // 9)
    for text, label in zip(box.get_texts(), labels):
        text.set_text(plain(label))


def stacked_panels(count: int) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(7.5, 2.2 + 1.8 * count))
    panels = list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])
    for axes in panels:
        axes.grid(True)
        axes.set_axisbelow(True)
    return figure, panels


def fit_height(axes: Any, limits: Limits) -> None:
    margin = 0.05 * (limits[1] - limits[0])
    axes.set_ylim(limits[0] - margin, limits[1] + margin)


def save(figure: Figure, path: Path) -> None:
    with whole_file(path, (".png", ".pdf", ".svg", ".jpg")) as temporary:
        figure.savefig(temporary)
