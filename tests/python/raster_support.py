"""Giving a raster to shoal as its bed, and seeing what became of it."""

import h5py
import numpy as np

CASE = """\
model: {name: swe}
bed: {nodata: wall}
boundary: {all: wall}
initial: {h: 0.5}
time: {end: 0}
checkpoint: {final: false}
output: {directory: out, overwrite: true}
"""


class Beds:
    def __init__(self, run_shoal, folder):
        self.run_shoal, self.folder = run_shoal, folder
        (folder / "case.yaml").write_text(CASE)

    def launch(self, command, path, *options, **more):
        return self.run_shoal(command, "case.yaml", "-bed_file", path, *options, **more)

    def read(self, path, *options, ranks=1):
        """x, y and the bed from south to north, with NaN for walls. Keeps the run's log."""
        self.log = self.launch("run", path, *options, ranks=ranks).stdout
        with h5py.File(self.folder / "out" / "snapshot_00000.h5") as snapshot:
            return snapshot["x"][:], snapshot["y"][:], snapshot["bed"][:]

    def refusal(self, path, *options, ranks=1):
        return self.launch("check", path, *options, status=2, ranks=ranks).stderr

    def warnings(self, path, *options, command="check", ranks=1):
        lines = self.launch(command, path, *options, ranks=ranks).stdout.splitlines()
        return [line for line in lines if line.startswith("# warning:")]


def write_esri(path, bed, size=1, corner=0):
    """`bed` runs from south to north."""
    rows, columns = np.shape(bed)
    header = f"ncols {columns}\nnrows {rows}\nxllcorner {corner}\nyllcorner {corner}\n"
    np.savetxt(path, bed[::-1], fmt="%.17g", header=f"{header}cellsize {size}", comments="")
    return path


def lacks(text, *parts):
    return [part for part in parts if part not in text]
