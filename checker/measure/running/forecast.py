"""The time and the disk that a run will take, said before it starts."""

from dataclasses import dataclass
from pathlib import Path

from ....specs.wording import byte_size, counted, sentences
from ..core.store import bytes_per_point

CORE_SECONDS_PER_POINT = 4e-6
"""Under three standards, on the machine of docs/performance.md."""
PARTIAL_BYTES_PER_POINT = 0.3
LONG_SECONDS = 60
"""A shorter run is not announced, unless the disk is too small for it."""


@dataclass(frozen=True)
class Forecast:
    points: int
    """Those that the cache has no results of."""
    workers: int
    folder: Path
    room: float
    """Bytes that the working copy may take."""
    kept: float | None
    """Bytes of it that stay afterwards. None without a cache."""
    compressed: bool = True

    @property
    def seconds(self) -> float:
        return self.points * CORE_SECONDS_PER_POINT / self.workers

    @property
    def working_bytes(self) -> float:
        return self.points * bytes_per_point(self.compressed)

    @property
    def is_worth_saying(self) -> bool:
        return self.seconds >= LONG_SECONDS or self.working_bytes > self.room

    def __str__(self) -> str:
        disk = min(self.working_bytes, self.room)
        left = self.points * PARTIAL_BYTES_PER_POINT + min(disk, self.kept or 0)
        cramped = (
            f"The decoded points would need {byte_size(self.working_bytes)}, so files will be decoded "
            "several times, which takes longer. Name a larger disk with LIDARCHECK_CACHE."
        )
        return sentences(
            f"Measuring {counted(self.points, 'point')} with {counted(self.workers, 'worker')} will take "
            f"roughly {_duration(self.seconds)}, and {byte_size(disk)} in {self.folder}.",
            "" if self.kept is None else f"About {byte_size(left)} will stay there.",
            cramped if self.working_bytes > self.room else "",
        )


def _duration(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600)):
        if seconds >= 2 * length:
            return counted(round(seconds / length), unit)
    return counted(max(1, round(seconds / 60)), "minute")
