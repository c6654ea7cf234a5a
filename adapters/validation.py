"""Validates a YAML or JSON document against a model, and reports each fault with its line."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import BaseModel, ValidationError

from ..specs.errors import InputError, suggest
from .yaml_documents import Document

if TYPE_CHECKING:
    from jsonschema import ValidationError as SchemaError

Model = TypeVar("Model", bound=BaseModel)

MAX_FAULTS = 20
_MAX_ERRORS_READ = 3000
"""Enough to put back every unquoted clause number of the largest rule set."""
_TYPE_WORDS = {
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "array": "a list",
    "object": "keys with values",
}


def refusal(faults: Iterable[str]) -> InputError:
    """Join the first faults into one error."""
    lines = list(dict.fromkeys(faults))
    rest = [f"... and {len(lines) - MAX_FAULTS} more."] if len(lines) > MAX_FAULTS else []
    return InputError("\n".join(lines[:MAX_FAULTS] + rest))


def check_format(stated: object, known: int, place: str) -> None:
    """Raise InputError unless the `stated` file format is from 1 to `known`."""
    if (text := str(stated).removesuffix(".0")) not in map(str, range(1, known + 1)):
        cure = "Upgrade it." if text.isdecimal() and text != "0" else "Correct the line."
        raise InputError(f"{place}: this lidarcheck reads format {known}, not '{text[:40]}'. {cure}")


def validate(document: Document, model: type[Model]) -> Model:
    """Build the model from a document. Raises InputError with the file and line of each fault."""
    if not isinstance(document.data, dict):
        raise InputError(f"{document.path}: it holds no 'key: value' lines. Is it the right file?")
    # A key with nothing under it, as when its entries are commented out, is the same as no key.
    data = {key: value for key, value in document.data.items() if value is not None}
    if "format" in data and "format" in model.model_fields:
        # First, since a newer format's keys would otherwise be taken for slips.
        check_format(data.pop("format"), model.model_fields["format"].default, document.at("format"))
    try:
        return model.model_validate(data)
    except ValidationError:
        errors = list(islice(_schema_errors(data, model), _MAX_ERRORS_READ))
    wrong = [error for error in errors if not _respell(data, error, document)]
    faults = list(islice((fault for error in wrong for fault in _explain(error, document)), 5 * MAX_FAULTS))
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        # What a schema cannot express, such as keys that exclude each other, only the model finds.
        raise refusal(faults or _model_faults(invalid, document)) from None


def _model_faults(invalid: ValidationError, document: Document) -> Iterator[str]:
    for error in invalid.errors():
        location = error["loc"]
        name = next((f"{part}: " for part in reversed(location) if isinstance(part, str)), "")
        yield f"{document.at(*location)}: {name}{error['msg'].removeprefix('Value error, ')}"


def _schema_errors(data: object, model: type[BaseModel]) -> Iterator["SchemaError"]:
    from jsonschema import Draft202012Validator  # slow to import, and a sound file never needs it

    for error in Draft202012Validator(model.model_json_schema()).iter_errors(data):
        yield from _meant(error)


def _meant(error: "SchemaError") -> Iterator["SchemaError"]:
    """Of several allowed shapes, the faults of the one whose type the value has."""
    wrong_type = {e.schema_path[0] for e in error.context or () if e.validator == "type" and not e.path}
    inner = [e for e in error.context or () if e.schema_path[0] not in wrong_type]
    if not inner:
        yield error
    for cause in inner:
        yield from _meant(cause)


def _wanted_types(error: "SchemaError") -> list[str]:
    return [str(e.validator_value) for e in error.context or [error] if e.validator == "type"]


def _respell(data: Any, error: "SchemaError", document: Document) -> bool:
    """Puts back the typed text of a number that stands where text is wanted."""
    location = tuple(error.absolute_path)
    if "string" not in _wanted_types(error) or location not in document.spellings:
        return False
    for step in location[:-1]:
        data = data[step]
    data[location[-1]] = document.spellings[location]
    return True


def _explain(error: "SchemaError", document: Document) -> Iterator[str]:
    location = tuple(error.absolute_path)
    place = document.at(*location)
    name = next((part for part in reversed(location) if isinstance(part, str)), "file")
    value: Any = error.instance
    schema: Any = error.schema
    if error.validator == "additionalProperties" and "properties" in schema:
        for key in (key for key in value if key not in schema["properties"]):
            yield f"{document.at(*location, key)}: unknown key '{key}'. {suggest(key, schema['properties'])}"
    elif error.validator == "required":
        yield from (f"{place}: '{key}' is missing. Add it." for key in schema["required"] if key not in value)
    elif error.validator == "enum":
        yield f"{place}: {name} cannot be '{value}'. {suggest(str(value), map(str, schema['enum']))}"
    elif wanted := _wanted_types(error):
        words = dict.fromkeys(_TYPE_WORDS[kind] for kind in wanted if kind in _TYPE_WORDS)
        yield f"{place}: {name} must be {' or '.join(words)}."
    else:
        yield f"{place}: {name}: {error.message[:200]}"
