"""shoal-plot: turn the options into frames, lines and a file name, and draw."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from shoal._arguments import BAD_INPUT, INTERRUPTED, IO_FAILED
from shoal._errors import InputError, listing, missing_file
from shoal._run import Run
from shoal._snapshot import Snapshot
from shoal.gis.libraries import RASTERS, require
from shoal.plot import style
from shoal.plot.animate import animate
from shoal.plot.cuts import cut_figure
from shoal.plot.difference import difference_figure, paired_snapshots
from shoal.plot.frame import Frame
from shoal.plot.history import history_figure
from shoal.plot.hyperbolicity import hyperbolicity_figure
from shoal.plot.line import Line, Point, centre, is_1d
from shoal.plot.maps import map_figure, surface_figure
from shoal.plot.options import COMMANDS, make_parser
from shoal.plot.profiles import point_figure, section_figure
from shoal.plot.secondary import secondary_figure


def full_point(snapshot: Snapshot, given: Sequence[float]) -> Point:
    """A 1D run takes one coordinate."""
    if len(given) == 2:
        return given[0], given[1]
    if not is_1d(snapshot):
        raise InputError(f"{snapshot.path} is 2D: give a point as X,Y, not as {given[0]:.10g}")
    x, y = centre(snapshot)
    return (given[0], y) if len(snapshot.y) == 1 else (x, given[0])


def chosen_line(snapshot: Snapshot, options: Namespace) -> Line:
    if bool(options.start) != bool(options.end):
        raise InputError("--from and --to go together; give both ends of the line")
    if options.start:
        return Line(full_point(snapshot, options.start), full_point(snapshot, options.end))
    return Line.across(snapshot, options.x, options.y)


def chosen_names(runs: Sequence[Run], labels: list[str] | None) -> list[str]:
    if labels and len(labels) != len(runs):
        raise InputError(f"{len(labels)} of --label for {len(runs)} runs; give one for each run")
    return labels or style.run_names(runs)


def still(options: Namespace, runs: Sequence[Run], names: Sequence[str]) -> Figure:
    if options.command == "history":
        return history_figure(runs, names, options.field or [], options.gauge or [])
    if options.command == "difference":
        snapshots = paired_snapshots(runs, options.time)
        pair = [Frame(each, name, options.dry_depth) for each, name in zip(snapshots, names)]
        return difference_figure(pair, options.field, options.range)
    times = options.time if isinstance(options.time, tuple) else [options.time]
    frames = [
        Frame(run.at(time), name, options.dry_depth)
        for run, name in zip(runs, names)
        for time in times
    ]
    first = frames[0].snapshot
    if options.command == "map":
        return map_figure(frames[0], options.field, options.range)
    if options.command == "surface":
        return surface_figure(frames[0], options.field, options.range)
    if options.command == "cut":
        return cut_figure(frames, options.field, chosen_line(first, options), options.range)
    if options.command == "secondary":
        return secondary_figure(frames[0], chosen_line(first, options), options.range)
    if any(value is not None for value in (options.x, options.y, options.start, options.end)):
        return section_figure(frames, chosen_line(first, options))
    return point_figure(frames, full_point(first, options.at or centre(first)))


def default_output(options: Namespace) -> Path:
    """Such as RUN/map_h.png, or beside a snapshot snapshot_00001_map_h.png."""
    if options.command == "hyperbolicity":
        return Path("hyperbolicity.png")
    run = Run(options.runs[0])
    fields = getattr(options, "field", None) or []
    parts = [options.command, *([fields] if isinstance(fields, str) else fields[:4])]
    if run.path != run.directory:
        parts.insert(0, run.path.stem)
    suffix = {"animate": ".gif", "export": ".tif"}.get(options.command, ".png")
    return run.directory / ("_".join(parts).replace(os.sep, "_") + suffix)


def draw(options: Namespace, output: Path) -> None:
    if options.command == "hyperbolicity":
        style.save(hyperbolicity_figure(options.scan), output)
        return
    runs = [Run(path) for path in options.runs]
    if options.command == "export":
        require(*RASTERS)
        from shoal.plot.export import export

        frame = Frame(runs[0].at(options.time), "", options.dry_depth)
        export(frame, options.field, options.crs, options.keep_dry, output)
        return
    names = chosen_names(runs, options.label)
    if options.command == "animate":
        frames = [Frame(snapshot, names[0], options.dry_depth) for snapshot in runs[0].snapshots]
        animate(frames, options.field, options.range, options.fps, output)
    else:
        style.save(still(options, runs, names), output)


def with_command(words: list[str]) -> list[str]:
    if not words or words[0] in (*COMMANDS, "-h", "--help"):
        return words or ["--help"]
    if not words[0].startswith("-") and not os.path.exists(words[0]):
        raise InputError(f"{missing_file(Path(words[0]))}; the commands are {listing(COMMANDS)}")
    return ["map", *words]


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    output = None
    try:
        options = make_parser().parse_args(with_command(words))
        output = options.output or default_output(options)
        with style.house_style():
            draw(options, output)
    except InputError as error:
        print(f"shoal-plot: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        cause = f"cannot write {output}: {error.strerror or error}; choose another place with -o"
        print(f"shoal-plot: {cause if output else error}", file=sys.stderr)
        return IO_FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    sys.stdout.buffer.write(os.fsencode(output) + b"\n")
    return 0
