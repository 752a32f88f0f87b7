"""Reading a study file, and the members that it stands for."""

import itertools
import random
import re

import pytest
from shoal.study import document
from shoal.study.errors import StudyError
from shoal.study.members import expand
from shoal.study.study import read_study
from study_support import LAKE, write_study


@pytest.fixture
def members(tmp_path):
    return lambda text, case=LAKE: expand(read_study(write_study(tmp_path, text, case)))


def identities(found):
    return [member.identity for member in found]


def test_a_sweep_is_the_product_of_its_lists(members):
    found = members("sweep:\n  model.order: [1, 2]\n  grid: {nx: [4, 5, 6]}\n")
    assert [tuple(member.parameters.values()) for member in found] == list(
        itertools.product("12", "456")
    )


def test_a_list_overrides_what_is_set_and_shows_what_it_inherits(members):
    found = members(
        "ranks: 3\nset: {grid.nx: 5}\n"
        "members:\n- {name: a, grid.nx: 6, ranks: 2}\n- {name: b, physics_gravity: 2}\n"
    )
    assert [member.parameters for member in found] == [
        {"name": "a", "grid.nx": "6", "ranks": "2", "physics_gravity": "1"},
        {"name": "b", "grid.nx": "5", "ranks": "3", "physics_gravity": "2"},
    ]
    assert [member.ranks for member in found] == [2, 3]


def test_scalars_stay_as_they_were_written(members):
    written = ["1:30:00", "1e-3", "1.0d-3", "no", "010", "0.10", "0x10", "1_000", "null", "~"]
    found = members("sweep:\n  some.key:\n" + "".join(f"  - {text}\n" for text in written))
    assert [member.overrides["some_key"].text for member in found] == written


def test_lists_and_maps_can_be_swept(members):
    found = members("sweep:\n  grid.x: [[0, 2]]\n  boundary.west: [outflow, {level: 2}]\n")
    assert [member.override_texts for member in found] == [
        {"grid.x": "0,2", "boundary.west": "outflow"},
        {"grid.x": "0,2", "boundary.west.level": "2"},
    ]


@pytest.mark.parametrize("written, seconds", [("1:30:00", 5400), ("2-01:00:05", 176405)])
def test_the_time_limit_is_a_clock_time(tmp_path, written, seconds):
    assert (
        read_study(write_study(tmp_path, f"slurm:\n  time: {written}\n")).slurm.seconds == seconds
    )


CLEAN = "case: base.yaml\nsweep:\n  model.order: [1, 2]\nslurm:\n  time: 1:30:00\n"


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-16-be"),
        ("# café à 20°\n" + CLEAN).encode("latin-1"),
        CLEAN.upper().replace("BASE.YAML", "base.yaml").encode(),
        ("---\n" + CLEAN + "...\n").encode(),
    ],
)
def test_a_file_reads_alike_however_it_was_saved(tmp_path, saved):
    path = write_study(tmp_path, "")
    path.write_bytes(saved)
    study = read_study(path)
    assert [m.parameters for m in expand(study)] == [{"model.order": "1"}, {"model.order": "2"}]
    assert study.slurm.seconds == 5400


def test_a_value_in_an_unknown_code_page_is_not_guessed():
    with pytest.raises(StudyError, match=r"s.yaml:2: .*save it as UTF-8"):
        document.parse("a: b\nname: café\n".encode("latin-1"), "s.yaml")


DOUBLING = "set:\n  a0: &a0 [x, x]\n" + "".join(
    f"  a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(9)
)

