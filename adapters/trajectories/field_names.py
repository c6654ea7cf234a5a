"""What navigation software calls the fields of a trajectory."""

from collections.abc import Sequence

from ..tables import Heading

_NAMES = {
    "time": "gps time, time, gps seconds, sow, tow, gps sow, gps tow, week seconds, seconds of week, time s, "
    "time sec, gps time s, timestamp, t, temps, temps gps",
    "longitude": "longitude, lon, long, lng, longitude rad, lon rad",
    "latitude": "latitude, lat, latitude rad, lat rad",
    "x": "easting, east, x, e, est",
    "y": "northing, north, y, n, nord",
    "height": "ortho height, orthometric height, h msl, msl height, altitude, alt, ellipsoid height, "
    "ellipsoidal height, h ell, height, elevation, z, h, hauteur",
    "roll": "roll, roll angle, roll rad, bank, bank angle, roulis",
    "heading": "platform heading, heading, true heading, heading rad, azimuth, yaw, cap",
}


def find_roles(names: Sequence[str]) -> dict[str, Heading]:
    """Match field names to roles. Returns none unless they include a time and a position.

    Latitude and longitude are preferred to grid coordinates.
    """
    headings = [Heading(column, name[:100], None) for column, name in enumerate(names[:200])]
    found = {}
    for role, synonyms in _NAMES.items():
        matches = (each for name in synonyms.split(", ") for each in headings if each.is_named(name))
        if match := next(matches, None):
            found[role] = match
    if "longitude" in found and "latitude" in found:
        found |= {"x": found["longitude"], "y": found["latitude"]}
    return found if {"time", "x", "y"} <= found.keys() else {}
