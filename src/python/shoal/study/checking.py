"""Checking members with `shoal check`, before any of them starts."""

from __future__ import annotations

import math
import os
import re
from concurrent.futures import ThreadPoolExecutor

from . import document
from .errors import StudyError
from .members import Member
from .program import capture, cores, option_words, shoal
from .settings import case_settings
from .study import Study

_MOST_REPORTED = 5
_MOST_AT_ONCE = 8  # a login node is shared
_LAYOUT = ("da_processors_x", "da_processors_y")  # which a check on one rank cannot judge


def check(study: Study, members: list[Member]) -> dict[str, str]:
    """The resolved case of each member, by identity, or one error for all that are refused."""
    program = (shoal(), "check", str(study.case.absolute()))
    commands = [(*program, *option_words(member, without=_LAYOUT)) for member in members]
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
        done = results[command]
        # Before and after the case there may be what PETSc's options print.
        case = re.search(r"^model:\n.*?^(?=#)", done.stdout, re.MULTILINE | re.DOTALL)
        if done.returncode or not case:
            message = done.stderr.strip() or f"shoal check ended with status {done.returncode}"
        else:
            cases[member.identity] = case[0]
            message = _misfit(member, case[0])
        if message:
            refused.setdefault(message, []).append(member)
    if refused:
        raise StudyError(_refusal(study, refused, len(members)))
    return cases


def _misfit(member: Member, case: str) -> str:
    """Why the grid cannot be divided among the member's ranks, if it cannot."""
    if member.ranks == 1 and not member.overrides.keys() & set(_LAYOUT):
        return ""
    values = case_settings(document.parse(os.fsencode(case), "the resolved case"))
    nx, ny, least = (int(float(values[key].text)) for key in ("grid_nx", "grid_ny", "scheme_order"))
    wanted = [member.overrides.get(option) for option in _LAYOUT]
    divisors = [n for n in range(1, math.isqrt(member.ranks) + 1) if member.ranks % n == 0]
    for across in divisors + [member.ranks // n for n in divisors]:
        if all(
            (parts == 1 or cells // parts >= least) and (want is None or want.text == str(parts))
            for cells, parts, want in zip((nx, ny), (across, member.ranks // across), wanted)
        ):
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
