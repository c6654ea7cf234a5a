"""What surveyors call their data files, in English and French."""

import re
from collections.abc import Mapping
from pathlib import Path

from ....adapters.delivery import POINT_SUFFIXES, DeliveredFile
from ....adapters.rasters import GRID_SUFFIXES
from .name_matching import phrases, words

LAYER_SUFFIXES = (".shp", ".gpkg", ".geojson", ".kml", ".kmz", ".gml", ".gdb", ".sqlite", ".dxf")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
DOCUMENT_SUFFIXES = (".pdf", ".doc", ".docx", ".odt", ".rtf")
SBET_SUFFIXES = (".out", ".sbet")
RASTER_ROLES = ("dem", "dsm", "intensity", "canopy", "orthophoto")

Names = Mapping[str, re.Pattern[str]]


def _names(**roles: str) -> Names:
    return {role: phrases(text) for role, text in roles.items()}


_CHECKPOINTS = (
    "check point, check pt, chk pt, nva, vva, validation point, point de verification, point de validation"
)
_SURVEYED = _names(
    checkpoints=_CHECKPOINTS,
    control="gcp, control point, ground control, point de controle, point d appui",
    horizontal_pairs="pair, paire",
    base_stations="base station, gnss station, gps station, reference station, cors, station de base",
)
_TRAJECTORY = _names(trajectories="sbet, trj, traj, trajectory, trajectoire")
_ABOUT_DATA = (
    "report, rapport, readme, lisez moi, metadata, metadonnee, result, resultat, residual, log, photo"
)
_TABLES = {**_SURVEYED, **_TRAJECTORY, **_names(other=f"{_ABOUT_DATA}, smrmsg, rms, inventory, inventaire")}
_LAYERS = {
    **_SURVEYED,
    **_names(
        checkpoints=f"{_CHECKPOINTS}, survey point",
        aoi="aoi, area of interest, zone d interet, project area, study area, zone d etude",
        buffered_aoi="dpa, defined project area, bpa",
        boundary="bdr, boundary, limite, perimetre",
        water="water, water body, lake, river, pond, hydro, hydrography, hydrographie, eau, lac, riviere, "
        "low reflectivity",
        breaklines="brk, break line, ligne de rupture, ligne de cassure",
        test_areas="test area, test patch, hard surface, zone d essai, zone de test",
        tile_index="til, tile, tiling, index, tindex, tuile, dalle, decoupage",
        other=f"{_ABOUT_DATA}, fgt, swath, strip, flight, trajectory, trajectoire, trj, sbet, ligne de vol, "
        "extent, footprint, emprise, etendue, coverage, couverture, data boundary, las boundary, "
        "buffer, buffered, tampon, cnt, contour, courbe, void, low confidence, km",
    ),
}
_RASTERS = _names(
    dem="dem, dtm, dtmr, mnt, bare earth, terrain model, elevation model, modele numerique de terrain",
    dsm="dsm, dsmr, mns, surface model, highest hit, modele numerique de surface",
    canopy="chm, ccm, csm, mhc, mnh, canopy, canopee",
    intensity="int, intensity, intensite",
    orthophoto="ort, ortho, ortho photo, ortho image, ortho imagery, ortho mosaic",
    photograph="photo, photograph, rgb, rgbi, pan, thm, hyp, nir",
    other="hs, hill shade, shaded, ombrage, slope, pente, density, densite, diff, difference, dz, "
    "separation, void, map, carte, qc, preview, thumbnail",
)
_POINTS = _names(
    swath="raw, unc, unclass, unclassified, swath, strip, flight line, brut, brute, "
    "non classe, non classifie, ligne de vol, bande",
    tiles="classified, classifie",
    subset="mkp, bep, bld, gnd, lve, mve, hve, key point, ground, bare earth, sol",
)
_BY_SUFFIX: Mapping[str, Names] = {
    **dict.fromkeys((*TABLE_SUFFIXES, *SBET_SUFFIXES, ".xml", ".pos"), _TABLES),
    **dict.fromkeys((*LAYER_SUFFIXES, ".zip"), _LAYERS),
    **dict.fromkeys(GRID_SUFFIXES, _RASTERS),
    **dict.fromkeys(POINT_SUFFIXES, _POINTS),
}
_OUTRANKS = {
    "aoi": {"boundary"},
    "buffered_aoi": {"aoi", "boundary"},
    "water": {"boundary"},
    "test_areas": {"boundary"},
    "breaklines": {"water", "boundary"},
    "tile_index": {"aoi", "buffered_aoi", "boundary", "water", "breaklines"},
    "horizontal_pairs": {"checkpoints"},
    "checkpoints": {"control"},
    "orthophoto": {"photograph"},
    "tiles": {"subset"},
    "dsm": {"dem"},
    "canopy": {"dsm"},
}


def roles_as(file: DeliveredFile, suffix: str) -> set[str]:
    """Return the roles that a file's name would claim if it had this suffix."""
    return roles_of(DeliveredFile(file.path.with_suffix(suffix), file.folders))


def roles_of_layer(name: str) -> set[str]:
    """Return the roles that a layer's name claims."""
    return roles_of(DeliveredFile(Path(f"{words(name)} .shp")))


def roles_of(file: DeliveredFile) -> set[str]:
    """What the file's name says that it is, or else its nearest folder that says anything.

    `other` is a file of a known kind that is no input, such as a hillshade.
    """
    names = _BY_SUFFIX.get(file.suffix, {})
    if not names:
        return set()
    for text in map(words, (file.path.stem, *reversed(file.folders))):
        if found := {role for role, pattern in names.items() if pattern.search(text)}:
            outranked = set().union(*(_OUTRANKS.get(role, ()) for role in found))
            return {"other"} if "other" in found else found - outranked
    return set()
