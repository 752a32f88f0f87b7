"""The members that a ladder needs: its models, the reference, its check and two coarser grids."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .checking import layouts, resolved
from .document import Node
from .ladder import MODELS, REFERENCE_MODEL, Ladder
from .members import expand
from .settings import RANKS, Setting, Settings, merge
from .study import Study

LEAST_TO_COARSEN = 8  # a quarter of it is two cells; a direction with one would drop out

# PETSc's names for keys that the coarser grids replace.
_ALIASES = {"da_grid_x": "grid.nx", "da_grid_y": "grid.ny", "ts_dt": "time.dt"}


@dataclass(frozen=True)
class Rung:
    role: str  # candidate, check, reference or grid
    model: str
    order: int
    cells: tuple[int, int]


@dataclass(frozen=True)
class Plan:
    ladder: Ladder
    rungs: list[Rung]  # one for each member, in their order
    gravity: float
    scheme_order: int


def planned(study: Study) -> tuple[Study, Plan | None]:
    """The study with the members of its ladder, if it has one."""
    ladder = study.ladder
    if ladder is None:
        return study, None
    fixed = merge(replace(s, key=_ALIASES.get(o, s.key)) for o, s in study.fixed.items())
    (plain,) = expand(replace(study, fixed=fixed))
    # Only the resolved case knows the grid that a raster supplies, or which key displaced which.
    case = resolved(study, plain)
    nx, ny, scheme_order = (_whole(case, key) for key in ("grid_nx", "grid_ny", "scheme_order"))

    # Speeds that stand beside another model's name are refused, so only custom may see them.
    of_custom = {o: fixed.pop(o) for o in list(fixed) if o.startswith("model_")}
    if of_custom and case["model_name"].text != "custom":
        setting = next(iter(of_custom.values()))
        raise setting.node.error(
            f'the ladder sets "{setting.key}" for each member; give "models" and "orders" instead'
        )
    here = ladder.nodes["reference"]
    fixed.update(_settings(here, {"output.snapshots": "true"}))

    rungs = _on_the_grid(ladder, case, (nx, ny))
    rungs += [Rung("grid", REFERENCE_MODEL, ladder.reference, cells) for cells in _coarser(nx, ny)]
    listed = []
    for rung in rungs:
        order_node = ladder.nodes["orders"] if rung.role == "candidate" else here
        own = _settings(ladder.nodes["models"], {"model.name": rung.model})
        own.update(_settings(order_node, {"model.order": rung.order}))
        if rung.model == "custom":
            own = {**of_custom, **own}
        if rung.role == "grid":
            own.update(_settings(here, _grid_values(rung, case, plain.ranks)))
        listed.append(("", own))
    plan = Plan(ladder, rungs, float(case["physics_gravity"].text), scheme_order)
    return replace(study, fixed=fixed, listed=listed), plan


def refinement(fine: tuple[int, int], coarse: tuple[int, int]) -> float:
    """The least ratio of the cells' widths, among the directions that differ."""
    return min(many / few for many, few in zip(fine, coarse) if many != few)


def _whole(case: Settings, option: str) -> int:
    return int(float(case[option].text))


def _settings(node: Node, values: dict[str, object]) -> Settings:
    return merge(Setting(key, str(value), node) for key, value in values.items())


def _on_the_grid(ladder: Ladder, case: Settings, cells: tuple[int, int]) -> list[Rung]:
    is_custom = case["model_name"].text == "custom"
    models = ladder.models or [*MODELS, *(["custom"] if is_custom else [])]
    if "custom" in models and not is_custom:
        raise ladder.nodes["models"].error(
            "custom takes its N and its speeds from the case, whose model is "
            f'{case["model_name"].text}; make that custom'
        )
    only = {"swe": [0], "custom": [_whole(case, "model_order")]}
    pairs = [(model, order) for model in models for order in only.get(model, ladder.orders)]
    rungs = [Rung("candidate", model, order, cells) for model, order in pairs]
    if (REFERENCE_MODEL, ladder.check) not in pairs:
        role = "candidate" if REFERENCE_MODEL in models else "check"
        rungs.append(Rung(role, REFERENCE_MODEL, ladder.check, cells))
    return [*rungs, Rung("reference", REFERENCE_MODEL, ladder.reference, cells)]


def _coarser(nx: int, ny: int) -> list[tuple[int, int]]:
    def divided(count: int, by: int) -> int:
        return -(-count // by) if count >= LEAST_TO_COARSEN else count

    grids = [(divided(nx, by), divided(ny, by)) for by in (2, 4)]
    return [cells for cells in grids if cells != (nx, ny)]


def _grid_values(rung: Rung, case: Settings, ranks: int) -> dict[str, object]:
    nx, ny = rung.cells
    values: dict[str, object] = {"grid.nx": nx, "grid.ny": ny}
    if "time_dt" in case:
        # The Courant number stays, so that the error of the step counts as the grid's.
        ratio = refinement((_whole(case, "grid_nx"), _whole(case, "grid_ny")), rung.cells)
        values["time.dt"] = f"{ratio * float(case['time_dt'].text):.12g}"
    least = _whole(case, "scheme_order")
    if not layouts(nx, ny, least, ranks):
        values[RANKS] = next(n for n in range(ranks, 0, -1) if layouts(nx, ny, least, n))
    return values
