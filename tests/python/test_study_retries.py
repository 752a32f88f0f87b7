"""The job scripts and shoal-study, against commands of SLURM that fail as they are told."""

import os
import re

import pytest
from shoal.study import cli
from study_support import write_study

TIMEOUT = "error: Socket timed out on send/recv operation"

# Each call takes the next line of its plan: a status and what to print. The last line stays.
COMMAND = """\
#!/bin/bash
name=${0##*/}
echo "$name $*" >>"${0%/*}/calls"
read -r status text <"$0.plan"
if (($(wc -l <"$0.plan") > 1)); then sed -i 1d "$0.plan"; fi
if ((status)); then echo "$name: $text" >&2; else echo "$text"; fi
if [[ $name == srun && $status == 75 ]]; then
  mkdir -p output
  echo "{\\"status\\": \\"stopped\\", \\"process\\": $$}" >output/summary.json
fi
exit "$status"
"""


class Slurm:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        for name in ("sbatch", "squeue", "scontrol", "srun", "sleep"):
            (folder / name).write_text(COMMAND)
            (folder / name).chmod(0o755)
            self.plan(**{name: ["0"]})

    def plan(self, **plans):
        (self.folder / "calls").write_text("")
        for name, lines in plans.items():
            (self.folder / f"{name}.plan").write_text("\n".join(lines) + "\n")

    def calls(self, name):
        return len(re.findall(rf"^{name} ", (self.folder / "calls").read_text(), re.MULTILINE))


@pytest.fixture
def slurm(tmp_path, bin_dir, monkeypatch):
    commands = Slurm(tmp_path / "bin")
    monkeypatch.setenv("PATH", f"{commands.folder}:{bin_dir}:{os.environ['PATH']}")
    monkeypatch.setattr("shoal.study.slurm.time.sleep", lambda _: None)
    monkeypatch.chdir(tmp_path)
    for name, value in {"JOB_ID": "7", "ARRAY_JOB_ID": "7", "ARRAY_TASK_ID": "0"}.items():
        monkeypatch.setenv(f"SLURM_{name}", value)
    write_study(tmp_path, "slurm: {time: 0:10:00}\n")
    return commands


@pytest.fixture
def job(tmp_path, slurm):
    assert cli.main(["submit", "study.yaml", "--dry-run"]) == 0
    (script,) = tmp_path.glob("study/jobs/*.sh")
    return script


@pytest.fixture(params=["of a study", "of the manual"])
def script(request, tmp_path, source_dir):
    if request.param == "of a study":
        return request.getfixturevalue("job")
    page = (source_dir / "docs/cluster.md").read_text()
    (tmp_path / "job.sh").write_text(re.search(r"```bash\n(#!/bin/bash.*?)```", page, re.S)[1])
    return tmp_path / "job.sh"


@pytest.mark.parametrize(
    "squeue, scontrol, requeues",
    [
        ([f"1 {TIMEOUT}", f"1 {TIMEOUT}", "0 RUNNING"], ["0"], 1),
        (["0 RUNNING"], [f"1 {TIMEOUT}", "0"], 2),
        (["0 RUNNING", "0 COMPLETING"], [f"1 {TIMEOUT}"], 1),
        ([f"1 {TIMEOUT}", "0 COMPLETING"], ["0"], 0),
        ([f"1 {TIMEOUT}"], ["0"], 0),
    ],
    ids=["squeue", "scontrol", "requeued unheard", "cancelled meanwhile", "no answer ever"],
)
def test_a_chain_of_requeues_outlasts_a_busy_controller(
    slurm, script, run_program, squeue, scontrol, requeues
):
    slurm.plan(srun=["75"], squeue=squeue, scontrol=scontrol)
    run_program("bash", script, status=75)
    assert slurm.calls("scontrol") == requeues


def test_only_a_step_that_never_began_is_launched_again(slurm, job, run_program):
    slurm.plan(srun=[f"1 error: Unable to confirm allocation for job 7: {TIMEOUT}", "3 failed"])
    run_program("bash", job, status=3)
    assert slurm.calls("srun") == 2


def test_an_array_that_was_submitted_twice_runs_once(slurm, job, run_program, monkeypatch):
    slurm.plan(srun=["75"])
    for number, status in (("7", 75), ("8", 0), ("7", 75)):
        monkeypatch.setenv("SLURM_ARRAY_JOB_ID", number)
        run_program("bash", job, "once", status=status)
    assert slurm.calls("srun") == 2


@pytest.mark.parametrize(
    "sbatch, squeue, submissions, said",
    [
        ([f"1 {TIMEOUT}", "0 12"], ["0"], 2, "submitted job 12"),
        ([f"1 {TIMEOUT}", "0 12"], [f"1 {TIMEOUT}", "0 11"], 1, "submitted job 11"),
        ([f"1 {TIMEOUT}", "0 12"], [f"1 {TIMEOUT}"], 1, "squeue cannot say"),
        ([f"1 {TIMEOUT}"], ["0"], 6, "sbatch refused"),
        (["1 error: Invalid account"], ["0"], 1, "sbatch refused"),
    ],
)
def test_sbatch_is_repeated_only_for_a_job_that_did_not_arrive(
    slurm, capsys, sbatch, squeue, submissions, said
):
    slurm.plan(sbatch=sbatch, squeue=squeue)
    assert cli.main(["submit", "study.yaml"]) == (0 if "submitted" in said else 4)
    assert said in "".join(capsys.readouterr())
    assert slurm.calls("sbatch") == submissions


def test_a_question_to_slurm_is_asked_again(tmp_path, slurm, capsys):
    write_study(tmp_path, "sweep: {grid.nx: [4, 5]}\nslurm: {time: 0:10:00}\n")
    slurm.plan(scontrol=[f"1 {TIMEOUT}", "0 MaxArraySize = 1"], sbatch=["0 12"])
    assert cli.main(["submit", "study.yaml"]) == 0
    assert slurm.calls("sbatch") == 2
    name = next(tmp_path.glob("study/jobs/*.sh")).stem
    slurm.plan(squeue=[f"1 {TIMEOUT}", f"0 {name}|0|12_0|PENDING|None"])
    assert cli.main(["status", "study.yaml"]) == 0
    assert "1 queued" in capsys.readouterr().out
