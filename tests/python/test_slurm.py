"""shoal and shoal-study under a real SLURM."""

import json
import os
import shlex
import signal
import subprocess
from pathlib import Path

import pytest
from slurm_cluster import Cluster, Unavailable, wait_for
from study_support import (
    LAKE,
    PARABOLA,
    WAVE,
    last_snapshot,
    read_rows,
    stepping,
    summary,
    write_study,
)

SLURM = "slurm:\n  time: 0:10:00\n"


@pytest.fixture(scope="module")
def started_cluster(tmp_path_factory):
    try:
        cluster = Cluster(tmp_path_factory.mktemp("slurm"))
    except Unavailable as reason:
        pytest.skip(str(reason))
    try:
        cluster.start()
        yield cluster
    except Unavailable as reason:
        pytest.skip(str(reason))
    finally:
        cluster.stop()


@pytest.fixture
def cluster(started_cluster):
    yield started_cluster
    started_cluster.run("scancel", f"--user={os.getuid()}")
    drain(started_cluster)


@pytest.fixture
def on_cluster(cluster, run_program):
    def run(*words, variables=(), **options):
        environment = {**cluster.environment, **dict(variables)}
        return run_program(*cluster.prefix, *words, env=environment, **options)

    return run


@pytest.fixture
def study(on_cluster, bin_dir):
    def run(command, *words, **options):
        return on_cluster(bin_dir / "shoal-study", command, "study.yaml", *words, **options)

    return run


@pytest.fixture(scope="module")
def srun(bin_dir):
    """srun with the plugin of the linked MPI."""
    version = subprocess.check_output([bin_dir / "shoal", "--version"], text=True)
    return ["srun", "--mpi=pmix" if "Open MPI" in version else "--mpi=pmi2"]


def queued(cluster, fields="%i"):
    return cluster.run("squeue", "--noheader", "--array", "--sort=i", f"--format={fields}").split()


def drain(cluster):
    wait_for(lambda: not queued(cluster), "the queue to empty")


def running_member(tmp_path):
    (output,) = wait_for(lambda: list(tmp_path.glob("study/members/*/output")), "the job")
    wait_for(lambda: stepping(output), "the first step")
    return output


def test_an_array_study_completes(tmp_path, cluster, study, srun):
    """Four members on one rank are more than this cluster takes in one array."""
    directory = 'a "study" %j \\ $(touch expanded)\n#SBATCH --hold \''
    depths = [{"initial.h": depth, "ranks": 1 + (depth == 5)} for depth in range(1, 6)]
    write_study(
        tmp_path,
        f"directory: {json.dumps(directory)}\nmembers: {json.dumps(depths)}\n"
        f"{SLURM}  launcher: {json.dumps(srun)}\n  modules: [mpi/4, $(touch=expanded)]\n",
    )
    (tmp_path / "init").mkdir()
    (tmp_path / "init/bash").write_text('module() { printf "<%s>" "$@"; }')
    assert study("submit", variables={"MODULESHOME": tmp_path}).stdout.count("submitted job") == 3
    drain(cluster)
    assert "5 finished" in study("gather").stdout
    for row, member in zip(read_rows(tmp_path / directory / "results.csv"), depths):
        folder = tmp_path / directory / "members" / row["member"]
        assert float(row["mass"]) == member["initial.h"]
        assert summary(folder / "output")["ranks"] == member["ranks"]
        assert "<load><mpi/4><$(touch=expanded)>" in (folder / "log.txt").read_text()
    assert "submitted" not in study("submit").stdout
    assert not list(tmp_path.rglob("expanded"))


def test_a_ladder_is_submitted_and_gathered(tmp_path, cluster, on_cluster, bin_dir, srun):
    (tmp_path / "case.yaml").write_text(PARABOLA)
    directory = "a 'ladder' $(touch expanded)"
    words = ["--models", "swe", "--reference", "4", "--directory", directory]
    words += ["--slurm", "time=0:10:00", "--slurm", f"launcher={shlex.join(srun)}"]
    printed = on_cluster(bin_dir / "shoal-study", "converge", "case.yaml", *words).stdout
    drain(cluster)
    tool, *gather = shlex.split(printed.rpartition("for the answer:")[2])
    assert "No model of the ladder is within" in on_cluster(bin_dir / tool, *gather).stdout
    swe = read_rows(tmp_path / directory / "convergence.csv")[0]
    assert float(swe["model_error"]) == pytest.approx(2 / 3, abs=1e-6)
    assert not list(tmp_path.rglob("expanded"))


