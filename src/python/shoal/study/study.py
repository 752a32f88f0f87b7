"""The study file."""

from __future__ import annotations

import math
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from . import document
from .document import Node
from .errors import StudyError, suggestion
from .ladder import Ladder, read_ladder
from .settings import RANKS, Settings, leaves, merge, read_settings

MAX_MEMBERS = 10_000

_KEYS: tuple[str, ...] = (
    "case",
    "directory",
    "set",
    "sweep",
    "members",
    "ranks",
    "repeats",
    "scaling",
)
_KEYS += ("launcher", "slurm", "plot", "converge")
_SLURM_KEYS: tuple[str, ...] = ("time", "account", "partition", "modules", "launcher", "nodes")
_SLURM_KEYS += ("tasks_per_node", "directives", "throttle", "array_size", "margin", "max_requeues")

# sbatch's options that the job script depends on, and the key that stands for each.
_OWN_DIRECTIVES = {
    "--time": "slurm.time",
    "-t": "slurm.time",
    "--ntasks": "ranks",
    "-n": "ranks",
    "--array": "slurm.throttle",
    "-a": "slurm.throttle",
    "--no-requeue": "slurm.max_requeues",
    "--job-name": "",
    "-J": "",
    "--clusters": "",
    "-M": "",
}


@dataclass(frozen=True)
class Slurm:
    seconds: int
    margin: int
    account: str
    partition: str
    modules: list[str]
    launcher: list[str]
    directives: list[list[str]]
    max_requeues: int
    nodes: int  # here and below, 0 where not given
    tasks_per_node: int
    throttle: int
    array_size: int


@dataclass(frozen=True)
class Study:
    path: Path
    case: Path
    case_bytes: bytes
    directory: Path
    fixed: Settings
    listed: list[tuple[str, Settings]]  # with their names
    axes: list[list[Settings]]
    repeats: int
    scaling: str  # "strong", "weak" or ""
    launcher: list[str]
    slurm: Slurm | None
    plot: dict[str, Node]
    ladder: Ladder | None


def read_study(path: Path, directory: Path | None = None) -> Study:
    return study_of(document.parse(document.read_bytes(path), str(path)), path, directory)


def study_of(root: Node, path: Path, directory: Path | None = None) -> Study:
    if isinstance(root.value, dict) and {"grid", "initial"} <= root.value.keys():
        raise StudyError(f'{path} is a case; write a study file that has "case: {path.name}"')
    keys = root.section("", _KEYS)
    if "case" not in keys:
        raise StudyError(f'{path}: "case" is missing; name the case file that the members vary')
    case = path.parent / _path(keys["case"], "case")
    try:
        case_bytes = document.read_case(case)
    except StudyError as error:
        raise keys["case"].error(f"{error}; the path starts from the study file") from error
    if directory is None:
        directory = (
            _path(keys["directory"], "directory") if "directory" in keys else Path(path.stem)
        )

    nothing = Node(root.place, {})
    fixed = list(
        read_settings(Node(root.place, keys.get("set", nothing).entries('"set"'))).values()
    )
    if RANKS in keys:
        if isinstance(keys[RANKS].value, list):
            raise keys[RANKS].error('"ranks" takes one number here; put a list under "sweep"')
        fixed += read_settings(keys[RANKS], RANKS).values()
    listed = [_listed(n) for n in keys["members"].items("members")] if "members" in keys else []
    sweep = keys.get("sweep", nothing)
    axes = [
        [read_settings(item, key) for item in node.items(f"sweep.{key}")]
        for key, node in leaves(Node(sweep.place, sweep.entries('"sweep"')))
    ]
    repeats = keys["repeats"].count("repeats") if "repeats" in keys else 1
    size = max(len(listed), 1) * math.prod(map(len, axes)) * repeats
    if size > MAX_MEMBERS:
        raise StudyError(f"{path}: {size} members exceed the limit of {MAX_MEMBERS}; split it")

    scaling = keys["scaling"].text("scaling").strip().lower() if "scaling" in keys else ""
    if scaling not in ("", "strong", "weak"):
        hint = suggestion(scaling, ("strong", "weak"))
        raise keys["scaling"].error(f'"scaling" is "{scaling}"; {hint}')
    return Study(
        path=path,
        case=case,
        case_bytes=case_bytes,
        directory=directory,
        fixed=merge(fixed),
        listed=listed,
        axes=axes,
        repeats=repeats,
        scaling=scaling,
        launcher=_launcher(keys["launcher"], "launcher", path) if "launcher" in keys else [],
        slurm=_slurm(keys["slurm"], path) if "slurm" in keys else None,
        plot=keys.get("plot", nothing).section("plot.", ("x", "y")),
        ladder=read_ladder(keys),
    )


