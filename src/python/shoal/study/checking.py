"""Checking members with `shoal check`, before any of them starts."""

from __future__ import annotations

import itertools
import math
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from . import document
from .errors import BAD_INPUT, IO_FAILED, StudyError
from .members import Member
from .program import cores, option_words, shoal
from .settings import Settings, case_settings
from .study import Study

_MOST_REPORTED = 5
_MOST_AT_ONCE = 8  # a login node is shared
_MOST_IN_A_BATCH = 250
_LAYOUT = ("da_processors_x", "da_processors_y")  # which a check on one rank cannot judge


class _Outcome(NamedTuple):
    case: str  # resolved; empty if it is refused
    refusal: str
    warning: str


def check(study: Study, members: list[Member]) -> dict[str, str]:
    """The resolved case of each member, by identity, or one error for all that are refused."""
    options = [_options(member) for member in members]
    distinct = list(dict.fromkeys(options))
    workers = min(cores(), _MOST_AT_ONCE)
    size = min(max(-(-len(distinct) // workers), 1), _MOST_IN_A_BATCH)
    batches = [distinct[first : first + size] for first in range(0, len(distinct), size)]
    pool = ThreadPoolExecutor(workers)
    try:
        answers = pool.map(lambda batch: _check_each(study, batch), batches)
        results = dict(zip(distinct, itertools.chain.from_iterable(answers)))
    finally:
        pool.shutdown(cancel_futures=True)
    if document.read_case(study.case) != study.case_bytes:
        raise StudyError(f"{study.case} changed while the members were checked; start again")
    for warning in dict.fromkeys(outcome.warning for outcome in results.values()):
        if warning:
            print(warning, file=sys.stderr)

    cases = {}
    refused: dict[str, list[Member]] = {}
    for member, words in zip(members, options):
        case, message, _ = results[words]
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
    ((case, message, _),) = _check_each(study, [_options(member)])
    if not case:
        raise StudyError(message.removeprefix("shoal: "))
    return _values(case)


def _options(member: Member) -> tuple[str, ...]:
    return tuple(option_words(member, without=_LAYOUT))


def _check_each(study: Study, batch: list[tuple[str, ...]]) -> list[_Outcome]:
    """One process for all, since loading shoal's libraries takes longer than most checks."""
    done = subprocess.run(
        [shoal(), "check", str(study.case.absolute()), "--each"],
        input=os.fsencode("".join(f"{word}\0" for words in batch for word in (*words, ""))),
        env={**os.environ, "SHOAL_SERIAL": "1"},
        capture_output=True,
        check=False,
    )
    printed, messages = (os.fsdecode(text).split("\0") for text in (done.stdout, done.stderr))
    if len(printed) != 2 * len(batch) + 1 or len(messages) != len(batch) + 1:
        raise StudyError(
            f"shoal check ended with status {done.returncode}: {messages[-1].strip()}",
            BAD_INPUT if done.returncode == BAD_INPUT else IO_FAILED,
        )
    return list(map(_outcome, printed[::2], printed[1::2], messages))


def _outcome(report: str, status: str, message: str) -> _Outcome:
    # Before and after the case there may be what PETSc's options print.
    case = re.search(r"^model:\n.*?^(?=#)", report, re.MULTILINE | re.DOTALL)
    warning = re.search(r"^shoal: (warning: .*)\n", message, re.MULTILINE)
    if status != "0" or not case:
        cause = message.replace(warning[0], "") if warning else message
        return _Outcome("", cause.strip() or f"shoal check ended with status {status}", "")
    return _Outcome(case[0], "", warning[1] if warning else "")


def _values(case: str) -> Settings:
    return case_settings(document.parse_case(os.fsencode(case), "the resolved case"))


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
    if values["scheme_walls"].text == "cut" or float(values["physics_horizontal_viscosity"].text):
        least = 2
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
