"""What surveyors call their columns, in English and French."""

import re

from ..tables import Heading, name_words


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _axis(text: str) -> list[str]:
    extras = _names(
        "coord, coordinate, coordonnee, point, utm, mtm, grid, survey, surveyed, known, gps, gnss"
    )
    plain = _names(text)
    return plain + [form for name in plain for extra in extras for form in (name + extra, extra + name)]


NAMES = {
    "id": _names(
        "unique identifier, "
        "point id, checkpoint id, id, pt id, cp id, gcp id, point name, checkpoint name, checkpoint, name, "
        "point, point number, point no, pt no, pt name, pt, pnt, p, station, station id, identifier, "
        "identifiant, matricule, nom, nom du point, no point, no du point, numero, number, no, num, nr, "
        "gcp, cp, label, s no, sl no, sr no, fid, objectid"
    ),
    "x": _axis("x, easting, eastings, east, e, est, abscisse"),
    "y": _axis("y, northing, northings, north, n, nord, ordonnee"),
    "longitude": _names("longitude, lon, long, lng"),
    "latitude": _names("latitude, lat"),
    "z": _names(
        "z, h, elevation, elev, height, ht, hgt, altitude, alt, hauteur, cote, rl, reduced level, level"
    ),
    "cover": _names(
        "cover, land cover, cover type, cover class, land cover class, land cover type, "
        "land cover category, ground cover, lc, lulc, land use, terrain, terrain type, surface, "
        "surface type, vegetation, couvert, couverture, couverture du sol, type de couvert, "
        "occupation du sol, type, point type, checkpoint type, accuracy type, type de point, class, classe, "
        "category, categorie, nva vva, role"
    ),
    "description": _names(
        "description, desc, d, code, feature code, remarks, remark, comment, comments, notes"
    ),
    "site": _names("test site, site, site id, site no, site name, test site id, site d essai"),
}
_NOT_OF_THE_GROUND = set(
    _names(
        "d, delta, diff, difference, error, err, erreur, ecart, residual, rms, rmse, sd, std, stdev, sigma, "
        "acc, accuracy, precision, prec, uncertainty, quality, antenna, ant, antenne, rod, pole, "
        "instrument, geoid, veg, vegetation, canopy, tree, grass, datum, unit, units, source, confidence, "
        "base, baseline, origin, sig, sdev, dev, deviation, offset, correction, shift, velocity, vel, "
        "separation, sep, undulation, mask, cutoff, tilt, zone, count, type, method, system"
    )
)
_FROM_THE_DATA = set(_names("lidar, laser, las, dem, dtm, mnt, tin, cloud, model"))
_AXIS_WORDS = {
    "x": {"easting", "eastings"},
    "y": {"northing", "northings"},
    "longitude": {"longitude", "lon"},
    "latitude": {"latitude", "lat"},
}
_LONGEST_NAME = 8
"""Words. More make a title."""


def _words(heading: Heading) -> set[str]:
    # 'LiDAR' and 'lidarZ' are split differently, so both splittings count.
    return {*name_words(heading.text), *name_words(heading.text.lower())}


def may_be_height(heading: Heading) -> bool:
    """Whether a heading could name a ground height.

    The test is generous, since a second height column that went unseen could be the right one.
    """
    words = _words(heading)
    named = words & set(NAMES["z"]) or heading.key.startswith(
        ("ortho", "ellip", "elev", "cgvd", "navd", "msl")
    )
    if words & {"ortho", "orthometric"}:  # such a name may go on to give the model of the geoid
        words -= {"geoid", "datum"}
    return any(map(heading.is_named, NAMES["z"])) or (bool(named) and not words & _NOT_OF_THE_GROUND)


def holds_role(heading: Heading, role: str) -> bool:
    """Whether a long heading, such as `latitude_decimal_degree`, names the axis `role`."""
    if role == "z":
        return may_be_height(heading) and len(_words(heading)) <= _LONGEST_NAME
    words = {re.sub(r"\d+$", "", word) for word in _words(heading)}
    others = _NOT_OF_THE_GROUND - {"zone", "datum", "d"} | _FROM_THE_DATA
    return bool(words & _AXIS_WORDS.get(role, set())) and not words & others and len(words) <= _LONGEST_NAME


def is_from_the_data(heading: Heading) -> bool:
    """Whether a heading names a value that was taken from the LiDAR, and not surveyed."""
    return bool(_words(heading) & _FROM_THE_DATA)
