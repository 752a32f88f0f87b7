"""The velocity between the bed and the surface: at a point, and under a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path

from shoal._errors import InputError
from shoal._snapshot import Array
from shoal.plot import style
from shoal.plot.cuts import cut_heading, draw_bed, heading
from shoal.plot.frame import Frame, captions
from shoal.plot.line import Line, Point, describe
from shoal.plot.ticks import label_abscissa

COMPONENTS = ("x velocity", "y velocity")


def heights(frames: Sequence[Frame]) -> Array:
    """Values of zeta that resolve the highest Legendre polynomial, closer together at the ends."""
    count = 41 + 4 * max(frame.snapshot.order for frame in frames)
    return np.asarray((1 - np.cos(np.linspace(0, np.pi, count))) / 2)


def moving(velocities: Sequence[tuple[Array, Array]]) -> list[int]:
    """The components that are not zero throughout, to the round-off of the larger one."""
    sizes = [max(np.abs(np.nan_to_num(p[axis])).max() for p in velocities) for axis in (0, 1)]
    return [axis for axis in (0, 1) if sizes[axis] > 1e-12 * max(sizes)] or [0]


def point_figure(frames: Sequence[Frame], point: Point) -> Figure:
    x, y = np.array(point[:1]), np.array(point[1:])
    wet = [frame for frame in frames if np.isfinite(frame.along("h", x, y)).all()]
    if not wet:
        raise InputError(
            f"{frames[0].snapshot.path}: {describe(point)} is dry; choose another point with --at"
        )
    zeta = heights(frames)
    velocities = [frame.snapshot.profile(*point, zeta) for frame in frames]
    shown = moving(velocities)
    figure = Figure(figsize=(7.5, 4.4))
    panels = figure.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for axes, axis in zip(panels, shown):
        handles = [
            axes.plot(pair[axis], zeta, **look)[0]
            for pair, look in zip(velocities, style.line_styles())
        ]
        axes.margins(x=0.05)
        axes.locator_params(axis="x", nbins=5)
        axes.grid(True)
        axes.set(xlabel=COMPONENTS[axis], ylim=(0, 1))
    panels[0].set_ylabel("ζ, from the bed to the surface")
    if len(frames) > 1:
        style.legend(panels[-1], handles, captions(frames)[1])
    is_along_x = all(len(frame.snapshot.y) == 1 for frame in frames)
    place = f"x = {point[0]:.8g}" if is_along_x else describe(point)
    figure.suptitle(heading(frames, f"at {place}"))
    return figure


def draw_water(
    axes: Any, frame: Frame, line: Line, zeta: Array, velocity: Array, colours: Mapping[str, Any]
) -> Any:
    """Colour the water by `velocity`, which is [point of the line][zeta]. Returns the mesh."""
    along, x, y = line.points(frame.snapshot)
    bed, depth = frame.snapshot.sample("bed", x, y), frame.snapshot.sample("h", x, y)
    level = np.nan_to_num(bed)[:, None] + depth[:, None] * zeta
    values = np.where(np.isnan(frame.along("h", x, y))[:, None], np.nan, velocity)
    abscissa = np.broadcast_to(along[:, None], level.shape)
    axes.grid(False)
    mesh = axes.pcolormesh(abscissa, level, values, shading="gouraud", rasterized=True, **colours)
    # The shading would fade into a dry neighbour, and so climb the bank.
    water = axes.fill_between(along, bed, frame.along("surface", x, y), visible=False)
    if outlines := water.get_paths():
        mesh.set_clip_path(Path.make_compound_path(*outlines), axes.transData)
    water.remove()
    axes.plot(along, frame.along("surface", x, y), color=style.WATER(1.0), linewidth=1)
    style.fit_height(axes, style.value_limits([bed, bed + depth]))
    draw_bed(axes, along, bed)
    axes.set(ylabel="elevation", xlim=along[[0, -1]])
    return mesh


def section_figure(frames: Sequence[Frame], line: Line) -> Figure:
    """One panel for each frame and component, with the water at its true height."""
    zeta = heights(frames)
    points = [line.points(frame.snapshot) for frame in frames]
    velocities = [frame.snapshot.profile(x, y, zeta) for frame, (_, x, y) in zip(frames, points)]
    shown = moving(velocities)
    figure, panels = style.stacked_panels(len(shown) * len(frames))
    for index, axis in enumerate(shown):
        group = panels[index * len(frames) :][: len(frames)]
        colours = style.colours("u", style.value_limits(pair[axis] for pair in velocities))
        for axes, frame, pair, label in zip(group, frames, velocities, captions(frames)[1]):
            mesh = draw_water(axes, frame, line, zeta, pair[axis], colours)
            axes.set_title(style.plain(label))
        figure.colorbar(mesh, ax=group, label=COMPONENTS[axis], pad=0.02)
    label_abscissa(panels[-1], line.abscissa)
    figure.suptitle(cut_heading(frames, line))
    return figure
