"""What was checked, and with what: the point files, and the provenance of the result."""

from ...specs.result import ParameterValue, PointFile, Result, StandardResult
from ...specs.wording import unit_text
from .. import phrases
from ..queries import Status
from .cells import CellStyle, Content, Entry, Link, entry, lines, number
from .findings import status_cell
from .sheets import Sheet, fitted

_MAX_FAULTS = 8
_PRINTED = [
    "File",
    "State",
    "Failures",
    "Faults and remarks",
    "Size (MB)",
    "LAS version",
    "Point format",
    "Points",
]
_UNPRINTED = ["First returns", "CRS", "Classes", "Source IDs", "Failed rules"]
_UNPRINTED += ["West", "South", "East", "North", "SHA-256"]
_DIGEST = CellStyle(size=8)
_ONE_LINE = CellStyle(wrapped=False)
"""For columns that are not printed, and must not make thousands of rows taller."""


def write_files(sheet: Sheet, result: Result) -> dict[str, Link]:
    """Write the sheet of point files, the worst first. Returns the row of each, by name."""
    files = sorted(result.files, key=lambda file: (file.unreadable is None, -len(file.failed_rules)))
    rows = [[entry(content) for content in _file_row(file)] for file in files]
    headers = [*_PRINTED, *_UNPRINTED]
    widths = fitted(headers, rows, most=95)
    sheet.columns(widths[: len(_PRINTED)], widths[len(_PRINTED) :])
    sheet.title("Point files")
    sheet.prose(
        f"{phrases.scope(result)}. The worst come first. Failures counts the mandatory rules that name "
        "the file or a place in it. No file passes alone, since most rules judge the whole delivery."
    )
    first = sheet.table(headers, rows)
    return {file.name: Link(sheet.name, first + index) for index, file in enumerate(files)}


def _file_row(file: PointFile) -> list[Content]:
    problems = [*filter(None, [file.unreadable]), *file.faults, *file.remarks]
    if len(problems) > _MAX_FAULTS:
        problems[_MAX_FAULTS:] = [f"And {len(problems) - _MAX_FAULTS:,} more; see result.json."]
    lists = sorted(file.classes), file.source_ids, file.failed_rules
    return [
        file.name,
        _state(file),
        number(len(file.failed_rules), 0),
        lines(*problems),
        None if file.size is None else number(file.size / 1e6, 2, grouped=True),
        file.version,
        file.point_format,
        *(None if n is None else number(n, 0, grouped=True) for n in (file.points, file.first_returns)),
        Entry(file.crs, _ONE_LINE),
        *(Entry(", ".join(map(str, items)), _ONE_LINE) for items in lists),
        *([number(edge, 2) for edge in file.bounds] if file.bounds else [None] * 4),
        Entry(file.sha256, _DIGEST),
    ]


def _state(file: PointFile) -> Content:
    if file.blameless:
        return Entry("Not read", status_cell(Status.ADVICE).look)
    if file.unreadable is not None:
        return Entry("Unreadable", status_cell(Status.FAIL).look)
    if file.failed_rules:
        return Entry("Fails", status_cell(Status.FAIL).look)
    return Entry("Has faults", status_cell(Status.ADVICE).look) if file.faults else "Read"


def write_delivery(sheet: Sheet, result: Result) -> None:
    """Write the sheet that says what each delivered file was taken for."""
    files = sorted(result.delivered, key=lambda file: (not file.bears_on, file.taken_as is not None))
    headers = ["File", "Taken as", "Holds back the rules on", "Remark"]
    rows = [
        [entry(text) for text in (f.name, f.taken_as or "not taken", ", ".join(f.bears_on), f.remark)]
        for f in files
    ]
    sheet.columns(fitted(headers, rows, most=95))
    sheet.title("The delivery")
    sheet.prose("Every file that was seen. Those that were not read, and hold rules back, come first.")
    sheet.table(headers, rows)


def write_provenance(sheet: Sheet, result: Result) -> None:
    """Write the sheet of rule sets, inputs, software and parameters."""
    sheet.columns([24, 28, 22, 11, 18, 13, 36, 50])
    sheet.title("Provenance")
    sheet.prose(
        f"What is needed to repeat this run of 'lidarcheck {result.mode}', made {phrases.date(result)}."
    )
    rule_sets: list[list[Content]] = [
        [s.label, lines(s.title, s.publisher), entry(s.revision).styled(align="left"), s.rounding, s.digest]
        for s in result.standards
    ]
    sheet.section(
        "Rule sets", ["Standard", "Title", "Revision", "Rounding", "SHA-256"], rule_sets, [1, 3, 1, 1, 2]
    )
    inputs = [[item.role, item.path, item.sha256] for item in result.inputs]
    sheet.section("Inputs", ["Role", "Path", "SHA-256"], inputs, [1, 5, 2])
    if result.crs:
        sheet.section("Plane of all coordinates", [], [[result.crs_name, Entry(result.crs, _DIGEST)]], [2, 6])
    sheet.section(
        "Software", ["Package", "Version"], [list(item) for item in result.software.items()], [1, 1]
    )
    parameters = [_parameter_row(standard, p) for standard in result.standards for p in standard.parameters]
    headers = ["Standard", "Parameter", "Value", "Unit", "Standard's value", "Source", "Formula", "Meaning"]
    if parameters:
        sheet.heading("Parameters")
        sheet.table(headers, parameters, frozen=False)


def _parameter_row(standard: StandardResult, parameter: ParameterValue) -> list[Content]:
    changed = parameter.source == "contract" or parameter.standard_value is not None
    value = entry(parameter.value).styled(align="left", bold=changed)
    return [
        standard.label,
        parameter.name,
        value,
        unit_text(parameter.unit),
        entry(parameter.standard_value).styled(align="left"),
        entry(parameter.source).styled(bold=changed),
        parameter.formula,
        parameter.about,
    ]
