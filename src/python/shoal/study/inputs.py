"""The input files that settings name."""

from __future__ import annotations

import functools
import hashlib
import json
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import document
from .document import Node
from .settings import Setting, Settings, joined, option_of

Inputs = dict[str, tuple[Path, str]]  # by option: a file, and its SHA-256

_FILE = re.compile(r"bed_file|initial_snapshot|(boundary|physics|initial|sources)_.+_file", re.S)
_MAY_BE_SERIES = re.compile(r"(boundary|sources)_.+_(level|discharge|wave|flow)|physics_rain", re.S)
_MAY_BE_NESTED = re.compile(r"boundary_[a-z]+|sources")


def _names_a_file(option: str, text: str) -> bool:
    if _MAY_BE_SERIES.fullmatch(option):
        return len(text) > len(".csv") and text.lower().endswith(".csv")
    return bool(text and _FILE.fullmatch(option))


def with_paths(setting: Setting, locate: Callable[[Setting], Path]) -> str:
    """Its text with each file as `locate` finds it, also within segments and sources."""
    if _names_a_file(setting.option, setting.text):
        return str(locate(setting))
    if not _MAY_BE_NESTED.fullmatch(setting.option) or not setting.text.startswith(("[", "{")):
        return setting.text

    def located(node: Node, key: str) -> Any:
        if isinstance(node.value, dict):
            return {name: located(child, joined(key, name)) for name, child in node.value.items()}
        if isinstance(node.value, list):
            return [located(child, f"{key}.{index}") for index, child in enumerate(node.value)]
        if not _names_a_file(option_of(key), node.value.strip()):
            return node.value
        found.append(locate(Setting(key, node.value.strip(), node if is_tree else setting.node)))
        return str(found[-1])

    found: list[Path] = []
    is_tree = not isinstance(setting.node.value, str)
    tree = (
        setting.node
        if is_tree
        else document.parse_case(os.fsencode(setting.text), setting.node.place)
    )
    data = located(tree, setting.key)
    return json.dumps(data, ensure_ascii=False) if found else setting.text


def inputs_of(source: Path, settings: Settings, overrides: Settings | None = None) -> Inputs:
    """A file may be missing if one of `overrides` can put it out of force, which shoal judges."""
    inputs: Inputs = {}
    sections = {option.partition("_")[0] for option in overrides or {}}

    def locate(file: Setting) -> Path:
        path = source.parent.absolute() / file.text
        try:
            inputs[file.option] = path, _digest(path)
        except OSError as error:
            if file.option.partition("_")[0] not in sections:
                raise file.node.error(
                    f'"{file.key}": cannot read {path}: {error.strerror}; '
                    f"the path starts from the folder of {source.name}"
                ) from error
        return path

    for setting in settings.values():
        with_paths(setting, locate)
    return inputs


@functools.cache
def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
