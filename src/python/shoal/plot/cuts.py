"""Fields along a line, for one frame or several."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from shoal._snapshot import Array
from shoal.plot import style
from shoal.plot.frame import Frame, captions, has_relief
from shoal.plot.line import Line, is_1d
from shoal.plot.style import Limits
from shoal.plot.ticks import label_abscissa


def heading(frames: Sequence[Frame], place: str) -> str:
    return style.plain(" · ".join(filter(None, (captions(frames)[0], place))))


def cut_heading(frames: Sequence[Frame], line: Line) -> str:
    return heading(frames, "" if all(is_1d(frame.snapshot) for frame in frames) else str(line))


def draw_bed(axes: Any, along: Array, bed: Array) -> None:
    """Fill the ground from the bottom of the axes, whose limits are already set."""
    bottom, top = axes.get_ylim()
    axes.fill_between(along, bottom, bed, color=style.GROUND, linewidth=0)
    axes.fill_between(along, bottom, top, where=np.isnan(bed), color=style.WALL, linewidth=0)
    axes.plot(along, bed, color=style.WALL, linewidth=0.8)


def curve(frame: Frame, field: str, line: Line) -> tuple[Array, Array]:
    """A depth is drawn down to zero; the other fields have a gap where there is no water."""
    along, x, y = line.points(frame.snapshot)
    read = frame.snapshot.sample if field in ("h", "max_h") else frame.along
    return along, read(field, x, y)


def panels_for(frame: Frame, fields: Sequence[str], line: Line) -> list[str]:
    """The fields, and before them the surface where a 1D run has a bed."""
    over_bed = has_relief(curve(frame, "bed", line)[1])
    if over_bed and is_1d(frame.snapshot) and not {"surface", "bed"} & set(fields):
        return ["surface", *fields]
    return list(fields)


def cut_limits(frames: Sequence[Frame], field: str, line: Line) -> Limits:
    shown = [field, "bed"] if field == "surface" else [field]
    return style.value_limits(curve(frame, name, line)[1] for frame in frames for name in shown)


def cut_figure(
    frames: Sequence[Frame],
    fields: Sequence[str],
    line: Line,
    asked: Limits | None = None,
    found: Mapping[str, Limits] | None = None,
) -> Figure:
    """`asked` is the user's range for `fields`; `found` holds an animation's range by panel."""
    shown = panels_for(frames[0], fields, line)
    figure, panels = style.stacked_panels(len(shown))
    for axes, field in zip(panels, shown):
        curves = [curve(frame, field, line) for frame in frames]
        handles = [axes.plot(*xy, **look)[0] for xy, look in zip(curves, style.line_styles())]
        axes.set(ylabel=style.quantity(field), xlim=curves[0][0][[0, -1]])
        if asked and field in fields:
            axes.set_ylim(asked)
        else:
            style.fit_height(axes, found[field] if found else cut_limits(frames, field, line))
        if field == "surface":
            along, bed = curve(frames[0], "bed", line)
            draw_bed(axes, along, bed)
            if len(frames) == 1:
                axes.fill_between(along, bed, curves[0][1], color=style.WATER(0.2), linewidth=0)
        if len(frames) > 1 and axes is panels[0]:
            style.legend(axes, handles, captions(frames)[1])
    label_abscissa(panels[-1], line.abscissa)
    figure.suptitle(cut_heading(frames, line))
    return figure
