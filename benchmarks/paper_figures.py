"""The three figures of section 5, with the paper's colours and dashes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from paper_runs import MODELS, Model
from PIL import Image
from shoal import Snapshot
from shoal._snapshot import Array
from shoal.plot import style
from shoal.plot.frame import Frame
from shoal.plot.maps import draw_surface

FIELDS = ("h", "u", "alpha1", "alpha2")
DASHES = ("-", "-", "-", "--", "-.", ":")
DIAMETERS = {"y = 0.5": 0, "x = 0.5": 90, "y = x": 45}


def cuts(snapshots: Mapping[Model, Snapshot], field: str, x: Array) -> dict[Model, Array]:
    """The field along y = 0.5, for the models that have it."""
    return {m: s.sample(field, x, 0.5) for m, s in snapshots.items() if field in s.fields}


def diameter(snapshot: Snapshot, degrees: float) -> tuple[Array, Array]:
    """The signed distance from the centre, and the depth, along a line through the centre."""
    r, angle = snapshot.x - 0.5, math.radians(degrees)
    return r, snapshot.sample("h", 0.5 + r * math.cos(angle), 0.5 + r * math.sin(angle))


def comparison(snapshots: Mapping[Model, Snapshot], x: Array, title: str) -> Figure:
    figure = Figure(figsize=(9.5, 6.8))
    panels = figure.subplots(2, 2, sharex=True)
    for axes, letter, field in zip(panels.flat, "abcd", FIELDS):
        for model, values in cuts(snapshots, field, x).items():
            index = MODELS.index(model)
            axes.plot(x, values, DASHES[index], color=f"C{index}", label=str(model), linewidth=1.3)
        axes.set_title(f"({letter}) {style.quantity(field)}")
        axes.set_xlim(np.round(x[[0, -1]], 1))
        axes.grid(True)
    for axes in panels[-1]:
        axes.set_xlabel("x")
    panels[0, 0].legend()
    figure.suptitle(title)
    return figure


def rotation(snapshot: Snapshot, title: str) -> Figure:
    figure = Figure(figsize=(10.5, 4.4))
    left, right = figure.add_gridspec(1, 2, width_ratios=(1, 1.2))
    axes = figure.add_subplot(left)
    for (label, degrees), look in zip(DIAMETERS.items(), style.line_styles()):
        axes.plot(*diameter(snapshot, degrees), label=label, **look)
    axes.set(xlabel="signed distance from the centre", ylabel=style.quantity("h"))
    axes.grid(True)
    axes.legend()
    draw_surface(figure.add_subplot(right, projection="3d"), Frame(snapshot, ""), "h")
    figure.suptitle(title)
    return figure


def save(figure: Figure, path: Path) -> None:
    """With a palette, which keeps the copies in docs/images small."""
    style.save(figure, path)
    Image.open(path).convert("RGB").quantize().save(path, optimize=True)
    print(path)
