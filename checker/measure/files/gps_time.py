"""What a file's GPS times are, by its flag and by their values."""

import datetime

from ..core.scanning import FileScan

WEEK = 604_800
_ADJUSTMENT = 1e9
_EPOCH = datetime.datetime(1980, 1, 6, tzinfo=datetime.UTC)
_PLAUSIBLE = (-5.5e8, 9.9e8)
"""Adjusted times from 1994 to 2043. Above that, 10⁹ was never subtracted."""


def _values(start: float, end: float) -> str:
    # Adjusted times look like week seconds only in one week of September 2011.
    if 0 <= start <= end <= 2 * WEEK:
        return "week"
    return "adjusted" if _PLAUSIBLE[0] < start <= end < _PLAUSIBLE[1] else "other"


def time_kind(file: FileScan) -> str:
    """Name a file's kind of GPS time, or say how its flag and its values disagree."""
    if not (span := file.tally.time_range):
        return "none"
    flag, values = "adjusted" if file.las.adjusted_time else "week", _values(*span)
    if flag == values:
        return "offset" if file.las.time_shift else flag
    words = {"week": "times within a week", "adjusted": "times beyond a week", "other": "impossible times"}
    return f"{flag} flag on {words[values]}"


def moment(time: float) -> datetime.datetime | None:
    """Convert adjusted standard time to a date and time, within a minute of UTC. None for week seconds."""
    if _values(time, time) != "adjusted":
        return None
    return _EPOCH + datetime.timedelta(seconds=round(time + _ADJUSTMENT))


def days_flown(file: FileScan) -> list[datetime.date]:
    """List the days on which a file's points were taken, by their times and not the header's flag."""
    span = file.tally.time_range
    if not span or _values(*span) != "adjusted":
        return []
    days = {int((time + _ADJUSTMENT) // 86_400) for slots in file.tally.slots for time in slots["start"]}
    return [_EPOCH.date() + datetime.timedelta(days=day) for day in sorted(days)]
