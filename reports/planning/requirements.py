"""Rule sets and their requirements, in the terminal."""

from collections.abc import Sequence

from ...specs.planning import Listing, Requirement, Shortlist, Specification
from ...specs.result import ParameterValue
from ...specs.verdicts import Basis
from ...specs.wording import counted, listed, sentences
from ..console import Printer
from . import words

_MAX_PROFILES = 6
_MAX_OFFERS = 10
_MAX_ALIKE = 3


def print_listings(printer: Printer, listings: Sequence[Listing]) -> None:
    """Print every rule set with the names of its profiles."""
    for listing in listings:
        _print_title(printer, listing)
        width = max(map(len, ["other", *listing.groups])) + 2
        for group, names in listing.groups.items():
            marked = (_marked(listing, name) for name in names)
            printer.paragraph(listed(marked, _MAX_PROFILES), lead=(f"  {group or 'other':{width}}", "dim"))
    printer.heading("Next")
    first = listings[0].name.partition("@")[0]
    printer.paragraph(f"Every profile of one: lidarcheck standards {first}", lead="  ")
    printer.paragraph(
        "Profiles for a need:  lidarcheck standards --need anpd=8 --application flood", lead="  "
    )
    printer.paragraph("What one requires:    lidarcheck show NAME:PROFILE", lead="  ")


def print_profiles(printer: Printer, listing: Listing) -> None:
    """Print one rule set's profiles, with what each is for and sets."""
    _print_title(printer, listing)
    for group, names in listing.groups.items():
        printer.heading(f"{group} (choose one)" if group else "other")
        printer.table(
            ("Profile", "For", "Sets"), ((_marked(listing, n), *listing.profiles[n]) for n in names)
        )


def _marked(listing: Listing, name: str) -> str:
    return f"{name} (default)" if name == listing.default_profile else name


def _print_title(printer: Printer, listing: Listing) -> None:
    printer.heading(listing.name)
    printer.paragraph(". ".join(filter(None, [listing.title, listing.publisher])) + ".", lead="  ")
    bases = ", ".join(f"{count} {basis}" for basis, count in listing.rules.items())
    printer.paragraph(f"{counted(sum(listing.rules.values()), 'rule')}: {bases}.", lead="  ")
    print_caution(printer, listing.caution, "  ")


def print_caution(printer: Printer, caution: str, indent: str = "") -> None:
    """Print a rule set's caution, if it has one."""
    if caution:
        printer.paragraph(caution, lead=(f"{indent}Caution: ", "bold yellow"))


def print_specification(printer: Printer, standard: Specification, applying: Sequence[Requirement]) -> None:
    """Print a table of the requirements that apply, and the terms still to be stated."""
    _print_header(printer, standard)
    printer.paragraph(standard.note)
    for category, title in words.CATEGORIES.items():
        if rows := [_row(r) for r in applying if r.category == category]:
            printer.heading(title)
            printer.table(("Clause", "Requirement", "", "Limit"), rows)
    if standard.open_terms:
        printer.heading("The contract must still state (with --set NAME=VALUE)")
        for term in standard.open_terms:
            printer.paragraph(words.described(term), lead=f"  {term.name}: ")
    printer.console.print()
    idle = len(standard.requirements) - len(applying)
    printer.paragraph(
        sentences(
            words.choose_level(standard),
            f"Rules: {len(applying)} listed, and {idle} that these terms do not call for.",
            "For a rule's method, add its clause or topic to the command.",
        )
    )


def _row(requirement: Requirement) -> tuple[str, str, str, str]:
    declared = " (declared)" if requirement.basis is Basis.DECLARED else ""
    title = sentences(requirement.title + "." * (requirement.applies is None), words.condition(requirement))
    return (
        requirement.clause.split(",")[0],
        title,
        requirement.obligation,
        words.demand(requirement) + declared + (" (screen)" if requirement.screen else ""),
    )


def _print_header(printer: Printer, standard: Specification) -> None:
    printer.paragraph((standard.label, "bold"), f"  {standard.title}")
    if standard.profiles:
        printer.paragraph(words.profiles(standard), lead="Profile: ")
    if stated := words.contract(standard):
        printer.paragraph("; ".join(stated), lead="Contract: ")
    print_caution(printer, standard.caution)


def print_details(printer: Printer, standard: Specification, requirements: Sequence[Requirement]) -> None:
    """Print each requirement in full, with its method."""
    _print_header(printer, standard)
    for rule in requirements:
        printer.heading(f"{rule.clause}: {rule.title}")
        topic = f"topic {rule.topic}" if rule.topic and rule.topic != rule.rule else ""
        parts = {
            "Rule": [
                ", ".join(
                    filter(None, [rule.rule, topic, rule.obligation, rule.basis, "screen" * rule.screen])
                )
            ],
            "Applies": [words.condition(rule) or (rule.condition and f"Yes, since {rule.condition}.")],
            "Limit": [rule.demand and words.demand(rule)],
            "Formula": [rule.formula],
            "Where": [_parameter_line(standard, parameter) for parameter in rule.parameters],
            "Method": [words.method(rule)],
            "Interpretation": [rule.reading or ""],
            "Remedy": [rule.remedy or ""],
        }
        for label, lines in parts.items():
            for index, line in enumerate(filter(None, lines)):
                printer.paragraph(line, lead=(f"  {'' if index else label:15}", "dim"))


def _parameter_line(standard: Specification, parameter: ParameterValue) -> str:
    if parameter.value is None and parameter not in standard.terms:
        return f"{parameter.name}: {words.described(parameter)}"
    notes = "; ".join(filter(None, [parameter.about.rstrip("."), words.origin(parameter)]))
    return f"{parameter.name} = {words.value(parameter).removeprefix('= ')}" + (
        f" ({notes})" if notes else ""
    )


def print_shortlist(printer: Printer, shortlist: Shortlist, show_all: bool) -> None:
    """Print the profiles that meet a buyer's needs."""
    printer.paragraph("; ".join(shortlist.needs), lead=("Needs: ", "bold"))
    marks: dict[str, int] = {}

    def marked(figure: Requirement | None) -> str:
        remarks = figure.remarks if figure and figure.limits else []
        return words.brief(figure) + "".join(f" [{marks.setdefault(r, len(marks) + 1)}]" for r in remarks)

    for fit, title in words.FITS.items():
        offers = [offer for offer in shortlist.offers if offer.fit == fit]
        shown = offers if show_all else offers[:_MAX_OFFERS]
        if offers:
            printer.heading(title)
        for offer in shown:
            printer.paragraph((sentences(offer.selection, words.options(offer)), "bold"), lead="  ")
            printer.paragraph((offer.about, "dim"), lead="      ")
            figures = zip(shortlist.topics, offer.figures, strict=True)
            printer.paragraph(
                ", ".join(f"{t} {marked(f)}" for t, f in figures if f and f.limits), lead="      "
            )
            if offer.alike:
                alike = listed(offer.alike, len(offer.alike) if show_all else _MAX_ALIKE)
                printer.paragraph((f"The same values: {alike}", "dim"), lead="      ")
        if len(shown) < len(offers):
            printer.paragraph(f"... and {len(offers) - len(shown)} more, which --all lists.", lead="  ")
    printer.console.print()
    printer.paragraph("The least demanding come first." if shortlist.offers else words.NO_OFFER)
    for remark, number in marks.items():
        printer.paragraph(remark, lead=f"[{number}] ")
    cautions = (f"{o.selection.partition(':')[0]}: {o.caution}" for o in shortlist.offers if o.caution)
    for caution in dict.fromkeys(cautions):
        print_caution(printer, caution)
