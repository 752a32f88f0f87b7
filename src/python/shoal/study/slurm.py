"""Job arrays: their scripts, their submission and their place in the queue.

An array is known by its job name, which is on disk before sbatch is called. So no job goes
unrecorded when a submission is interrupted, and SLURM's reuse of job numbers does no harm.
"""

from __future__ import annotations

import os
import re
import secrets
import shlex
import shutil
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from subprocess import CompletedProcess

from .errors import IO_FAILED, StudyError
from .folder import Directory, State, write_whole
from .program import capture
from .study import Slurm

_DEFAULT_ARRAY_SIZE = 1001
_PAUSES = (1, 2, 4, 8, 16)  # seconds between attempts

# What sbatch says when it has not reached the controller, or has not heard its answer.
_NO_ANSWER = re.compile(
    r"timed out|unable to contact|zero bytes|temporarily|try again|standby mode|unexpected message"
    r"|communication|connection|transport endpoint",
    re.IGNORECASE,
)

# sbatch lets these variables override the #SBATCH lines.
_VARIABLES = {
    "--account": "SBATCH_ACCOUNT",
    "--partition": "SBATCH_PARTITION",
    "--job-name": "SBATCH_JOB_NAME",
    "--array": "SBATCH_ARRAY_INX",
    "--time": "SBATCH_TIMELIMIT",
    "--requeue": "SBATCH_NO_REQUEUE",
}


@dataclass(frozen=True)
class Array:
    script: Path
    size: int
    ranks: int


def queue(directory: Directory) -> dict[str, State]:
    """The members that SLURM has in hand, by the names of their folders."""
    lists = {path.stem: path for path in directory.jobs.glob("*.members")}
    if not lists or not shutil.which("squeue"):
        return {}
    listing = _squeue("--array", "--format=%j|%K|%i|%T|%r", f"--name={','.join(lists)}")
    folders: dict[str, list[str]] = {}
    states = {}
    for line in listing.splitlines():
        if line.count("|") < 4:
            continue
        name, index, job, state, reason = line.split("|", 4)
        if name not in folders:
            folders[name] = lists[name].read_text().split()
        detail = f"job {job}" + ("" if state == "RUNNING" else f", {state.lower()}")
        detail += "" if reason == "None" else f" ({reason})"
        states[folders[name][int(index)]] = State(
            "running" if state in ("RUNNING", "COMPLETING") else "queued", detail
        )
    return states


def _pause(failed: CompletedProcess[str], seconds: int) -> None:
    cause = failed.stderr.strip().rpartition("\n")[2]
    print(f"{failed.args[0]} failed ({cause}); trying again in {seconds} s", file=sys.stderr)
    time.sleep(seconds)


def _ask(command: list[str]) -> CompletedProcess[str]:
    """For a command that changes nothing, and so can be repeated while it fails."""
    # SQUEUE_STATES and its like would hide jobs.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("SQUEUE_")}
    done = capture(command, env=environment)
    for seconds in _PAUSES:
        if done.returncode:
            _pause(done, seconds)
            done = capture(command, env=environment)
    return done


def _squeue(*options: str) -> str:
    done = _ask(["squeue", "--noheader", "--all", *options])
    if done.returncode:
        message = f"squeue cannot say which members are queued: {done.stderr.strip()}"
        raise StudyError(message, IO_FAILED)
    return done.stdout


def write_arrays(slurm: Slurm, directory: Directory, ranks: dict[Path, int]) -> list[Array]:
    """One array for each rank count, in pieces no larger than the cluster takes."""
    largest = slurm.array_size or _largest_array()
    directory.jobs.mkdir(exist_ok=True)
    stem = re.sub(r"[^A-Za-z0-9_]+", "_", directory.path.resolve().name)[:24]
    arrays = []
    for count in sorted(set(ranks.values())):
        names = [folder.name for folder in ranks if ranks[folder] == count]
        for first in range(0, len(names), largest):
            piece = names[first : first + largest]
            array = Array(directory.jobs / f"{stem}-{secrets.token_hex(4)}.sh", len(piece), count)
            write_whole(array.script.with_suffix(".members"), "\n".join(piece) + "\n")
            write_whole(array.script, _script(slurm, directory, array))
            arrays.append(array)
    return arrays


