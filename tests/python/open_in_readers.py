"""Print as JSON what another project's reader sees in a run: open_in_readers.py READER RUN.

It runs in the interpreter that SHOAL_READERS_PYTHON names, and imports nothing of Shoal.
"""

import json
import sys
from pathlib import Path

import numpy as np

FIELDS = ("h", "u", "v", "alpha1", "bed")


def read_with_xarray(run):
    import xarray

    for path in sorted(run.glob("snapshot_*.h5")):
        with xarray.open_dataset(path) as data:
            cells = data[list(FIELDS)].to_dataframe().reset_index()
            columns = {name: cells[name].tolist() for name in ("x", "y", *FIELDS)}
            yield {"time": float(data["time"]), "dimensions": data["h"].dims, **columns}


def read_with_vtk(run):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
    from vtkmodules.vtkIOXdmf2 import vtkXdmfReader

    reader = vtkXdmfReader()
    reader.SetFileName(str(run / "run.xdmf"))
    reader.UpdateInformation()
    for time in reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()):
        reader.UpdateTimeStep(time)
        grid = reader.GetOutputDataObject(0)
        boxes = np.array([grid.GetCell(k).GetBounds() for k in range(grid.GetNumberOfCells())])
        x, y, _ = boxes.reshape(-1, 3, 2).mean(axis=2).T.tolist()
        values = {name: vtk_to_numpy(grid.GetCellData().GetArray(name)).tolist() for name in FIELDS}
        yield {"time": time, "bounds": grid.GetBounds()[:4], "x": x, "y": y, **values}


if __name__ == "__main__":
    read = {"xarray": read_with_xarray, "vtk": read_with_vtk}[sys.argv[1]]
    print(json.dumps(list(read(Path(sys.argv[2])))))
