"""Reads the result.json of an earlier run."""

import json
from pathlib import Path

from pydantic import ValidationError

from ..specs.errors import InputError
from ..specs.result import Result
from .text import read_text

MAX_BYTES = 1_000_000_000
_FORMAT = Result.model_fields["format"].default


def read_result(path: Path) -> Result:
    """Read a result.json, or the one in a folder. Raises InputError for any other file."""
    if (path / "result.json").is_file():
        path /= "result.json"
    data = _parsed(path)
    if not isinstance(data, dict) or not {"format", "standards", "software"} <= data.keys():
        raise _foreign(path)
    if isinstance(data["format"], int) and data["format"] > _FORMAT:
        raise InputError(
            f"{path} is in format {data['format']}, and this lidarcheck reads format {_FORMAT}. Upgrade it."
        )
    try:
        return Result.model_validate(data)
    except ValidationError as invalid:
        raise InputError(f"{path} {_fault(invalid)}") from None


def _parsed(path: Path) -> object:
    if path.suffix.lower() in (".xlsx", ".pdf", ".html", ".las", ".laz"):
        raise _foreign(path)
    text = read_text(path, limit=MAX_BYTES)
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        if text.strip() and not text.lstrip().startswith("{"):
            raise _foreign(path) from None
        raise InputError(f"{path} is cut short or damaged. Copy it again, or run the check again.") from None


def _foreign(path: Path) -> InputError:
    return InputError(f"{path} is not a result of lidarcheck. Name the result.json that a check wrote.")


def _fault(invalid: ValidationError) -> str:
    errors = invalid.errors()
    place = ".".join(map(str, errors[0]["loc"]))
    if all(error["type"] == "extra_forbidden" for error in errors):
        return f"holds '{place}', which this lidarcheck does not know. If a newer one wrote it, upgrade."
    return f"was changed or damaged ({place}: {errors[0]['msg']}). Copy it again, or run the check again."
