"""check_layers.py SOURCE_FOLDER BUILD_FOLDER: hold src to its order, and find circles.

A header and the C file of the same name are one unit. A unit uses another if it includes it, or
if its object file needs a symbol that the other's defines.
"""

import re
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Uses = dict[str, set[str]]

# What each folder may use, beside itself and base: whole folders, or single units.
INPUT = ("model", "formats", "expression", "case")
ALLOWED: dict[str, tuple[str, ...]] = {
    "base": (),
    "model": (),
    "formats": ("model/fields",),
    "expression": ("model/fields", "model/legendre", "formats/text", "formats/hydrograph"),
    "case": ("model", "formats", "expression"),
    "physics": ("model",),
    "grid": INPUT,
    "sweep": (*INPUT, "physics", "grid"),
    "stepping": (*INPUT, "grid", "sweep/sweep"),
    "output": (*INPUT, "grid", "sweep/sweep"),
    "run": (*INPUT, "grid", "sweep/sweep", "stepping", "output"),
    "cli": ("model/fields", "formats/json"),
}


def unit_of(path: Path) -> str:
    return f"{path.parent.name}/{path.name.partition('.')[0]}"


def includes(source: Path) -> Uses:
    """Those of the public headers, in include/shoal, are left out."""
    uses: Uses = {}
    for path in sorted(source.glob("*/*.[ch]")):
        named = re.findall(r'^\s*#\s*include\s*"([^"]+)\.h"', path.read_text(), re.MULTILINE)
        found = {name for name in named if not name.startswith("shoal/")}
        uses.setdefault(unit_of(path), set()).update(found - {unit_of(path)})
    return uses


def calls(build: Path, units: set[str]) -> Uses:
    """An object whose source is gone is left out."""
    homes: dict[str, str] = {}
    needs: Uses = {}
    for path in build.glob("src/*/CMakeFiles/*.dir/*.c.o"):
        unit = unit_of(path.parents[2] / path.name)
        if unit not in units:
            continue
        listing = subprocess.run(["nm", "-gP", path], check=True, capture_output=True, text=True)
        for symbol, kind, *_ in map(str.split, listing.stdout.splitlines()):
            if kind == "U":
                needs.setdefault(unit, set()).add(symbol)
            else:
                homes[symbol] = unit
    return {unit: {homes[s] for s in needed if s in homes} for unit, needed in needs.items()}


def faults(included: Uses, called: Uses) -> list[str]:
    found = []
    for unit, used in included.items():
        folder = unit.partition("/")[0]
        if folder not in ALLOWED:
            found.append(f"src/{unit}: the folder {folder} has no place in the order")
            continue
        allowed = {"base", folder, *ALLOWED[folder]}
        for other in sorted(used):
            if not allowed & {other, other.partition("/")[0]}:
                found.append(f"src/{unit} may not include {other}.h")
    uses = {unit: used | called.get(unit, set()) for unit, used in included.items()}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        found.append("a circle: " + " uses ".join(reversed(error.args[1])))
    return found


def main(source: Path, build: Path) -> int:
    included = includes(source)
    found = faults(included, calls(build, set(included)))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
