"""shoal-plot on files whose content is known from a formula."""

import json
import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from plot_support import colours_at, drawn
from shoal.plot import cli
from synthetic import X_RANGE, Y_RANGE, centres, write_gauges, write_run

VERDICTS = ["hyperbolic", "weakly hyperbolic", "not hyperbolic"]
SCAN = {
    "model": "swme",
    "order": 2,
    "gravity": 1,
    "direction": 0,
    "state": {"h": 1},
    "scan": {
        "x": {"name": "alpha1", "values": [-1, 0, 1]},
        "y": {"name": "alpha2", "values": [2, 4]},
        "verdicts": VERDICTS,
        "map": [[0, 1, 0], [0, 0, 2]],
    },
}


def plane(x, y, t):
    return 20 + 2 * x - y + t


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_run(Path("run"), h=plane, u=lambda x, y, t: x, alpha1=lambda *_: 0.5)


@pytest.fixture
def figure_of():
    return drawn


def test_a_run_alone_gives_a_map_and_prints_its_path(run_program, bin_dir):
    os.symlink(bin_dir / "shoal-plot", "link")
    done = run_program("./link", "run")
    assert (done.stdout, done.stderr) == ("run/map_h.png\n", "")
    assert Image.open("run/map_h.png").format == "PNG"


def test_the_default_map_is_the_depth_at_the_last_time(figure_of):
    x, y = np.meshgrid(centres(X_RANGE, 16), centres(Y_RANGE, 12))
    np.testing.assert_array_equal(figure_of("run").axes[0].images[0].get_array(), plane(x, y, 0.1))


def test_water_land_and_walls_show_where_they_are(figure_of):
    write_run(
        Path("shore"),
        h=lambda x, y, t: np.where((x < -2) & (y > 11), 1, 1e-7),
        bed=lambda x, y, t: np.where((x > 0) & (y > 11), np.nan, 0),
    )
    figure = figure_of("map shore/snapshot_00000.h5 --range 0,1")
    water, land, wall = colours_at(figure, (-2.5, 11.3), (-2.5, 10.2), (0.5, 11.3))
    assert water[2] > 2 * water[0]
    assert land[0] > land[1] > land[2] > 0.5
    assert wall.max() < 0.3 and np.ptp(wall) == 0


def test_a_cut_follows_any_line(figure_of):
    axes = figure_of("cut run --from -2.5,11.25 --to 0.5,10.25 --time 0").axes[0]
    distance, depth = axes.lines[0].get_data()
    share = distance / np.sqrt(10)
    assert (share[0], share[-1]) == pytest.approx((0, 1))
    np.testing.assert_allclose(depth, plane(-2.5 + 3 * share, 11.25 - share, 0))


def test_a_lake_is_level_up_to_its_bank(figure_of):
    write_run(Path("lake"), bed=lambda x, y, t: x + y, h=lambda x, y, t: np.maximum(10 - x - y, 0))
    level = (
        figure_of("cut lake --field surface --from -3,10 --to 1,11").axes[0].lines[0].get_ydata()
    )
    assert np.isnan(level[-1]) and np.isfinite(level[0])
    np.testing.assert_allclose(level[np.isfinite(level)], 10)


def test_overlaid_curves_are_named_by_what_differs(figure_of):
    write_run(Path("fine"), nx=40, h=plane)
    axes = figure_of("cut run fine --x -1 --time 0,0.1").axes[0]
    assert [text.get_text() for text in axes.get_legend().get_texts()] == [
        f"{name} · t = {time}" for name in ("run", "fine") for time in (0, 0.1)
    ]
    y, depth = axes.lines[3].get_data()
    np.testing.assert_allclose(depth[1:-1], plane(-1, y[1:-1], 0.1))


