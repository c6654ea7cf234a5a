"""Fills in, from the delivery folder, the inputs that the user left unnamed."""

import os
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from ...adapters.delivery import (
    POINT_SUFFIXES,
    DeliveredFile,
    DeliveryListing,
    files_in,
    find_point_files,
    list_delivery,
    normalised,
)
from ...adapters.rasters import GRID_SUFFIXES
from ...specs.project import Project
from ...specs.wording import listed, sentences
from ..measure.files.unread_files import Unread
from ..measure.paperwork.file_roles import (
    DOCUMENT_SUFFIXES,
    LAYER_SUFFIXES,
    RASTER_ROLES,
    SBET_SUFFIXES,
    TABLE_SUFFIXES,
    roles_as,
    roles_of,
)
from .choosing import choose_files
from .content import SINGLE_ROLES, holds_trajectory, is_index, roles_of_layers, with_input
from .inventory import with_inventory
from .model import LABELS, Choose, Discovery, Doubt, FoundInput
from .raw_swaths import beside_the_tiles
from .tile_extent import TileExtent

# No form, review sheet, reference or project file is among these: a delivery cannot vouch for itself.
_ROLES = (*SINGLE_ROLES, "water", "breaklines", "trajectories", *RASTER_ROLES)
_ALSO_NAMED = {"aoi": "boundary"}
_UNNAMED = {"checkpoints": (*TABLE_SUFFIXES, *LAYER_SUFFIXES), "aoi": LAYER_SUFFIXES, "dem": GRID_SUFFIXES}
_CONTAINERS = (".gdb", ".gpkg", ".sqlite", ".dxf", ".zip")
_MAX_OPENED = 40
_CAUTIONS = {
    "water": "They count only where the points bear them out. Name your own with --water.",
    "aoi": "Coverage is judged against it, so make sure that it is the contract's, or name that with --aoi.",
    "checkpoints": "If they are not independent of the vendor's adjustment, name others with --checkpoints.",
    "swath_files": "They are checked for format and name, and not measured.",
}


def discover(project: Project, choose: Choose | None = None) -> Discovery:
    """Search the delivery folder for the inputs that the project does not name.

    `choose` is asked about each doubt that has candidates.
    """
    if not project.delivery:
        return with_inventory(Discovery(project), DeliveryListing())
    root = normalised(project.delivery)
    listing = list_delivery(root)
    search = _Search(project, root, listing.files)
    site = search.split_points()
    for role in _ROLES:
        if not (getattr(project, role, None) or role in project.rasters):
            search.fill(role, site, choose)
    search.explain_buffered_areas()
    search.find_paperwork(site)
    if own := [folder for folder in listing.own_folders if any(files_in(folder, POINT_SUFFIXES))]:
        search.notes.append(f"Not searched, since lidarcheck wrote its reports there: {listed(own)}.")
    found = Discovery(search.project, tuple(search.taken), tuple(search.doubts), tuple(search.notes))
    return with_inventory(replace(found, unread=search.unread, passed_over=search.passed_over), listing)


