"""Case keys with their values, as they go onto shoal's command line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from .document import Node, duplicate

RANKS = "ranks"
_SET_BY_THE_STUDY = ("output_directory", "output_overwrite", "restart")


@dataclass(frozen=True)
class Setting:
    key: str  # "grid.nx"
    text: str
    node: Node

    @property
    def option(self) -> str:
        return option_of(self.key)


Settings = dict[str, Setting]  # by option


def option_of(key: str) -> str:
    """The name of a source keeps its dots."""
    if source := re.fullmatch(r"sources\.(.+)\.(\w+)", key, re.DOTALL):
        return f"sources_{source[1]}_{source[2]}"
    return key.replace(".", "_")


def joined(key: str, name: str) -> str:
    """The key of an entry of a map. Like shoal, it folds no capitals but those of ASCII."""
    word = re.sub(r"[A-Z]+", lambda capitals: capitals[0].lower(), name.strip())
    return f"{key}.{word}" if key else word


def leaves(node: Node, key: str = "") -> Iterator[tuple[str, Node]]:
    """The values of keys, each with its dotted key."""
    if (
        not isinstance(node.value, dict)
        or _holds_names(key)
        or (key == "sources" and not node.value)
    ):
        yield key, node
        return
    for name, child in node.value.items():
        inner = joined(key, name if key == "sources" else name.strip().lstrip("-"))
        is_of_source = key == "sources" or (not key and re.match(r"sources[._]", inner))
        if not is_of_source and not re.fullmatch(
            r"[a-z][a-z0-9_.]*", inner[len(key) + bool(key) :]
        ):
            raise child.error(
                f'"{name}" is no key; write "grid.nx: 64", with a space after the colon, and put '
                "quotes around a value that has a comma"
            )
        if child.value == {} and inner != "sources" and not _holds_names(inner):
            raise child.error(f'"{name}" is empty; give it keys or remove it')
        yield from leaves(child, inner)


def read_settings(node: Node, key: str = "") -> Settings:
    """The settings that a map gives, or that `node` gives as the value of `key`."""
    return merge(_setting(name, leaf) for name, leaf in leaves(node, key))


def case_settings(node: Node, key: str = "") -> Settings:
    """Every value of a case file. Judging them is left to shoal."""
    if isinstance(node.value, dict) and not _holds_names(key):
        parts = [case_settings(n, joined(key, k)) for k, n in node.value.items()]
        return {option: setting for part in parts for option, setting in part.items()}
    setting = Setting(key, _text(node), node)
    return {setting.option: setting}


def _holds_names(key: str) -> bool:
    """Its map holds names, which are not keys."""
    return key.replace(".", "_") in ("output_gauges", "output_sections")


def _text(node: Node) -> str:
    """A plain list as 1,2,3, and any other structure as YAML."""
    if isinstance(node.value, str):
        return node.value.strip()
    data = plain(node)
    if isinstance(data, list) and data and all(isinstance(x, str) and "," not in x for x in data):
        return ",".join(data)
    return json.dumps(data, ensure_ascii=False)


def plain(node: Node) -> Any:
    if isinstance(node.value, dict):
        return {name: plain(child) for name, child in node.value.items()}
    return node.value if isinstance(node.value, str) else list(map(plain, node.value))


def merge(settings: Iterable[Setting]) -> Settings:
    merged: Settings = {}
    for setting in settings:
        if setting.option in merged:
            raise setting.node.error(duplicate(setting.key, merged[setting.option].node))
        merged[setting.option] = setting
    return merged


def _setting(key: str, node: Node) -> Setting:
    if key == RANKS:
        return Setting(key, str(node.count(key)), node)
    setting = Setting(key, _text(node), node)
    if not setting.text and "." in key:  # only PETSc's options, such as log_view, can do without
        raise node.error(f'"{key}" has no value; give one or remove the key')
    if setting.option in _SET_BY_THE_STUDY:
        raise node.error(
            f'shoal-study sets "{key}" for each member; remove it, and name the folder of the '
            'whole study with "directory"'
        )
    return setting
