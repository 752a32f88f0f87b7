"""A study's directory: one folder for each member, and what those say of its state."""

from __future__ import annotations

import contextlib
import fcntl
import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .errors import IO_FAILED, STOPPED, StudyError
from .members import Member

BUSY = ("running", "queued")


@dataclass(frozen=True)
class State:
    name: str  # new, queued, running, stopped, failed or finished
    detail: str = ""


def write_whole(path: Path, content: str | bytes) -> None:
    """A reader sees the old file or the new one."""
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(os.fsencode(content))
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def read_json(path: Path) -> dict[str, Any]:
    """Empty where the file is missing or damaged."""
    try:
        content = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def summary_of(folder: Path) -> dict[str, Any]:
    return read_json(folder / "output" / "summary.json")


def try_lock(descriptor: int, mode: int) -> bool:
    """False where another process holds it. Some cluster file systems have no locks."""
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass
    return True


class Directory:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.jobs = path / "jobs"

    def folders(self, members: list[Member]) -> list[Path]:
        """Only the digest at the end of a folder's name counts; the rest is for people."""
        existing = {folder.name.rpartition("-")[2]: folder for folder in self.existing()}
        return [existing.get(m.identity, self.path / "members" / _name(m)) for m in members]

    def existing(self) -> list[Path]:
        return sorted(file.parent for file in self.path.glob("members/*/member.json"))

    @contextlib.contextmanager
    def claimed(self) -> Iterator[None]:
        """Keeps a second shoal-study from starting the same members."""
        self.path.mkdir(parents=True, exist_ok=True)
        with (self.path / ".lock").open("a") as lock:
            if not try_lock(lock.fileno(), fcntl.LOCK_EX):
                message = f"another shoal-study is at work in {self.path}; wait for it to end"
                raise StudyError(message, IO_FAILED)
            yield


def _name(member: Member) -> str:
    words = [
        text if key == "name" else f"{key.rpartition('.')[2]}-{text}"
        for key, text in member.parameters.items()
    ]
    readable = re.sub(r"[^A-Za-z0-9.-]+", "_", "_".join(words))[:60].strip("_.-")
    return f"{readable or 'case'}-{member.identity}"


def state_of(folder: Path, queue: dict[str, State]) -> State:
    """`queue` must have been read before, or a job that ends in between would seem killed."""
    running_here = _is_locked(folder / "log.txt")
    summary = summary_of(folder)
    outcome = summary.get("status")
    if outcome == "finished":
        return State("finished")
    if folder.name in queue:
        return queue[folder.name]
    if running_here:
        return State("running")
    try:
        status = int((folder / "exit_status").read_text())
    except (FileNotFoundError, ValueError):
        status = None
    if outcome == "failed" or status not in (None, 0, STOPPED):
        message = summary.get("message") if outcome == "failed" else _last_words(folder)
        return State("failed", f"exit {status}: {message}" if status else str(message))
    if outcome == "stopped":
        return State("stopped", str(summary.get("message", "")))
    if outcome == "running":
        return State("stopped", "killed")
    if status == 0:
        return State("failed", "the launcher ended without an error, and without a run")
    return State("new")


def _is_locked(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return not try_lock(file.fileno(), fcntl.LOCK_SH)
    except FileNotFoundError:
        return False


def _last_words(folder: Path) -> str:
    """Shoal's own message in the last launch, or else the last line of the log."""
    try:
        with (folder / "log.txt").open("rb") as log:
            log.seek(max(0, log.seek(0, os.SEEK_END) - 16384))
            tail = log.read().decode(errors="replace")
    except FileNotFoundError:
        return ""
    lines = [line for line in tail.rpartition("== launch")[2].splitlines()[1:] if line.strip()]
    own = [line for line in lines if line.startswith(("shoal: ", "shoal-study: "))]
    return (own or lines or [""])[-1].removeprefix("shoal: ")
