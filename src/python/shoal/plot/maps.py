"""A field over the whole domain: from above, and as a 3D surface."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LightSource, Normalize, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator

from shoal._snapshot import Array
from shoal.plot import style
from shoal.plot.cuts import cut_figure, cut_limits, panels_for
from shoal.plot.frame import Frame, captions, has_relief
from shoal.plot.line import Line, is_1d
from shoal.plot.style import Limits
from shoal.plot.ticks import label_abscissa, space_long_labels, write_in_full

MAP_CELLS = 2048
SURFACE_CELLS = 256
LONGEST_TRUE_SHAPE = 8


def lit(colour: Array, height: Array) -> Array:
    """The colours of a relief that is lit from the north-west, with its height scaled to fit."""
    if not has_relief(height):
        return colour
    scaled = np.nan_to_num(Normalize(*style.value_limits([height]))(height).data)
    rows, columns = height.shape
    # LightSource takes row 0 to be the northern one.
    light = LightSource().hillshade(scaled[::-1], 0.2, 1 / columns, 1 / rows)[::-1]
    return np.asarray(colour * (0.75 + 0.25 * light[..., None]))


def terrain(bed: Array) -> Array:
    """The colour of each cell without its water."""
    share = Normalize(*style.value_limits([bed]))(bed) if has_relief(bed) else np.zeros_like(bed)
    colour = lit(style.LAND(share)[..., :3], bed)
    return np.where(np.isnan(bed)[..., None], to_rgb(style.WALL), colour)


def shape(frame: Frame) -> float:
    """The domain's height over its width as drawn: true, unless it would be a sliver."""
    ratio = np.ptp(frame.snapshot.y_range) / np.ptp(frame.snapshot.x_range)
    return float(np.clip(ratio, 1 / LONGEST_TRUE_SHAPE, LONGEST_TRUE_SHAPE))


def map_limits(frames: Sequence[Frame], field: str) -> dict[str, Limits]:
    """The range that each panel of a map needs to hold all the frames."""
    if not is_1d(frames[0].snapshot):
        return {field: style.value_limits(frame.image(field, MAP_CELLS) for frame in frames)}
    line = Line.across(frames[0].snapshot)
    return {name: cut_limits(frames, name, line) for name in panels_for(frames[0], [field], line)}


def map_figure(
    frame: Frame, field: str, asked: Limits | None, found: Mapping[str, Limits] | None = None
) -> Figure:
    """`asked` is the user's range of values; `found` is from map_limits, for an animation."""
    snapshot = frame.snapshot
    if is_1d(snapshot):
        return cut_figure([frame], [field], Line.across(snapshot), asked, found)
    values, bed = frame.image(field, MAP_CELLS), frame.image("bed", MAP_CELLS)
    colours = style.colours(field, found[field] if found else style.value_limits([values]), asked)
    return draw_map(frame, values, bed, colours, style.quantity(field), captions([frame])[0])


def draw_map(
    frame: Frame, values: Array, bed: Array, colours: Mapping[str, Any], label: str, title: str
) -> Figure:
    """`values` over the frame's domain, with the terrain where they are NaN."""
    snapshot = frame.snapshot
    ratio = shape(frame)
    wide = ratio < 0.6
    size = (8.0, 1.7 + 7.2 * ratio) if wide else (max(5.0, 1.9 + 4.7 / ratio), 5.6)
    figure = Figure(figsize=(size[0], size[1] + 0.2 * title.count("\n")))
    axes = figure.subplots()
    place = {"extent": (*snapshot.x_range, *snapshot.y_range), "origin": "lower"}
    if np.isnan(values).any():
        axes.imshow(terrain(bed), aspect="auto", **place)
    image = axes.imshow(values, aspect="auto", **place, **colours)
    if has_relief(bed):
        axes.contour(bed, 8, colors="k", alpha=0.2, linewidths=0.5, linestyles="-", **place)
    axes.set(ylabel="y", xlim=snapshot.x_range, ylim=snapshot.y_range)
    label_abscissa(axes, "x")
    write_in_full(axes.yaxis)
    bar = {"location": "bottom", "aspect": 40} if wide else {"aspect": 28}
    figure.colorbar(image, ax=axes, label=label, **bar)
    figure.suptitle(style.plain(title))
    give_shape(figure, axes, ratio)
    return figure


def give_shape(figure: Figure, axes: Any, ratio: float) -> None:
    """The layout leaves too little room for the labels of shaped axes, so it is done first."""
    if hasattr(figure, "set_layout_engine"):  # since Matplotlib 3.6
        figure.get_layout_engine().execute(figure)
        figure.set_layout_engine("none")
        # Other ticks could have longer labels.
        axes.yaxis.set_major_locator(FixedLocator(axes.get_yticks()))
    axes.set_box_aspect(ratio)


def draw_surface(axes: Any, frame: Frame, field: str, asked: Limits | None = None) -> None:
    """Draw on 3D axes. Dry cells take the terrain's colour, and for `surface` its height too."""
    snapshot = frame.snapshot
    rows, columns = frame.thinned(SURFACE_CELLS)
    height = snapshot.field(field, (rows, columns))
    values, bed = frame.image(field, SURFACE_CELLS), frame.image("bed", SURFACE_CELLS)
    colours = style.colours(field, style.value_limits([values]), asked)
    scale = ScalarMappable(Normalize(colours["vmin"], colours["vmax"]), colours["cmap"])
    water = lit(scale.to_rgba(values)[..., :3], height)
    faces = np.where(np.isnan(values)[..., None], terrain(bed), water)
    x, y = np.meshgrid(snapshot.x[columns], snapshot.y[rows])
    mesh = {"rstride": 1, "cstride": 1, "linewidth": 0.3, "rasterized": True}
    axes.plot_surface(x, y, height, facecolors=faces, shade=False, **mesh)
    ratio = shape(frame)
    axes.set(xlabel="x", ylabel="y", xlim=snapshot.x_range, ylim=snapshot.y_range)
    axes.set_zlim(asked or style.value_limits([height]))
    axes.locator_params(nbins=4)
    axes.xaxis.labelpad = axes.yaxis.labelpad = 12
    sides = min(1, 1 / ratio), min(1, ratio)
    has_long_labels = np.abs([snapshot.x_range, snapshot.y_range]).max() >= 1e5
    axes.set_box_aspect((*sides, 0.4), zoom=0.85 if has_long_labels else 1)
    if has_long_labels:
        space_long_labels(axes.xaxis, snapshot.x_range, sides[0])
        space_long_labels(axes.yaxis, snapshot.y_range, sides[1])
    axes.view_init(elev=35, azim=-60)
    axes.figure.colorbar(scale, ax=axes, label=style.quantity(field), shrink=0.6, pad=0.1)


def surface_figure(frame: Frame, field: str | None, asked: Limits | None = None) -> Figure:
    field = field or ("surface" if has_relief(frame.image("bed", SURFACE_CELLS)) else "h")
    if is_1d(frame.snapshot):
        return map_figure(frame, field, asked)
    figure = Figure(figsize=(7.5, 5.6))
    draw_surface(figure.add_subplot(projection="3d"), frame, field, asked)
    figure.suptitle(style.plain(captions([frame])[0]))
    return figure
