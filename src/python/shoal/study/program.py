"""The program `shoal`, and the script that runs it for one member."""

from __future__ import annotations

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from .errors import IO_FAILED, StudyError
from .folder import write_whole
from .members import Member, option_text
from .study import Study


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
        errors="surrogateescape",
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


def option_words(member: Member, without: tuple[str, ...] = ()) -> list[str]:
    words = []
    for option in member.overrides:
        if option not in without:
            text = option_text(member, option)
            words += [f"-{option}", text] if text else [f"-{option}"]
    return words


def _with_earlier_flux(case: str, earlier: Path) -> str:
    """A member from before scheme.flux existed still names none, so its checkpoint decides."""
    line = re.compile(r"^  flux: .*\n", re.MULTILINE)
    if earlier.exists() and not line.search(earlier.read_text(errors="replace")):
        return line.sub("", case)
    return case


def prepare(member: Member, case: str, folder: Path, launcher: list[str]) -> None:
    """Fill a member's folder, so that later edits of the study or the case cannot reach it."""
    command = [word.replace("{ranks}", str(member.ranks)) for word in launcher]
    command += [shoal(), "run", "case.yaml", *option_words(member)]
    command += ["-output_directory", "output", "-restart"]
    lines = ["#!/bin/bash", 'cd "$(dirname "$0")" || exit 4']
    for path, digest in member.inputs.values():
        complaint = f"shoal-study: {path} has changed since this member was started"
        lines += [
            f"if [[ $(sha256sum <{shlex.quote(str(path))}) != {digest}* ]]; then",
            f"  printf '%s\\n' {shlex.quote(complaint)} >&2",
            "  exit 2",
            "fi",
        ]
    lines.append(f'exec {shlex.join(command)} "$@"')

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "exit_status").unlink(missing_ok=True)
    write_whole(folder / "case.yaml", _with_earlier_flux(case, folder / "case.yaml"))
    write_whole(folder / "run.sh", "\n".join(lines) + "\n")
    record = {"parameters": member.parameters, "overrides": member.override_texts}
    write_whole(folder / "member.json", json.dumps(record, indent=2) + "\n")
