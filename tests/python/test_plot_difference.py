"""shoal-plot difference, on files whose content is known from a formula."""

from pathlib import Path

import numpy as np
import pytest
from plot_support import colours_at, drawn
from shoal.plot import cli
from synthetic import X_RANGE, Y_RANGE, centres, write_run


def plane(x, y, t):
    return 20 + 2 * x - y + t


def shown(words):
    return np.ma.filled(drawn(words).axes[0].images[-1].get_array(), np.nan)


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_run(Path("run"), h=plane, alpha2=lambda x, y, t: x)


def test_the_first_run_less_the_second_is_white_at_zero_and_red_above():
    write_run(Path("other"), h=lambda x, y, t: plane(x, y, t) - np.floor(x + 2))
    x, _ = np.meshgrid(centres(X_RANGE, 16), centres(Y_RANGE, 12))
    np.testing.assert_allclose(shown("difference run other"), np.floor(x + 2), atol=1e-13)
    for extra in ("", "--range -1,3"):
        figure = drawn(f"difference run other {extra}")
        below, zero, above = colours_at(figure, (-2.5, 11), (-1.5, 11), (0.5, 11))
        assert below[2] > below[0] + 0.2 and zero.min() > 0.95 and above[0] > above[2] + 0.2


def test_a_moment_that_one_run_lacks_is_zero():
    write_run(Path("low"), order=1, h=plane)
    x, _ = np.meshgrid(centres(X_RANGE, 16), centres(Y_RANGE, 12))
    np.testing.assert_array_equal(shown("difference low run --field alpha2"), -x)


@pytest.mark.parametrize("cells", [(32, 24), (37, 13), (7, 29)])
def test_a_plane_is_the_same_on_any_two_grids(cells):
    write_run(Path("other"), (0, 0.1), *cells, h=lambda x, y, t: plane(x, y, t) + 3)
    values = shown("difference other run")
    assert values.shape == (min(cells[1], 12), min(cells[0], 16))
    np.testing.assert_allclose(values, 3, atol=1e-12)


def test_a_flooded_bank_has_a_difference_of_depth_and_none_of_velocity():
    wall = {"bed": lambda x, y, t: np.where(x < -2, np.nan, 0)}
    write_run(Path("high"), h=lambda x, y, t: (x > -2) & (x < 0), u=lambda *_: 5, **wall)
    write_run(Path("low"), h=lambda x, y, t: (x > -2) & (x < -1), **wall)
    for field, expected in (("h", [np.nan, 0, 1, np.nan]), ("u", [np.nan, 5, np.nan, np.nan])):
        row = shown(f"difference high low --field {field}")[0]
        np.testing.assert_array_equal(row, np.repeat(expected, 4))


@pytest.mark.parametrize(("axis", "cells"), [(0, {"ny": 1}), (1, {"nx": 1})])
def test_1d_runs_give_a_line(axis, cells):
    write_run(Path("a"), h=lambda *point: 30 + point[axis], **cells)
    write_run(Path("b"), h=lambda *_: 30, **cells)
    along, values = drawn("difference a b").axes[0].lines[0].get_data()
    np.testing.assert_allclose(values, along)


def test_a_1d_run_serves_for_every_y_of_a_2d_one():
    write_run(Path("flume"), ny=1, h=lambda x, y, t: plane(x, 0, t))
    _, y = np.meshgrid(centres(X_RANGE, 16), centres(Y_RANGE, 12))
    np.testing.assert_allclose(shown("difference flume run"), y)


def test_times_are_shared_or_else_both_are_named():
    write_run(Path("longer"), (0, 0.1, 0.5), h=plane)
    np.testing.assert_array_equal(shown("difference longer run"), 0)
    words = "difference longer run --time 0.5,0.1"
    np.testing.assert_allclose(shown(words), 0.4)
    title = drawn(words).texts[0].get_text()
    assert "(longer · t = 0.5) \N{MINUS SIGN} (run · t = 0.1)" in title


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run late", "share no time after the start: run has t = 0, 0.1; late has t = 0, 0.2"),
        ("run late --time 0.1", "late: no snapshot at t = 0.1"),
        ("run run --time 0,0,0", "give one, or one for each"),
        ("run run --field alpha3", 'neither run has a field "alpha3"'),
        ("run run --range 1,2", "must span 0"),
        ("run moved", "x runs from -3 to 1 in run/snapshot_00001.h5, but from 0 to 4 in moved"),
    ],
)
def test_runs_that_cannot_be_subtracted_exit_2(capsys, monkeypatch, words, message):
    write_run(Path("late"), (0, 0.2))
    monkeypatch.setattr("synthetic.X_RANGE", (0.0, 4.0))
    write_run(Path("moved"))
    assert cli.main(["difference", *words.split()]) == 2
    assert message in capsys.readouterr().err
