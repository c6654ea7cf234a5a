"""What a metadata record describes, and what a delivery has to describe."""

from ....adapters.delivery import DeliveredFile
from ....adapters.documents.metadata import MetadataRecord
from ....specs.project import Project
from .file_roles import roles_of
from .folder import Folder
from .name_matching import phrases, words

# In the order in which they are tried: the title of a DEM's record may well speak of points and project.
_SUBJECTS = {
    "field data": "field data, field survey, ground control, survey control, control point, check point, "
    "gcp, gnss, base station, donnee de terrain, point de controle",
    "flight lines": "flight line, flight, lift, swath, trajectory, trj, fgt, sbet, ligne de vol",
    "breaklines": "break line, brk, ligne de rupture",
    "other rasters": "dsm, dsmr, mns, chm, ccm, csm, int, intensity, intensite, surface model, canopy, "
    "other raster",
    "dem": "dem, dtm, dtmr, mnt, bare earth, elevation model, terrain model",
    "orthophotos": "ort, ortho, ortho photo, ortho image, ortho imagery",
    "points": "point, point cloud, classified, class, cl, las, laz, lpc, nuage",
    "other layers": "index, til, contour, cnt, aoi, water",
    "project": "project, projet, overall",
}
_ROLES = {
    "dem": {"dem"},
    "breaklines": {"breaklines"},
    "orthophotos": {"orthophoto"},
    "other rasters": {"dsm", "intensity", "canopy"},
}


def subject_of(file: DeliveredFile, record: MetadataRecord) -> str | None:
    """Name what a record describes, by its file name, else its title, else its folder. None if none says."""
    for text in map(words, (file.path.stem, record.title, *file.folders[-1:])):
        for subject, names in _SUBJECTS.items():
            if phrases(names).search(text):
                return subject
    return None


def is_delivered(subject: str, project: Project, folder: Folder) -> bool:
    """Whether the delivery has such a product. One that could not be used counts too, by its name."""
    roles = _ROLES.get(subject)
    if roles is None or any(getattr(project, role, None) or role in project.rasters for role in roles):
        return True
    return any(roles & roles_of(file) for file in folder.files)
