"""The cases in input/ are valid, and those of docs/examples.md do what that page says."""

import numpy as np
import pytest
import shoal
import yaml
from conftest import ROOT

INPUT = ROOT / "input"
FILES = sorted(INPUT.glob("*.yaml"))
STUDIES = [path for path in FILES if "case" in yaml.safe_load(path.read_text())]


@pytest.fixture
def run_example(run_shoal, tmp_path):
    def run(name, options):
        run_shoal("run", INPUT / f"{name}.yaml", *options.split())
        return shoal.Run(tmp_path / name)

    return run


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_file_passes_its_check_and_is_in_the_docs(path, run_program, bin_dir):
    done = run_program(bin_dir / ("shoal-study" if path in STUDIES else "shoal"), "check", path)
    assert "note:" not in done.stdout + done.stderr
    assert path.name in (ROOT / "docs/examples.md").read_text()


def balanced_budget(run):
    """The last row of the diagnostics, once every row is found to balance."""
    table = run.diagnostics()
    kept = table["mass"] - table["inflow"] - table["rain"]
    assert np.abs(kept - table["mass"][0]).max() < 1e-12 * table["mass"].max()
    assert table["min_depth"].min() >= 0
    return {name: column[-1] for name, column in table.items()}


def test_the_film_keeps_its_mass_and_reaches_the_parabola(run_example):
    run = run_example("incline", "-grid_nx 20")
    assert balanced_budget(run)["mass"] == pytest.approx(0.01 * 0.1, rel=1e-12)
    zeta = np.linspace(0, 1, 11)
    exact = 9.81 * 0.1 * 0.01**2 / 0.001 * (0.001 / 0.01 + zeta - zeta**2 / 2)
    assert np.abs(run.at().profile(0.05, 0.5, zeta)[0] - exact).max() < 1e-13


def test_the_flood_leaves_by_the_open_side_and_never_tops_the_pier(run_example):
    run = run_example("obstacles", "-grid_nx 75 -grid_ny 30")
    assert balanced_budget(run)["inflow"] < 0
    assert run.at().sample("max_h", 19, 6) == 0


def test_the_channel_takes_in_the_volume_of_its_hydrograph(run_example):
    balanced_budget(run_example("channel", "-grid_nx 100 -time_end 240"))
    closed = run_example(
        "channel", "-grid_nx 100 -time_end 90 -boundary_east wall -output_overwrite"
    )
    assert balanced_budget(closed)["inflow"] == pytest.approx(0.3 * (60 / 2 + 30), rel=1e-12)


def test_the_valley_comes_to_shed_the_rain_that_falls_on_it(run_example):
    run = run_example("rain", "-time_end 1200")
    assert balanced_budget(run)["rain"] == pytest.approx(400 * 300 * 0.06 / 3, rel=1e-12)
    table = run.diagnostics()
    assert -np.diff(table["inflow"])[-1] == pytest.approx(np.diff(table["rain"])[-1], rel=0.01)
