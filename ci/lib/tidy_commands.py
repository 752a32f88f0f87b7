"""Copy a compilation database without its repeats, and print the sources, largest first."""

import json
import re
import sys
from pathlib import Path

OTHER_SWEEPS = re.compile(
    r"KERNEL_NAME=(kernel_(?!portable_hllc_\w+_2\b)|implicit_(?!portable_2\b))"
)
GCC_ONLY = re.compile(r" -(fno-tree-ter|f(no-)?sched[\w-]+|Wno-maybe-uninitialized)\b")


def main(source: Path, target: Path) -> None:
    commands: dict[tuple[str, str], dict[str, str]] = {}
    for entry in json.loads(source.read_text()):
        if not OTHER_SWEEPS.search(entry["command"]):
            entry["command"] = GCC_ONLY.sub("", entry["command"])
            family = "".join(re.findall(r"\w+_family\.h", entry["command"]))
            commands.setdefault((entry["file"], family), entry)
    target.write_text(json.dumps(list(commands.values())))
    sources = {name for name, _ in commands}
    print("\n".join(sorted(sources, key=lambda name: -Path(name).stat().st_size)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
