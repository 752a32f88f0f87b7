"""The commands of docs/flood-map.md run, and do what that page says."""

import os
import re
import subprocess
import sys

import numpy as np
import shoal
from conftest import ROOT
from gis_support import Raster


def test_the_tutorial_leads_to_a_flood_map_in_its_place(bin_dir, tmp_path):
    page = (ROOT / "docs/flood-map.md").read_text()
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    path = f"{bin_dir}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-e", "-c", "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))],
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "SHOAL_PYTHON_EXECUTABLE": sys.executable},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    assert "warning" not in done.stdout + done.stderr
    assert re.search(r"```text\n(.*?)```", page, re.DOTALL)[1] in done.stdout

    flood = Raster(tmp_path / "flood.tif")
    assert (flood.crs, tuple(flood.bounds)) == ("EPSG:32633", (545000, 5340000, 546200, 5340600))
    river = 5340260 + 70 * np.sin((flood.x[0] - 545000) / 130)
    assert np.abs(flood.y[np.nanargmax(flood.values, axis=0), 0] - river).max() < 15
    assert np.isnan(flood.values[0]).all()

    run = shoal.Run(tmp_path / "flood")
    outlet = run.sections()["outlet"]
    assert 200 < outlet["discharge"].max() < 250
    assert outlet["time"][outlet["discharge"].argmax()] > 50 * 60
    assert run.gauges()["village"]["h"].max() > 0.05
