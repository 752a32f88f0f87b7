"""Messages that say what is there in place of what was asked for."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

LONGEST_LIST = 24


class InputError(Exception):
    """A file, field, time, point or gauge that is missing or cannot be read."""


def listing(items: Iterable[str]) -> str:
    """The items in one line, without the middle of a long list."""
    names = list(items)
    if len(names) > LONGEST_LIST:
        half = LONGEST_LIST // 2
        names = [*names[:half], f"... ({len(names) - 2 * half} more)", *names[-half:]]
    return ", ".join(names) or "nothing"


def contents(directory: Path) -> str:
    try:
        names = sorted(entry.name for entry in directory.iterdir())
    except OSError as error:
        return f"{directory} cannot be listed: {error.strerror}"
    place = "the working directory" if directory == Path() else directory
    return f"{place} holds {listing(name for name in names if not name.startswith('.'))}"


def missing_file(path: Path) -> InputError:
    nearest = next((parent for parent in path.parents if parent.is_dir()), Path())
    return InputError(f"{path}: no such file or directory; {contents(nearest)}")
