"""Fixtures that run Shoal's programs as a user would.

CTest sets SHOAL_BIN (the build's bin directory) and SHOAL_MPIEXEC (the linked MPI's launcher).
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src" / "python"))


@pytest.fixture(scope="session")
def source_dir():
    return ROOT


@pytest.fixture(scope="session")
def bin_dir():
    return Path(os.environ.get("SHOAL_BIN", ROOT / "build" / "bin"))


@pytest.fixture(scope="session")
def mpiexec():
    return os.environ.get("SHOAL_MPIEXEC", "mpiexec")


@pytest.fixture
def run_program(tmp_path):
    """run_program(*words, status=0, **options) runs in tmp_path and returns the CompletedProcess.

    It fails the test on another exit status, unless `status` is None. `options` are those of
    subprocess.run.
    """

    def run(*words, status=0, **options):
        command = [str(word) for word in words]
        options = {"cwd": tmp_path, "timeout": 300, **options}
        done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
        assert status in (
            None,
            done.returncode,
        ), f"{command} exited {done.returncode}, not {status}:\n{done.stdout}{done.stderr}"
        return done

    return run


@pytest.fixture
def run_shoal(run_program, bin_dir, mpiexec):
    """run_shoal("run", case, "-grid_nx", 8, ranks=2), with the options of run_program."""

    def run(*words, ranks=1, **options):
        launcher = [mpiexec, "-n", ranks] if ranks > 1 else []
        return run_program(*launcher, bin_dir / "shoal", *words, **options)

    return run


@pytest.fixture
def importer(tmp_path, monkeypatch, capsys):
    """importer("raster a.asc a.tif") runs shoal-import in tmp_path and returns what it wrote."""
    from gis_support import Importer

    monkeypatch.chdir(tmp_path)
    return Importer(capsys)
