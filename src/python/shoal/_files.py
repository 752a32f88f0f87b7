"""Files that appear under their name only once they are whole."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from shoal._errors import InputError, listing


@contextmanager
def whole_file(path: Path, suffixes: Sequence[str]) -> Iterator[Path]:
    """A temporary name that becomes `path` once the block has written it."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in one of {listing(suffixes)}")
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".shoal.{os.getpid()}{path.suffix.lower()}")
    temporary.touch()
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
