"""Run one case for many values of its keys, here or under SLURM, and gather the results."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from . import local, program, report, slurm
from .checking import check
from .errors import BAD_INPUT, FAILED, IO_FAILED, STOPPED, StudyError
from .folder import BUSY, Directory, state_of
from .members import Member, expand
from .study import Study, read_study

_COMMANDS = {
    "check": "validate the study and each member, and list the members",
    "run": "run the unfinished members on this machine, then gather",
    "submit": "submit the unfinished members to SLURM as job arrays",
    "status": "show how far each member has come",
    "gather": "write results.csv and a plot",
}


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return _dispatch(options)
    except StudyError as error:
        print(f"shoal-study: {error}", file=sys.stderr)
        return error.status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return IO_FAILED
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"shoal-study: {place}{error.strerror}", file=sys.stderr)
        return IO_FAILED
    except UnicodeEncodeError as error:
        print(f"shoal-study: {error.object!a} needs a UTF-8 locale; set LC_ALL", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return STOPPED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="shoal-study",
        description=__doc__,
        epilog="Exit status: 0 done; 2 bad input; 3 a member failed; 4 a file or SLURM failed; "
        "75 stopped early.",
        allow_abbrev=False,
    )
    subparsers = parser.add_subparsers(dest="command", required=True)
    commands = {}
    for name, purpose in _COMMANDS.items():
        command = subparsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        command.add_argument("study", type=Path, metavar="STUDY.yaml")
        command.add_argument("--directory", type=Path, help="in place of the study's directory")
        commands[name] = command
    commands["run"].add_argument(
        "--jobs", type=int, default=1, metavar="N", help="members to run at once (1)"
    )
    commands["submit"].add_argument(
        "--dry-run", action="store_true", help="write the job scripts, and submit nothing"
    )
    for name in ("status", "gather"):
        commands[name].add_argument(
            "--all", action="store_true", help="also the members of earlier forms of the study"
        )
    return parser


def _dispatch(options: argparse.Namespace) -> int:
    study = read_study(options.study, options.directory)
    members = expand(study)
    if options.command == "run":
        return _run(study, members, options.jobs)
    if options.command == "submit":
        _submit(study, members, options.dry_run)
    elif options.command == "status":
        report.status(study, members, options.all)
    elif options.command == "gather":
        report.gather(study, members, options.all)
    else:
        check(study, members)
        print(*(member.label for member in members), sep="\n")
        print(f"members: {len(members)}, all valid")
    return 0


def _unfinished(directory: Directory, members: list[Member]) -> dict[Path, Member]:
    queue = slurm.queue(directory)
    folders = directory.folders(members)
    states = [state_of(folder, queue).name for folder in folders]
    return {
        folder: member
        for folder, member, state in zip(folders, members, states)
        if state not in ("finished", *BUSY)
    }


@contextlib.contextmanager
def _prepared(
    study: Study, members: list[Member], launcher: list[str]
) -> Iterator[dict[Path, Member]]:
    """The members to start, with the directory claimed. Nothing is written unless all pass."""
    directory = Directory(study.directory)
    due = list(_unfinished(directory, members).values())
    if left := len(members) - len(due):
        print(f"leaving alone {left} of {len(members)} members: finished, queued or running")
    if due:
        print(f"checking {len(due)} of {len(members)} members")
    cases = check(study, due)
    with directory.claimed():
        folders = _unfinished(directory, due)  # another shoal-study may have been quicker
        for folder, member in folders.items():
            program.prepare(member, cases[member.identity], folder, launcher)
        yield folders


def _run(study: Study, members: list[Member], jobs: int) -> int:
    if jobs < 1 or (study.scaling and jobs > 1):
        raise StudyError(f"--jobs is {jobs}; give at least 1, and no more for a scaling study")
    launcher = program.local_launcher(study)
    most = max(member.ranks for member in members)
    if most > program.cores() and not study.launcher and "SLURM_JOB_ID" not in os.environ:
        print(f"warning: {most} ranks on {program.cores()} cores will be slow", file=sys.stderr)
    outcomes: list[str] = []

    def on_end(folder: Path) -> None:
        state = state_of(folder, {})
        outcomes.append(state.name)
        print(f"[{len(outcomes)}/{len(folders)}] {state.name}: {folders[folder].label}")
        if state.name == "failed":
            print(f"  {state.detail}\n  see {folder / 'log.txt'}", file=sys.stderr)

    with _prepared(study, members, launcher) as folders:
        if not local.run(list(folders), jobs, on_end):
            print("stopped; the same command goes on from here")
            return STOPPED
    report.gather(study, members, with_earlier=False)
    return FAILED if "failed" in outcomes else STOPPED if "stopped" in outcomes else 0


def _submit(study: Study, members: list[Member], dry_run: bool) -> None:
    if study.slurm is None:
        raise StudyError(f'{study.path}: "slurm" is missing; add "slurm: {{time: 1:00:00}}"')
    if not dry_run and not (shutil.which("sbatch") and shutil.which("squeue")):
        raise StudyError('SLURM is not on PATH; "shoal-study run" needs none', IO_FAILED)
    with _prepared(study, members, study.slurm.launcher) as folders:
        ranks = {folder: member.ranks for folder, member in folders.items()}
        job = ""
        for array in slurm.write_arrays(study.slurm, Directory(study.directory), ranks):
            what = f"{array.script} (members: {array.size}, ranks: {array.ranks})"
            if dry_run:
                print(f"wrote {what}")
            else:
                # SLURM throttles each array by itself, so throttled arrays run one after another.
                job = slurm.submit(study.slurm, array, after=job if study.slurm.throttle else "")
                print(f"submitted job {job}: {what}")