def test_slurm_gets_the_settings_of_the_study(tmp_path, cluster, study):
    comment = 'a "b" \\ #$c \'d'
    directives = ["--nice=7", f"--comment={shlex.quote(comment)}"]
    write_study(
        tmp_path,
        "sweep: {ranks: [1, 3]}\n"
        "slurm:\n  time: 1-02:30:00\n  partition: closed\n  account: a $b\n  throttle: 2\n"
        f"  tasks_per_node: 4\n  directives: {json.dumps(directives)}\n",
    )
    study("submit", variables={"SBATCH_TIMELIMIT": "1", "SBATCH_PARTITION": "main"})
    first, second = (job.partition("_")[0] for job in queued(cluster))
    shown = cluster.run("scontrol", "show", "job", second)
    for expected in (
        *("TimeLimit=1-02:30:00", "Partition=closed", "Account=a $b", "ArrayTaskThrottle=2"),
        *("NumTasks=3", "NumNodes=1", "Nice=7", f"Comment={comment}", f"afterany:{first}_"),
    ):
        assert expected in shown


def test_what_is_queued_is_not_submitted_again_nor_reached_by_edits(tmp_path, cluster, study, srun):
    slurm = f"{SLURM}  launcher: {json.dumps(srun)}\n  directives: [--hold]\n"
    write_study(tmp_path, "sweep: {initial.h: [2, 3]}\n" + slurm)
    study("submit")
    write_study(tmp_path, "sweep: {initial.h: [4, 3, 2]}\n" + slurm)
    study("submit", variables={"SQUEUE_STATES": "running"})
    assert len(queued(cluster)) == 3
    assert "3 queued" in study("run").stdout

    (tmp_path / "base.yaml").write_text(LAKE.replace("x: [0, 1]", "x: [0, 7]"))
    cluster.run("scontrol", "release", ",".join(queued(cluster)))
    drain(cluster)
    (tmp_path / "base.yaml").write_text(LAKE)
    study("gather")
    assert [float(row["mass"]) for row in read_rows(tmp_path / "study/results.csv")] == [4, 3, 2]


def test_a_refusal_by_sbatch_is_passed_on(tmp_path, study):
    write_study(tmp_path, SLURM + "  partition: absent\n")
    assert "invalid partition" in study("submit", status=4).stderr
    assert "1 new" in study("status").stdout


def test_a_signalled_member_is_requeued_and_ends_with_the_unbroken_bits(
    tmp_path, cluster, study, run_shoal, srun
):
    steps = 50000
    words = json.dumps(srun)
    write_study(tmp_path, f"set: {{time.max_steps: {steps}}}\n{SLURM}  launcher: {words}\n", WAVE)
    study("submit")
    output = running_member(tmp_path)
    cluster.run("scancel", "--batch", "--signal=USR1", *queued(cluster))
    run_shoal("run", "base.yaml", "-time_max_steps", steps)
    drain(cluster)
    assert summary(output)["status"] == "finished"
    assert 0 < summary(output)["launch_steps"] < steps
    assert last_snapshot(output) == last_snapshot(tmp_path / "base")


def test_the_time_limit_requeues_until_max_requeues(tmp_path, cluster, study, mpiexec):
    write_study(
        tmp_path,
        f"ranks: 2\n{SLURM}  launcher: {json.dumps([mpiexec])}\n  margin: 599\n  max_requeues: 1\n",
        WAVE,
    )
    study("submit")
    drain(cluster)
    (output,) = tmp_path.glob("study/members/*/output")
    assert (output.parent / "log.txt").read_text().count("== launch") == 2
    assert summary(output)["steps"] > summary(output)["launch_steps"] > 0
    assert "1 stopped" in study("status").stdout


def test_a_cancelled_member_checkpoints_and_stays_cancelled(tmp_path, cluster, study, srun):
    write_study(tmp_path, f"{SLURM}  launcher: {json.dumps(srun)}\n", WAVE)
    study("submit")
    output = running_member(tmp_path)
    assert "1 running" in study("status").stdout
    cluster.run("scancel", *queued(cluster))
    drain(cluster)
    assert summary(output)["status"] == "stopped"
    assert (output.parent / "log.txt").read_text().count("== launch") == 1


