"""The command line of shoal-import."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from shoal._arguments import Parser, number
from shoal._errors import InputError
from shoal.gis.units import METRES

COMMANDS = {
    "raster": "convert, project, crop or join rasters",
    "roughness": "make a raster of roughness from polygons and lines",
    "buildings": "raise a bed under polygons and lines",
    "walls": "make a bed NODATA under polygons and lines, for bed.nodata: wall",
}
METHODS = ("nearest", "bilinear", "cubic", "average", "min", "max", "mode")
# What the commands for shapes do not all have.
SHAPE_DEFAULTS = dict.fromkeys(("attribute", "table", "like", "background", "value"))
SHAPE_DEFAULTS |= {"outside": False, "absolute": False}


def positive(text: str) -> float:
    if number(text) <= 0:
        raise argparse.ArgumentTypeError(f"{text} is not positive")
    return number(text)


def band(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f'"{text}" is not a band; the first is 1')
    return int(text)


def condition(text: str) -> tuple[str, list[str]]:
    name, equals, values = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f'"{text}" is not a condition such as kind=road,track')
    return name.strip(), values.split(",")


def add_raster_options(add: Any) -> None:
    add("inputs", nargs="+", type=Path, metavar="INPUT", help="rasters; the first lies on top")
    add("--crs", metavar="utm|EPSG:n", help="project to this system (the input's)")
    add("--cell", type=positive, metavar="SIZE", help="in metres (about the input's)")
    add("--bounds", nargs=4, type=number, metavar=tuple("WSEN"), help="crop to this box")
    add("--bounds-crs", metavar="EPSG:n", help="the system of --bounds (the output's)")
    add("--like", type=Path, metavar="RASTER", help="take this raster's grid")
    add("--resampling", choices=METHODS, help="(average onto coarser cells, else bilinear)")
    add("--band", type=band, metavar="N", help="the band, or the time step of a variable, from 1")
    add("--variable", metavar="NAME", help="the variable of a netCDF or HDF5 file")
    add("--nodata", type=number, metavar="VALUE", help="a stored value that also marks a gap")
    add("--vertical-units", choices=list(METRES), help="those of the values (the input's, or m)")
    add("--positive", choices=("up", "down"), help="down for depths (the input's, or up)")
    add("--table", type=Path, metavar="CSV", help="rows of class,value for a raster of classes")


def add_shape_options(add: Any) -> None:
    add("shapes", type=Path, metavar="SHAPES", help="GeoJSON, a Shapefile or a GeoPackage")
    add("--layer", metavar="NAME", help="of a file that has several")
    only = "only the features with one of these values; may be repeated"
    add("--where", type=condition, action="append", default=[], metavar="NAME=A,B", help=only)
    add("--width", type=positive, help="of lines, in metres")
    add("--width-attribute", metavar="NAME", help="the attribute with each line's width")
    add("--all-touched", action="store_true", help="every cell that a shape touches")


def add_value_options(add: Any, what: str) -> None:
    add("--value", type=number, help=f"the {what} of all shapes, or of those with no --attribute")
    add("--attribute", metavar="NAME", help=f"the attribute with each shape's {what} or class")
    add("--table", type=Path, metavar="CSV", help="rows of class,value for --attribute")


def make_parser() -> Parser:
    parser = Parser(
        prog="shoal-import",
        description="Turn GIS files into GeoTIFF rasters that Shoal reads.",
        epilog="`shoal-import COMMAND --help` lists a command's options.",
    )
    choice = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    commands = {
        name: choice.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.")
        for name, text in COMMANDS.items()
    }
    for name, command in commands.items():
        add = command.add_argument
        if name == "raster":
            add_raster_options(add)
        else:
            command.set_defaults(**SHAPE_DEFAULTS)
            add_shape_options(add)
        add("output", type=Path, metavar="OUTPUT.tif", help="it is replaced if it exists")
        add("--source-crs", metavar="EPSG:n", help="the input's system, if it names none")
        if name in ("buildings", "walls"):
            add("--onto", type=Path, metavar="BED", required=True, help="the bed to start from")

    add = commands["roughness"].add_argument
    base = commands["roughness"].add_mutually_exclusive_group(required=True).add_argument
    base("--like", type=Path, metavar="RASTER", help="take this raster's grid; needs --background")
    base("--onto", type=Path, metavar="RASTER", help="the roughness to start from")
    add("--background", type=number, metavar="VALUE", help="the roughness outside the shapes")
    add_value_options(add, "roughness")
    add = commands["buildings"].add_argument
    add_value_options(add, "height")
    add("--absolute", action="store_true", help="the values are elevations, not heights")
    commands["walls"].add_argument("--outside", action="store_true", help="keep only the inside")
    commands["walls"].set_defaults(value=0)
    return parser


def check_raster_options(options: argparse.Namespace) -> None:
    if options.like and (options.crs or options.cell or options.bounds):
        raise InputError("--like gives the whole grid; leave out --crs, --cell and --bounds")
    if options.bounds_crs and not options.bounds:
        raise InputError("--bounds-crs needs --bounds")
    if options.table and (options.vertical_units or options.positive):
        raise InputError("--table gives the values; leave out --vertical-units and --positive")
    if options.bounds:
        west, south, east, north = options.bounds = tuple(options.bounds)
        if west >= east or south >= north:
            raise InputError("--bounds takes west, south, east and north, with W < E and S < N")


def check_shape_options(options: argparse.Namespace) -> None:
    if options.table and not options.attribute:
        raise InputError("--table needs --attribute, the attribute that holds the classes")
    if options.value is None and not options.attribute:
        raise InputError("give the shapes a value with --value or --attribute")
    if bool(options.like) != (options.background is not None):
        raise InputError("--like and --background, the roughness outside the shapes, go together")
    if (options.background or 0) < 0:
        raise InputError(f"--background {options.background:g} is negative")


def read_options(words: Sequence[str]) -> argparse.Namespace:
    options = make_parser().parse_args(words or ["--help"])
    (check_raster_options if options.command == "raster" else check_shape_options)(options)
    inputs = options.inputs if options.command == "raster" else [options.onto]
    for path in *inputs, options.like:
        if path and path.resolve() == options.output.resolve():
            raise InputError(f"{options.output}: it is also an input; give the output another name")
    return options
