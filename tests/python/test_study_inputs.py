"""shoal-study takes every case that shoal takes, and finds the files that it names."""

import json
import os

import pytest
from shoal.study.members import expand
from shoal.study.study import read_study
from study_support import LAKE, read_rows, write_study

# A lake of 1 m3 that for 0.1 s gains what a source, a segment and the rain bring.
SITE = """\
model: {name: swe}
grid: {nx: 4, ny: 4, x: [0, 1], y: [0, 1]}
initial: {h_file: data/depth.asc}
physics: {gravity: 1, manning_file: data/n.asc, rain_file: data/rain.txt}
sources:
  North pump 1.5: {at: [0.6, 0.6], flow_file: data/pump.txt}
boundary:
  all: wall
  west: [{from: 0, to: 0.5, flow: data/river.csv}]
output:
  sections: {Mid Line: [[0.5, 0], [0.5, 1]]}
time: {end: 0.1}
"""
FILES = ("depth.asc", "n.asc", "rain.txt", "pump.txt", "river.csv")


def series(value):
    return f"time,value\n0,{value}\n1,{value}\n"


@pytest.fixture
def site(tmp_path):
    """The case, the study and the working directory are three folders."""
    data = tmp_path / "site/data"
    data.mkdir(parents=True)
    (tmp_path / "site/site.yaml").write_text(SITE)
    header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0.5\n"
    texts = [header + "1 1\n1 1\n", header + "0.03 0.03\n0.03 0.03\n"]
    for name, text in zip(FILES, [*texts, *map(series, (0.001, 0.02, 0.04))]):
        (data / name).write_text(text)
    (tmp_path / "plans").mkdir()
    (tmp_path / "plans/more.csv").write_text(series(0.08))

    def write(text):
        (tmp_path / "plans/study.yaml").write_text("case: ../site/site.yaml\n" + text)
        return tmp_path / "plans/study.yaml"

    return write


SEGMENT = [{"from": 0.5, "to": 1, "flow_file": "more.csv"}]
WELL = {"Well-2": {"at": [0.1, 0.1], "flow": "more.csv"}}
INFLOWS = [
    ({}, 0.061),
    ({"sources": {"North pump 1.5": {"flow_file": "more.csv"}}}, 0.121),
    ({"sources": WELL}, 0.141),
    ({"sources": json.dumps(WELL)}, 0.121),
    ({"sources": {}}, 0.041),
    ({"boundary.west": SEGMENT}, 0.101),
    ({"boundary.west": "wall", "boundary.east": json.dumps(SEGMENT)}, 0.101),
    ({"physics.rain_file": "more.csv", "output.sections": {"A, b": [[0, 0.5], [1, 0.5]]}}, 0.14),
]


def test_each_member_gains_the_water_of_its_own_files(tmp_path, site, run_program, bin_dir):
    path = site(f"members: {json.dumps([member for member, _ in INFLOWS])}\n")
    run_program(bin_dir / "shoal-study", "run", path, "--jobs", 2)
    rows = read_rows(tmp_path / "study/results.csv")
    gains = [(float(row["mass"]) - 1) / 0.1 for row in rows]
    assert gains == pytest.approx([inflow for _, inflow in INFLOWS], rel=1e-9)
    for row, name in ((rows[0], "Mid Line"), (rows[-1], "A, b")):
        sections = read_rows(tmp_path / "study/members" / row["member"] / "output/sections.csv")
        assert {line["section"] for line in sections} == {name}


@pytest.mark.parametrize("name", FILES)
def test_every_file_of_the_case_is_an_input(tmp_path, site, name):
    (member,) = expand(read_study(site("")))
    assert (tmp_path / "site/data" / name) in {path.resolve() for path, _ in member.inputs.values()}


def test_a_file_may_be_missing_only_if_it_is_out_of_force(tmp_path, site, run_program, bin_dir):
    (tmp_path / "site/data/depth.asc").unlink()
    run_program(bin_dir / "shoal-study", "check", site("set: {initial.h: 1}"))
    for text in ("", "set: {initial.u: 1}"):
        done = run_program(bin_dir / "shoal-study", "check", site(text), status=2)
        assert "site.yaml:3" in done.stderr and "depth.asc" in done.stderr


def test_converge_finds_the_files_within_its_options(tmp_path, site, run_program, bin_dir):
    words = ["-boundary_west", json.dumps(SEGMENT), "-sources", json.dumps(WELL)]
    words += ["--models", "swe", "--reference", "4", "--slurm", "time=0:10:00", "--dry-run"]
    (tmp_path / "site/site.yaml").write_text(SITE.replace("swe", "hswme"))
    command = [bin_dir / "shoal-study", "converge", "../site/site.yaml", *words]
    run_program(*command, cwd=tmp_path / "plans")
    (member, *_) = tmp_path.glob("plans/site_converge/members/*/case.yaml")
    assert member.read_text().count(str(tmp_path / "plans/more.csv")) == 2


ODD_CASE = (
    "%YAML 1.1\n%TAG !y! tag:yaml.org,2002:\n--- !case\n"
    "model: !!map {name: !!str hswme, !!str order: !y!int 1}\n"
    "physics: !mine {gravity: !!float 1}\n"
    "grid: {nx: &n !!int 8, ny: *n, x: &edges !!python/tuple [\u22121, 1], y: *edges}\n"
    '? "Boundary"\n: {all: ! wall}\n'
    "\ufeffinitial:\n  h: >-\n    1 +\n    0*x\n"
    "bed:\n"
    "output:\n  maxima: !!bool yes\n  gauges: {<<: [0.5, 0.5]}\n  times: [0,1,\n    2]\n"
    "time: {end: 2, start_date: !!timestamp 2020-01-01}\n"
    "# \x7f\x93\uffff" + " long" * 300_000 + "\n...\n---\n"
)


def test_a_case_that_shoal_takes_is_taken(tmp_path, run_program, run_shoal, bin_dir):
    write_study(tmp_path, "ranks: 2\nsweep: !!map {grid.nx: [!!int 010, ! 9]}\n", ODD_CASE)
    assert "x: [-1, 1]" in run_shoal("check", "base.yaml").stdout
    printed = run_program(bin_dir / "shoal-study", "check", "study.yaml").stdout
    assert printed == "grid.nx=010\ngrid.nx=9\nmembers: 2, all valid\n"


def test_members_are_checked_where_mpi_has_no_fabric_and_no_launcher(
    tmp_path, run_program, bin_dir
):
    write_study(tmp_path, "sweep: {ts_type: [ssp, beuler], grid.nx: [4, 0, 5, 6]}\n", LAKE)
    node = {**os.environ, "UCX_TLS": "rc", "PMI_FD": "97", "PMI_SIZE": "2", "PMI_RANK": "0"}
    done = run_program(bin_dir / "shoal-study", "check", "study.yaml", env=node, status=2)
    assert "5 of 8 members are refused" in done.stderr
    assert "ts_type=beuler grid.nx=4 and 2 more" in done.stderr


def test_cut_walls_need_two_cells_on_each_rank(tmp_path, run_program, bin_dir):
    write_study(tmp_path, "ranks: 5\nsweep: {scheme.walls: [stairs, cut]}\n", LAKE)
    message = run_program(bin_dir / "shoal-study", "check", "study.yaml", status=2).stderr
    assert "1 of 2 members" in message and "scheme.walls=cut" in message
