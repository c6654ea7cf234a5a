"""Writes the reference pages that follow from the code and the rule sets: `python docs/generate.py`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from lidarcheck.adapters import archives, paths, regexes, results, text, yaml_documents, zipped
from lidarcheck.adapters.documents import metadata
from lidarcheck.adapters.las import laz_layout, vlrs
from lidarcheck.adapters.rasters import opening as rasters
from lidarcheck.adapters.tables import table, workbooks
from lidarcheck.adapters.vectors import reading as vectors
from lidarcheck.checker.engine import formulas, loading, validation
from lidarcheck.checker.planning.listings import listing_of, shipped_names
from lidarcheck.specs.catalogue import Argument, Metric, catalogue
from lidarcheck.specs.verdicts import Basis
from lidarcheck.specs.wording import sentences, show

REFERENCE = Path(__file__).with_name("reference")
_NOTICE = "<!-- Written by docs/generate.py. Change the source and run it again. -->"
_TABLE_NOTICE = "<!-- The table below is written by docs/generate.py. -->"


def pages() -> dict[Path, str]:
    blocks = {"metrics.md": _metrics(), "standards.md": _standards()}
    whole = {REFERENCE / name: "\n\n".join([_NOTICE, *page]) + "\n" for name, page in blocks.items()}
    prose = (inputs := REFERENCE / "inputs.md").read_text(encoding="utf-8").partition(_TABLE_NOTICE)[0]
    return whole | {inputs: f"{prose}{_TABLE_NOTICE}\n\n{_table(('Of', 'At most'), _limits().items())}\n"}


def _limits() -> dict[str, str]:
    def size(count: int) -> str:
        return f"{count / 1e6:,g} MB"

    return {
        "A YAML or JSON file": f"{size(yaml_documents.MAX_BYTES)}; {yaml_documents.MAX_VALUES:,} values and "
        f"{yaml_documents.MAX_DEPTH} levels, with aliases written out",
        "A path in one": f"{paths.MAX_CHARACTERS:,} characters",
        "A rule set": f"{validation.MAX_RULES:,} rules, {validation.MAX_PARAMETERS:,} parameters, "
        f"{loading.MAX_CHAPTERS} included files, {loading.MAX_PARENTS} parents",
        "A formula": f"{formulas.MAX_LENGTH:,} characters, {formulas.MAX_DEPTH} levels, "
        f"a chain of {validation.MAX_CHAIN} parameters",
        "A regular expression": f"{regexes.MAX_CHARACTERS:,} characters; {regexes.MAX_PARTS:,} "
        f"parts with counted repeats written out; {regexes.MAX_SECONDS} s for one match",
        "A table": f"{size(text.MAX_TEXT_BYTES)}, {table.MAX_ROWS:,} rows, {table.MAX_CELLS:,} cells; "
        f"a workbook {size(workbooks.MAX_UNPACKED_BYTES)} unpacked",
        "A vector file": f"{size(vectors.MAX_VECTOR_BYTES)}, zipped or unpacked; "
        f"{size(vectors.MAX_MARKUP_BYTES)} as GeoJSON, KML or GML",
        "A zip file": f"{archives.MAX_MEMBERS:,} members; a large point file may unpack to "
        f"{zipped.MAX_GROWTH} times its size",
        "A metadata record": size(metadata.MAX_RECORD_BYTES),
        "A point file": f"The points that its size can hold; {vlrs.MAX_RECORDS:,} VLRs and as many "
        f"EVLRs; {laz_layout.MAX_CHUNKS:,} LAZ chunks",
        "A raster": f"{rasters.MAX_CELLS:,} cells, in blocks of {size(rasters.MAX_BLOCK_BYTES)}",
        "A saved result": size(results.MAX_BYTES),
    }


def _table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    cells = ([" ".join(str(cell).split()).replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def _metrics() -> Iterator[str]:
    yield "# Metrics"
    yield (
        "All that a rule may name under `measure`. An argument in bold must be given, by the rule or by the "
        "rule set's `defaults`. One name can mean different things to different metrics, so each table of "
        "arguments says whose they are. See [the rule language](rule-language.md)."
    )
    for family, group in groupby(sorted(catalogue().items()), lambda item: item[0].partition(".")[0]):
        metrics = dict(group)
        yield f"## {family}"
        yield _table(("Metric", "Gives", "Arguments", "What it is"), map(_metric_row, metrics.items()))
        if rows := _argument_rows(metrics):
            yield _table(("Argument", "Of", "Takes", "Default", "What it is"), rows)


def _argument_rows(metrics: dict[str, Metric]) -> list[tuple[str, ...]]:
    """One row for each meaning of an argument, with the metrics that take it in that meaning."""
    takers: dict[tuple[str, ...], list[str]] = {}
    for name, metric in metrics.items():
        for key, argument in metric.arguments.items():
            takers.setdefault(_argument_row(key, argument), []).append(f"`{name.partition('.')[2]}`")
    rows = []
    for (key, *description), names in sorted(takers.items()):
        whose = "All" if 1 < len(names) == len(metrics) else ", ".join(names)
        rows.append((key, whose, *description))
    return rows


def _metric_row(item: tuple[str, Metric]) -> tuple[str, ...]:
    name, metric = item
    arguments = (
        f"**`{key}`**" if argument.default is None and not argument.optional else f"`{key}`"
        for key, argument in metric.arguments.items()
    )
    return f"`{name}`", _kind(metric), ", ".join(arguments), sentences(metric.about)


def _argument_row(name: str, argument: Argument) -> tuple[str, ...]:
    choices = f": {show(argument.choices)}" if argument.choices else ""
    default = "`[]`" if argument.default == [] else show(argument.default)
    return f"`{name}`", _kind(argument) + choices, default, argument.about


def _kind(slot: Metric | Argument) -> str:
    return f"{slot.kind} ({slot.unit})" if slot.unit else slot.kind


def _standards() -> Iterator[str]:
    listings = [listing_of(loading.load(name)) for name in shipped_names()]
    yield "# Standards"
    yield (
        "A measured rule is settled from the delivered files, a declared one from the vendor's values, and "
        "an attested one by a named person. The counts include rules that apply only under some profiles. "
        "`lidarcheck show` lists the rules themselves."
    )
    counts = ((f"`{one.name}`", sum(one.rules.values()), *one.rules.values()) for one in listings)
    yield _table(("Rule set", "Rules", *(basis.capitalize() for basis in Basis)), counts)
    yield "Profiles combine with `+`, except those of one group. Where two disagree, the stricter holds."
    for listing in listings:
        yield f"## {listing.name}"
        default = listing.default_profile and f"The default profile is `{listing.default_profile}`."
        yield sentences(f"{listing.title}.", listing.publisher and f"{listing.publisher}.", default)
        rows = (
            (f"`{n}`", group, *listing.profiles[n]) for group, names in listing.groups.items() for n in names
        )
        yield _table(("Profile", "Group", "For", "Sets"), rows)


if __name__ == "__main__":
    for path, content in pages().items():
        path.write_text(content, encoding="utf-8", newline="\n")
