"""shoal-study converge, on flows whose errors are known."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest
import shoal
from shoal.study import cli
from study_support import PARABOLA, read_rows

SMALL = ("--models", "swe", "--reference", "3")


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch, bin_dir):
    """The command runs in this process, which spares each test the import of matplotlib."""
    monkeypatch.setattr("sys.argv", [str(bin_dir.absolute() / "shoal-study")])
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def converge(capsys, tmp_path):
    """Returns what was printed, on one line, and the rows by model and N, or by role."""

    def run(case, *words, status=0):
        (tmp_path / "case.yaml").write_text(case)
        assert cli.main(["converge", "case.yaml", *words]) == status
        rows = {}
        for row in read_rows(tmp_path / "case_converge/convergence.csv"):
            row["output"] = tmp_path / "case_converge/members" / row["member"] / "output"
            name = row["model"] + row["order"] if row["role"] == "candidate" else row["role"]
            rows.setdefault(name, row)
        return " ".join(capsys.readouterr().out.split()), rows

    return run


def rewrite_summary(row, **values):
    path = row["output"] / "summary.json"
    path.write_text(json.dumps({**json.loads(path.read_text()), **values}))


def test_the_error_is_what_a_model_misses_of_the_profile_and_the_cheapest_is_named(
    converge, run_program, bin_dir, tmp_path
):
    words = (
        "--models",
        "swe,hswme",
        "--orders",
        "1,2",
        "--reference",
        "4",
        "-initial_u",
        "-zeta^2",
    )
    printed, rows = converge(PARABOLA.replace("zeta^2", "0"), *words)
    for name, missed in (("swe0", 2 / 3), ("hswme1", 1 / 6), ("hswme2", 0)):
        assert float(rows[name]["model_error"]) == pytest.approx(missed, abs=1e-6)
        assert float(rows[name]["flow_error"]) < 1e-12
    assert "cheapest model within the tolerance of 0.01 is hswme N = 2" in printed
    assert (tmp_path / "case_converge/convergence.png").read_bytes().startswith(b"\x89PNG")

    # A restart has timed only its own steps.
    rewrite_summary(rows["hswme1"], step_seconds=1, ranks=3, steps=40, launch_steps=10)
    rewrite_summary(rows["hswme2"], step_seconds=5, ranks=1)
    printed, rows = converge(PARABOLA.replace("zeta^2", "0"), *words, "--tolerance", "0.2")
    assert "leaving alone 5 of 5" in printed
    assert [float(rows[name]["cost_seconds"]) for name in ("hswme1", "hswme2")] == [12, 5]
    verdicts = [rows[name]["verdict"] for name in ("swe0", "hswme1", "hswme2")]
    assert verdicts == ["outside", "within", "cheapest"]
    status = run_program(
        bin_dir / "shoal-study", "status", "../converge.yaml", cwd=rows["swe0"]["output"].parents[1]
    )
    assert "5 finished" in status.stdout


def test_a_closure_stalls_at_its_distance_from_the_resolved_flow(converge, source_dir):
    golden = source_dir / "tests/golden"
    words = ("--models", "hswme", "--orders", "6", "--tolerance", "0.004", "-grid_nx", "192")
    printed, rows = converge((golden / "resolved.yaml").read_text(), *words)
    resolved = np.genfromtxt(golden / "resolved.csv", delimiter=",", names=True)["h"]
    depth = shoal.Run(rows["hswme6"]["output"]).at().field("h")[0, 1::3]
    expected = np.abs(depth - resolved).mean() / resolved.mean()
    assert float(rows["hswme6"]["depth_error"]) == pytest.approx(expected, rel=0.05)
    assert "The reference is converged" in printed
    assert "No model of the ladder is within the tolerance of 0.004; swme N = 8 is" in printed


@pytest.mark.parametrize(("order", "step"), [(1, "dt: 0.004"), (2, "cfl: 0.9")])
def test_the_grids_error_is_that_against_an_exact_wave(converge, order, step):
    """A low wave runs along y at the speed 1, on an odd number of cells."""
    case = (
        "physics: {gravity: 1}\ngrid: {nx: 1, ny: 101, y: [0, 1]}\nboundary: {all: periodic}\n"
        "initial: {h: 1 + 1e-5*sin(2*pi*y), v: 1e-5*sin(2*pi*y)}\n"
        f"scheme: {{order: {order}}}\ntime: {{end: 0.6, {step}}}\n"
    )
    printed, rows = converge(case, *SMALL, "--tolerance", "1e-4")
    last = shoal.Run(rows["reference"]["output"]).at()
    exact = 1e-5 * np.sin(2 * np.pi * (last.y - 0.6))
    true_error = np.abs(last.field("v")[:, 0] - exact).sum() / np.abs(exact).sum()
    assert float(rows["reference"]["grid_error"]) == pytest.approx(true_error, rel=0.3)
    assert float(rows["swe0"]["model_error"]) < 1e-9
    assert "grid's error exceeds the tolerance and the model error of swe" in printed


def test_a_lake_on_a_raster_with_walls_has_no_error(converge, tmp_path):
    bed = np.fromfunction(lambda j, i: 0.02 * i + 0.01 * j, (9, 13))
    bed[3:6, 4:7] = -9999
    header = "ncols 13\nnrows 9\nxllcorner 5\nyllcorner 7\ncellsize 2\nNODATA_value -9999"
    np.savetxt(tmp_path / "bed.asc", bed, header=header, comments="")
    case = (
        "bed: {file: none.asc, nodata: wall}\nboundary: {all: wall}\ninitial: {surface: 1}\n"
        "time: {end: 2}\noutput: {snapshots: false}\n"
    )
    printed, rows = converge(case, *SMALL, "-bed_file", "bed.asc")
    assert (rows["grid"]["nx"], rows["grid"]["ny"]) == ("7", "5")
    assert float(rows["swe0"]["model_error"]) < 1e-8
    assert float(rows["reference"]["grid_error"]) < 1e-3
    assert "is swe," in printed and "exceeds" not in printed


def test_a_custom_model_starts_from_a_snapshot_beside_the_others(converge, run_shoal, tmp_path):
    (tmp_path / "start.yaml").write_text(PARABOLA)
    run_shoal("run", "start.yaml")
    words = "--models custom,swe --reference 4 -initial_snapshot start/snapshot_00000.h5"
    speeds = "-model_normal_speeds 0 -model_transverse_speeds -0.5,0.5"
    case = PARABOLA.replace("zeta^2", "0") + "model: {name: custom, order: 1}\n"
    _, rows = converge(case, *words.split(), *speeds.split())
    assert float(rows["custom1"]["model_error"]) == pytest.approx(1 / 6, abs=1e-6)


def test_no_model_is_named_against_a_reference_that_has_not_converged(converge):
    printed, rows = converge(PARABOLA, *SMALL, "--tolerance", "0.3")
    assert "NOT converged: swme N = 3 differs from N = 1 by 0.17" in printed
    assert "No model can be named" in printed and not any(row["verdict"] for row in rows.values())


def test_a_failed_model_is_a_finding_but_a_failed_reference_exits_3(converge):
    Path("launch").write_text('[[ $* == *"-model_order 3 "* ]] && exit 3\nshift 2\nexec "$@"\n')
    ladder = (
        "--models",
        "hswme",
        "--orders",
        "2,3",
        "--launcher",
        "bash " + shlex.quote(str(Path("launch").absolute())),
    )
    printed, rows = converge(PARABOLA, *ladder, "--reference", "4")
    assert (rows["hswme3"]["status"], rows["hswme3"]["model_error"]) == ("failed", "")
    assert "hswme N = 3 failed: exit 3" in printed and "is hswme N = 2," in printed
    printed, rows = converge(PARABOLA, *ladder, "--reference", "3", status=3)
    assert "No model can be named: the reference, swme N = 3, failed" in printed
    assert not any(row["model_error"] for row in rows.values())


def test_a_run_that_ends_early_is_not_compared(converge):
    printed, _ = converge(PARABOLA, *SMALL, "-time_dt", "0.25", "-time_max_steps", "1", status=3)
    assert "swe failed: time.max_steps ended it at t = 0.25 of 1" in printed


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--tolerance 5", '--tolerance: "tolerance" is "5"; give a share between 0 and 1'),
        ("--orders 1,two", '--orders: "orders" is "two"; give a whole number'),
        ("--reference 8,7", '--reference: "reference" is 8,7'),
        ("--reference 4", "--reference: a reference of N = 4 cannot judge swme at N = 6"),
        ("--models hsmwe --orders 1", "--models: model.name=hsmwe"),
        ("--models custom", "--models: custom takes its N and its speeds from the case"),
        ("-model_order 3", '-model_order: the ladder sets "model_order"'),
        ("-output_directory out", '-output_directory: shoal-study sets "output_directory"'),
        ("-grid_nx 0", "-grid_nx"),
        ("--slurm account=a", '--slurm: "slurm.time" is missing'),
        ("--slurm 1:00:00", "is not KEY=VALUE"),
        ("--dry-run", "needs --slurm"),
        ("--directory .", "converge.yaml is not from this command"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(capsys, tmp_path, words, message):
    (tmp_path / "case.yaml").write_text(PARABOLA)
    (tmp_path / "converge.yaml").write_text("case: mine.yaml\n")
    assert cli.main(["converge", "case.yaml", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["case.yaml", "converge.yaml"]
