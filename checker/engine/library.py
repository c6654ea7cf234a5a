"""Finds rule sets: the shipped ones by name, a user's by path."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...adapters.paths import named_path
from ...specs.errors import InputError, suggest

SHIPPED = Path(__file__).parents[2] / "rules"
MAIN_FILE = "standard.yaml"

_BY_PATH = re.compile(r"(.+\.ya?ml|.*[/\\][^:]*)(?::([^/\\]*))?", re.IGNORECASE)
_BY_NAME = re.compile(r"([^:]*)(?::(.*))?", re.DOTALL)


@dataclass(frozen=True)
class Selection:
    """`NAME[@VERSION][:PROFILE[+PROFILE]]`, taken apart."""

    source: str
    profiles: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Selection":
        match = _BY_PATH.fullmatch(text.strip()) or _BY_NAME.fullmatch(text.strip())
        assert match
        profiles = (name.strip().lower() for name in (match[2] or "").split("+"))
        return cls(match[1], tuple(dict.fromkeys(filter(None, profiles))))

    @property
    def is_path(self) -> bool:
        return bool(_BY_PATH.fullmatch(self.source))


def natural_order(text: str) -> list[tuple[int, int, str]]:
    """A sort key under which 6.10 follows 6.9, and words follow numbers."""
    parts = re.findall(r"[0-9]{1,9}|[^\W\d]+", text.lower())
    return [(0, int(part), "") if part.isascii() and part.isdigit() else (1, 0, part) for part in parts]


def shipped() -> dict[str, list[str]]:
    """The versions of each shipped standard, oldest first."""
    versions: dict[str, list[str]] = {}
    for file in sorted(SHIPPED.glob(f"*/*/{MAIN_FILE}")):
        versions.setdefault(file.parents[1].name, []).append(file.parent.name)
    return {name: sorted(found, key=natural_order) for name, found in versions.items()}


def locate(source: str, base: Path, from_file: bool = False) -> Path:
    """Return the main file of a rule set, given by name or by a path from `base`.

    A name `from_file` may be another party's, and is not trusted as the user's own is.
    """
    if _BY_PATH.fullmatch(source):
        path = named_path(source, base) if from_file else base / source.replace("\\", "/")
        return path / MAIN_FILE if path.is_dir() else path
    name, _, version = source.lower().partition("@")
    known = shipped()
    if name not in known:
        raise InputError(f"Unknown standard '{source}'. {suggest(name, known)}")
    if version and version not in known[name]:
        raise InputError(f"{name} has no version '{version}'. Choose from: {', '.join(known[name])}.")
    return SHIPPED / name / (version or known[name][-1]) / MAIN_FILE
