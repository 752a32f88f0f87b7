"""A field of one run less the same field of another."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure

from shoal._errors import InputError, listing
from shoal._regrid import averaged
from shoal._run import Run
from shoal._snapshot import Array, Snapshot
from shoal.plot import style
from shoal.plot.frame import Frame, captions
from shoal.plot.maps import MAP_CELLS, draw_map
from shoal.plot.style import Limits
from shoal.plot.ticks import label_abscissa

DEPTHS = ("h", "max_h")
TITLE_WIDTH = 52
WHOLE = np.s_[:, :]


def paired_snapshots(runs: Sequence[Run], times: Sequence[float] | None) -> list[Snapshot]:
    """One time serves both runs, and two serve one each. The default is the last they share."""
    if times and len(times) > 2:
        raise InputError(f"{len(times)} values of --time; give one, or one for each of the 2 runs")
    if times:
        return [runs[0].at(times[0]), runs[1].at(times[-1])]
    for time in reversed(runs[0].times):
        # Nearly any two runs share their start, which is seldom what was meant.
        is_start = time == 0 and any(run.times[-1] > 0 for run in runs)
        if not is_start and any(math.isclose(time, t, rel_tol=1e-9) for t in runs[1].times):
            return [run.at(time) for run in runs]
    held = [f"{run.path} has t = {listing(f'{t:.10g}' for t in run.times)}" for run in runs]
    raise InputError(
        f"the runs share no time after the start: {'; '.join(held)}; to subtract different "
        f"times, give both, as in --time {runs[0].times[-1]:.10g},{runs[1].times[-1]:.10g}"
    )


def common_axis(pair: Sequence[Snapshot], axis: str) -> tuple[Array, Array]:
    """The centres and the edges of the coarser grid. A 1D run serves for every line beside it."""
    grids = [(getattr(each, axis), getattr(each, f"{axis}_range")) for each in pair]
    resolved = [grid for grid in grids if len(grid[0]) > 1] or grids[:1]
    first, last = resolved[0][1], resolved[-1][1]
    if np.abs(first - last).max() > 1e-9 * (first[1] - first[0]):
        raise InputError(
            f"{axis} runs from {first[0]:.10g} to {first[1]:.10g} in {pair[0].path}, but from "
            f"{last[0]:.10g} to {last[1]:.10g} in {pair[1].path}; a difference needs one domain, "
            "and `shoal-plot cut` overlays any runs"
        )
    return min(resolved, key=lambda grid: len(grid[0]))


def values_of(frame: Frame, field: str) -> Array:
    """NaN where the field has no meaning: a depth has one on dry land, but not in a wall."""
    snapshot = frame.snapshot
    if field in DEPTHS:
        return np.where(np.isnan(snapshot.field("bed")), np.nan, snapshot.field(field))
    if field not in snapshot.fields and field.startswith(("alpha", "beta")):
        return 0 * frame.wet_values("h", WHOLE)
    return frame.wet_values(field, WHOLE)


def difference_figure(frames: Sequence[Frame], field: str, asked: Limits | None) -> Figure:
    pair = [frame.snapshot for frame in frames]
    if not any(field in snapshot.fields for snapshot in pair):
        there = listing(max(pair, key=lambda snapshot: len(snapshot.fields)).fields)
        raise InputError(f'neither run has a field "{field}"; they have {there}')
    if {(len(each.x) > 1, len(each.y) > 1) for each in pair} == {(True, False), (False, True)}:
        raise InputError(f"{pair[0].path} and {pair[1].path} are 1D along different axes")
    (x, x_range), (y, y_range) = common_axis(pair, "x"), common_axis(pair, "y")
    shape = len(y), len(x)
    first, second = (averaged(values_of(frame, field), shape) for frame in frames)
    values = first - second
    largest = float(np.abs(np.nan_to_num(values)).max())
    title = heading(frames, shape, largest)
    label = f"difference of {style.quantity(field)}"
    # The round-off of the fields themselves is drawn as no difference.
    reach = max(largest, 1e-11 * float(np.abs(np.nan_to_num(first)).max())) or 1.0

    if 1 in shape:
        figure, (axes,) = style.stacked_panels(1)
        name, along, edges = ("x", x, x_range) if len(y) == 1 else ("y", y, y_range)
        axes.plot(along, values.ravel(), marker="o" if values.size == 1 else "")
        axes.axhline(0, color=style.WALL, linewidth=0.8, zorder=1)
        label_abscissa(axes, name)
        axes.set(ylabel=label, xlim=edges, ylim=asked or (-1.05 * reach, 1.05 * reach))
        figure.suptitle(style.plain(title))
        return figure

    low, high = asked or (-reach, reach)
    if not low < 0 < high:
        raise InputError(f"--range is {low:.10g},{high:.10g}; that of a difference must span 0")
    if field in DEPTHS:
        wet = [averaged(1.0 * np.isfinite(f.wet_values(field, WHOLE)), shape) for f in frames]
        values = np.where(wet[0] + wet[1] > 0, values, np.nan)
    beds = [averaged(snapshot.field("bed"), shape) for snapshot in pair]
    bed = np.where(np.isnan(beds[1]), np.nan, beds[0])
    window = tuple(slice(None, None, -(-count // MAP_CELLS)) for count in shape)
    colours = {"cmap": "RdBu_r", "norm": TwoSlopeNorm(0, low, high)}
    plane = next(
        frame for frame in frames if min(map(len, (frame.snapshot.x, frame.snapshot.y))) > 1
    )
    return draw_map(plane, values[window], bed[window], colours, label, title)


def heading(frames: Sequence[Frame], shape: tuple[int, int], largest: float) -> str:
    """In lines that fit the narrowest map."""
    shared, (first, second) = captions(frames)
    notes = [f"largest difference {largest:.3g}"]
    if any((len(frame.snapshot.y), len(frame.snapshot.x)) != shape for frame in frames):
        notes.append(f"on {shape[1]} \N{MULTIPLICATION SIGN} {shape[0]} cells")
    names = [f"({first})", f"\N{MINUS SIGN} ({second})"] if first else []
    lines = []
    for parts, joint in ((names, " "), ([shared, " · ".join(notes)], " · ")):
        whole = joint.join(filter(None, parts))
        for part in [whole] if len(whole) <= TITLE_WIDTH else parts:
            lines += textwrap.wrap(part, TITLE_WIDTH)
    return "\n".join(lines)
