"""What the tests of shoal-study share."""

import csv
import json

import h5py

# Still water of depth h on the unit square has mass h and energy g h^2 / 2.
LAKE = """\
model: {name: hswme, order: 1}
physics: {gravity: 1}
grid: {nx: 8, ny: 8, x: [0, 1], y: [0, 1]}
boundary: {all: wall}
initial: {h: 1}
time: {end: 0.1}
"""

WAVE = """\
model: {name: hswme, order: 2}
physics: {gravity: 1}
grid: {nx: 48, ny: 40, x: [0, 1], y: [0, 1]}
boundary: {all: periodic}
initial: {h: 1 + 0.2*sin(2*pi*x)*cos(2*pi*y), u: zeta/4}
time: {end: 1.0e6}
"""

# Without friction this column never changes. The mean square of zeta^2 is 1/5, of which its mean
# misses 4/45 and the nearest line 1/180: relative errors of 2/3 at N = 0, and 1/6 at N = 1.
PARABOLA = """\
grid: {nx: 1, ny: 1}
initial: {h: 1, u: zeta^2}
time: {end: 1}
"""

AWKWARD_NAMES = [
    "two words",
    'say "it\'s"',
    "$(touch expanded) `touch expanded` $HOME $x^$",
    "first\n#SBATCH --hold\ntouch expanded",
    "=1+1",
    "../up, %j \\ é",
]


def write_study(folder, text, case=LAKE):
    (folder / "base.yaml").write_text(case)
    (folder / "study.yaml").write_text("case: base.yaml\n" + text)
    return folder / "study.yaml"


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def summary(output):
    path = output / "summary.json"
    return json.loads(path.read_text()) if path.exists() else {}


def last_snapshot(output):
    """The bytes of every dataset."""
    with h5py.File(max(output.glob("snapshot_*.h5"))) as file:
        return {name: file[name][()].tobytes() for name in file}


def stepping(output):
    """Whether the run has got past its set-up."""
    return summary(output).get("status") == "running" and (output / "snapshot_00000.h5").exists()
