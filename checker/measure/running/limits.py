"""The cores and the memory that this process may use: the machine's, or less in a container.

psutil gives only the machine's memory. loky knows of affinity and of a quota at the root of the control
groups, but not of one further down, where systemd and job schedulers set theirs.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

GROUPS, MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
MEMORY_FOR_WORKER = 1.5 * 2**30
_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.high", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)
"""A limit, the use that counts against it, and how the keys of `memory.stat` begin. The last is version 1."""


def default_count() -> int:
    """Of workers."""
    return max(1, min(usable_cores(), int(free_memory() / MEMORY_FOR_WORKER)))


def usable_cores() -> int:
    from loky import cpu_count

    quotas = [quota for group in _groups("cpu") if (quota := _quota(group))]
    return min([int(cpu_count()), *map(math.ceil, quotas)])


def free_memory() -> int:
    """In bytes."""
    rooms = [room for group in _groups("memory") for room in _rooms(group)]
    return min([int(psutil.virtual_memory().available), *rooms])


def _groups(controller: str) -> Iterator[Path]:
    """This process's group and those above it. A container sees only its own, as the root."""
    for line in _text(MEMBERSHIP).splitlines():
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            root = GROUPS / controller if controllers else GROUPS
            parts = [part for part in name.split("/") if part]
            yield from (root.joinpath(*parts[:depth]) for depth in range(len(parts) + 1))


def _quota(group: Path) -> float | None:
    """In cores."""
    version_1 = _text(group / "cpu.cfs_quota_us"), _text(group / "cpu.cfs_period_us")
    with suppress(ValueError, ZeroDivisionError):
        quota, period = map(int, _text(group / "cpu.max").split() or version_1)
        return quota / period if quota > 0 else None
    return None


def _rooms(group: Path) -> Iterator[int]:
    for limit, use, prefix in _MEMORY_FILES:
        with suppress(ValueError):  # no such file, or no limit
            room = int(_text(group / limit)) - int(_text(group / use) or 0)
            counts = dict(line.split() for line in _text(group / "memory.stat").splitlines())
            # Cached files count as used, but give way.
            yield room + sum(int(counts.get(f"{prefix}{kind}_file", 0)) for kind in ("active", "inactive"))


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="ascii", errors="replace").strip()
    except OSError:
        return ""
