"""A commented project file. A line that starts with '# name:' is ready to be used by removing the '# '."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence

from ...specs.base import Value
from ...specs.planning import Specification
from ...specs.project import PATH_KEYS, Project
from ...specs.result import ParameterValue
from ..safe_text import one_line
from . import words

_WIDTH = 80
_PLAIN = re.compile(r"(?!(true|false|null)$)[A-Za-z_][\w./@+-]*(:[\w.+-]+)?", re.IGNORECASE)
# Shown even when nothing was found, each with an example.
_INPUTS = {
    "delivery": ("The folder that is searched for documents, and for inputs not named here.", "delivery"),
    "points": ("LAS or LAZ files, folders or patterns.", "delivery/tiles"),
    "checkpoints": ("Surveyed heights for vertical accuracy, each with its land cover.", "checkpoints.csv"),
    "aoi": ("The contract's area of interest. Each standard adds its own buffer.", "aoi.gpkg"),
    "water": ("Polygons in which voids are acceptable.", "water.gpkg"),
    "dem": ("Bare-earth rasters.", "dem"),
    "trajectories": ("The aircraft's trajectories.", "trajectories"),
}
_RECORDS = """\
# A person's word on a rule that is left to review, and rules that are set aside.
attestations:
  # - {rule: STANDARD.RULE, by: NAME, date: YYYY-MM-DD, evidence: DOCUMENT}
waivers:
  # - {rule: STANDARD.RULE, by: NAME, reason: WHY}

# All three can come from a workbook instead. `lidarcheck form` writes it.
# form: form.xlsx"""


def render(project: Project, standards: Sequence[Specification], doubts: Sequence[str]) -> str:
    """Return the text of a project file. The project's paths are written as they are."""
    blocks = [
        [
            "# A lidarcheck project: what to check, and against what.",
            "# Paths are relative to this file. To use a line, remove the '# ' before it.",
            f"format: {project.format}",
            f"name: {_yaml(project.name)}",
        ],
        [*_standard_notes(standards), f"standards: {_yaml(list(project.standards))}"],
        *_inputs(project),
        [line for doubt in doubts for line in _comment(f"In doubt: {doubt}")],
        list(_terms(project, standards)),
        [
            "# The vendor's declared values, for the rules that no file can settle.",
            "declared:",
            *_figures(standards),
        ],
        [_RECORDS],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _yaml(value: object) -> str:
    """JSON is YAML too, and safe for any text."""
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    if isinstance(value, str) and _PLAIN.fullmatch(value):
        return value
    quoted = json.dumps(value, ensure_ascii=False)
    return quoted if quoted.isprintable() else json.dumps(value)


def _comment(text: str, indent: str = "") -> list[str]:
    lead = f"{indent}# "
    return textwrap.wrap(
        one_line(text),
        _WIDTH,
        initial_indent=lead,
        subsequent_indent=lead,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _standard_notes(standards: Sequence[Specification]) -> Iterator[str]:
    for standard in standards:
        yield from _comment(f"{standard.name}: {standard.title}. {words.choose_level(standard)}")
        yield from _comment(standard.caution)


def _inputs(project: Project) -> Iterator[list[str]]:
    given = project.model_dump(include={*PATH_KEYS, "rasters"}, exclude_defaults=True)
    for key in {**_INPUTS, **given}:
        about, example = _INPUTS.get(key, ("", ""))
        yield [*_comment(about), *(_entry(key, given[key]) if key in given else [f"# {key}: {example}"])]


def _entry(key: str, value: object, indent: str = "") -> list[str]:
    if isinstance(value, Mapping):
        return [
            f"{indent}{key}:",
            *(line for k, v in value.items() for line in _entry(_yaml(k), v, indent + "  ")),
        ]
    if isinstance(value, list) and len(value) > 1:
        return [f"{indent}{key}:", *(f"{indent}  - {_yaml(item)}" for item in value)]
    return [f"{indent}{key}: {_yaml(value[0] if isinstance(value, list) else value)}"]


def _terms(project: Project, standards: Sequence[Specification]) -> Iterator[str]:
    yield "# The terms of the contract. `lidarcheck show` gives the limits that follow."
    yield "set:"
    yield from (f"  {_yaml(key)}: {_yaml(_typed(value))}" for key, value in project.set.items())
    groups = {
        "Still to be stated. Until then, the rules that need them are not checked.": [
            (s, term) for s in standards for term in s.open_terms
        ],
        "May be stated.": [(s, term) for s in standards for term in s.optional_terms],
    }
    for title, terms in groups.items():
        yield from _comment(title, "  ") if terms else ()
        yield from _blanks({f"{standard.id}.{term.name}": term for standard, term in terms})


def _typed(value: Value) -> Value:
    """An option's value is text, and a number reads better without quotes."""
    is_number = isinstance(value, str) and re.fullmatch(r"(0|[1-9]\d{0,9})(\.\d{0,9}[1-9])?", value)
    return json.loads(str(value)) if is_number else value


def _figures(standards: Sequence[Specification]) -> Iterator[str]:
    wanted = []
    units: dict[str, set[str | None]] = {}
    for standard in standards:
        for parameter in standard.to_declare:
            if parameter.value is None:
                wanted.append((standard, parameter))
                units.setdefault(parameter.name, set()).add(parameter.unit)
    blanks = {}
    for standard, parameter in wanted:
        # Standards that take a name in different units each get their own line.
        prefix = f"{standard.id}." if len(units[parameter.name]) > 1 else ""
        blanks[prefix + parameter.name] = parameter
    return _blanks(blanks)


def _blanks(parameters: Mapping[str, ParameterValue]) -> Iterator[str]:
    for key, parameter in parameters.items():
        yield f"  # {key}: VALUE  # {one_line(words.described(parameter))}".removesuffix("  # ")
