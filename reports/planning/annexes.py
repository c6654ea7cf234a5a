"""Requirements, comparisons and shortlists as workbooks that can be annexed to a tender."""

from collections.abc import Sequence

from ...specs.planning import Difference, Offer, Requirement, Shortlist, Specification, TopicRow
from ...specs.wording import sentences
from ..workbook.cells import CellStyle, Content, Entry, lines
from . import words
from .workbook_parts import add_sources, new_book

_STRICTEST = CellStyle(bold=True, fill="DDEBF7")
_OPEN = CellStyle(bold=True, fill="FFF2CC")
_OBLIGATIONS = (
    "A delivery that misses a 'shall' requirement does not conform; a 'should' is advice. Measured: found in "
    "the delivered files. Declared: stated by the vendor. Attested: confirmed by a named person."
)


def render_specification(standard: Specification, requirements: Sequence[Requirement]) -> bytes:
    """Return a workbook of one standard's requirements and terms."""
    book = new_book(f"Requirements of {standard.label}")
    sheet = book.add("Requirements")
    sheet.columns([15, 13, 34, 9, 22, 11, 66, 21])
    sheet.title(f"Requirements: {standard.title}")
    profile = f"Profile: {words.profiles(standard)}." if standard.profiles else ""
    sheet.prose(
        sentences(standard.publisher and f"{standard.publisher}.", profile, standard.note, standard.caution)
    )
    unstated = ", ".join(term.name for term in standard.open_terms)
    sheet.prose(
        sentences(
            _OBLIGATIONS,
            words.choose_level(standard),
            unstated and f"The contract must still state: {unstated}.",
        )
    )
    headers = (
        "Clause",
        "Subject",
        "Requirement",
        "Force",
        "Limit",
        "Shown by",
        "Method and interpretation",
        "Rule",
    )
    sheet.table(headers, map(_requirement_row, sorted(requirements, key=_by_subject)))

    sheet = book.add("Terms")
    sheet.columns([28, 55, 50, 40])
    sheet.title("Terms that the requirements rest on")
    used = {parameter.name for rule in requirements for parameter in rule.parameters}
    rows = [
        (
            t.name,
            t.about,
            Entry("to be stated", _OPEN) if t in standard.open_terms else words.value(t),
            words.origin(t),
        )
        for t in standard.terms
        if t.name in used
    ]
    rows += [
        (t.name, words.described(t), "declared by the vendor", "")
        for t in standard.to_declare
        if t.name in used
    ]
    sheet.table(("Term", "Meaning", "Value", "Source"), rows)
    add_sources(book, [standard])
    return book.content()


def _by_subject(item: Requirement | TopicRow) -> int:
    return list(words.CATEGORIES).index(item.category)


def _requirement_row(rule: Requirement) -> list[Content]:
    formula = f"Formula: {rule.formula}" if rule.limits is not None and rule.formula else ""
    return [
        rule.clause,
        words.CATEGORIES[rule.category],
        lines(rule.title, words.condition(rule)),
        rule.obligation,
        Entry(words.demand(rule), CellStyle(bold=True)) if rule.demand else None,
        "screen" if rule.screen else rule.basis,
        lines(words.method(rule), formula, rule.reading and f"Interpretation: {rule.reading}"),
        rule.rule,
    ]


def render_difference(difference: Difference) -> bytes:
    """Return a workbook of standards side by side, with their conflicts."""
    names = [standard.name for standard in difference.standards]
    book = new_book(" against ".join(names))
    sheet = book.add("Side by side")
    sheet.columns([13, 40, *[28] * len(names), 12, 48])
    sheet.title(f"Side by side: {', '.join(names)}")
    sheet.prose(f"* {words.STRICTER} A dash: no such rule under these terms. {words.ELSE_REVIEW}")
    rows = sorted(difference.rows, key=lambda r: (r.cells.count(None) == len(names) - 1, _by_subject(r)))
    sheet.table(("Subject", "Topic", *names, "Compared", "How the methods differ"), map(_topic_row, rows))

    sheet = book.add("Conflicts")
    sheet.columns([22, 42, 42, 44, 28])
    sheet.title("Conflicts: no single delivery can meet both rules")
    conflicts = [
        (
            conflict.subject,
            *map(words.side, conflict.sides),
            sentences(*conflict.because, *words.gravity(conflict)),
            lines(*conflict.terms),
        )
        for conflict in difference.conflicts
    ]
    if conflicts:
        sheet.table(("Topic", "One rule", "The other", "Notes", "A contract can set"), conflicts)
    else:
        sheet.prose(words.NO_CONFLICT)

    for revision in difference.revisions:
        sheet = book.add("Changes")
        sheet.columns([12, 12, 30, 96])
        sheet.title(f"What {revision.after} changes in {revision.before}")
        sheet.table(
            ("Change", "Part", "Name", "Detail"), ((e.kind, e.part, e.name, e.detail) for e in revision.edits)
        )
    add_sources(book, difference.standards)
    return book.content()


def _topic_row(row: TopicRow) -> list[Content]:
    cells: list[Content] = []
    for index, rule in enumerate(row.cells):
        text = words.cell(rule)
        if rule:
            text = lines(text, rule.to_confirm, f"[{rule.clause}]")
        cells.append(Entry(f"* {text}", _STRICTEST) if index in row.strictest else text)
    return [
        words.CATEGORIES[row.category],
        lines(row.title, f"({row.topic})"),
        *cells,
        _likeness(row),
        words.with_ranges(row.methods),
    ]


def _likeness(row: TopicRow) -> str:
    if row.cells.count(None) == len(row.cells) - 1:
        return "one only"
    if row.same:
        return "same"
    return "differ" if row.comparable else "not alike"


def render_shortlist(shortlist: Shortlist) -> bytes:
    """Return a workbook of the profiles that meet a buyer's needs."""
    book = new_book("Profiles that meet the needs")
    sheet = book.add("Profiles")
    sheet.columns([34, 30, 24, 20, *[19] * len(shortlist.topics), 52])
    sheet.title("Profiles that meet the needs, the least demanding first")
    needs = f"Needs: {'; '.join(shortlist.needs)}."
    sheet.prose(needs if shortlist.offers else sentences(needs, words.NO_OFFER))
    headers = ("Profile", "For", "Fit", "Terms to state", *shortlist.topics, "Notes")
    sheet.table(headers, map(_offer_row, shortlist.offers))
    return book.content()


def _offer_row(offer: Offer) -> list[Content]:
    values, remarks = [], []
    for rule in offer.figures:
        if rule and rule.limits is None:
            values.append("to be stated")
        else:
            values.append(words.cell(rule))
        if rule and rule.limits:
            remarks += [f"{rule.topic}: {remark}" for remark in rule.remarks]
    selections = "\nor ".join([offer.selection, *offer.alike])
    terms = [f"{name} = {number:.12g}" for name, number in offer.settings.items()]
    return [selections, offer.about, words.FITS[offer.fit], lines(*terms), *values, lines(*remarks)]
