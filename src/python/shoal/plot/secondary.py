"""The flow in a cross-section: through it in colour, and within it as arrows."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from shoal._errors import InputError
from shoal._snapshot import Array
from shoal.plot import style
from shoal.plot.cuts import cut_heading
from shoal.plot.frame import Frame
from shoal.plot.line import Line
from shoal.plot.profiles import draw_water, heights
from shoal.plot.style import Limits
from shoal.plot.ticks import label_abscissa
from shoal.plot.vertical import vertical_velocity

COLUMNS, ROWS = 25, 12
SHAPE = 0.45  # the height of the axes over their width


def tangent_of(line: Line) -> Array:
    """The unit vector along which the abscissa rises."""
    tangent = np.subtract(line.end, line.start) / math.dist(line.start, line.end)
    return np.asarray(np.abs(tangent) if line.abscissa in ("x", "y") else tangent)


def through_flow(frame: Frame, line: Line, zeta: Array) -> tuple[Array, str]:
    """The velocity through the section as [point][zeta], and its name.

    It is the x or the y velocity where it can be, and otherwise positive with the net discharge.
    """
    _, x, y = line.points(frame.snapshot)
    depth = frame.along("h", x, y)
    east, north = tangent_of(line)
    u, v = frame.snapshot.profile(x, y, zeta)
    away = np.where(np.isnan(depth)[:, None], np.nan, east * v - north * u)
    if line.abscissa in ("x", "y"):
        name, is_toward = ("x velocity", True) if line.abscissa == "y" else ("y velocity", False)
    else:
        mean = east * frame.along("v", x, y) - north * frame.along("u", x, y)
        name, is_toward = "velocity through the section", bool(np.nansum(depth * mean) < 0)
    if is_toward:
        return -away, f"{name}, positive toward the viewer"
    return away, f"{name}, positive away from the viewer"


def arrows(frame: Frame, line: Line, height: float) -> tuple[Array, Array, Array, Array]:
    """Abscissa, elevation and the two velocities in the plane, at points spread over the water."""
    snapshot = frame.snapshot
    along, x, y = line.points(snapshot)
    wet = np.flatnonzero(np.isfinite(frame.along("h", x, y)))
    share = (np.arange(COLUMNS) + 0.5) / COLUMNS
    along, x, y = (each[wet[0]] + share * (each[wet[-1]] - each[wet[0]]) for each in (along, x, y))
    depth = np.nan_to_num(frame.along("h", x, y))
    counts = np.ceil(depth / (min(height / ROWS, depth.max() / 3) or 1)).astype(int)
    if not counts.any():
        return along[:0], along[:0], along[:0], along[:0]
    zeta = np.concatenate([(np.arange(count) + 0.5) / count for count in counts if count])
    along, x, y, depth = (np.repeat(each, counts) for each in (along, x, y, depth))
    u, v = (np.diagonal(each) for each in snapshot.profile(x, y, zeta))
    tangent = tangent_of(line)
    level = snapshot.sample("bed", x, y) + zeta * depth
    return along, level, tangent[0] * u + tangent[1] * v, vertical_velocity(frame, x, y, zeta)


def draw_arrows(axes: Any, frame: Frame, line: Line, round_off: float) -> None:
    """They are stretched as the axes are, so that they run along the bed and the streamlines."""
    width, height = np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())
    along, level, sideways, upward = arrows(frame, line, height)
    if np.hypot(sideways, upward).max(initial=0) <= round_off:
        axes.set_title("no flow within the section", loc="left", fontsize=9)
        return
    stretch = SHAPE * width / height
    # The speed of the longest arrow, which spans a column and a half.
    fastest = np.hypot(sideways, stretch * upward).max()
    length = 1.5 * max(np.ptp(along), 0.2 * width) / COLUMNS
    scale = {"angles": "xy", "scale_units": "xy", "scale": fastest / length}
    look = {"pivot": "middle", "width": 0.003, "edgecolor": "white", "linewidth": 0.3, "zorder": 3}
    drawn = axes.quiver(along, level, sideways, upward, **scale, **look)
    # A key takes its length from the x axis whichever way it points, so one serves for both.
    key = f"{fastest:.2g} horizontally, {fastest / stretch:.2g} vertically"
    place = {"labelpos": "E", "fontproperties": {"size": 9}}
    axes.quiverkey(drawn, 0.05, 1.04, fastest, f"a speed of {key}", **place)
    axes.set_title(" ")  # the layout leaves room for a title, and none for a key


def secondary_figure(frame: Frame, line: Line, asked: Limits | None) -> Figure:
    _, x, y = line.points(frame.snapshot)
    depth = frame.along("h", x, y)
    if np.isnan(depth).all():
        raise InputError(
            f"{frame.snapshot.path}: the section {line} is dry; choose another with --x, --y "
            "or --from and --to"
        )
    zeta = heights([frame])
    through, label = through_flow(frame, line, zeta)
    # The speed of a wave, with a gravity of about 1, sets the round-off of still water.
    round_off = 1e-12 * max(np.nanmax(np.abs(through)), math.sqrt(np.nanmax(depth)))
    is_coloured = asked or np.nanmax(np.abs(through)) > round_off
    colours = {"cmap": style.WATER, "vmin": -1, "vmax": 9}
    if is_coloured:
        colours = style.colours("u", style.value_limits([through]), asked)
    figure = Figure(figsize=(8.0, 5.2 if is_coloured else 4.4))
    axes = figure.subplots()
    axes.set_box_aspect(SHAPE)
    mesh = draw_water(axes, frame, line, zeta, through, colours)
    draw_arrows(axes, frame, line, round_off)
    label_abscissa(axes, line.abscissa)
    if is_coloured:
        figure.colorbar(mesh, ax=axes, label=label, location="bottom", aspect=40)
    else:
        axes.set_title("no flow through the section", loc="right", fontsize=9)
    figure.suptitle(cut_heading([frame], line))
    return figure
