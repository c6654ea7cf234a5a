"""Latitudes and longitudes as people write them."""

import re

_PART = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[-−+NSEWO]?) ?(?P<degrees>{_PART})"
    rf"(?:(?:[°º:D] ?| )(?P<minutes>{_PART})(?:(?:['’\u2032:] ?| )(?P<seconds>{_PART}))?)?"
    r"[°º'’\u2032\u2033\"”]{0,2} ?(?P<after>[NSEWO]?)"
)
# Only with decimals in the seconds, since `15-06-22` is a date and `1-2-3` a name.
_RUN_TOGETHER = re.compile(r"(\d{1,3})[-_] ?(\d\d?)[-_] ?(\d\d?[.,]\d+)")


def parse_angle(text: str) -> float | None:
    """Parse `49°15'30.1"N`, `-123-06-10.5` or `123.1 W` into degrees. Returns None for a plain number."""
    match = _ANGLE.fullmatch(_RUN_TOGETHER.sub(r"\1 \2 \3", text.upper()))
    if match is None or (match["before"] and match["after"]):
        return None
    if not (match["minutes"] or re.search("[°º]", text) or (match["after"] and re.search("[.,]", text))):
        return None
    parts = [match[name].replace(",", ".") for name in ("degrees", "minutes", "seconds") if match[name]]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    size: float = sum(float(part) / 60**index for index, part in enumerate(parts))
    return -size if (match["before"] or match["after"]) in ("-", "−", "S", "W", "O") else size
