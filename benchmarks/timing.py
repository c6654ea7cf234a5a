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


def seconds(command: list[str | Path], cache: Path | None = None) -> float:
    start = time.perf_counter()
    _finish(_start(command, cache))
    return time.perf_counter() - start


def watched(command: list[str | Path]) -> Run:
    """Watching takes a little time from the run, so ratios are measured without it."""
    peaks: dict[int, int] = {}
    start, process = time.perf_counter(), _start(command, None)
    while process.poll() is None:
        with suppress(psutil.Error, OSError):
            main = psutil.Process(process.pid)
            for member in (main, *main.children(recursive=True)):
                peaks[member.pid] = max(peaks.get(member.pid, 0), _peak(member))
        time.sleep(0.1)
    _finish(process)
    return Run(
        time.perf_counter() - start, peaks.pop(process.pid, 0) / MIB, max(peaks.values(), default=0) / MIB
    )


def _start(command: list[str | Path], cache: Path | None) -> subprocess.Popen[bytes]:
    environment = os.environ | ({"LIDARCHECK_CACHE": str(cache)} if cache else {})
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    return subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)


def _finish(process: subprocess.Popen[bytes]) -> None:
    if process.wait() not in (0, 1, 3):
        raise SystemExit(f"{process.args} could not run")


def _peak(process: psutil.Process) -> int:
    """Linux keeps the true peak; elsewhere this is a sample."""
    status = Path(f"/proc/{process.pid}/status")
    if not status.exists():
        return process.memory_info().rss
    lines = (line for line in status.read_text().splitlines() if line.startswith("VmHWM"))
    return 1024 * int(next(lines, "none 0").split()[1])
