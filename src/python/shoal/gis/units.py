"""Units of length, as files and users name them."""

from __future__ import annotations

import re

METRES = {
    "m": 1.0,
    "km": 1e3,
    "dm": 0.1,
    "cm": 0.01,
    "mm": 1e-3,
    "ft": 0.3048,
    "us-ft": 1200 / 3937,
}
PREFIXES = {"": "m", "kilo": "km", "deci": "dm", "centi": "cm", "milli": "mm"}


def metres_in(units: str) -> float | None:
    """None for what is not a length."""
    words = re.sub(r"\s+(above|below|a\.?s\.?l|a?msl)\b.*", "", units.strip().lower())
    if metric := re.fullmatch(r"(|kilo|deci|centi|milli)met(er|re)s?", words):
        return METRES[PREFIXES[metric[1]]]
    if re.fullmatch(r"us[ _-]?(survey[ _])?(ft|foot|feet)|(ft|foot|feet)[ _]?us", words):
        return METRES["us-ft"]
    return (
        METRES["ft"] if re.fullmatch(r"(international[ _])?f(oo|ee)t", words) else METRES.get(words)
    )
