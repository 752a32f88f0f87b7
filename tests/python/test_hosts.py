"""A run across two hosts, which are network namespaces joined by a virtual cable.

They are made inside a namespace of the test's own, and go with it. Only the disk is shared.
"""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from cluster_support import CASE, differences, preload, results

ADDRESSES = "192.0.2.1", "192.0.2.2"
NETWORK = f"""
set -e
mount -t tmpfs none /run
for host in {" ".join(ADDRESSES)}; do ip netns add $host; done
ip link add cable netns {ADDRESSES[0]} type veth peer name cable netns {ADDRESSES[1]}
for host in {" ".join(ADDRESSES)}; do
  ip -n $host address add $host/24 dev cable
  ip -n $host link set cable up
  ip -n $host link set lo up
done
for host in {" ".join(ADDRESSES)}; do
  timeout 10 sh -c "until ip -n $host link show cable | grep -q 'state UP'; do sleep 0.02; done"
  ip netns exec $host unshare --uts --ipc mount -t tmpfs none /dev/shm
done
echo ready
read -r _
"""
# Stands in for ssh. Each host has its own name and its own shared memory.
LOG_IN = """#!/bin/sh
host=$1
shift
exec ip netns exec "$host" unshare --uts --ipc sh -c \\
  "echo $$ > $host.pid && hostname host${host##*.} && mount -t tmpfs none /dev/shm && exec $*"
"""
ENVIRONMENT = {
    **os.environ,
    "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin",
    "UCX_TLS": "tcp,self",
    "UCX_NET_DEVICES": "cable",
}


class Hosts:
    def __init__(self, keeper, folder, mpiexec, bin_dir):
        self.folder, self.mpiexec, self.bin_dir = folder, mpiexec, bin_dir
        self.enter = ["nsenter", "-t", str(keeper), "-U", "-m", "-n", "--preserve-credentials"]
        self.launches = []

    def start(self, host, *words):
        command = [*self.enter, f"--wd={self.folder}", "ip", "netns", "exec", host, *words]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        self.launches.append(subprocess.Popen(list(map(str, command)), env=ENVIRONMENT, **pipes))
        return self.launches[-1]

    def shoal(self, ranks_each, *options):
        hosts = ",".join(f"{address}:{ranks_each}" for address in ADDRESSES)
        launcher = [self.mpiexec, "-launcher", "rsh", "-launcher-exec", self.folder / "log_in"]
        launcher += ["-localhost", ADDRESSES[0], "-hosts", hosts, "-n", 2 * ranks_each]
        program = ["env", preload(self.bin_dir, "finalize", "yield"), self.bin_dir / "shoal"]
        return self.start(ADDRESSES[0], *launcher, *program, "run", "case.yaml", *options)

    def bytes_sent(self, host):
        counter = "/sys/class/net/cable/statistics/tx_bytes"
        return int(finish(self.start(host, "cat", counter)))

    def processes(self, host):
        return family(int((self.folder / f"{host}.pid").read_text()))


def family(pid):
    with suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return [pid, *(member for child in children for member in family(int(child)))]
    return []


def is_alive(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def kill(pids):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


def finish(launch):
    text = launch.communicate(timeout=60)[0]
    assert launch.returncode == 0, text
    return text


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@pytest.fixture
def hosts(tmp_path, mpiexec, bin_dir, run_program):
    if "HYDRA" not in run_program(mpiexec, "--version", status=None).stdout:
        pytest.skip("the hosts are reached through MPICH's launcher")
    if not all(shutil.which(name, path=ENVIRONMENT["PATH"]) for name in ("unshare", "nsenter")):
        pytest.skip("no unshare or no nsenter")
    (tmp_path / "case.yaml").write_text(CASE)
    (tmp_path / "log_in").write_text(LOG_IN)
    (tmp_path / "log_in").chmod(0o755)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = ["unshare", "-rmn", "sh", "-c", NETWORK]
    with subprocess.Popen(command, env=ENVIRONMENT, text=True, **pipes) as keeper:
        if keeper.stdout.readline() != "ready\n":
            pytest.skip(f"no network namespaces here: {keeper.stderr.read().strip()}")
        made = Hosts(keeper.pid, tmp_path, mpiexec, bin_dir)
        yield made
        for launch in made.launches:
            if launch.poll() is None:
                kill(family(launch.pid))


def test_two_hosts_give_the_bits_of_one(hosts, run_shoal, tmp_path):
    run_shoal("run", "case.yaml", "-output_directory", "alone")
    finish(hosts.shoal(2, "-da_processors_x", 2, "-output_mpi_hints", "cb_buffer_size=65536"))
    assert json.loads((tmp_path / "out/summary.json").read_text())["ranks"] == 4
    assert not differences(results(tmp_path / "out"), results(tmp_path / "alone"))
    for host in ADDRESSES:
        assert hosts.bytes_sent(host) > (tmp_path / "out/snapshot_00000.h5").stat().st_size / 2


def test_a_run_ends_with_one_of_its_hosts_and_restarts_whole(hosts, run_shoal, tmp_path):
    launch = hosts.shoal(1, "-time_end", 2)
    wait_until(lambda: (tmp_path / "out/snapshot_00003.h5").exists() or launch.poll() is not None)
    assert launch.poll() is None, launch.stdout.read()
    everyone = family(launch.pid)
    lost = hosts.processes(ADDRESSES[1])
    assert 2 <= len(lost) < len(everyone)
    kill(lost)
    launch.communicate(timeout=60)
    assert launch.returncode != 0
    wait_until(lambda: not any(map(is_alive, everyone)))

    written = len(list(tmp_path.glob("out/snapshot_*.h5")))
    end = ("-time_end", f"{0.002 * (written + 1):.3f}")
    finish(hosts.shoal(1, "-restart", *end))
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert 0 < summary["launch_steps"] < summary["steps"]
    run_shoal("run", "case.yaml", "-output_directory", "alone", *end)
    assert not differences(results(tmp_path / "out"), results(tmp_path / "alone"))
