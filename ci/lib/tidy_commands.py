"""Copy a compilation database with each source once, and print the sources, largest first."""

import json
import re
import sys
from pathlib import Path

OTHER_SWEEPS = re.compile(r"KERNEL_NAME=kernel_(?!portable_hllc_table_2\b)")
GCC_ONLY = re.compile(r" -(fno-tree-ter|f(no-)?sched[\w-]+|Wno-maybe-uninitialized)\b")


def main(source: Path, target: Path) -> None:
    commands: dict[str, dict[str, str]] = {}
    for entry in json.loads(source.read_text()):
        if not OTHER_SWEEPS.search(entry["command"]):
            entry["command"] = GCC_ONLY.sub("", entry["command"])
            commands.setdefault(entry["file"], entry)
    target.write_text(json.dumps(list(commands.values())))
    print("\n".join(sorted(commands, key=lambda name: -Path(name).stat().st_size)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
