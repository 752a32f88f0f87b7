"""Running members on this machine."""

from __future__ import annotations

import fcntl
import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from .errors import STOPPED
from .folder import try_lock, write_whole

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGHUP)
_POLL_SECONDS = 0.05


def run(folders: list[Path], at_once: int, on_end: Callable[[Path], None]) -> bool:
    """Run each folder's script. False if a signal cut that short."""
    waiting = folders[::-1]
    running: dict[Path, subprocess.Popen[bytes]] = {}
    signals = 0

    def stop(*_: object) -> None:
        nonlocal signals
        signals += 1

    previous = {
        number: signal.signal(number, stop)
        for number in _STOP_SIGNALS
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN  # nohup
    }
    passed_on = 0
    try:
        while running or (waiting and not signals):
            while waiting and len(running) < at_once and not signals:
                folder = waiting.pop()
                running[folder] = _start(folder)
            time.sleep(_POLL_SECONDS)
            if passed_on < signals:
                passed_on = signals
                for process in running.values():
                    # The one signal that both mpiexec and srun pass on to the ranks.
                    process.send_signal(signal.SIGUSR1)
            for folder, process in list(running.items()):
                if (status := process.poll()) is not None:
                    del running[folder]
                    status = STOPPED if signals else 128 - status if status < 0 else status
                    write_whole(folder / "exit_status", f"{status}\n")
                    on_end(folder)
    finally:
        for process in running.values():
            process.send_signal(signal.SIGUSR1)
        for number, handler in previous.items():
            signal.signal(number, handler)
    return not signals


def _start(folder: Path) -> subprocess.Popen[bytes]:
    # Within a job step, srun and mpiexec would wait for ever for the cores that this step holds.
    overlap = {"SLURM_OVERLAP": "1"} if "SLURM_STEP_ID" in os.environ else {}
    with (folder / "log.txt").open("a") as log:
        # The launcher inherits the lock with the log, so the member counts as running for as long
        # as it lives, even if this program is killed.
        while not try_lock(log.fileno(), fcntl.LOCK_EX):
            time.sleep(_POLL_SECONDS)
        print(f"== launch, {time.ctime()}", file=log, flush=True)
        return subprocess.Popen(
            ["bash", "run.sh"],
            cwd=folder,
            env={**overlap, **os.environ},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
