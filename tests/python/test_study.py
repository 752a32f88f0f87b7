"""shoal-study on this machine, and the signals that mpiexec passes on."""

import json
import os
import shutil
import signal
import subprocess

import pytest
from slurm_cluster import wait_for
from study_support import (
    AWKWARD_NAMES,
    LAKE,
    WAVE,
    last_snapshot,
    read_rows,
    stepping,
    summary,
    write_study,
)

PNG = b"\x89PNG"


@pytest.fixture
def study(run_program, bin_dir):
    def run(command, *words, **options):
        return run_program(bin_dir / "shoal-study", command, "study.yaml", *words, **options)

    return run


def launches(tmp_path):
    logs = tmp_path.glob("study/members/*/log.txt")
    return sorted(log.read_text().count("== launch") for log in logs)


def test_each_row_has_the_result_of_its_own_parameters(tmp_path, study):
    write_study(
        tmp_path,
        "set: {physics.gravity: 4, output.gauges: {'Mid, 1': [0.5, 0.5]}}\n"
        "members: [{initial.h: 2}, {initial.h: 3, ranks: 2}]\n"
        "sweep: {grid.x: [[0, 1], [-1, 4]]}\n",
    )
    study("run", "--jobs", 2)
    rows = read_rows(tmp_path / "study/results.csv")
    expected = [(2, 1, 1), (2, 5, 1), (3, 1, 2), (3, 5, 2)]
    assert len(rows) == len(expected)
    for row, (depth, width, ranks) in zip(rows, expected):
        assert (row["status"], row["initial.h"]) == ("finished", str(depth))
        assert float(row["mass"]) == pytest.approx(depth * width, rel=1e-14)
        assert float(row["energy"]) == pytest.approx(4 * depth**2 / 2 * width, rel=1e-14)
        assert float(row["gauge.Mid, 1.h"]) == depth
        assert summary(tmp_path / "study/members" / row["member"] / "output")["ranks"] == ranks
    assert (tmp_path / "study/results.png").read_bytes().startswith(PNG)


def test_one_bad_member_keeps_all_from_starting(tmp_path, study):
    write_study(tmp_path, "sweep:\n  grid.nx:\n  - 8\n  - 12.5\n")
    message = study("run", status=2).stderr
    assert "study.yaml:5: grid.nx=12.5" in message
    assert not (tmp_path / "study").exists()


def test_a_misspelt_key_is_traced_to_its_line(tmp_path, study):
    write_study(tmp_path, "set:\n  grid.nx: 4\n  physics.viscocity: 1\n")
    message = study("check", status=2).stderr
    assert "study.yaml:4" in message and "viscosity" in message


@pytest.mark.parametrize("order, layout", [(1, 1), (2, 1), (2, 2)])
def test_the_check_of_the_ranks_agrees_with_the_run(tmp_path, study, run_shoal, order, layout):
    options = {"grid_ny": 3, "scheme_order": order, "da_processors_x": layout}
    write_study(tmp_path, f"ranks: 2\nset: {json.dumps(options)}\n")
    words = [word for key, value in options.items() for word in (f"-{key}", value)]
    expected = 2 if (order, layout) == (2, 1) else 0
    study("check", status=expected)
    run_shoal("run", "base.yaml", *words, ranks=2, status=expected)


def test_edits_neither_repeat_nor_mix_up_nor_lose_results(tmp_path, study):
    def masses(name="results.csv"):
        return [(row["initial.h"], row.get("mass")) for row in read_rows(tmp_path / "study" / name)]

    write_study(tmp_path, "sweep: {initial.h: [2, 3]}\n")
    study("run")
    write_study(tmp_path, "sweep: {initial.h: [5, 3]}\n")
    assert "also keeps 1" in study("run").stdout
    assert masses() == [("5", "5"), ("3", "3")]
    assert launches(tmp_path) == [1, 1, 1]

    write_study(tmp_path, "sweep: {initial.h: [3]}\n", LAKE.replace("x: [0, 1]", "x: [0, 2]"))
    study("gather", "--all")
    assert masses("all_results.csv") == [("3", ""), ("2", "2"), ("3", "3"), ("5", "5")]


