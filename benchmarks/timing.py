"""Runs a command, and watches the wall time and the memory of it and its workers."""

import os
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

MIB = 2**20


@dataclass(frozen=True)
class Run:
    seconds: float
    main_mib: float
    worker_mib: float


def run(command: list[str | Path], cache: Path | None = None) -> Run:
    environment = os.environ | ({"LIDARCHECK_CACHE": str(cache)} if cache else {})
    peaks: dict[int, int] = {}
    start = time.perf_counter()
    process = psutil.Popen(command, env=environment, stdout=subprocess.DEVNULL)
    family: list[psutil.Process] = [process]
    turns = 0
    while process.poll() is None:
        with suppress(psutil.Error, OSError):
            if turns % 25 == 0:  # listing children is slow enough to steal time from the run
                family = [process, *process.children(recursive=True)]
            for member in family:
                peaks[member.pid] = max(peaks.get(member.pid, 0), _peak(member))
        turns += 1
        time.sleep(0.02)
    seconds = time.perf_counter() - start
    if process.returncode not in (0, 1, 3):
        raise SystemExit(f"{command} could not run")
    return Run(seconds, peaks.pop(process.pid, 0) / MIB, max(peaks.values(), default=0) / MIB)


def _peak(process: psutil.Process) -> int:
    """Linux keeps the true peak; elsewhere this is a sample."""
    status = Path(f"/proc/{process.pid}/status")
    if not status.exists():
        return process.memory_info().rss
    lines = (line for line in status.read_text().splitlines() if line.startswith("VmHWM"))
    return 1024 * int(next(lines, "none 0").split()[1])
