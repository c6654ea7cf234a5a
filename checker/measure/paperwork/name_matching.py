"""Finds phrases in file names, however they are written, and lists those that name a topic."""

import re
import unicodedata
from functools import lru_cache

_JOINTS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_FILLERS = frozenset({"of", "the", "and", "de", "des", "du", "d", "la", "le", "les", "l", "et"})


@lru_cache(maxsize=1 << 17)
def words(name: str) -> str:
    """Split a name into lower-case words without accents: `QAReport_v2` gives `qa report v 2`."""
    bare = "".join(char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
    found = re.findall(r"[^\W\d_]+|\d+", _JOINTS.sub(" ", bare).casefold())
    return " ".join(word for word in found if word not in _FILLERS)


@lru_cache(maxsize=1024)
def phrases(text: str) -> re.Pattern[str]:
    """Finds any of these comma-separated phrases in `words`: whole, run together or in the plural."""
    forms = [" ?".join(map(_word, words(phrase).split())) for phrase in text.split(",")]
    return re.compile(rf"\b(?:{'|'.join(sorted(filter(None, forms), key=len, reverse=True)) or '(?!)'})\b")


def _word(word: str) -> str:
    if word.endswith("y"):
        return f"{word[:-1]}(?:ys?|ies)"
    if word.endswith("al"):
        return f"{word[:-1]}(?:ls?|ux)"
    if word.endswith(("ss", "x", "ch")):
        return f"{word}(?:es)?"
    return f"{word.removesuffix('s') if len(word) > 4 else word}s?"


TOPICS = phrases(
    "sensor, instrument, planning, planification, flight plan, mission plan, project plan, planned line, "
    "calibration, boresight, adjustment, etalonnage, accuracy, exactitude, density, spacing, classification, "
    "quality assessment, quality assurance, assurance qualite, qa, quality control, controle qualite, qc, "
    "validation, operational parameter, operation parameter, processing, production, traitement, "
    "project report, final report, deliverable report, rapport de projet, rapport final, progress report, "
    "flight log, field note, journal de vol, survey report, daily report, inventory, inventaire, "
    "supplemental, supplementary, complementaire, metadata, metadonnee, "
    "ground control, survey control, base station, station, gnss, cors, rinex, check point, pair, "
    "flight line, trajectory, trajectoire, trj, sbet, smrmsg, exposure, exterior orientation, "
    "extent, boundary, bdr, aoi, buffer, index, tile, til, tuile, fgt, cnt, contour, brk, break line, "
    "photo, imagery, ortho, ort, rgb, dem, dtm, dsm, chm, ccm, csm, int, intensity, "
    "readme, licence, license, invoice, facture"
)
FILING = phrases(
    "report, rapport, document, doc, pdf, shp, shapefile, final, data, file, day, flight, lift, v"
)
"""Words of a folder that only files things, so that the folder above it says what they are."""
