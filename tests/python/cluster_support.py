"""What the tests of a cluster's disks and hosts share."""

import h5py

# A field is 138 kB, so the pieces of 64 kiB that the tests ask for end within rows and cells.
CASE = """
model: {name: hswme, order: 1}
grid: {nx: 151, ny: 114, x: [0, 3], y: [0, 2]}
boundary: {all: wall}
bed: {elevation: x/50 - y/10}
initial: {h: 2 + x/10 + y^2/100, u: x*zeta, v: y/10}
time: {end: 0.006, dt: 0.001}
output: {directory: out, interval: 0.002, maxima: true, gauges: {here: [2, 1]}}
checkpoint: {steps: 2}
"""


def datasets(path):
    with h5py.File(path, "r") as file:
        return {name: file[name][()].tobytes() for name in file}


def results(directory):
    """The bits of all that must not depend on how a run was made."""
    assert not list(directory.glob("*.partial"))
    found = {path.name: datasets(path) for path in directory.glob("*.h5")}
    for path in [*directory.glob("*.csv"), *directory.glob("*.xdmf")]:
        found[path.name] = path.read_bytes()
    return found


def differences(found, expected):
    return sorted(name for name in {*found, *expected} if found.get(name) != expected.get(name))


def preload(bin_dir, *names):
    return "LD_PRELOAD=" + ":".join(f"{bin_dir.parent}/tests/lib/libtest_{n}.so" for n in names)