@pytest.mark.parametrize(("axis", "cells"), [("x", {"ny": 1}), ("y", {"nx": 1})])
def test_a_1d_run_draws_its_surface_over_its_bed(figure_of, axis, cells):
    write_run(Path("flume"), bed=lambda x, y, t: x + y, **cells)
    above, below = figure_of("flume").axes
    surface, bed = (line.get_ydata() for line in above.lines)
    assert np.ptp(bed) > 1 and below.get_xlabel() == axis
    np.testing.assert_allclose(surface - bed, 1)
    np.testing.assert_allclose(below.lines[0].get_ydata(), 1)


def test_a_profile_at_a_point_sums_the_moments(figure_of):
    velocity, zeta = figure_of("profile run --at -2,11").axes[0].lines[0].get_data()
    np.testing.assert_allclose(velocity, -2 + 0.5 * (1 - 2 * zeta))


def test_a_profile_leaves_out_a_component_that_is_only_round_off(figure_of):
    for v, panels in ((1e-16, 1), (1e-9, 2)):
        write_run(Path(f"v{panels}"), h=plane, u=lambda *_: 1, v=lambda *_, v=v: v)
        assert len(figure_of(f"profile v{panels}").axes) == panels


def test_a_profile_along_a_cut_fills_the_water_from_bed_to_surface(figure_of):
    write_run(Path("slope"), bed=lambda x, y, t: y, h=lambda *_: 2, beta1=lambda *_: 1)
    mesh = figure_of("profile slope --x 0").axes[0].collections[0]
    y, level = mesh.get_coordinates()[1:-1].T
    velocity = mesh.get_array().reshape(mesh.get_coordinates().shape[:2])[1:-1].T
    np.testing.assert_allclose(velocity, 1 - 2 * (level - y) / 2, atol=1e-13)


def test_a_surface_over_a_bed_spans_the_water_level(figure_of):
    write_run(Path("slope"), bed=lambda x, y, t: x)
    assert figure_of("surface slope").axes[0].get_zlim() == (-2.875 + 1, 0.875 + 1)


def test_a_history_takes_each_field_from_the_file_that_has_it(figure_of):
    write_gauges(Path("run"), "north", "south")
    share, level = figure_of("history run --field nonhyperbolic_share,surface --gauge south").axes
    assert [line.get_xydata().tolist() for line in share.lines] == [[[0, 0], [0.1, 0.5]]]
    assert [line.get_xydata().tolist() for line in level.lines] == [[[0, 11], [1, 12]]]


def test_a_scan_has_one_row_for_each_y(figure_of):
    Path("scan.json").write_text(json.dumps(SCAN))
    figure = figure_of("hyperbolicity scan.json")
    *good, weak, bad = colours_at(figure, (-1, 2), (1, 2), (-1, 4), (0, 4), (0, 2), (1, 4))
    assert len({tuple(colour) for colour in good}) == 1
    assert sum(good[0]) > sum(weak) > sum(bad)


