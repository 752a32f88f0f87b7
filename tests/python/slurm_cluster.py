"""A one-node SLURM cluster for the tests, made of Debian's programs.

It lives in network, process and host-name namespaces of its own. SLURM binds to 127.0.0.1; mpiexec
binds to every address, but the only interface here is loopback. The cluster ends with the process
that holds the namespaces, and that ends when the test does, however it does.

SLURM is taken from the folder SHOAL_SLURM_ROOT, into which the packages slurmctld, slurmd,
slurm-client and slurm-wlm-basic-plugins were unpacked with `dpkg-deb -x`, or else from the system.
"""

import os
import pwd
import shutil
import subprocess
import time
from pathlib import Path

CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
PluginDir={plugins}
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
# A requeued job waits until its old credential has expired, by default for two minutes.
AuthInfo=cred_expire=5
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
MaxArraySize=3
NodeName=localhost NodeAddr=127.0.0.1 CPUs=16
PartitionName=main Nodes=localhost Default=YES State=UP
PartitionName=closed Nodes=localhost State=DOWN
"""

# The resolver gives no IPv4 answers on a machine whose only address is 127.0.0.1.
HOLDER = """
hostname localhost && ip link set lo up && ip address add 127.0.0.2/8 dev lo || exit
echo ready
read -r _
"""


class Unavailable(Exception):
    """This machine cannot run the cluster."""


def wait_for(condition, what, seconds=120):
    """The first true value of condition()."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


class Cluster:
    """Run `cluster.prefix + command` with `cluster.environment` to be on its login node."""

    def __init__(self, home):
        self.home = home
        self.processes = []
        self.prefix = []
        root = Path(os.environ.get("SHOAL_SLURM_ROOT", "/"))
        self.daemons = {}
        for name in ("slurmctld", "slurmd", "slurmstepd"):
            paths = [path for end in ("", "-wlm") for path in root.glob(f"usr/sbin/{name}{end}")]
            if not paths:
                raise Unavailable(f"no {name} under {root}; see SHOAL_SLURM_ROOT in {__file__}")
            self.daemons[name] = paths[0]
        self.plugins = next(root.glob("usr/lib*/**/libslurmfull.so")).parent
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("SLURM", "SBATCH_", "SQUEUE_", "SRUN_", "SCANCEL_"))
        }
        self.environment["SLURM_CONF"] = str(home / "slurm.conf")
        self.environment["PATH"] = f"{root / 'usr/bin'}:{os.environ['PATH']}:/usr/sbin:/sbin"
        libraries = [str(self.plugins), os.environ.get("LD_LIBRARY_PATH")]
        self.environment["LD_LIBRARY_PATH"] = ":".join(filter(None, libraries))

    def start(self):
        self._make_namespaces()
        (self.home / "state").mkdir()
        (self.home / "spool").mkdir()
        user = pwd.getpwuid(os.getuid()).pw_name
        (self.home / "slurm.conf").write_text(
            CONFIGURATION.format(user=user, plugins=self.plugins, home=self.home)
        )
        self._start_daemon("slurmctld")
        wait_for(lambda: "127.0.0.1:6817" in self.listeners(), f"slurmctld in {self.home}")
        self._start_daemon("slurmd", "-d", self.daemons["slurmstepd"])
        wait_for(lambda: self.run("sinfo", "-hp", "main", "-o", "%t") == "idle", "the node")

    def stop(self):
        """When the first process of a process namespace ends, the kernel ends the others."""
        for process in self.processes:
            process.communicate(timeout=60)

    def run(self, *words):
        command = [*self.prefix, *map(str, words)]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{words}: {done.stderr}"
        return done.stdout.strip()

    def listeners(self):
        return [line.split()[4] for line in self.run("ss", "-Hltun").splitlines()]

    def _make_namespaces(self):
        for program in ("unshare", "nsenter", "ip", "ss", "hostname"):
            if not shutil.which(program, path=self.environment["PATH"]):
                raise Unavailable(f"no {program} (util-linux, iproute2 and hostname are needed)")
        as_user = os.getuid() != 0
        holder = subprocess.Popen(
            ["unshare", "--net", "--uts", "--pid", "--fork", "--mount-proc", "--kill-child"]
            + ["--map-current-user", "--keep-caps"] * as_user
            + ["bash", "-c", HOLDER],
            env=self.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.processes.append(holder)
        answer = holder.stdout.readline().strip()
        if answer != "ready":
            raise Unavailable(f"this user may not make namespaces: {answer}")
        spaces = f"/proc/{holder.pid}/ns"
        self.prefix = ["nsenter", "--wd=.", f"--pid={spaces}/pid_for_children"]
        self.prefix += [f"--net={spaces}/net", f"--uts={spaces}/uts", f"--mount={spaces}/mnt"]
        self.prefix += [f"--user={spaces}/user", "--preserve-credentials"] * as_user

    def _start_daemon(self, name, *options):
        with open(self.home / f"{name}.log", "w") as log:
            command = [*self.prefix, self.daemons[name], "-D", *options]
            self.processes.append(
                subprocess.Popen(
                    command, env=self.environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
                )
            )
