"""`import shoal` on files whose content is known from a formula."""

import h5py
import numpy as np
import pytest
import shoal
from synthetic import X_RANGE, Y_RANGE, centres, write_gauges, write_run


def bilinear(x, y, t):
    return 20 + 2 * x - y + 0.25 * x * y + t


@pytest.mark.parametrize("seed", range(5))
def test_sampling_is_exact_for_a_bilinear_field(tmp_path, seed):
    random = np.random.default_rng(seed)
    nx, ny = random.integers(1, 20, 2)
    snapshot = shoal.Run(write_run(tmp_path / "run", nx=nx, ny=ny, h=bilinear)).at(0.1)
    x = random.uniform(*centres(X_RANGE, nx)[[0, -1]], 1 + seed)
    y = random.uniform(*centres(Y_RANGE, ny)[[0, -1]], 1 + seed)
    np.testing.assert_allclose(snapshot.sample("h", x, y), bilinear(x, y, 0.1), rtol=1e-13)


def test_a_corner_of_the_domain_takes_its_cell_and_beyond_it_is_refused(tmp_path):
    snapshot = shoal.Run(write_run(tmp_path / "run", h=bilinear)).at(0)
    assert snapshot.sample("h", 1, 10) == bilinear(1 - 0.125, 10 + 0.0625, 0)
    with pytest.raises(shoal.InputError, match=r"y = 11.6 is outside .* from 10 to 11.5"):
        snapshot.sample("h", 0, 11.6)


def test_a_wall_does_not_spread_to_the_centre_beside_it(tmp_path):
    run = write_run(tmp_path / "run", bed=lambda x, y, t: np.where(x > 0, np.nan, 5))
    bed = shoal.Run(run).at().sample("bed", [-0.125, 0.125], 11)
    np.testing.assert_array_equal(bed, [5, np.nan])


def test_moments_give_back_the_profile_they_came_from(tmp_path):
    # zeta^2 = 1/3 - phi_1/2 + phi_2/6, and zeta/4 = 1/8 - phi_1/8.
    moments = {"u": 1 / 3, "alpha1": -1 / 2, "alpha2": 1 / 6, "v": 1 / 8, "beta1": -1 / 8}
    formulas = {name: lambda x, y, t, c=c: c * x for name, c in moments.items()}
    zeta, x = np.linspace(0, 1, 7), np.array([-2.0, 0.5])
    u, v = shoal.Run(write_run(tmp_path / "run", **formulas)).at().profile(x, 11, zeta)
    np.testing.assert_allclose(u, np.outer(x, zeta**2), atol=1e-14)
    np.testing.assert_allclose(v, np.outer(x, zeta / 4), atol=1e-14)


def test_surface_and_speed_are_derived(tmp_path):
    run = write_run(tmp_path / "run", u=lambda *_: 3, v=lambda *_: -4, bed=lambda *_: 9)
    snapshot = shoal.Snapshot(run / "snapshot_00001.h5")
    np.testing.assert_array_equal(snapshot.field("speed"), np.full((12, 16), 5))
    np.testing.assert_array_equal(snapshot.field("surface", np.s_[::4, :2]), np.full((3, 2), 10))


def test_every_time_that_a_message_lists_can_be_asked_for(tmp_path):
    times = (0.0, 0.1 + 0.2, 1 / 3, 1e6 + 0.1, 1e6 + 0.2)
    run = shoal.Run(write_run(tmp_path / "run", times=times))
    with pytest.raises(shoal.InputError) as caught:
        run.at(0.33)
    listed = str(caught.value).rpartition("t = ")[2].split(", ")
    assert tuple(run.at(float(text)).time for text in listed) == times


def test_a_snapshot_that_is_being_written_is_passed_over(tmp_path):
    run = write_run(tmp_path / "run")
    (run / "snapshot_00002.tmp.h5").write_text("half")
    (run / "snapshot_00002.h5.tmp").write_text("half")
    assert shoal.Run(run).times == (0, 0.1)


def test_a_later_format_is_refused(tmp_path):
    run = write_run(tmp_path / "run")
    with h5py.File(run / "snapshot_00000.h5", "a") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(shoal.InputError, match="format version 2"):
        shoal.Run(run).at()


def test_gauge_names_lose_their_quotes_and_their_spreadsheet_guard(tmp_path):
    run = write_run(tmp_path / "run")
    write_gauges(run, '"weir, ""old"""', "'=1+1", "''tis")
    gauges = shoal.Run(run).gauges()
    assert list(gauges) == ['weir, "old"', "=1+1", "'tis"]
    assert list(gauges["=1+1"]["surface"]) == [11, 12]


def test_half_a_last_row_is_not_read_and_a_short_row_is_named(tmp_path):
    run = write_run(tmp_path / "run")
    with open(run / "diagnostics.csv", "a") as file:
        print("0.2,3,0.1,6", end="", file=file, flush=True)
        assert list(shoal.Run(run).diagnostics()["energy"]) == [3, 2, 1]
        print(file=file)
    with pytest.raises(shoal.InputError, match=r"diagnostics.csv:5: 4 values under 6 columns"):
        shoal.Run(run).diagnostics()
