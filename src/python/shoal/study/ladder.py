"""The key "converge" of a study file: the models to try, and what they are held to."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .document import Node

REFERENCE_MODEL = "swme"  # the only one that tends to the vertically resolved flow
MODELS = ("swe", "hswme", "v-hswme", REFERENCE_MODEL)
ORDERS = (1, 2, 4, 6)
TOLERANCE = 0.01
LEAST_REFERENCE = 12
KEYS = ("tolerance", "models", "orders", "reference")


@dataclass(frozen=True)
class Ladder:
    tolerance: float
    models: list[str]  # empty for the default, which depends on the case
    orders: list[int]
    reference: int
    check: int  # the lower N that the reference is compared with
    nodes: dict[str, Node]  # by key: where to point when shoal refuses a value


def read_ladder(study_keys: dict[str, Node]) -> Ladder | None:
    if "converge" not in study_keys:
        return None
    for key in ("sweep", "members", "repeats", "scaling"):
        if key in study_keys:
            raise study_keys[key].error(f'"converge" chooses the members itself; remove "{key}"')
    section = study_keys["converge"]
    keys = section.section("converge.", KEYS)
    models = [item.text("models").strip().lower() for item in _items(keys, "models")]
    orders = sorted({item.count("orders") for item in _items(keys, "orders")} or ORDERS)
    reference, check = _reference(keys, orders[-1])
    if REFERENCE_MODEL in (models or MODELS) and orders[-1] >= reference:
        raise keys["reference"].error(
            f"a reference of N = {reference} cannot judge {REFERENCE_MODEL} at N = {orders[-1]}; "
            "raise it, or lower the orders"
        )
    return Ladder(
        tolerance=_tolerance(keys["tolerance"]) if "tolerance" in keys else TOLERANCE,
        models=list(dict.fromkeys(models)),
        orders=orders,
        reference=reference,
        check=check,
        nodes={key: keys.get(key, section) for key in KEYS},
    )


def _items(keys: dict[str, Node], key: str) -> list[Node]:
    """A list, or text with commas."""
    if key not in keys:
        return []
    node = keys[key]
    if isinstance(node.value, list):
        return node.items(key)
    return [Node(node.place, word) for word in re.split(r"\s*,\s*|\s+", node.text(key).strip())]


def _tolerance(node: Node) -> float:
    text = node.text("tolerance").strip()
    try:
        if 0 < float(text) < 1:
            return float(text)
    except ValueError:
        pass
    raise node.error(f'"tolerance" is "{text}"; give a share between 0 and 1, such as 0.01 for 1%')


def _reference(keys: dict[str, Node], highest: int) -> tuple[int, int]:
    """The two N differ by at least 2, since a symmetric profile has no odd moments."""
    given = [item.count("reference") for item in _items(keys, "reference")]
    reference = given[0] if given else max(LEAST_REFERENCE, 2 * highest)
    check = given[1] if len(given) > 1 else min(2 * reference // 3, reference - 2)
    if len(given) > 2 or not 1 <= check <= reference - 2:
        raise keys["reference"].error(
            f'"reference" is {",".join(map(str, given))}; give an N of at least 3, and if you '
            "like a second that is at least 2 lower, as in 12,8"
        )
    return reference, check
