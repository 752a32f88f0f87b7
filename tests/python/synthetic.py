"""Output directories in the format of docs/output.md, with fields given by formulas."""

import h5py
import numpy as np

X_RANGE, Y_RANGE = (-3.0, 1.0), (10.0, 11.5)


def centres(edges, count):
    return edges[0] + (np.arange(count) + 0.5) * (edges[1] - edges[0]) / count


def write_run(directory, times=(0.0, 0.1), nx=16, ny=12, order=2, ranges=None, **formulas):
    """Each formula is a function of x, y and t. The depth is 1 and the rest 0 by default."""
    directory.mkdir(parents=True)
    ranges = ranges or (X_RANGE, Y_RANGE)
    x, y = centres(ranges[0], nx), centres(ranges[1], ny)
    moments = [f"{letter}{j + 1}" for j in range(order) for letter in ("alpha", "beta")]
    for index, time in enumerate(times):
        with h5py.File(directory / f"snapshot_{index:05}.h5", "w") as file:
            file.update(x=x, y=y, time=time)
            for name in ("h", "u", "v", *moments, "bed"):
                value = (
                    formulas[name](*np.meshgrid(x, y), time) if name in formulas else name == "h"
                )
                file[name] = np.full((ny, nx), value, float)
            file.attrs.update(format_version=1, model="hswme", order=order, step=index)
            file.attrs.update(
                x_range=ranges[0], y_range=ranges[1], case="scheme: {dry_depth: 1e-06}"
            )
    (directory / "diagnostics.csv").write_text(
        "time,step,dt,mass,energy,nonhyperbolic_share\n0,0,0,6,3,0\n0.05,1,0.05,6,2,\n"
        "0.1,2,0.05,6,1,0.5\n"
    )
    return directory


def write_gauges(directory, *names):
    """`names` are as in the file. Gauge k has h = k + t, (u, v) = (3, 4) and its bed at 10."""
    rows = [f"{t},{t},{name},0,0,{k + t},3,4,10\n" for t in (0, 1) for k, name in enumerate(names)]
    (directory / "gauges.csv").write_text("time,step,gauge,x,y,h,u,v,bed\n" + "".join(rows))
