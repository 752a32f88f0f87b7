"""Case keys with their values, as they go onto shoal's command line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .document import Node, duplicate

RANKS = "ranks"
_GAUGES = "output.gauges"
_SET_BY_THE_STUDY = ("output_directory", "output_overwrite", "restart")


@dataclass(frozen=True)
class Setting:
    key: str  # "grid.nx"
    text: str
    node: Node

    @property
    def option(self) -> str:
        return self.key.replace(".", "_")


Settings = dict[str, Setting]  # by option


def leaves(node: Node, key: str = "") -> Iterator[tuple[str, Node]]:
    """What is not a map, with its dotted key."""
    if not isinstance(node.value, dict):
        yield key, node
        return
    for name, child in node.value.items():
        word = name.strip().lstrip("-").lower()
        if not re.fullmatch(r"[a-z][a-z0-9_.]*", word):
            raise child.error(
                f'"{name}" is no key; write "grid.nx: 64", with a space after the colon, and put '
                "quotes around a value that has a comma"
            )
        yield from leaves(child, f"{key}.{word}" if key else word)


def read_settings(node: Node, key: str = "") -> Settings:
    """The settings that a map gives, or that `node` gives as the value of `key`."""
    return merge(_setting(name, leaf) for name, leaf in leaves(node, key))


def case_settings(node: Node, key: str = "") -> Settings:
    """Every value of a case file. Judging them is left to shoal."""
    if isinstance(node.value, dict):
        # The names of gauges are the only keys whose capitals count.
        parts = [
            case_settings(child, f"{key}.{name if key == _GAUGES else name.lower()}".lstrip("."))
            for name, child in node.value.items()
        ]
        return {option: setting for part in parts for option, setting in part.items()}
    setting = Setting(key, _flat(node), node)
    return {setting.option: setting}


def _flat(node: Node) -> str:
    if isinstance(node.value, dict):
        return str({name: _flat(child) for name, child in node.value.items()})
    return node.value.strip() if isinstance(node.value, str) else ",".join(map(_flat, node.value))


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
    if isinstance(node.value, list):
        setting = Setting(key, ",".join(item.text(key) for item in node.items(key)), node)
    else:
        setting = Setting(key, str(node.value).strip(), node)
    if setting.option in _SET_BY_THE_STUDY:
        raise node.error(
            f'shoal-study sets "{key}" for each member; remove it, and name the folder of the '
            'whole study with "directory"'
        )
    return setting