def submit(slurm: Slurm, array: Array, after: str) -> str:
    """Returns the job's number. It waits for the job `after`, if that is not empty."""
    hidden = {_VARIABLES.get(option) for option in _own_options(slurm, array)}
    environment = {k: v for k, v in os.environ.items() if k not in hidden}
    command = ["sbatch", "--parsable", *([f"--dependency=afterany:{after}"] if after else [])]
    for seconds in (*_PAUSES, 0):
        done = capture([*command, str(array.script.absolute()), "once"], env=environment)
        number = re.search(r"^(\d+)(;.*)?$", done.stdout, re.MULTILINE)
        if number and not done.returncode:
            return number[1]
        if not seconds or not _NO_ANSWER.search(done.stderr):
            break
        _pause(done, seconds)
        # The job may have arrived all the same. For one that arrives later yet, see job.sh.
        if jobs := _squeue("--states=all", "--format=%F", f"--name={array.script.stem}").split():
            return jobs[0]
    raise StudyError(
        f"sbatch refused {array.script}:\n{done.stderr.strip()}\n"
        "Submit again when that is mended; what is queued by then is left alone.",
        IO_FAILED,
    )


def _largest_array() -> int:
    if not shutil.which("scontrol"):
        return _DEFAULT_ARRAY_SIZE
    configuration = _ask(["scontrol", "show", "config"]).stdout
    limits = re.findall(r"(?:MaxArraySize|max_array_tasks) *= *(\d+)", configuration)
    largest = min(map(int, limits), default=_DEFAULT_ARRAY_SIZE)
    if largest == 0:
        raise StudyError(
            'this cluster allows no job arrays; call "shoal-study run" from a job', IO_FAILED
        )
    return largest


def _own_options(slurm: Slurm, array: Array) -> dict[str, str]:
    minutes, seconds = divmod(slurm.seconds, 60)
    throttle = f"%{slurm.throttle}" if slurm.throttle else ""
    options = {
        "--job-name": array.script.stem,
        "--array": f"0-{array.size - 1}{throttle}",
        "--time": f"{minutes // 60}:{minutes % 60:02}:{seconds:02}",
        "--ntasks": str(array.ranks),
        "--requeue": "",
    }
    if slurm.nodes:
        options["--nodes"] = str(min(slurm.nodes, array.ranks))
    if slurm.tasks_per_node:
        nodes = -(-array.ranks // slurm.tasks_per_node)
        options["--nodes"] = str(nodes)
        options["--ntasks-per-node"] = str(-(-array.ranks // nodes))
    if slurm.account:
        options["--account"] = slurm.account
    if slurm.partition:
        options["--partition"] = slurm.partition
    return options


def _quoted(word: str) -> str:
    """As sbatch reads an #SBATCH line: it knows quotes, backslashes and comments."""
    if re.fullmatch(r"[\w%+,./:=@-]+", word):
        return word
    return '"' + re.sub(r'(["\\])', r"\\\1", word) + '"'


def _script(slurm: Slurm, directory: Directory, array: Array) -> str:
    # The script writes its own log, since SLURM would expand a % or a \ in the directory's name.
    directives = [["--output=/dev/null"], *slurm.directives]
    directives += [[f"{k}={v}" if v else k] for k, v in _own_options(slurm, array).items()]
    lines = ["#!/bin/bash"]
    lines += ["#SBATCH " + " ".join(map(_quoted, words)) for words in directives]
    lines += [
        "",
        f"directory={shlex.quote(str(directory.path.resolve()))}",
        f"member_list=jobs/{array.script.stem}.members",
        f"modules=({shlex.join(slurm.modules)})",
        f"seconds={slurm.seconds - slurm.margin}",
        f"max_requeues={slurm.max_requeues}",
        "",
        Path(__file__).with_name("job.sh").read_text(),
    ]
    return "\n".join(lines)
