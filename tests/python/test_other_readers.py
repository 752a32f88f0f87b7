"""nx != ny, dx != dy and a shifted origin open the right way round in xarray and in VTK."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
import shoal

PYTHON = os.environ.get("SHOAL_READERS_PYTHON")
pytestmark = pytest.mark.skipif(
    not PYTHON, reason="SHOAL_READERS_PYTHON names no interpreter with vtk, xarray and h5netcdf"
)

CASE = """
model: {name: hswme, order: 1}
grid: {nx: 14, ny: 5, x: [-3, 4], y: [10, 11]}
boundary: {all: wall}
bed: {elevation: x/50 - y/10}
initial: {h: 2 + x/10 + y^2/100, u: x*zeta, v: y/10}
time: {end: 0.01}
output: {directory: "r&d <1>", times: [0.004]}
"""


@pytest.mark.parametrize("ny", [5, 1])
@pytest.mark.parametrize("reader", ["xarray", "vtk"])
def test_each_value_lies_where_its_formula_puts_it(run_shoal, run_program, tmp_path, reader, ny):
    (tmp_path / "case.yaml").write_text(CASE)
    run_shoal("run", "case.yaml", "-grid_ny", ny, ranks=2)
    done = run_program(PYTHON, Path(__file__).with_name("open_in_readers.py"), reader, "r&d <1>")
    frames = json.loads(done.stdout)
    assert not done.stderr
    assert [frame["time"] for frame in frames] == [0, 0.004, 0.01]

    first, last = frames[0], frames[-1]
    x, y = np.array(first["x"]), np.array(first["y"])
    centres = np.meshgrid(-2.75 + np.arange(14) / 2, 10 + (np.arange(ny) + 0.5) / ny)
    np.testing.assert_allclose([x, y], np.reshape(centres, (2, -1)), rtol=1e-13)
    if reader == "vtk":
        np.testing.assert_allclose(first["bounds"], [-3, 4, 10, 11], rtol=1e-13)
    else:
        assert first["dimensions"] == ["y", "x"]
    exact = {"h": 2 + x / 10 + y**2 / 100, "u": x / 2, "v": y / 10, "alpha1": -x / 2}
    for name, values in {**exact, "bed": x / 50 - y / 10}.items():
        np.testing.assert_allclose(first[name], values, rtol=1e-12, err_msg=name)

    assert last["h"] != first["h"]
    assert last["h"] == shoal.Run(tmp_path / "r&d <1>").at().field("h").ravel().tolist()
