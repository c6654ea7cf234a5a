"""The delivery folder, and which of its files stand for an item."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from ....adapters.delivery import DeliveredFile, files_in, list_delivery, normalised
from ....adapters.documents.contents import DocumentContents, read_contents
from ....adapters.documents.integrity import flaw
from ....adapters.documents.metadata import MetadataRecord, read_record
from ....adapters.vectors import Layer, read_layers
from ....specs.errors import InputError
from ....specs.project import Project
from ..core.memoising import once
from ..core.registry import input_reader
from ..core.survey import Survey
from .file_roles import DOCUMENT_SUFFIXES, LAYER_SUFFIXES, roles_of
from .name_matching import FILING, TOPICS, phrases, words

Basis = Literal["listed in the project", "its name", "its folder's name", "its content"]
SUPPLY = "Supply the whole delivery folder"


@dataclass(frozen=True)
class ItemFiles:
    """The files that stand for a deliverable: the sure ones with the reason, and the possible ones."""

    sure: dict[DeliveredFile, Basis]
    possible: list[DeliveredFile]
    """Of the right format, and not named as anything else."""


class Folder:
    """The files of the delivery folder. Each is opened at most once."""

    def __init__(self, project: Project) -> None:
        self.given = project.delivery is not None
        self.files = list_delivery(normalised(project.delivery)).files if project.delivery else []
        self._by_path = {file.path: file for file in self.files}
        self._by_suffix: defaultdict[str, list[DeliveredFile]] = defaultdict(list)
        # The user's own tables are no paperwork of the vendor's.
        own = (project.form, project.review_sheet, project.horizontal_pairs, project.base_stations)
        tables = {normalised(path) for path in own if path and not path.lower().endswith(LAYER_SUFFIXES)}
        for file in self.files:
            if file.path not in tables:
                self._by_suffix[file.suffix].append(file)
        self._listed = {words(item): self.named(paths) for item, paths in project.deliverables.items()}
        self._flaws: dict[DeliveredFile, str | None] = {}
        self._contents: dict[DeliveredFile, DocumentContents] = {}
        self._kinds: dict[DeliveredFile, set[int]] = {}

    def named(self, paths: Iterable[str]) -> list[DeliveredFile]:
        """The files at paths that the project gives, inside the folder or not."""
        found = []
        for path in map(normalised, paths):
            if not path.exists():
                raise InputError(f"{path}: no such file or folder. Check the path in the project file.")
            found += [self._by_path.get(file) or DeliveredFile(file) for file in files_in(path)]
        return found

    def of_formats(self, formats: Iterable[str]) -> list[DeliveredFile]:
        return [file for name in formats for file in self._by_suffix.get(f".{name.lstrip('.')}", ())]

    def listed(self, item: str, formats: Sequence[str]) -> list[DeliveredFile]:
        return [file for file in self._listed.get(words(item), ()) if file.suffix[1:] in formats]

    @cached_property
    def whole(self) -> bool:
        """Whether it holds paperwork at all, and so claims to be a whole delivery."""
        return bool(self.of_formats(DOCUMENT_SUFFIXES) or self.records)

    @cached_property
    def xml(self) -> dict[DeliveredFile, MetadataRecord | InputError | None]:
        """Each XML file's metadata record, or why it cannot be read. GDAL's sidecars are left out."""
        files = [*self.of_formats(["xml"]), *self.listed("metadata", ["xml"])]
        return {file: _record(file.path) for file in files if not file.name.lower().endswith(".aux.xml")}

    @cached_property
    def records(self) -> dict[DeliveredFile, MetadataRecord]:
        return {file: record for file, record in self.xml.items() if isinstance(record, MetadataRecord)}

    def claims(self, keywords: Sequence[str], formats: Sequence[str]) -> ItemFiles:
        claims = ItemFiles(dict.fromkeys(self.listed(keywords[0], formats), "listed in the project"), [])
        if claims.sure:
            return claims
        wanted = phrases(",".join(keywords))
        spoken_for = {file for files in self._listed.values() for file in files}
        for file in self.of_formats(formats):
            own, above = words(file.path.stem), _naming_folder(file)
            if wanted.search(own):
                claims.sure[file] = "its name"
            elif topics := TOPICS.findall(own):
                # `qa_summary` is no `qa report`, but neither is it something else.
                if phrases(",".join(topics)).search(words(" ".join(keywords))):
                    claims.possible.append(file)
            elif file in spoken_for or roles_of(DeliveredFile(file.path)) - {"other"}:
                continue
            elif wanted.search(above) and not TOPICS.search(wanted.sub("", above)):
                claims.sure[file] = "its folder's name"
            elif wanted.search(above) or not TOPICS.search(above):
                claims.possible.append(file)
        return claims

    def flaw(self, file: DeliveredFile) -> str | None:
        if file not in self._flaws:
            is_layer = file.suffix in LAYER_SUFFIXES
            self._flaws[file] = (
                self._layer_flaw(file) if is_layer else flaw(file.path) or self._emptiness(file)
            )
        return self._flaws[file]

    def contents(self, file: DeliveredFile) -> DocumentContents | None:
        """Of a sound document."""
        return None if self.flaw(file) else self._contents.get(file)

    def _emptiness(self, file: DeliveredFile) -> str | None:
        try:
            if (contents := read_contents(file.path)) is None:
                return None
        except InputError as error:
            return str(error)
        self._contents[file] = contents
        return None if contents.words or contents.pictures or contents.locked else "It is empty."

    def dimensions(self, file: DeliveredFile) -> set[int]:
        """0 for points, 1 for lines and 2 for polygons."""
        return set() if self.flaw(file) else self._kinds.get(file, set())

    def _layer_flaw(self, file: DeliveredFile) -> str | None:
        try:
            self._kinds[file] = _dimensions(read_layers(file.path))
        except InputError as error:
            return about(file, error)
        return None if self._kinds[file] else "It has no features."


def about(file: DeliveredFile, error: InputError) -> str:
    """Return an error's message without the file's path, for a place that already names the file."""
    return str(error).replace(f"{file.path}: ", "").replace(str(file.path), "It")


def _dimensions(layers: list[Layer]) -> set[int]:
    """Return 0 if the layers hold points, 1 for lines and 2 for areas."""
    found = set()
    for layer in layers:
        for shape in filter(None, layer.geometries):
            if shape.area:
                found.add(2)
            elif shape.length:
                found.add(1)
            else:
                found.add(0)
    return found


def _naming_folder(file: DeliveredFile) -> str:
    names = map(words, reversed(file.folders))
    return next((name for name in names if any(map(str.isalpha, FILING.sub("", name)))), "")


def _record(path: Path) -> MetadataRecord | InputError | None:
    try:
        return read_record(path)
    except InputError as error:
        return error


@input_reader
@once
def folder_of(survey: Survey) -> Folder:
    """Return the survey's delivery folder."""
    return Folder(survey.project)
