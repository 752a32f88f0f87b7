"""Checking members with `shoal check`, before any of them starts."""

from __future__ import annotations

import math
import os
import re
from concurrent.futures import ThreadPoolExecutor
from subprocess import CompletedProcess

from . import document
from .errors import StudyError
from .members import Member
from .program import capture, cores, option_words, shoal
from .settings import Settings, case_settings
from .study import Study

_MOST_REPORTED = 5
_MOST_AT_ONCE = 8  # a login node is shared
_LAYOUT = ("da_processors_x", "da_processors_y")  # which a check on one rank cannot judge


def check(study: Study, members: list[Member]) -> dict[str, str]:
    """The resolved case of each member, by identity, or one error for all that are refused."""
    commands = [_command(study, member) for member in members]
    distinct = list(dict.fromkeys(commands))
    pool = ThreadPoolExecutor(min(cores(), _MOST_AT_ONCE))
    try:
        results = dict(zip(distinct, pool.map(lambda words: capture(list(words)), distinct)))
    finally:
        pool.shutdown(cancel_futures=True)
    if document.read_bytes(study.case) != study.case_bytes:
        raise StudyError(f"{study.case} changed while the members were checked; start again")

    cases = {}
    refused: dict[str, list[Member]] = {}
    for member, command in zip(members, commands):
        case, message = _outcome(results[command])
        if case:
            cases[member.identity] = case
            message = _misfit(member, case)
        if message:
            refused.setdefault(message, []).append(member)
    if refused:
        raise StudyError(_refusal(study, refused, len(members)))
    return cases


def resolved(study: Study, member: Member) -> Settings:
    """Every value in force for one member."""
    case, message = _outcome(capture(list(_command(study, member))))
    if not case:
        raise StudyError(message.removeprefix("shoal: "))
    return _values(case)


def _command(study: Study, member: Member) -> tuple[str, ...]:
    return shoal(), "check", str(study.case.absolute()), *option_words(member, without=_LAYOUT)


def _outcome(done: CompletedProcess[str]) -> tuple[str, str]:
    """The resolved case, or else why there is none."""
    # Before and after the case there may be what PETSc's options print.
    case = re.search(r"^model:\n.*?^(?=#)", done.stdout, re.MULTILINE | re.DOTALL)
    if done.returncode or not case:
        return "", done.stderr.strip() or f"shoal check ended with status {done.returncode}"
    return case[0], ""


def _values(case: str) -> Settings:
    return case_settings(document.parse(os.fsencode(case), "the resolved case"))


def layouts(nx: int, ny: int, least: int, ranks: int) -> list[tuple[int, int]]:
    """The ranks along x and y that leave each at least `least` cells a side."""
    divisors = [n for n in range(1, math.isqrt(ranks) + 1) if ranks % n == 0]
    pairs = [(across, ranks // across) for across in divisors + [ranks // n for n in divisors]]
    return [
        pair
        for pair in pairs
        if all(parts == 1 or cells // parts >= least for cells, parts in zip((nx, ny), pair))
    ]


def _misfit(member: Member, case: str) -> str:
    """Why the grid cannot be divided among the member's ranks, if it cannot."""
    if member.ranks == 1 and not member.overrides.keys() & set(_LAYOUT):
        return ""
    values = _values(case)
    nx, ny, least = (int(float(values[key].text)) for key in ("grid_nx", "grid_ny", "scheme_order"))
    wanted = [member.overrides.get(option) for option in _LAYOUT]
    for layout in layouts(nx, ny, least, member.ranks):
        if all(want is None or want.text == str(parts) for parts, want in zip(layout, wanted)):
            return ""
    asked = "".join(f" with -{want.option} {want.text}" for want in wanted if want)
    return (
        f"{nx} x {ny} cells cannot be divided among {member.ranks} ranks{asked}; "
        "use another number of ranks or a larger grid"
    )


def _refusal(study: Study, refused: dict[str, list[Member]], total: int) -> str:
    count = sum(map(len, refused.values()))
    lines = [f"{count} of {total} members are refused, and nothing was started"]
    for message, (first, *others) in list(refused.items())[:_MOST_REPORTED]:
        named = [
            word for word in re.findall(r"(?<![\w-])-(\w+)", message) if word in first.overrides
        ]
        place = first.overrides[named[0]].node.place if named else study.path
        more = f" and {len(others)} more" if others else ""
        lines += [f"{place}: {first.label}{more}:", f"  {message.removeprefix('shoal: ')}"]
    return "\n".join(lines)