def test_a_member_is_tied_to_the_content_of_its_input_files(tmp_path, study, run_program):
    def write_bed(height):
        header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0.5\n"
        (tmp_path / "the $bed.asc").write_text(header + f"{height} {height}\n" * 2)

    write_study(
        tmp_path, "", LAKE.replace("{h: 1}", "{surface: 1}") + "bed: {file: the $bed.asc}\n"
    )
    for height in (0.25, 0.5):
        write_bed(height)
        study("run")
        (row,) = read_rows(tmp_path / "study/results.csv")
        assert float(row["mass"]) == 1 - height
    write_bed(0.75)
    late = run_program("bash", f"study/members/{row['member']}/run.sh", status=2)
    assert "has changed" in late.stderr


def test_a_failure_is_reported_and_only_it_is_tried_again(tmp_path, study):
    write_study(
        tmp_path,
        "members: [{name: calm, time.end: 0.01}, {name: wild, time.dt: 5, time.end: 500}]\n",
        WAVE,
    )
    assert "exit 3" in study("run", status=3).stderr
    study("run", status=3)
    assert launches(tmp_path) == [1, 2]
    assert "1 finished, 1 failed" in study("status").stdout
    assert [row["mass"] != "" for row in read_rows(tmp_path / "study/results.csv")] == [True, False]


def test_awkward_names_stay_text(tmp_path, study):
    directory = "a \"study\" $(touch expanded)\n'1'"
    entries = [{"name": name, "initial.h": n + 1} for n, name in enumerate(AWKWARD_NAMES)]
    write_study(tmp_path, f"directory: {json.dumps(directory)}\nmembers: {json.dumps(entries)}\n")
    study("run", "--jobs", 2)
    rows = read_rows(tmp_path / directory / "results.csv")
    assert [row["name"] for row in rows] == [name.replace("=1", "'=1") for name in AWKWARD_NAMES]
    assert [float(row["mass"]) for row in rows] == [1, 2, 3, 4, 5, 6]
    assert not list(tmp_path.rglob("expanded"))


def test_an_interrupted_study_goes_on_to_the_unbroken_bits(tmp_path, study, bin_dir, run_shoal):
    write_study(tmp_path, "set: {time.max_steps: 50000}\n", WAVE)
    with subprocess.Popen([bin_dir / "shoal-study", "run", "study.yaml"], cwd=tmp_path) as first:
        (output,) = wait_for(lambda: list(tmp_path.glob("study/members/*/output")), "the run")
        wait_for(lambda: stepping(output), "the first step")
        first.send_signal(signal.SIGINT)
    assert first.returncode == 75
    assert 0 < summary(output)["steps"] < 50000
    assert "1 stopped" in study("status").stdout
    study("run")
    run_shoal("run", "base.yaml", "-time_max_steps", 50000)
    assert last_snapshot(output) == last_snapshot(tmp_path / "base")


def test_a_member_that_outlives_a_killed_study_is_left_alone(tmp_path, study, bin_dir):
    launcher = ["sh", "-c", 'echo $$ >../../../pid; exec "$@"', "{ranks}"]
    write_study(tmp_path, f"launcher: {json.dumps(launcher)}\nset: {{time.wall_limit: 60}}\n", WAVE)
    with subprocess.Popen([bin_dir / "shoal-study", "run", "study.yaml"], cwd=tmp_path) as first:
        wait_for(lambda: list(tmp_path.glob("study/members/*/output")), "the run")
        first.kill()
    try:
        assert "1 running" in study("run").stdout
        assert launches(tmp_path) == [1]
    finally:
        os.kill(int((tmp_path / "pid").read_text()), signal.SIGKILL)
    wait_for(lambda: "running" not in study("status").stdout, "the lock to go")


