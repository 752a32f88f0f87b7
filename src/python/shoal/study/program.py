"""Calls of `shoal`: checking members, and the script that runs one."""

from __future__ import annotations

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .errors import IO_FAILED, StudyError
from .folder import write_whole
from .members import Member
from .study import Study

_MOST_REPORTED = 5


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def shoal() -> str:
    beside = Path(sys.argv[0]).absolute().with_name("shoal")
    found = shutil.which(str(beside)) or shutil.which("shoal")
    if not found:
        raise StudyError(f"the program shoal is neither at {beside} nor on PATH", IO_FAILED)
    return os.path.abspath(found)


def capture(
    command: list[str], cwd: Path | None = None, env: dict[str, str] | None = None
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=cwd,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
        check=False,
    )


def version() -> str:
    done = capture([shoal(), "--version"])
    if done.returncode:
        raise StudyError(f"{shoal()} does not start: {done.stderr.strip()}", IO_FAILED)
    return done.stdout


def local_launcher(study: Study) -> list[str]:
    launcher = study.launcher
    if not launcher:
        linked = re.search(r"^\s*launcher: *(.+)$", version(), re.MULTILINE)
        launcher = [linked[1] if linked else "mpiexec", "-n", "{ranks}"]
    if not shutil.which(launcher[0]):
        raise StudyError(f'{study.path}: no program {launcher[0]}; name one with "launcher"')
    return launcher


def check(study: Study, members: list[Member]) -> None:
    """Raise one error for the members that `shoal check` refuses."""
    commands = [
        (shoal(), "check", str(study.case), *_words(_options(member))) for member in members
    ]
    distinct = list(dict.fromkeys(commands))
    pool = ThreadPoolExecutor(min(cores(), 8))
    try:
        results = dict(zip(distinct, pool.map(lambda words: capture(list(words)), distinct)))
    finally:
        pool.shutdown(cancel_futures=True)

    refused: dict[str, list[Member]] = {}
    for member, command in zip(members, commands):
        if (done := results[command]).returncode:
            message = done.stderr.strip() or f"shoal check ended with status {done.returncode}"
            refused.setdefault(message, []).append(member)
    if not refused:
        return
    count = sum(map(len, refused.values()))
    lines = [f"{count} of {len(members)} members are refused, and nothing was started"]
    for message, (first, *others) in list(refused.items())[:_MOST_REPORTED]:
        more = f" and {len(others)} more" if others else ""
        lines += [f"{_place(study, first, message)}: {first.label}{more}:", f"  {message}"]
    raise StudyError("\n".join(lines))


def _place(study: Study, member: Member, message: str) -> str:
    """The line of the study that gave the first option which the message names."""
    for word in re.findall(r"(?<![\w-])-(\w+)", message):
        if word in member.overrides:
            return member.overrides[word].node.place
    return str(study.path)


def _options(member: Member) -> dict[str, str]:
    options = {option: setting.text for option, setting in member.overrides.items()}
    options.update((option, str(path)) for option, (path, _) in member.inputs.items())
    return options


def _words(options: dict[str, str]) -> list[str]:
    return [word for option, text in options.items() for word in (f"-{option}", text) if word]


def prepare(study: Study, member: Member, folder: Path, launcher: list[str]) -> None:
    """Fill a member's folder, so that later edits of the study or the case cannot reach it."""
    options = {**_options(member), "output_directory": "output"}
    command = [word.replace("{ranks}", str(member.ranks)) for word in launcher]
    command += [shoal(), "run", "case.yaml", *_words(options), "-restart"]
    lines = ["#!/bin/bash", 'cd "$(dirname "$0")" || exit 4']
    for path, digest in member.inputs.values():
        complaint = f"shoal-study: error: {path} has changed since this member was started"
        lines += [
            f"if [[ $(sha256sum <{shlex.quote(str(path))}) != {digest}* ]]; then",
            f"  printf '%s\\n' {shlex.quote(complaint)} >&2",
            "  exit 2",
            "fi",
        ]
    lines.append(f'exec {shlex.join(command)} "$@"')

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "exit_status").unlink(missing_ok=True)
    write_whole(folder / "case.yaml", study.case_bytes)
    write_whole(folder / "run.sh", "\n".join(lines) + "\n")
    record = {"parameters": member.parameters, "overrides": member.override_texts}
    write_whole(folder / "member.json", json.dumps(record, indent=2) + "\n")
