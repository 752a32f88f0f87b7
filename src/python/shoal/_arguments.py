"""What the command lines of shoal-plot and shoal-import share."""

from __future__ import annotations

import argparse
import math
import re
from typing import Any

BAD_INPUT, IO_FAILED, INTERRUPTED = 2, 4, 130


def number(text: str) -> float:
    try:
        if math.isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'"{text}" is not a number such as 0.25')


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        # So that -1,0 and -1e-3 are values; argparse would take them for options.
        self._negative_number_matcher = re.compile(r"-\.?\d")
