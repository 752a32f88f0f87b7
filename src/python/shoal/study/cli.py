"""Run one case for many values of its keys, here or under SLURM, and gather the results."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import shlex
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from . import converge, local, program, report, slurm
from .checking import check
from .errors import BAD_INPUT, FAILED, IO_FAILED, STOPPED, StudyError
from .folder import BUSY, Directory, state_of
from .members import Member, expand
from .rungs import Plan, planned
from .study import Study, read_study

_COMMANDS = {
    "check": "validate the study and each member, and list the members",
    "run": "run the unfinished members on this machine, then gather",
    "submit": "submit the unfinished members to SLURM as job arrays",
    "status": "show how far each member has come",
    "gather": "write results.csv and a plot",
}


def main(arguments: list[str] | None = None) -> int:
    words, overrides = converge.split(sys.argv[1:] if arguments is None else arguments)
    options = _parser().parse_args(words, argparse.Namespace(overrides=overrides))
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
    commands["converge"] = converge.add_command(subparsers)
    for name in ("run", "converge"):
        commands[name].add_argument(
            "--jobs", type=int, default=1, metavar="N", help="members to run at once (1)"
        )
    for name in ("submit", "converge"):
        commands[name].add_argument(
            "--dry-run", action="store_true", help="write the job scripts, and submit nothing"
        )
    for name in ("status", "gather"):
        commands[name].add_argument(
            "--all", action="store_true", help="also the members of earlier forms of the study"
        )
    return parser


def _dispatch(options: argparse.Namespace) -> int:
    if options.command == "converge":
        return _converge(options)
    study, plan = planned(read_study(options.study, options.directory))
    members = expand(study)
    if options.command == "run":
        return _run(study, members, plan, options.jobs)
    if options.command == "submit":
        _submit(study, members, options.dry_run)
    elif options.command == "status":
        report.status(study, members, options.all)
    elif options.command == "gather":
        return report.gather(study, members, plan, options.all)
    else:
        check(study, members)
        print(*(member.label for member in members), sep="\n")
        print(f"members: {len(members)}, all valid")
    return 0


def _converge(options: argparse.Namespace) -> int:
    request = converge.Request(options)
    study, plan = planned(request.study)
    members = expand(study)
    if not study.slurm:
        return _run(study, members, plan, options.jobs, request.save)
    _submit(study, members, options.dry_run, request.save)
    folders = Directory(study.directory).folders(members)
    if all(state_of(folder, {}).name == "finished" for folder in folders):
        return report.gather(study, members, plan, with_earlier=False)
    for command, purpose in (("status", "progress"), ("gather", "the answer")):
        print(f"for {purpose}: shoal-study {command} {shlex.quote(str(request.file))}")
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
    study: Study, members: list[Member], launcher: list[str], on_claim: Callable[[], None] | None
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
        if on_claim:
            on_claim()
        folders = _unfinished(directory, due)  # another shoal-study may have been quicker
        for folder, member in folders.items():
            program.prepare(member, cases[member.identity], folder, launcher)
        yield folders


def _run(
    study: Study,
    members: list[Member],
    plan: Plan | None,
    jobs: int,
    on_claim: Callable[[], None] | None = None,
) -> int:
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

    with _prepared(study, members, launcher, on_claim) as folders:
        if not local.run(list(folders), jobs, on_end):
            print("stopped; the same command goes on from here")
            return STOPPED
    status = report.gather(study, members, plan, with_earlier=False)
    # That a model of a ladder fails is one of the findings.
    if status or ("failed" in outcomes and not plan):
        return FAILED
    return STOPPED if "stopped" in outcomes else 0


def _submit(
    study: Study, members: list[Member], dry_run: bool, on_claim: Callable[[], None] | None = None
) -> None:
    if study.slurm is None:
        raise StudyError(f'{study.path}: "slurm" is missing; add "slurm: {{time: 1:00:00}}"')
    if not dry_run and not (shutil.which("sbatch") and shutil.which("squeue")):
        raise StudyError('SLURM is not on PATH; "shoal-study run" needs none', IO_FAILED)
    with _prepared(study, members, study.slurm.launcher, on_claim) as folders:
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
