"""shoal-plot secondary, against a flow that is divergence-free by construction.

With two functions psi and chi of (x, y, z) that vanish on the bed, the velocity
(d psi/dz, d chi/dz, -d psi/dx - d chi/dy) has no divergence and does not cross the bed. It is
written in z, so it shares no step with the formula in zeta that is under test.
"""

import shlex
from pathlib import Path

import numpy as np
import pytest
from matplotlib.quiver import Quiver
from plot_support import drawn
from shoal.plot import cli
from synthetic import write_run


def bed(x, y, t=0):
    return 0.2 * np.sin(x) + 0.3 * np.cos(2 * y + x)


def depth(x, y, t=0):
    return 1 + 0.3 * np.sin(x - 2 * y)


def psi(x, y, z):
    above = z - bed(x, y)
    return np.cos(x + y) * above + (1 + 0.2 * x) * above**3


def chi(x, y, z):
    above = z - bed(x, y)
    return np.sin(2 * y - x) * above**2 - 0.3 * np.cos(y) * above**4


def exact(x, y, z):
    """The derivatives are by a complex step, and so good to round-off."""
    step = 1e-30j
    changes = psi(x, y, z + step), chi(x, y, z + step), -psi(x + step, y, z) - chi(x, y + step, z)
    return [change.imag / step.imag for change in changes]


def write_flow(path, nx, ny):
    nodes, weights = np.polynomial.legendre.leggauss(5)

    def moment(component, j):
        phi = np.polynomial.legendre.legval(-nodes, np.eye(4)[j])
        return lambda x, y, t: sum(
            (j + 0.5) * weight * exact(x, y, bed(x, y) + depth(x, y) * (1 + node) / 2)[component]
            for node, weight in zip(nodes, weights * phi)
        )

    names = [("u", "v"), *((f"alpha{j}", f"beta{j}") for j in (1, 2, 3))]
    moments = {pair[c]: moment(c, j) for j, pair in enumerate(names) for c in (0, 1)}
    return write_run(path, (0,), nx, ny, order=3, h=depth, bed=bed, **moments)


@pytest.fixture(scope="module")
def flows(tmp_path_factory):
    """The flow on a grid, and on one three times as fine."""
    folder = tmp_path_factory.mktemp("flows")
    return [write_flow(folder / f"flow{scale}", 64 * scale, 48 * scale) for scale in (1, 3)]


def arrows_of(figure):
    return [each for each in figure.axes[0].collections if isinstance(each, Quiver)]


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


# Options, the point at an abscissa, and unit vectors along the section and away from the viewer.
SECTIONS = [
    ("--x -0.7", lambda s: (-0.7, s), (0, 1), (-1, 0)),
    ("--from 0.8,10.6 --to -2.8,10.6", lambda s: (s, 10.6), (1, 0), (0, 1)),
    (
        "--from 0,10.2 --to -1.6,11.4",
        lambda s: (-0.8 * s, 10.2 + 0.6 * s),
        (-0.8, 0.6),
        (-0.6, -0.8),
    ),
]


@pytest.mark.parametrize(("line", "point", "tangent", "away"), SECTIONS)
def test_arrows_and_colours_tend_to_the_exact_flow_at_second_order(
    flows, line, point, tangent, away
):
    errors = []
    for run in flows:
        figure = drawn(f"secondary {shlex.quote(str(run))} {line}")
        (arrows,) = arrows_of(figure)
        u, v, w = exact(*point(arrows.X), arrows.Y)
        errors.append(np.abs(arrows.V - w).max())
    assert np.abs(w).max() > 0.5 and errors[1] < min(1e-3, errors[0] / 6)
    np.testing.assert_allclose(arrows.U, tangent[0] * u + tangent[1] * v, atol=1e-3)
    mesh = figure.axes[0].collections[0]
    along, level = mesh.get_coordinates()[1:-1].T
    u, v, _ = exact(*point(along), level)
    colour = mesh.get_array().reshape(mesh.get_coordinates().shape[:2])[1:-1].T
    sense = -1 if "toward the viewer" in figure.axes[1].get_xlabel() else 1
    np.testing.assert_allclose(sense * colour, away[0] * u + away[1] * v, atol=1e-3)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_film_runs_parallel_to_its_bed_right_up_to_dry_land_and_walls():
    write_run(
        Path("film"),
        ny=1,
        nx=32,
        bed=lambda x, y, t: np.where(x < -2.5, np.nan, 0.5 * x),
        h=lambda x, y, t: (x > -2.5) & (x < 0),
        u=lambda x, y, t: 2 * ((x > -2.5) & (x < 0)),
        alpha1=lambda x, y, t: -1.0 * ((x > -2.5) & (x < 0)),
    )
    (arrows,) = arrows_of(drawn("secondary film"))
    assert -2.5 < arrows.X.min() < -2.3 and -0.2 < arrows.X.max() < 0
    np.testing.assert_allclose(arrows.U, 1 + 2 * (arrows.Y - 0.5 * arrows.X))
    np.testing.assert_allclose(arrows.V, 0.5 * arrows.U)


def test_round_off_is_not_drawn_as_flow():
    write_run(Path("canal"), u=lambda *_: 1, v=lambda x, y, t: 1e-16 * np.sin(9 * y))
    figure = drawn("secondary canal --x 0")
    assert not arrows_of(figure) and "no flow" in figure.axes[0].get_title("left")


def test_a_dry_section_exits_2(capsys):
    write_run(Path("bank"), h=lambda x, y, t: x < -1)
    assert cli.main(["secondary", "bank", "--x", "0"]) == 2
    assert "the section x = 0 is dry" in capsys.readouterr().err
