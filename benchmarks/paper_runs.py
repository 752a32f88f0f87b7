"""Run the paper's two examples, and name the models that section 5 compares."""

from __future__ import annotations

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from shoal import Run

INPUT = Path(__file__).resolve().parents[1] / "input"


class Model(NamedTuple):
    name: str
    order: int

    def __str__(self) -> str:
        return f"{self.name}, N = {self.order}" if self.order else self.name


HYPERBOLIC = ("hswme", "beta-hswme", "lobatto-hswme", "g-hswme")
SWE, LINEAR = Model("swe", 0), Model("hswme", 1)
QUADRATIC = tuple(Model(name, 2) for name in HYPERBOLIC)
HSWME, BETA, _, GLOBAL = QUADRATIC
MODELS = (SWE, LINEAR, *QUADRATIC)


@dataclass(frozen=True)
class Runner:
    directory: Path
    ranks: int
    reuse: bool

    def __call__(self, case: str, model: Model, cells: int, tag: str = "", **keys: object) -> Run:
        """Run input/CASE.yaml on cells by cells, with `keys` as further options."""
        name = "_".join(filter(None, (case, model.name, f"n{model.order}", str(cells), tag)))
        output = self.directory / "runs" / name
        if not self.reuse:
            keys = {"grid_nx": cells, "grid_ny": cells, **keys}
            keys.update(model_name=model.name, model_order=model.order, output_directory=output)
            keys.update(output_overwrite="true", checkpoint_final="false")
            launcher = (
                [os.environ["SHOAL_MPIEXEC"], "-n", str(self.ranks)] if self.ranks > 1 else []
            )
            program = f"{os.environ['SHOAL_BUILD']}/bin/shoal"
            options = [word for key, value in keys.items() for word in (f"-{key}", str(value))]
            print(f"running {name}", file=sys.stderr)
            output.parent.mkdir(parents=True, exist_ok=True)
            command = [*launcher, program, "run", str(INPUT / f"{case}.yaml"), *options]
            if status := subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
                sys.exit(status)
        return Run(output)