def _path(node: Node, key: str) -> Path:
    text = node.text(key)
    return Path.home() / text[2:] if text.startswith("~/") else Path(text)


def _listed(node: Node) -> tuple[str, Settings]:
    entries = dict(node.entries('each entry of "members"'))
    names = [entries.pop(key) for key in list(entries) if key.strip().lower() == "name"]
    if len(names) > 1:
        raise names[1].error(document.duplicate("name", names[0]))
    return names[0].text("name") if names else "", read_settings(Node(node.place, entries))


def _words(node: Node, key: str) -> list[str]:
    """A list, or a line that is split as a shell would, with nothing expanded."""
    if isinstance(node.value, list):
        return [item.text(key) for item in node.value]
    try:
        return shlex.split(node.text(key))
    except ValueError as error:
        raise node.error(f'"{key}" has an open quote: {node.value}') from error


def _launcher(node: Node, key: str, study: Path) -> list[str]:
    words = _words(node, key)
    if not words:
        raise node.error(f'"{key}" is empty; name a program, such as mpiexec')
    if "/" in words[0]:
        words[0] = str(study.parent.absolute() / _path(Node(node.place, words[0]), key))
    if not any("{ranks}" in word for word in words):
        if {"-n", "-np", "--ntasks"} & {word.split("=")[0] for word in words}:
            raise node.error(f'"{key}" fixes the number of ranks; write {{ranks}} in its place')
        words += ["-n", "{ranks}"]
    return words


def _one_line(node: Node, key: str) -> str:
    text = node.text(key).strip()
    if "\n" in text or "\r" in text:
        raise node.error(f'"{key}" has a line break, which an #SBATCH line cannot hold')
    return text


def _directive(node: Node) -> list[str]:
    key = "slurm.directives"
    text = _one_line(node, key).removeprefix("#SBATCH").strip()
    if not text.startswith("-"):
        raise node.error(f'"{text}" in "{key}" is no option of sbatch, such as --mem=4G')
    words = _words(Node(node.place, text), key)
    for word in words:
        option = word.split("=")[0] if word.startswith("--") else word[:2]
        if option in _OWN_DIRECTIVES:
            hint = f'use "{_OWN_DIRECTIVES[option]}"' if _OWN_DIRECTIVES[option] else "remove it"
            raise node.error(f'shoal-study could not follow its jobs with "{word}"; {hint}')
    return words


def _duration(node: Node) -> int:
    """SLURM reads 90 as minutes and shoal as seconds, so only the full forms are taken."""
    text = node.text("slurm.time").strip()
    match = re.fullmatch(r"(?:(\d{1,3})-)?(\d{1,4}):([0-5]\d):([0-5]\d)", text)
    days, hours, minutes, seconds = map(int, match.groups("0")) if match else (0, 0, 0, 0)
    total = ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    if total == 0:
        raise node.error(f'"slurm.time" is "{text}"; write HH:MM:SS or D-HH:MM:SS, above zero')
    return total


def _slurm(node: Node, study: Path) -> Slurm:
    keys = node.section("slurm.", _SLURM_KEYS)

    def count(key: str, default: int = 0, least: int = 1) -> int:
        return keys[key].count(f"slurm.{key}", least) if key in keys else default

    def line(key: str) -> str:
        return _one_line(keys[key], f"slurm.{key}") if key in keys else ""

    if "time" not in keys:
        raise node.error('"slurm.time" is missing; give the limit of one job, such as 1:00:00')
    seconds = _duration(keys["time"])
    margin = count("margin", min(120, seconds // 4))
    if margin >= seconds:
        raise keys["margin"].error(f'"slurm.margin" must be less than the {seconds} s of a job')
    if "nodes" in keys and "tasks_per_node" in keys:
        raise keys["nodes"].error('give "slurm.nodes" or "slurm.tasks_per_node", not both')
    nothing = Node(node.place, [])
    launcher = keys.get("launcher", Node(node.place, "srun --mpi=pmi2"))
    return Slurm(
        seconds=seconds,
        margin=margin,
        account=line("account"),
        partition=line("partition"),
        modules=_words(keys.get("modules", nothing), "slurm.modules"),
        launcher=_launcher(launcher, "slurm.launcher", study),
        directives=[_directive(item) for item in keys.get("directives", nothing).one_or_more()],
        max_requeues=count("max_requeues", 100, least=0),
        nodes=count("nodes"),
        tasks_per_node=count("tasks_per_node"),
        throttle=count("throttle"),
        array_size=count("array_size"),
    )
