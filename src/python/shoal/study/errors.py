"""Exit statuses, which are those of `shoal`, and the error that carries one."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

BAD_INPUT = 2
FAILED = 3
IO_FAILED = 4
STOPPED = 75


class StudyError(Exception):
    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    choices = list(known)
    close = difflib.get_close_matches(word, choices, n=1)
    return f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(choices)}"