def test_srun_without_its_mpi_plugin_is_explained(tmp_path, cluster, study, srun):
    if srun[1] != "--mpi=pmi2":
        pytest.skip("Open MPI refuses such a launch by itself")
    write_study(tmp_path, f"ranks: 2\n{SLURM}  launcher: srun\n")
    study("submit")
    drain(cluster)
    report = study("status").stdout
    assert "1 failed" in report and "exit 2" in report and "--mpi=pmi2" in report
    assert not list(tmp_path.glob("study/members/*/output"))


def test_modules_reach_the_ranks_under_a_restricted_export(tmp_path, cluster, study, srun):
    (tmp_path / "init").mkdir()
    (tmp_path / "init/bash").write_text('module() { export PETSC_OPTIONS="-initial_h $2"; }')
    write_study(
        tmp_path,
        f"{SLURM}  launcher: {json.dumps(srun)}\n  modules: [3]\n"
        "  directives: ['--export=MODULESHOME,PATH,LD_LIBRARY_PATH,SLURM_CONF']\n",
    )
    study("submit", variables={"MODULESHOME": tmp_path})
    drain(cluster)
    (diagnostics,) = tmp_path.glob("study/members/*/output/diagnostics.csv")
    assert float(read_rows(diagnostics)[-1]["mass"]) == 3


def test_one_task_of_a_step_checks_and_runs_by_itself(tmp_path, on_cluster, bin_dir, srun):
    """As from an interactive shell. The other task never starts MPI."""
    write_study(tmp_path, "set: {ts_type: ssp}\n")
    commands = '"$0-study" run study.yaml && "$0" check base.yaml'
    commands += ' && SHOAL_SERIAL=1 "$0" run base.yaml'
    task = f"((SLURM_PROCID)) || {{ {commands}; }}; exit"
    printed = on_cluster(*srun, "-n", 2, "bash", "-c", task, bin_dir / "shoal", timeout=60).stdout
    assert "[1/1] finished" in printed and printed.count("# memory:") == 1
    assert summary(tmp_path / "base")["status"] == "finished"


@pytest.fixture
def under_srun(tmp_path, cluster, bin_dir, srun):
    """A run on two ranks that has begun to step."""
    (tmp_path / "wave.yaml").write_text(WAVE)
    command = [*cluster.prefix, *srun, "-n", "2", bin_dir / "shoal", "run", "wave.yaml"]
    process = subprocess.Popen(
        command, cwd=tmp_path, env=cluster.environment, stdin=subprocess.DEVNULL
    )
    wait_for(lambda: stepping(tmp_path / "wave"), "the first step")
    return process


@pytest.mark.parametrize("name", ["TERM", "USR1", "INT"])
def test_a_signal_from_scancel_reaches_the_ranks(tmp_path, cluster, under_srun, name):
    cluster.run("scancel", f"--signal={name}", *queued(cluster))
    assert under_srun.wait(60) == 75
    assert list(tmp_path.glob("wave/checkpoint_*.h5"))


@pytest.mark.parametrize(
    "signals, status",
    [(["SIGUSR1"], 75), (["SIGINT", "SIGUSR1"], 75), (["SIGTERM"], 137)],
    ids=["SIGUSR1 is passed on", "one SIGINT does no harm", "SIGTERM kills"],
)
def test_a_signal_to_srun_itself(tmp_path, under_srun, signals, status):
    entered = under_srun.pid  # nsenter, whose one child is srun
    child = int(Path(f"/proc/{entered}/task/{entered}/children").read_text())
    for name in signals:
        os.kill(child, getattr(signal, name))
    assert under_srun.wait(60) == status
    assert summary(tmp_path / "wave")["status"] == ("stopped" if status == 75 else "running")


def test_nothing_listens_beyond_loopback(cluster, under_srun):
    interfaces = json.loads(cluster.run("ip", "-json", "link", "show", "up"))
    assert [interface["ifname"] for interface in interfaces if interface] == ["lo"]
    lines = cluster.run("ss", "-Hltunp").splitlines()
    of_slurm = [line for line in lines if '"slurm' in line or '"srun"' in line]
    assert any('"srun"' in line for line in of_slurm)
    assert all(line.split()[4].startswith("127.0.0.1:") for line in of_slurm), of_slurm