REFUSALS = [
    ("swep: {}", ':2: unknown key "swep"; did you mean "sweep"?'),
    (
        "slurm:\n  time: 1:00:00\n  acount: a",
        ':4: unknown key "slurm.acount"; did you mean "slurm.a',
    ),
    ("ranks: 1\nranks: 2", ':3: "ranks" is given twice'),
    ("ranks: 1\nRANKS: 2", ':3: "ranks" is given twice'),
    ("set:\n  grid.nx: 4\n  grid: {nx: 5}", ':4: "grid.nx" is given twice'),
    ("members: [{grid.nx: 4}]\nsweep: {grid_nx: [5]}", ':3: "grid_nx" is given twice'),
    ("sweep: {grid.nx: [4, 4]}", ":2: two members are the same run"),
    ("sweep:\n  grid.nx: 4, 5", ':3: "sweep.grid.nx" takes a list'),
    ("sweep: {grid.nx: []}", ':2: "sweep.grid.nx" takes a list'),
    ("sweep: {physics.gravity: [9,81, 1,62]}", ':2: "9,81" may be one number or two'),
    ("sweep: {physics.gravity: [1, 9,81]}", ':2: "9,81" may be one number or two'),
    ("set: {physics.gravity: 9,81}", ':2: "81" is no key'),
    ("set: {initial.h: max(x, y)}", ':2: "y)" is no key'),
    ("set: {output.directory: here}", ':2: shoal-study sets "output.directory"'),
    ("set: {bed.file: absent.asc}", ':2: "bed.file": cannot read'),
    ("ranks: 2.5", ':2: "ranks" is "2.5"; give a whole number'),
    ("ranks: [1, 2]", ':2: "ranks" takes one number here'),
    ("launcher: mpiexec -n 4", ':2: "launcher" fixes the number of ranks'),
    ("scaling: stong", ':2: "scaling" is "stong"; did you mean "strong"?'),
    ("scaling: strong", ': a scaling study needs "ranks'),
    ("slurm: {account: a}", ':2: "slurm.time" is missing'),
    ("slurm: {time: 90}", ':2: "slurm.time" is "90"; write HH:MM:SS'),
    ("slurm:\n  time: 0:01:00\n  margin: 60", ':4: "slurm.margin" must be less than the 60 s'),
    ('slurm:\n  time: 1:00:00\n  account: "a\\nb"', ':4: "slurm.account" has a line break'),
    ("slurm:\n  time: 1:00:00\n  directives: [-t 5]", 'use "slurm.time"'),
    ("set:\n\tgrid.nx: 4", ":3: not YAML"),
    ("set: !!python/object:os.system {}", ":2: .* is a YAML tag"),
    ("ranks: 1\n---\nranks: 2", ":4: a second document"),
    ("set: &a {b: *a}", ':2: "*a" names no earlier anchor'),
    ("#" * 2**20, ": larger than the limit of 1048576 bytes"),
    ("set: " + "[" * 5000 + "]" * 5000, ":2: nested deeper than the limit of 16"),
    ("set: [&a x" + ", *a" * 1001 + "]", ":2: more than the limit of 1000 aliases"),
    (DOUBLING, "expands to more than the limit of 1000000 values"),
    ("sweep:\n" + "".join(f"  k{n}: [1, 2]\n" for n in range(40)), "the limit of 10000;"),
]


@pytest.mark.parametrize("text, message", REFUSALS, ids=[message for _, message in REFUSALS])
def test_a_refusal_names_its_place_and_cause(members, text, message):
    with pytest.raises(StudyError, match=re.escape(message).replace(r"\.\*", ".*")) as refusal:
        members(text + "\n")
    assert "study.yaml" in str(refusal.value)
    assert refusal.value.status == 2


def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path, source_dir):
    generator = random.Random(5)
    path = write_study(tmp_path, "")
    clean = (source_dir / "input/study.yaml").read_bytes().replace(b"dam_break", b"base")
    clean += b"members:\n- {name: a, ranks: 2}\nlauncher: mpiexec\n"
    refused = 0
    for _ in range(500):
        data = bytearray(clean)
        for _ in range(generator.randint(1, 3)):
            at = generator.randrange(len(data))
            data[at : at + generator.randint(0, 6)] = generator.choices(b"[]{}:,&*!\"'\n -0\xff\0")
        path.write_bytes(data)
        try:
            expand(read_study(path))
        except StudyError as error:
            assert ".yaml" in str(error)
            refused += 1
    assert 0 < refused < 500


SWEEP = "sweep: {model.order: [2, 3]}\n"


@pytest.mark.parametrize(
    "text, case",
    [
        ("members: [{name: a, model_order: 2}, {name: b, MODEL: {order: 3}}]\n", LAKE),
        ("sweep: {physics.gravity: [1], model.order: [2, 3]}\n", LAKE),
        (SWEEP + "ranks: 4\nset: {checkpoint.minutes: 5}\nslurm: {time: 1:00:00}\n", LAKE),
        (SWEEP, "# a comment\n" + "".join(reversed(LAKE.splitlines(keepends=True)))),
    ],
)
def test_an_edit_that_changes_no_result_keeps_the_members(members, text, case):
    assert identities(members(text, case)) == identities(members(SWEEP))


@pytest.mark.parametrize(
    "text, case",
    [
        (SWEEP + "set: {physics.gravity: 2}\n", LAKE),
        (SWEEP + "set: {ts_type: ssp}\n", LAKE),
        (SWEEP, LAKE.replace("gravity: 1", "gravity: 2")),
        (SWEEP, LAKE.replace("x: [0, 1]", "x: [0, 2]")),
    ],
)
def test_an_edit_that_changes_a_result_makes_new_members(members, text, case):
    assert not set(identities(members(text, case))) & set(identities(members(SWEEP)))


def test_weak_scaling_gives_each_rank_the_same_cells(members):
    study = "scaling: weak\nsweep: {ranks: [1, 2, 4, 6, 7]}\n"

    def grids(found):
        return [(int(m.overrides["grid_nx"].text), int(m.overrides["grid_ny"].text)) for m in found]

    assert grids(members(study)) == [(8, 8), (8, 16), (16, 16), (16, 24), (8, 56)]
    assert grids(members(study + "set: {grid.ny: 1}\n")) == [(8 * n, 1) for n in (1, 2, 4, 6, 7)]
