"""Figures measured elsewhere, such as in a vendor's report: a YAML, JSON or table file."""

from pathlib import Path

from ..specs.base import Value
from ..specs.errors import InputError
from .yaml_documents import read_document

FORMAT = 1


def read_values(path: Path) -> dict[str, Value]:
    """Values by topic, rule or declared parameter. Blank ones are left out."""
    document = read_document(path)
    if not isinstance(document.data, dict):
        raise InputError(f"{path}: it holds no figures. Write one on each line, such as 'nva-rmse: 0.07'.")
    values = {name: value for name, value in document.data.items() if value is not None}
    if values.pop("format", FORMAT) != FORMAT:
        raise InputError(f"{document.at('format')}: this lidarcheck reads format {FORMAT}. Upgrade it.")
    for name, value in values.items():
        if any(isinstance(item, dict | list) for item in (value if isinstance(value, list) else [value])):
            raise InputError(f"{document.at(name)}: {name} must be a number, a text or a list of them.")
    return values
