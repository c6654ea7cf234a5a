"""Runs a command, and watches the wall time, and the memory and processor time of it and its workers."""

import os
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

MIB = 2**20
LOOK_SECONDS, SEARCH_SECONDS = 0.1, 1.0
"""Between looks at the known processes, and between searches for new ones, which cost far more."""


@dataclass(frozen=True)
class Use:
    peak_mib: float = 0.0
    processor_seconds: float = 0.0


@dataclass(frozen=True)
class Run:
    seconds: float
    main: Use
    children: list[Use]
    """The workers and the small helpers that come with them, the largest first."""

    @property
    def worker_mib(self) -> float:
        return max((child.peak_mib for child in self.children), default=0)

    @property
    def processor_seconds(self) -> float:
        return sum(use.processor_seconds for use in (self.main, *self.children))

    @property
    def main_share(self) -> float:
        return self.main.processor_seconds / self.processor_seconds


def seconds(command: list[str | Path], cache: Path | None = None) -> float:
    start = time.perf_counter()
    _finish(_start(command, cache))
    return time.perf_counter() - start


def watched(command: list[str | Path], cache: Path | None = None) -> Run:
    """Each process's processor time is that of the last look, and so up to LOOK_SECONDS short."""
    uses: dict[int, Use] = {}
    start, process = time.perf_counter(), _start(command, cache)
    main, children, searched = psutil.Process(process.pid), [], start
    while process.returncode is None:
        if time.perf_counter() - searched > SEARCH_SECONDS:
            searched = time.perf_counter()
            with suppress(psutil.Error):
                children = main.children(recursive=True)
        for member in (main, *children):
            with suppress(psutil.Error, OSError):
                peak = max(uses.get(member.pid, Use()).peak_mib, _peak(member) / MIB)
                uses[member.pid] = Use(peak, sum(member.cpu_times()[:2]))
        with suppress(subprocess.TimeoutExpired):
            process.wait(LOOK_SECONDS)
    elapsed = time.perf_counter() - start
    _finish(process)
    own = uses.pop(process.pid)
    return Run(elapsed, own, sorted(uses.values(), key=lambda use: -use.peak_mib))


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
