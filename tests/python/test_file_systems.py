"""A cluster's file systems, as tests/support/faulty_disk.c imitates them."""

import errno
import json
import os
import shutil
import subprocess
from collections import namedtuple

import h5py
import numpy as np
import pytest
from cluster_support import CASE, differences, preload, results

Call = namedtuple("Call", "rank name file first second")
PIECE = 65536
TWO_WRITERS = ("-output_mpi_hints", f"cb_nodes=2,cb_buffer_size={PIECE}")
LAST = "checkpoint_0000000006.h5"


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory, bin_dir):
    folder = tmp_path_factory.mktemp("unbroken")
    (folder / "case.yaml").write_text(CASE)
    subprocess.run([bin_dir / "shoal", "run", "case.yaml"], cwd=folder, check=True, timeout=60)
    return folder / "out"


@pytest.fixture
def on_disk(bin_dir, tmp_path):
    """on_disk(KIND="nfs") gives the words that run a program on such a disk."""
    return lambda **settings: [
        "env",
        preload(bin_dir, "faulty_disk", "yield"),
        f"DISK_LOG={tmp_path}/calls",
        *(f"DISK_{name}={value}" for name, value in settings.items()),
    ]


@pytest.fixture
def run(run_program, bin_dir, mpiexec, tmp_path, on_disk):
    """Run the case, and require `status` of every rank."""
    (tmp_path / "case.yaml").write_text(CASE)

    def launch(*options, ranks, status=0, **settings):
        statuses = tmp_path / "statuses"
        statuses.write_text("")
        launcher = [mpiexec, "-n", ranks, "sh", "-c", '"$@"; echo $? >> "$0"', statuses]
        command = [*on_disk(**settings), bin_dir / "shoal", "run", "case.yaml", *options]
        done = run_program(*launcher, *command, timeout=60)
        assert statuses.read_text().split() == [str(status)] * ranks, done.stdout + done.stderr
        return done

    return launch


def calls(tmp_path, name, file=""):
    lines = (line.split() for line in (tmp_path / "calls").read_text().splitlines())
    found = (Call(int(rank), call, path, int(a), int(b)) for rank, call, path, a, b in lines)
    return [call for call in found if call.name == name and call.file.startswith(file)]


@pytest.mark.parametrize("kind", ["lustre", "nfs"])
def test_a_run_and_its_restart_need_no_locks_and_claim_no_space(run, tmp_path, unbroken, kind):
    first = run("-time_end", 0.002, *TWO_WRITERS, "-da_processors_x", 2, ranks=4, KIND=kind)
    assert first.stdout.count("out cannot be locked") == 1
    columns = {"lustre": 1, "nfs": 3}[kind]
    second = run("-restart", *TWO_WRITERS, "-da_processors_x", columns, ranks=3, KIND=kind)
    assert not first.stderr + second.stderr
    assert json.loads((tmp_path / "out/summary.json").read_text())["launch_steps"] == 4
    assert not differences(results(tmp_path / "out"), results(unbroken))
    assert not calls(tmp_path, "posix_fallocate")
    written = sum(call.second for call in calls(tmp_path, "pwrite", LAST))
    assert written == (tmp_path / "out" / LAST).stat().st_size


def test_the_readers_need_no_locks(run_program, on_disk, bin_dir, tmp_path, unbroken):
    disk = on_disk(KIND="lustre")
    snapshot = unbroken / "snapshot_00001.h5"
    run_program(*disk, bin_dir / "shoal-plot", "map", snapshot, "-o", "depth.png")
    assert (tmp_path / "depth.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "case.yaml").write_text(
        CASE.replace("elevation: x/50 - y/10", f"file: {snapshot}, dataset: bed")
    )
    run_program(*disk, bin_dir / "shoal", "check", "case.yaml")


def test_hints_reach_a_new_file_and_choose_who_writes_where(run, tmp_path, unbroken):
    (tmp_path / "out").mkdir()
    hints = f"striping_factor=7, striping_unit = {PIECE},cb_nodes=2,unknown_to_mpi=yes"
    run("-output_mpi_hints", hints, "-da_processors_x", 2, ranks=4)
    assert not differences(results(tmp_path / "out"), results(unbroken))
    for name in "snapshot_00001.h5", LAST:
        opens = [(call.first, call.second) for call in calls(tmp_path, "MPI_File_open", name)]
        assert opens == [(False, 7)] + [(True, 7)] * 4
    with h5py.File(tmp_path / "out" / LAST) as file:
        start, size = file["state"].id.get_offset(), file["state"].nbytes
    writes = [call for call in calls(tmp_path, "pwrite", LAST) if 0 <= call.first - start < size]
    assert sum(call.second for call in writes) == size
    for call in writes:
        stripe = call.first // PIECE
        assert (call.first + call.second - 1) // PIECE == stripe
        assert call.rank == (0, 2)[stripe % 2]
    assert not calls(tmp_path, "pread")


