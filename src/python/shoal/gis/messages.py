"""What shoal-import has assumed, and what it doubts. Standard output holds only the new file."""

from __future__ import annotations

import sys


def note(text: str) -> None:
    print(f"shoal-import: {text}", file=sys.stderr)


def warn(text: str) -> None:
    note(f"warning: {text}")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
