"""A YAML file as a tree of text that knows its lines.

No scalar is interpreted: YAML 1.1 would turn 1:30:00 into 5400, 010 into 8 and `no` into False.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from .errors import StudyError, suggestion

MAX_BYTES = 1 << 20
MAX_DEPTH = 16
MAX_ALIASES = 1000
MAX_NODES = 1_000_000  # with the aliases expanded

MAX_CASE_BYTES = 4 << 20  # as for shoal
_MAX_CASE_NODES = 20_000_000  # more than the aliases that shoal allows can make of a valid case

_PLAIN_TAGS = (
    None,
    "!",
    *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "seq", "map")),
)
_NOT_UTF8 = "\ufffd"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Node:
    """Text, a list or a map. A value in a map has the place of its key."""

    place: str
    value: str | list[Node] | dict[str, Node]
    size: int = 1
    depth: int = 0

    def error(self, message: str) -> StudyError:
        return StudyError(f"{self.place}: {message}")

    def text(self, key: str) -> str:
        if not isinstance(self.value, str):
            raise self.error(f'"{key}" takes one value; put it in quotes if it has brackets')
        if not self.value.strip():
            raise self.error(f'"{key}" has no value; give one or remove the key')
        return self.value

    def count(self, key: str, least: int = 1) -> int:
        text = self.text(key).strip()
        if not re.fullmatch(r"\+?[0-9]{1,9}(\.0*)?", text) or float(text) < least:
            raise self.error(f'"{key}" is "{text}"; give a whole number, at least {least}')
        if re.search(r"\.000$", text):
            raise self.error(f'"{key}" is "{text}", which may mean thousands; leave out the point')
        return int(float(text))

    def items(self, key: str) -> list[Node]:
        if not isinstance(self.value, list) or not self.value:
            raise self.error(f'"{key}" takes a list of one or more entries, such as [a, b]')
        return self.value

    def one_or_more(self) -> list[Node]:
        return self.value if isinstance(self.value, list) else [self]

    def entries(self, key: str) -> dict[str, Node]:
        if self.value == "":
            return {}
        if not isinstance(self.value, dict):
            raise self.error(f'{key} takes "key: value" pairs, with a space after each colon')
        return self.value

    def section(self, prefix: str, known: tuple[str, ...]) -> dict[str, Node]:
        """A map whose keys, in lower case, are among `known`."""
        found: dict[str, Node] = {}
        for written, node in self.entries(f'"{prefix[:-1]}"' if prefix else "a study").items():
            key = written.strip().lower().replace("-", "_")
            if key not in known:
                hint = suggestion(prefix + key, (prefix + name for name in known))
                raise node.error(f'unknown key "{prefix}{written}"; {hint}')
            if key in found:
                raise node.error(duplicate(prefix + key, found[key]))
            found[key] = node
        return found


def duplicate(key: str, first: Node) -> str:
    return f'"{key}" is given twice; keep this one or the one at {first.place}'


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise StudyError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > limit:
        raise StudyError(f"{path}: larger than the limit of {limit} bytes")
    return data


def read_case(path: Path) -> bytes:
    return read_bytes(path, MAX_CASE_BYTES)


def parse_case(data: bytes, name: str) -> Node:
    """Decoded as shoal does it. Judging its tags, names and commas is left to shoal."""
    text = re.sub(r"[\x7f-\x9f\ufffe\uffff]", _NOT_UTF8, _decode(data))
    return _parse(text.replace("\ufeff", "").replace("\u2212", "-"), name, is_case=True)


def parse(data: bytes, name: str) -> Node:
    return _parse(_decode(data), name, is_case=False)


def _parse(text: str, name: str, is_case: bool) -> Node:
    if control := re.search(r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise StudyError(
            f"{name}:{line}: control character {ord(control[0]):#04x}; save the file as plain text"
        )
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        return _Builder(name, events, is_case).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        source = "".join(text.split("\n")[line : line + 1])
        hint = 'indent evenly, and put quotes around a value that has ": " or brackets'
        if "\t" in source:
            hint = "this line has a tab; use spaces"
        elif source.startswith("```"):
            hint = "remove the ``` lines around it"
        elif "\xa0" in text:
            where = text.count("\n", 0, text.index("\xa0")) + 1
            hint = f"line {where} has a no-break space; use a plain one"
        raise StudyError(f"{name}:{line + 1}: not YAML: {error.problem}; {hint}") from error
    except yaml.YAMLError as error:
        raise StudyError(f"{name}: not YAML: {error}") from error


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Bytes of another code page do no harm in a comment; in a value they are refused.
    text = data.decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"\r+\n?", "\n", text)


class _Builder:
    """Builds from the parser's events, so that each limit holds before the work is done."""

    def __init__(self, name: str, events: Iterator[Any], is_case: bool) -> None:
        self.is_strict = not is_case
        self.most_nodes = _MAX_CASE_NODES if is_case else MAX_NODES
        self.name = name
        self.events = events
        self.anchors: dict[str, Node] = {}
        self.aliases = 0

    def document(self) -> Node:
        nodes = [
            self.node(next(self.events), 0)
            for event in self.events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        nodes = [node for node in nodes if node.value != ""]
        if not nodes:
            raise StudyError(f"{self.name}: the file is empty")
        if len(nodes) > 1:
            raise nodes[1].error('a second document; remove the "---" before it')
        return nodes[0]

    def node(self, event: Any, depth: int) -> Node:
        here = Node(f"{self.name}:{event.start_mark.line + 1}", "")
        if isinstance(event, yaml.AliasEvent):
            self.aliases += 1
            if self.aliases > MAX_ALIASES:
                raise here.error(f"more than the limit of {MAX_ALIASES} aliases")
            if event.anchor not in self.anchors:
                raise here.error(f'"*{event.anchor}" names no earlier anchor; put text in quotes')
            here = self.anchors[str(event.anchor)]
        if depth + here.depth > MAX_DEPTH:
            raise here.error(f"nested deeper than the limit of {MAX_DEPTH} levels")
        if isinstance(event, yaml.AliasEvent):
            return here
        if self.is_strict and event.tag not in _PLAIN_TAGS:
            raise here.error(f'"{event.tag}" is a YAML tag; put the value in quotes')

        if isinstance(event, yaml.ScalarEvent):
            if _NOT_UTF8 in event.value:
                raise here.error(f'"{event.value}" is in an unknown encoding; save it as UTF-8')
            if "\0" in event.value:
                raise here.error("a value cannot hold the character NUL")
            node = Node(here.place, event.value)
        else:
            value: list[Node] | dict[str, Node]
            if isinstance(event, yaml.SequenceStartEvent):
                children = value = self.sequence(depth)
            else:
                value = self.mapping(depth)
                children = list(value.values())
            size = 1 + sum(child.size for child in children)
            if size > self.most_nodes:
                raise here.error(f"expands to more than the limit of {self.most_nodes} values")
            node = Node(here.place, value, size, 1 + max((c.depth for c in children), default=0))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def sequence(self, depth: int) -> list[Node]:
        items: list[Node] = []
        tight, spaced, end = "", False, 0
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            item = self.node(event, depth + 1)
            start = event.start_mark.column
            if items and isinstance(event, yaml.ScalarEvent):
                pair = f"{items[-1].value},{item.value}"
                if start != end + 1:
                    spaced = True
                elif not event.style and re.fullmatch(r"[-+]?\d+,\d+([eEdD][-+]?\d+)?", pair):
                    tight = pair
            if tight and spaced and self.is_strict:
                raise item.error(
                    f'"{tight}" may be one number or two; write a decimal point, '
                    "or a space after every comma"
                )
            items.append(item)
            end = event.end_mark.column
        return items

    def mapping(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.node(event, depth + 1)
            if not isinstance(key.value, str):
                raise key.error("a key must be text; put quotes around a value that has braces")
            if key.value == "<<" and self.is_strict:
                raise key.error('merge keys ("<<") are not read; write the keys out')
            if key.value in entries:
                raise key.error(duplicate(key.value, entries[key.value]))
            node = self.node(next(self.events), depth + 1)
            entries[key.value] = Node(key.place, node.value, node.size, node.depth)
        return entries
