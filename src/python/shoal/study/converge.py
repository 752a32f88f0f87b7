"""`shoal-study converge CASE`: its options as a study with the key "converge"."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from . import document, ladder
from .document import Node
from .errors import StudyError
from .folder import write_whole
from .inputs import with_paths
from .settings import Setting, plain, read_settings
from .study import study_of

_PURPOSE = "find the cheapest model and N that come within a tolerance of the resolved flow"
_HEADER = "# Written by shoal-study converge, which replaces it each time.\n"
_SWITCHES = ("--dry-run", "--help")


def add_command(subparsers: Any) -> argparse.ArgumentParser:
    command: argparse.ArgumentParser = subparsers.add_parser(
        "converge",
        help=_PURPOSE,
        description=_PURPOSE,
        usage="%(prog)s CASE.yaml [--option value ...] [-key value ...]",
        epilog="Keys of the case follow as for shoal run: -grid_nx 128 -time_end 0.5.",
        allow_abbrev=False,
    )
    add = command.add_argument
    add("case", type=Path, metavar="CASE.yaml")
    add("--tolerance", metavar="SHARE", help=f"the relative error allowed ({ladder.TOLERANCE})")
    add("--models", metavar="NAME,...", help=f"those to try ({','.join(ladder.MODELS)})")
    add("--orders", metavar="N,...", help=f"their N ({','.join(map(str, ladder.ORDERS))})")
    add(
        "--reference",
        metavar="N[,M]",
        help=f"the N of the reference by swme ({ladder.LEAST_REFERENCE}, or twice the highest "
        "order), and the lower one that checks it (2N/3)",
    )
    add("--directory", type=Path, help="where the study goes (CASE_converge)")
    add("--ranks", metavar="P", help="the ranks of a member (1)")
    add("--launcher", metavar="COMMAND", help="for runs on this machine (the linked mpiexec)")
    add(
        "--slurm",
        action="append",
        metavar="KEY=VALUE",
        help="submit to SLURM with this key of a study's slurm, such as time=1:00:00; repeatable",
    )
    return command


def split(words: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """The words for argparse, and the keys of the case, whose values may look like options."""
    if list(words[:1]) != ["converge"]:
        return list(words), {}
    own, overrides, rest = [], {}, list(words)
    while rest:
        word = rest.pop(0)
        if re.fullmatch(r"-[A-Za-z][\w.]+", word):
            has_value = rest and not re.fullmatch(r"--[a-z].*|-[A-Za-z]+[_.][\w.]+", rest[0])
            overrides[word[1:].lower()] = rest.pop(0) if has_value else ""
        elif re.fullmatch(r"--[a-z-]+", word) and word not in _SWITCHES and rest:
            own += [word] if rest[0].startswith("--") else [f"{word}={rest.pop(0)}"]
        else:
            own.append(word)
    return own, overrides


class Request:
    """The `study` that the options describe, and the `file` in which other commands find it."""

    def __init__(self, options: argparse.Namespace) -> None:
        case: Path = options.case
        written = document.parse_case(document.read_case(case), str(case))
        if isinstance(written.value, dict) and "case" in written.value:
            raise StudyError(f'{case} is a study; name a case, or add "converge:" to it and run it')
        if options.slurm and (options.launcher or options.jobs != 1):
            raise StudyError(
                "--launcher and --jobs are for this machine; "
                "give --slurm launcher=COMMAND or --slurm throttle=N"
            )
        if options.dry_run and not options.slurm:
            raise StudyError("--dry-run writes job scripts, so it needs --slurm time=HH:MM:SS")
        directory = options.directory or Path(f"{case.stem}_converge")
        self.file = directory / "converge.yaml"
        if self.file.exists() and not self.file.read_bytes().startswith(_HEADER.encode()):
            raise StudyError(f"{self.file} is not from this command; give another --directory")

        def given(*keys: str) -> dict[str, Node]:
            texts = {key: getattr(options, key) for key in keys}
            return {key: Node(f"--{key}", text) for key, text in texts.items() if text is not None}

        keys = {
            "case": Node(str(case), str(case.absolute())),
            "directory": Node("--directory", str(directory.absolute())),
            "converge": Node(str(case), given(*ladder.KEYS)),
            "set": Node(str(case), _overrides(options.overrides, case)),
            **given("ranks", "launcher"),
            **({"slurm": _slurm(options.slurm)} if options.slurm else {}),
        }
        root = Node(str(case), keys)
        # Messages name the case, since the file is written only once all the members have passed.
        self.study = replace(study_of(root, Path(self.file.name), directory), path=case)
        self._content = plain(root)
        # As read, these no longer depend on the working directory.
        if self.study.launcher:
            self._content["launcher"] = self.study.launcher
        if self.study.slurm:
            self._content["slurm"]["launcher"] = self.study.slurm.launcher

    def save(self) -> None:
        text = yaml.safe_dump(self._content, sort_keys=False, allow_unicode=True)
        write_whole(self.file, (_HEADER + text).encode())


def _overrides(texts: dict[str, str], case: Path) -> dict[str, Node]:
    """As shoal does, a file is sought in the working directory and then beside the case."""

    def locate(file: Setting) -> Path:
        return (
            Path(file.text) if os.path.exists(file.text) else case.parent / file.text
        ).absolute()

    nodes = {}
    for option, text in texts.items():
        node = Node(f"-{option}", text)
        if option.startswith("boundary") and text.lstrip().startswith("{"):
            node = document.parse(os.fsencode(text), node.place)
        for setting in read_settings(Node(node.place, {option: node})).values():
            nodes[setting.option] = Node(f"-{option}", with_paths(setting, locate))
    return nodes


def _slurm(pairs: list[str]) -> Node:
    entries: dict[str, Node] = {}
    directives = []
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals:
            raise StudyError(f'--slurm: "{pair}" is not KEY=VALUE, such as time=1:00:00')
        if key == "directives":
            directives.append(Node("--slurm", text))
            entries[key] = Node("--slurm", directives)
        elif key in entries:
            raise StudyError(f'--slurm: "{key}" is given twice; keep one')
        else:
            entries[key] = Node("--slurm", text)
    return Node("--slurm", entries)