def test_one_rank_of_a_node_reads_a_checkpoint(run, tmp_path, unbroken):
    shutil.copytree(unbroken, tmp_path / "out")
    run("-restart", "-time_end", 0.007, ranks=3)
    assert {call.rank for call in calls(tmp_path, "pread", LAST)} == {0}


@pytest.mark.parametrize(
    ("hints", "complaint"),
    [
        ("cb_nodes", '"cb_nodes" is not a hint'),
        ("a=1,", '"" is not a hint'),
        ("a=1 b=2", '"a=1 b=2" is not a hint'),
        ("a" * 300 + "=1", "is not a hint"),
        ("striping_unit=16M", 'striping_unit is "16M"'),
        ("a=b,cb_buffer_size=0", 'cb_buffer_size is "0"'),
    ],
    ids=range(6),
)
def test_hints_that_mpi_would_misread_are_refused(run_shoal, tmp_path, hints, complaint):
    (tmp_path / "case.yaml").write_text(CASE.replace("maxima: true", f'mpi_hints: "{hints}"'))
    message = run_shoal("check", "case.yaml", status=2).stderr
    assert "case.yaml:8" in message
    assert "output.mpi_hints" in message
    assert complaint in message


@pytest.mark.parametrize(
    ("call", "cause", "rank", "name", "skip"),
    [
        ("pwrite", errno.EIO, 0, "snapshot_00002.h5", 0),
        ("pwrite", errno.EDQUOT, 1, "snapshot_00002.h5", 0),
        ("pwrite", errno.ENOSPC, 0, "checkpoint_0000000004.h5", 6),
        ("fsync", errno.EDQUOT, 0, "checkpoint_0000000004.h5", 0),
        ("fsync", errno.EIO, 1, "checkpoint_0000000004.h5", 0),
        ("close", errno.ENOSPC, 0, "snapshot_00002.h5", 1),
        ("close", errno.EDQUOT, 1, "snapshot_00002.h5", 0),
        ("pwrite", errno.EIO, 0, "diagnostics.csv", 2),
    ],
)
def test_a_device_error_on_one_rank_ends_all_with_status_4(
    run, bin_dir, tmp_path, unbroken, call, cause, rank, name, skip
):
    version = subprocess.check_output([bin_dir / "shoal", "--version"], text=True)
    if call == "close" and "Open MPI" in version:
        pytest.skip("Open MPI does not pass on a failed close")
    done = run(*TWO_WRITERS, ranks=3, status=4, FAULT=f"{call} {cause} {rank} {name} {skip}")
    own = [line for line in done.stderr.splitlines() if not line.startswith("mca_fbtl_posix")]
    assert own == [f"shoal: cannot write out/{name}: {os.strerror(cause)}"]
    kept, expected = results(tmp_path / "out"), results(unbroken)
    assert name not in kept or name.endswith(".csv")
    assert kept["snapshot_00001.h5"] == expected["snapshot_00001.h5"]
    run("-restart", ranks=1)
    assert json.loads((tmp_path / "out/summary.json").read_text())["launch_steps"] == 4
    assert not differences(results(tmp_path / "out"), expected)


def test_a_checkpoint_that_one_rank_cannot_read_gives_way_to_the_last(run, tmp_path, unbroken):
    shutil.copytree(unbroken, tmp_path / "out")
    done = run("-restart", *TWO_WRITERS, ranks=3, FAULT=f"pread {errno.EIO} 1 {LAST} 2")
    assert f"cannot read out/{LAST}: {os.strerror(errno.EIO)}; falling back" in done.stdout
    assert not differences(results(tmp_path / "out"), results(unbroken))


def test_a_checkpoint_that_was_compressed_still_restarts(run, tmp_path, unbroken):
    run("-time_end", 0.002, ranks=1)
    with h5py.File(tmp_path / "out/checkpoint_0000000002.h5", "r+") as file:
        state = np.array(file["state"])
        del file["state"]
        file.create_dataset("state", data=state, compression="gzip")
    run("-restart", ranks=2)
    assert json.loads((tmp_path / "out/summary.json").read_text())["launch_steps"] == 4
    assert not differences(results(tmp_path / "out"), results(unbroken))
