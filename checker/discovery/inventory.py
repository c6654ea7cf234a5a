"""Adds to a search every file that was there to be seen, and what could not be read among them."""

from dataclasses import replace
from pathlib import Path

from ...adapters.delivery import DeliveredFile, DeliveryListing, list_delivery, normalised
from ...specs.project import Project
from ...specs.wording import counted, listed
from ..measure.files.unread_files import Unread
from .model import LABELS, Discovery
from .unread_files import unread_in

_HIDDEN = "It is hidden, or was left there by an operating system."
_OWN = "lidarcheck wrote its reports there."


def with_inventory(found: Discovery, listing: DeliveryListing) -> Discovery:
    """Add the delivery's `listing` to a search, with the other folders that the project names."""
    root = normalised(found.project.delivery) if found.project.delivery else None
    for path in _named_outside(found.project, root):
        _extend(listing, path)
    unread = found.unread | unread_in(listing, found.project, found.roles)
    skipped = dict.fromkeys(listing.hidden, _HIDDEN) | dict.fromkeys(listing.own_folders, _OWN)
    files = {file.path: file for file in [*listing.files, *listing.point_archives]}
    files |= {path: _seen_from(root, path) for path in skipped}
    for path, file in unread.items():
        files.setdefault(path, DeliveredFile(path, tuple(file.name.split("/")[:-1])))
    return replace(
        found,
        notes=(*found.notes, *_notes([file for file in unread.values() if file.bears_on])),
        files=tuple(files.values()),
        unread=unread,
        passed_over=found.passed_over | skipped,
        point_archives=frozenset(file.path for file in listing.point_archives),
    )


def _named_outside(project: Project, root: Path | None) -> list[Path]:
    given = [*project.points, *project.swath_files, *(path for _, path in project.inputs)]
    paths = {path for path in map(normalised, given) if path.exists()} | ({root} if root else set())
    return sorted(path for path in paths if path != root and paths.isdisjoint(path.parents))


def _extend(listing: DeliveryListing, path: Path) -> None:
    if not path.is_dir() or path.suffix.lower() == ".gdb":
        listing.files.append(DeliveredFile(path))
        return
    inner = list_delivery(path)
    for ours, theirs in ((listing.files, inner.files), (listing.point_archives, inner.point_archives)):
        ours += [DeliveredFile(file.path, (path.name, *file.folders)) for file in theirs]
    listing.hidden.extend(inner.hidden)
    listing.own_folders.extend(inner.own_folders)


def _seen_from(root: Path | None, path: Path) -> DeliveredFile:
    inside = root and path.is_relative_to(root)
    return DeliveredFile(path, path.relative_to(root).parts[:-1] if root and inside else (path.parent.name,))


def _notes(unread: list[Unread]) -> list[str]:
    notes = []
    for roles in dict.fromkeys(file.bears_on for file in unread):
        files = [file for file in unread if file.bears_on == roles]
        inputs = " or ".join(sorted(LABELS.get(role, role) for role in roles))
        notes.append(
            f"{counted(len(files), 'file')} that may be part of the {inputs} could not be read "
            f"({listed((file.name for file in files), 3)}), so the rules that rest on it do not pass. "
            f"{files[0].reason} If the check does not need it, name it under `ignore` in the project file."
        )
    return notes
