"""Without the GIS libraries, the commands that need them say what to install."""

import sys
from pathlib import Path

import pytest
import shoal.gis.cli
import shoal.plot.cli
from synthetic import write_run


@pytest.mark.parametrize(
    "tool, words", [(shoal.gis, "raster a.asc a.tif"), (shoal.plot, "export run -o a.tif")]
)
def test_one_line_names_the_packages(tmp_path, monkeypatch, capsys, tool, words):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "rasterio", None)
    write_run(Path("run"))
    assert tool.cli.main(words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "apt install python3-rasterio" in line and "pip install rasterio" in line
    assert not Path("a.tif").exists()