@dataclass
class _Search:
    project: Project
    root: Path
    files: list[DeliveredFile]
    taken: list[FoundInput] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread: dict[Path, Unread] = field(default_factory=dict)
    passed_over: dict[Path, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        named = {normalised(path) for _, path in self.project.inputs}
        folders = [path for path in named - {self.root} if path.is_dir()]
        self.roles = {
            file: roles_of(file)
            for file in self.files
            if file.suffix not in POINT_SUFFIXES
            and file.path not in named
            and not any(map(file.path.is_relative_to, folders))
        }
        silent = [file for file in self.files if file.suffix in _CONTAINERS and not roles_of(file)]
        # One geodatabase may hold several inputs, and be named for one of them already.
        self.layer_roles = {file: roles_of_layers(file) for file in silent[:_MAX_OPENED]}

    def split_points(self) -> TileExtent:
        """Sets raw swaths aside, and gives the site of the tiles that remain."""
        project = self.project
        here = [file for file in self.files if file.suffix in POINT_SUFFIXES]
        points, named = {file.path for file in here}, False
        if [Path(path).resolve() for path in project.points] not in ([], [self.root.resolve()]):
            points = set(find_point_files(project.points).values())
            here = [file for file in here if file.path not in points and roles_of(file) - {"tiles"}]
            named = True
        if project.swath_files:
            return TileExtent(sorted(points - set(find_point_files(project.swath_files).values())), project)
        site = TileExtent(sorted(points | {file.path for file in here}), project)
        if aside := beside_the_tiles(here, site, subsets=named):
            self._take("swath_files", [str(path) for path in aside])
        return (
            TileExtent(sorted(points.difference(aside)), project)
            if aside or len(site.files) > len(points)
            else site
        )

    def fill(self, role: str, site: TileExtent, choose: Choose | None) -> None:
        choice = choose_files(role, *self._candidates(role), site)
        if choice.elsewhere:
            self.notes.append(
                f"Off the data, and not taken as the {LABELS[role]}: {listed(choice.elsewhere)}."
            )
        self.passed_over |= choice.passed_over
        paths, doubt = choice.taken, choice.doubt
        if doubt and doubt.candidates and choose:
            paths = choice.offers.get(choose(doubt) or "", [])
        if paths:
            self._take(role, paths)
        elif doubt:
            self.doubts.append(doubt)
            for file, reason in choice.unread.items():
                self.unread[file.path] = Unread(file.name, reason, frozenset({role}))
            self.notes.append(doubt.sentence.replace(f"{self.root}{os.sep}", ""))

    def _candidates(self, role: str) -> tuple[list[DeliveredFile], list[DeliveredFile]]:
        """The files whose names claim the role alone, and those that might have it."""
        named = self._named(role) or self._named(_ALSO_NAMED.get(role, role))
        if role == "trajectories":
            return self._trajectories(named), []
        named = [
            file
            for file in named
            if file.suffix in (*TABLE_SUFFIXES, *LAYER_SUFFIXES, *GRID_SUFFIXES, ".zip")
        ]
        torn = [file for file, roles in self.roles.items() if role in roles and len(roles) > 1]
        silent = [f for f, roles in self.roles.items() if not roles and f.suffix in _UNNAMED.get(role, ())]
        return named, torn + silent + (self._named("control") if role == "checkpoints" else [])

    def _trajectories(self, named: list[DeliveredFile]) -> list[DeliveredFile]:
        """Text and layers repeat the binary files, and a layer is often a line without times."""
        layers = (
            f for f in self.roles if f.suffix in (".shp", ".gpkg") and "trajectories" in roles_as(f, ".txt")
        )
        chosen = (
            [file for file in named if file.suffix in SBET_SUFFIXES]
            or [file for file in self.roles if file.suffix == ".trj"]
            or [file for file in named if file.suffix != ".pos"]
            or list(filter(holds_trajectory, layers))
        )
        for file in {*named, *(file for file in self.roles if file.suffix == ".trj")}.difference(chosen):
            self.passed_over[file.path] = "It is a raw record, or repeats the trajectories that were taken."
        return chosen

    def _named(self, role: str) -> list[DeliveredFile]:
        by_name = [file for file, roles in self.roles.items() if len(roles) == 1 and role in roles]
        return by_name or [file for file, roles in self.layer_roles.items() if role in roles]

    def explain_buffered_areas(self) -> None:
        if not self.project.aoi and (buffered := self._named("buffered_aoi")):
            self.passed_over |= {file.path: "Its name says that it is buffered already." for file in buffered}
            self.notes.append(
                "Not taken as the AOI, since the name says that it is buffered already: "
                f"{listed(file.name for file in buffered)}. Name the AOI with --aoi, or name this and set "
                "the standard's buffer to 0 with --set buffer=0."
            )

    def find_paperwork(self, site: TileExtent) -> None:
        silent = (file for file, roles in self.roles.items() if not roles and file.suffix in LAYER_SUFFIXES)
        layers = [*self._named("tile_index"), *islice(silent, _MAX_OPENED)]
        found = {
            "tile_index": [file for file in layers if is_index(file.path, site)],
            "documents": [file for file in self.roles if file.suffix in DOCUMENT_SUFFIXES],
        }
        for role, files in found.items():
            if files:
                self._record(role, [str(file.path) for file in files])

    def _take(self, role: str, paths: list[str]) -> None:
        self.project = with_input(self.project, role, paths)
        self._record(role, paths)

    def _record(self, role: str, paths: list[str]) -> None:
        self.taken.append(FoundInput(role, tuple(paths)))
        names = listed((Path(path).relative_to(self.root).as_posix() for path in paths), 3)
        said = f"Taken from the delivery folder as the {LABELS[role]}: {names}."
        self.notes.append(sentences(said, _CAUTIONS.get(role)))
