"""The command line of shoal-plot."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from shoal._arguments import Parser, number

COMMANDS = {
    "map": "a field seen from above (the default command)",
    "surface": "a field as a 3D surface",
    "cut": "fields along a line, for one run or several",
    "profile": "the velocity from bed to surface, at a point or along a line",
    "secondary": "the flow through a cross-section in colour, and that within it as arrows",
    "difference": "a field of one run less that of another",
    "history": "diagnostics and gauges against time",
    "hyperbolicity": "the scan that `shoal analyze -format json` prints",
    "animate": "a map of every snapshot, as a GIF or an MP4 film",
    "export": "a field as a GeoTIFF, for a GIS",
}
FIELDS = "h, u, v, alpha1, beta1, ..., bed, surface, speed, max_h or max_speed"


def numbers(text: str) -> tuple[float, ...]:
    return tuple(number(part) for part in text.split(","))


def point(text: str) -> tuple[float, ...]:
    if text.count(",") > 1:
        raise argparse.ArgumentTypeError(f'"{text}" is not a point such as 0.5,0.25')
    return numbers(text)


def limits(text: str) -> tuple[float, ...]:
    values = numbers(text)
    if len(values) != 2 or values[0] >= values[1]:
        raise argparse.ArgumentTypeError(f'"{text}" is not a rising range such as 0,1.5')
    return values


def rate(text: str) -> float:
    if not 0.1 <= number(text) <= 50:
        raise argparse.ArgumentTypeError(f"{text} is not between 0.1 and 50")
    return number(text)


def words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


def add_line(command: Any) -> Any:
    place = command.add_mutually_exclusive_group()
    place.add_argument("--x", type=number, help="along the line x = X")
    place.add_argument("--y", type=number, help="along the line y = Y")
    place.add_argument("--from", dest="start", type=point, metavar="X,Y", help="from this point")
    command.add_argument("--to", dest="end", type=point, metavar="X,Y", help="to this point")
    return place


def make_parser() -> Parser:
    parser = Parser(
        prog="shoal-plot",
        description="Draw Shoal's output. `shoal-plot RUN` maps the depth at the last time.",
        epilog="`shoal-plot COMMAND --help` lists a command's options.",
    )
    choice = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    commands = {
        name: choice.add_parser(name, help=text, description=f"Draw {text}.")
        for name, text in COMMANDS.items()
    }

    def add(names: str, *flags: str, **options: Any) -> None:
        for name in names.split():
            commands[name].add_argument(*flags, **options)

    runs = {"metavar": "RUN", "help": "an output directory or a snapshot"}
    add("map surface secondary animate export", "runs", nargs=1, **runs)
    add("difference", "runs", nargs=2, **runs)
    add("cut profile history", "runs", nargs="+", **runs)
    add("hyperbolicity", "scan", metavar="FILE", help="a JSON file, or - for standard input")

    add("map difference animate export", "--field", default="h", help=f"{FIELDS} (h)")
    add("surface", "--field", help=f"{FIELDS} (surface over a bed, else h)")
    several = {"type": words, "metavar": "FIELD,..."}
    add("cut", "--field", default="h", help=f"{FIELDS} (h)", **several)
    add("history", "--field", help="columns of diagnostics.csv or gauges.csv", **several)

    add("map surface secondary export", "--time", type=number, help="a snapshot's time (last)")
    add("cut profile", "--time", type=numbers, metavar="TIME,...", help="snapshots' times (last)")
    shared = "the time of both snapshots, or of each (the last that the runs share)"
    add("difference", "--time", type=numbers, metavar="TIME[,TIME]", help=shared)
    add_line(commands["cut"])
    add_line(commands["secondary"])
    add_line(commands["profile"]).add_argument(
        "--at", type=point, metavar="X,Y", help="at this point (the centre)"
    )
    add("history", "--gauge", action="append", help="only this gauge; may be repeated")
    add("animate", "--fps", type=rate, default=10, help="frames per second (10)")

    scaled = "map surface cut secondary difference animate"
    add(scaled, "--range", type=limits, metavar="LOW,HIGH", help="of the colours or the axis")
    dry = "cells up to this depth are drawn dry (the run's scheme.dry_depth)"
    add(f"{scaled} profile export", "--dry-depth", type=number, metavar="DEPTH", help=dry)
    add(f"{scaled} profile history", "--label", action="append", help="a run's name; one per run")
    output = {"type": Path, "metavar": "FILE"}
    still = "map surface cut profile secondary difference history"
    add(still, "-o", "--output", help=".png, .pdf, .svg or .jpg (a PNG in the first run)", **output)
    add("hyperbolicity", "-o", "--output", help="as for map (hyperbolicity.png)", **output)
    add("animate", "-o", "--output", help=".gif, or .mp4 with ffmpeg (a GIF in the run)", **output)
    add("export", "-o", "--output", help=".tif (such as export_h.tif in the run)", **output)
    add("export", "--keep-dry", action="store_true", help="give dry cells values, not NODATA")
    add("export", "--crs", metavar="EPSG:n", help="the system that x and y are in (the bed's)")
    return parser
