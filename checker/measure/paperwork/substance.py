"""Whether a document shows enough to be a report of a survey. What it says is not judged."""

import re

from ....adapters.documents.contents import DocumentContents
from .name_matching import phrases, words

MIN_WORDS = 25
"""Different ones. Fewer make a title page at most."""
MIN_TERMS = 2
PICTURE_FORMATS = frozenset({"jp2", "jpeg", "jpg", "png", "tif", "tiff"})
_TERMS = phrases(
    "lidar, laser, scan, scanner, sensor, capteur, survey, leve, flight, vol, aircraft, aeronef, altitude, "
    "mission, swath, fauchee, gnss, gps, imu, trajectory, trajectoire, station, antenna, antenne, datum, "
    "geoid, geoide, utm, easting, northing, latitude, longitude, elevation, height, hauteur, point, "
    "checkpoint, control, controle, accuracy, exactitude, rmse, residual, density, densite, calibration, "
    "etalonnage, boresight, classification, ground, tile, tuile, las, laz, dem, dtm, mnt, tif, shp, aoi"
)
_SEARCHED = 20_000
"""Different words, of which a large table has many."""


def lack_of_substance(contents: DocumentContents, may_be_picture: bool) -> str:
    """Why a person must look at it, or nothing."""
    if contents.locked:
        return "it is encrypted, so a person must see that it opens"
    if contents.pictures and may_be_picture:
        return ""
    different = list(dict.fromkeys(re.findall(r"\w+", contents.text.casefold())))[:_SEARCHED]
    if len(different) < MIN_WORDS:
        if contents.pictures:
            return "it has little text that can be read, so a person must see what it shows"
        return f"it holds fewer than {MIN_WORDS} different words"
    if _is_in_latin_script(different) and _terms_in(different) < MIN_TERMS:
        return "it does not speak of a survey, in English or French"
    return ""


def _is_in_latin_script(found: list[str]) -> bool:
    letters = [char for word in found for char in word if char.isalpha()]
    return 2 * sum(char < "\u0250" for char in letters) >= len(letters)


def _terms_in(found: list[str]) -> int:
    # Past the cache of `words`, which is meant for the names of files.
    return len({term.removesuffix("s") for term in _TERMS.findall(words.__wrapped__(" ".join(found)))})