@pytest.mark.parametrize("kind, ny", [("strong", 16), ("weak", 32)])
def test_the_scaling_benchmarks_run(tmp_path, study, source_dir, kind, ny):
    text = (source_dir / "benchmarks/scaling" / f"{kind}.yaml").read_text()
    case = (source_dir / "input/dam_break.yaml").read_text()
    (tmp_path / "small.yaml").write_text(case.replace("1024", "16"))
    text = text.replace("../../input/dam_break", "small").replace("1024", "16")
    (tmp_path / "study.yaml").write_text(text.replace("repeats: 3", "repeats: 1"))
    assert "efficiency" in study("run").stdout
    rows = read_rows(tmp_path / f"{kind}_scaling/scaling.csv")
    assert [(int(r["ranks"]), int(r["nx"]), int(r["ny"])) for r in rows] == [
        (1, 16, 16),
        (2, 16, ny),
    ]
    assert all(
        float(rows[1][f"{part}_ms"]) > 0 for part in ("kernel", "halo", "reduction", "output")
    )
    assert (tmp_path / f"{kind}_scaling/scaling.png").read_bytes().startswith(PNG)


@pytest.mark.parametrize("kind, seconds", [("strong", 2.5), ("weak", 10)])
def test_efficiency_follows_its_definition(tmp_path, kind, seconds):
    """From 8 s on one rank, 2.5 s on four is 80 % when strong, and 10 s is 80 % when weak."""
    from shoal.study import scaling

    def row(ranks, step_seconds):
        nx = 10 * ranks if kind == "weak" else 10
        values = {"ranks": ranks, "nx": nx, "ny": 10, "launch_steps": 1000}
        shares = {"step": 1, "kernel": 0.625, "halo": 0.25, "reduction": 0.125, "output": 2}
        values.update({f"{part}_seconds": share * step_seconds for part, share in shares.items()})
        return {key: str(value) for key, value in values.items()}

    rows = [row(4, 99), row(4, seconds), row(1, 8), row(1, 9)]
    one, four = scaling.rows_of(scaling.series_of(rows, ["ranks", "repeat"]))
    assert (four["efficiency"], four["speedup"]) == ("0.800", "3.200")
    assert [one[f"{part}_ms"] for part in scaling.PARTS] == ["5", "2", "1", "16"]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGUSR1", "SIGINT"])
def test_mpiexec_passes_a_signal_to_the_ranks(tmp_path, bin_dir, mpiexec, capfd, name):
    (tmp_path / "wave.yaml").write_text(WAVE)
    command = [mpiexec, "-n", "2", bin_dir / "shoal", "run", "wave.yaml", "-time_wall_limit", "60"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.DEVNULL) as launcher:
        wait_for(lambda: stepping(tmp_path / "wave"), "the first step")
        launcher.send_signal(getattr(signal, name))
    assert summary(tmp_path / "wave")["status"] == "stopped"
    assert list(tmp_path.glob("wave/checkpoint_*.h5"))
    assert "[#" not in capfd.readouterr().out, "a log gets no progress bar"
    # Once it has been signalled, MPICH's mpiexec sometimes loses the status of the ranks.
    # Open MPI's passes SIGUSR1 on, but takes the others as an order to abort the job.
    version = subprocess.check_output([mpiexec, "--version"], text=True)
    aborts = name != "SIGUSR1" and ("Open MPI" in version or "OpenRTE" in version)
    assert launcher.returncode == (1 if aborts else 75)


def test_a_member_from_before_the_flux_key_goes_on_with_its_checkpoints_flux(tmp_path, study):
    write_study(tmp_path, "set: {scheme.order: 2}\nsweep: {initial.h: [2]}\n")
    study("run")
    (member,) = tmp_path.glob("study/members/*")
    case = (member / "case.yaml").read_text()
    assert "  flux: hllc\n" in case
    (member / "case.yaml").write_text(case.replace("  flux: hllc\n", ""))
    shutil.rmtree(member / "output")
    study("run")
    assert launches(tmp_path) == [2]
    assert "flux" not in (member / "case.yaml").read_text()
