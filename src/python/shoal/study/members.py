"""The members of a study. Each is known by a digest of all that decides its result."""

from __future__ import annotations

import hashlib
import itertools
import json
import math
import re
from dataclasses import dataclass, replace

from . import document
from .errors import StudyError
from .inputs import Inputs, inputs_of, with_paths
from .settings import RANKS, Settings, case_settings, merge
from .study import Study

# These leave a run's results as they are. They tell members apart only where they are varied.
_NEUTRAL = re.compile(r"ranks|time_wall_limit|checkpoint_.*|output_(directory|overwrite)|restart")


@dataclass(frozen=True)
class Member:
    identity: str
    parameters: dict[str, str]  # what sets it apart in this study
    ranks: int
    overrides: Settings
    inputs: Inputs

    @property
    def label(self) -> str:
        return describe(self.parameters) or "the case"

    @property
    def override_texts(self) -> dict[str, str]:
        return {setting.key: setting.text for setting in self.overrides.values()}


def describe(parameters: dict[str, str]) -> str:
    """On one line, whatever the values hold."""
    return " ".join(
        f"{key}={text if re.fullmatch(r'[!#-~]+', text) else json.dumps(text, ensure_ascii=False)}"
        for key, text in parameters.items()
    )


def expand(study: Study) -> list[Member]:
    """The list times the sweep times the repeats, the last varying fastest."""
    base = case_settings(document.parse_case(study.case_bytes, str(study.case)))
    # A key keeps one spelling, and so one column, however each entry writes it.
    spelling: dict[str, str] = {}
    members: dict[str, Member] = {}
    sweep = itertools.product(*study.axes)
    for (name, own), swept in itertools.product(study.listed or [("", {})], sweep):
        varied = merge(setting for part in (own, *swept) for setting in part.values())
        overrides = {**study.fixed, **varied}
        ranks = int(overrides.pop(RANKS).text) if RANKS in overrides else 1
        if study.scaling == "weak":
            overrides.update(_grown_grid(study, {**base, **overrides}, ranks))
        inherited = {o: s for o, s in base.items() if o not in overrides}
        inputs = {**inputs_of(study.case, inherited, overrides), **inputs_of(study.path, overrides)}
        parameters = {"name": name} if name else {}
        parameters.update((spelling.setdefault(o, s.key), s.text) for o, s in varied.items())

        changes = {o: s for o, s in overrides.items() if o not in base or base[o].text != s.text}
        deciding = [
            {o: s.text for o, s in base.items() if not _NEUTRAL.fullmatch(o)},
            {o: s.text for o, s in changes.items() if not _NEUTRAL.fullmatch(o)},
            {o: s.text for o, s in varied.items() if _NEUTRAL.fullmatch(o)},
            {option: digest for option, (_, digest) in inputs.items()},
        ]
        for repeat in range(1, study.repeats + 1):
            text = json.dumps([*deciding, repeat], sort_keys=True)
            identity = hashlib.sha256(text.encode()).hexdigest()[:12]
            counted = {**parameters, "repeat": str(repeat)} if study.repeats > 1 else parameters
            member = Member(identity, counted, ranks, overrides, inputs)
            if identity in members:
                place = next((s.node.place for s in varied.values()), str(study.path))
                raise StudyError(
                    f"{place}: two members are the same run ({members[identity].label}; "
                    f'{member.label}); remove one, or use "repeats"'
                )
            members[identity] = member
    if study.scaling and len({member.ranks for member in members.values()}) < 2:
        raise StudyError(f'{study.path}: a scaling study needs "ranks: [1, 2, ...]" under "sweep"')
    return _with_common_values(list(members.values()), spelling, base)


def _with_common_values(
    members: list[Member], spelling: dict[str, str], base: Settings
) -> list[Member]:
    """Where only some entries of a list give a key, the others show the value that they inherit."""
    filled = []
    for member in members:
        inherited = {o: s.text for o, s in {**base, **member.overrides}.items()}
        inherited[RANKS] = str(member.ranks)
        parameters = dict(member.parameters)
        for option, key in spelling.items():
            if option in inherited:
                parameters.setdefault(key, inherited[option])
        filled.append(replace(member, parameters=parameters))
    return filled


def _grown_grid(study: Study, settings: Settings, ranks: int) -> Settings:
    """The grid of one rank, repeated over the squarest arrangement of the ranks."""
    if "grid_nx" not in settings:
        raise StudyError(f'{study.path}: weak scaling needs "grid.nx", the width on one rank')
    cells = {
        o: settings[o].node.count(settings[o].key) for o in ("grid_nx", "grid_ny") if o in settings
    }
    across = ranks
    if cells.get("grid_ny", 1) > 1:
        across = max(n for n in range(1, math.isqrt(ranks) + 1) if ranks % n == 0)
    factors = {"grid_nx": across, "grid_ny": ranks // across}
    return {o: replace(settings[o], text=str(n * factors[o])) for o, n in cells.items()}


def option_text(member: Member, option: str) -> str:
    """The value of one of its overrides, with the whole path of each file."""
    return with_paths(member.overrides[option], lambda file: member.inputs[file.option][0])