def test_an_animation_has_every_snapshot_on_one_scale():
    write_run(Path("rise"), times=(0, 1, 2), h=lambda x, y, t: 1 + t)
    assert cli.main(["animate", "rise", "--fps", "5"]) == 0
    film, brightness = Image.open("rise/animate_h.gif"), []
    for index in range(film.n_frames):
        film.seek(index)
        brightness.append(sum(film.convert("RGB").getpixel((film.width // 2, film.height // 3))))
    assert len(brightness) == 3 and brightness[0] > brightness[1] > brightness[2]
    assert film.info["duration"] == 200


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="no ffmpeg on PATH")
def test_a_film_is_an_mp4():
    assert cli.main(["animate", "run", "-o", "film.mp4"]) == 0
    assert Path("film.mp4").read_bytes()[4:8] == b"ftyp"


def test_names_stay_text():
    names = [r"$\nosuch$ <a&b>", "_first", r"\$5 or $6"]
    write_gauges(write_run(Path(names[0])), *names[1:])
    assert cli.main(["history", names[0], "--field", "h", "-o", "names.svg"]) == 0
    assert set(names) <= set(ElementTree.parse("names.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("map run --field alpha3", 'no field "alpha3"; it has h, u, v, alpha1, beta1, alpha2'),
        ("animate run --field H", 'no field "H"'),
        ("map run --time 0.2", "no snapshot at t = 0.2; it has t = 0, 0.1"),
        ("map run/snapshot_00000.h5 --time 0.1", "it has t = 0\n"),
        ("map run/snapshot_7.h5", "run holds diagnostics.csv, snapshot_00000.h5, snapshot_00001"),
        ("mpa run", "holds run; the commands are map, surface"),
        ("map .", "no snapshots; the working directory holds run"),
        ("map run/diagnostics.csv", "not a readable Shoal snapshot"),
        ("map run -o out.docx", "must end in one of .png"),
        ("cut run --y 0.5", "y = 0.5 is outside the domain, where y runs from 10 to 11.5"),
        ("cut run --from 0,11", "--from and --to go together"),
        ("cut run --from 0,11 --to 0,11", "give two points"),
        ("cut run run --label one", "give one for each run"),
        ("profile run --at 0", "give a point as X,Y"),
        ("profile run --dry-depth 100", "(-1, 10.75) is dry"),
        ("history run --field h", "the diagnostics have time, step, dt, mass"),
        ("history run --gauge pier", 'no gauge "pier"; it has no output.gauges'),
        ("hyperbolicity run/diagnostics.csv", "make one with `shoal analyze"),
    ],
)
def test_bad_input_exits_2_and_says_what_is_there(capsys, words, message):
    before = sorted(Path().rglob("*"))
    assert cli.main(words.split()) == 2
    printed = capsys.readouterr()
    assert message in printed.err and not printed.out
    assert sorted(Path().rglob("*")) == before


def test_an_mp4_without_ffmpeg_points_to_the_gif(capsys, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli.main(["animate", "run", "-o", "film.mp4"]) == 2
    assert "ask for a .gif" in capsys.readouterr().err


def test_a_picture_that_cannot_be_written_exits_4(capsys):
    assert cli.main(["run", "-o", "run/diagnostics.csv/map.png"]) == 4
    assert "cannot write run/diagnostics.csv/map.png" in capsys.readouterr().err


@pytest.mark.parametrize("cells", [(1, 1), (2, 2), (40, 2)])
@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
def test_a_tiny_run_with_no_water_still_draws(cells):
    write_run(Path("desert"), (0,), *cells, h=lambda *_: 0, bed=lambda x, y, t: x)
    for words in ("map desert", "surface desert", "profile desert --y 11"):
        assert cli.main(words.split()) == 0


def test_what_shoal_writes_and_prints_is_what_is_drawn(run_shoal, run_program, bin_dir, figure_of):
    Path("case.yaml").write_text(
        "model: {name: swme, order: 2}\ngrid: {nx: 8, ny: 1, x: [0, 4]}\nboundary: {all: wall}\n"
        "bed: {elevation: x}\ninitial: {surface: 2}\ntime: {end: 0.1}\n"
        "output: {directory: lake, gauges: {'=pier, \"old\"': [0.75, 0.5]}}\n"
    )
    run_shoal("run", "case.yaml")
    x, level = figure_of("lake").axes[0].lines[0].get_data()
    np.testing.assert_allclose(level, np.where(x < 2, 2, np.nan))
    gauge = figure_of("history lake").axes[-1]
    assert gauge.get_legend().get_texts()[0].get_text() == '=pier, "old"'
    np.testing.assert_allclose(gauge.lines[0].get_ydata(), 2 - 0.75)

    words = "analyze -model_order 2 -format json -scan_x alpha1,-1,1,5 -scan_y beta1,1,2,2"
    scan = run_shoal(*words.split()).stdout
    run_program(bin_dir / "shoal-plot", "hyperbolicity", "-", "-o", "scan.svg", input=scan)
    # One column of the five has alpha1 = 0, where hswme is only weakly hyperbolic.
    assert {"80%", "20%", "0%"} <= set(ElementTree.parse("scan.svg").getroot().itertext())
