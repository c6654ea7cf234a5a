"""Decides, for one role, between taking files and leaving a doubt."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

import shapely

from ...adapters.delivery import DeliveredFile
from ...specs.wording import listed, sentences
from ..measure.paperwork.file_roles import RASTER_ROLES
from .content import SINGLE_ROLES, RoleFit, fit, refusal
from .model import LABELS, Doubt
from .tile_extent import TileExtent

_OPTIONS = ("checkpoints", "aoi", "water", "test_areas", "dem")
_MAX_TRIED = 40
"""Files tried for a role that their names do not claim."""


@dataclass
class FileChoice:
    """The files taken for one role, or the doubt that kept any from being taken."""

    taken: list[str] = field(default_factory=list)
    doubt: Doubt | None = None
    offers: dict[str, list[str]] = field(default_factory=dict)
    """The files that each of the doubt's candidates stands for."""
    elsewhere: list[str] = field(default_factory=list)
    passed_over: dict[Path, str] = field(default_factory=dict)
    """Why each file that was tried is not taken."""
    unread: dict[DeliveredFile, str] = field(default_factory=dict)


def choose_files(
    role: str, named: list[DeliveredFile], possible: list[DeliveredFile], site: TileExtent
) -> FileChoice:
    """Take the files for a role, or leave a doubt.

    `named` files claim this role and no other. `possible` ones are never taken, only offered.
    """
    fits = {file: fit(role, file, site) for file in named}
    elsewhere = [file.name for file, found in fits.items() if found.state == "elsewhere"]
    usable = {file: found for file, found in fits.items() if found.state in ("fits", "suspect")}
    # With a damaged file left out, the rest could pass for the whole.
    reasons = [found.reason for found in fits.values() if found.state == "unusable"][:3]
    reasons += [f"{file.name} {found.reason}." for file, found in usable.items() if found.reason]
    if not usable and (usable := _unclaimed(role, possible, site)):
        reasons.append(f"{listed(file.name for file in usable)} would fit, but the name does not settle it.")
    offers = _offers(role, usable)
    if len(offers) > 1 and not reasons:
        reasons.append(f"There are several: {listed(Path(offer).name for offer in offers)}.")
    for offer, paths in list(offers.items()):
        if refused := refusal(role, paths, site):
            reasons.append(refused)
            del offers[offer]
    why = {file.path: "It lies off the data." for file in named if fits[file].state == "elsewhere"}
    if not reasons:
        return FileChoice(next(iter(offers.values()), []), elsewhere=elsewhere, passed_over=why)
    sentence = sentences(f"Nothing was taken as the {LABELS[role]}.", *reasons, _cure(role))
    why = {file.path: sentence for file in (*named, *usable)} | why
    unread = {file: found.reason.partition(": ")[2] for file, found in fits.items() if found.unread}
    return FileChoice([], Doubt(role, tuple(offers), sentence), offers, elsewhere, why, unread)


def _unclaimed(role: str, files: list[DeliveredFile], site: TileExtent) -> dict[DeliveredFile, RoleFit]:
    found: dict[DeliveredFile, RoleFit] = {}
    for tried, file in enumerate(files):
        if tried - len(found) >= _MAX_TRIED:
            break
        if (verdict := fit(role, file, site)).state == "fits":
            found[file] = verdict
    return found


def _offers(role: str, usable: dict[DeliveredFile, RoleFit]) -> dict[str, list[str]]:
    """Group the usable files into the alternatives for a role, each named by its file or folder."""
    groups: defaultdict[Path, list[DeliveredFile]] = defaultdict(list)
    for file in usable:
        groups[file.path if role in SINGLE_ROLES else file.path.parent].append(file)
    sets = list(groups.values())
    if role in RASTER_ROLES and len(sets) == 1 and len(sets[0]) == 2:
        sets = [sets[0][:1], sets[0][1:]]
    are_alternatives = role in SINGLE_ROLES or (role in RASTER_ROLES and _rivals(sets, usable))
    if usable and not are_alternatives:
        sets = [list(usable)]
    offers = {}
    for files in sets:
        name = files[0].path.parent if len(files) > 1 else files[0].path
        offers[str(name)] = [str(file.path) for file in files]
    return offers


def _rivals(sets: list[list[DeliveredFile]], fits: dict[DeliveredFile, RoleFit]) -> bool:
    """Whether two sets of rasters cover the same ground, as two resolutions do."""
    covers = [shapely.union_all([fits[file].outline for file in files]) for files in sets]
    return any((a & b).area > min(a.area, b.area) / 2 for a, b in combinations(covers, 2))


def _cure(role: str) -> str:
    if role in _OPTIONS:
        return f"Name the right one with --{role.replace('_', '-')}."
    key = f"rasters: {{{role}: ...}}" if role in RASTER_ROLES else role
    return f"Name the right one under `{key}` in the project file."
