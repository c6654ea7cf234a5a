"""Rule sets and their requirements, on the screen."""

from collections.abc import Sequence

from ...specs.planning import Listing, Requirement, Shortlist, Specification
from ...specs.result import ParameterValue
from ...specs.verdicts import Basis
from ...specs.wording import counted, listed, sentences
from ..console import Screen
from . import words

_MAX_PROFILES = 6
_MAX_OFFERS = 10
_MAX_ALIKE = 3


def print_listings(screen: Screen, listings: Sequence[Listing]) -> None:
    for listing in listings:
        _print_title(screen, listing)
        width = max(map(len, ["other", *listing.groups])) + 2
        for group, names in listing.groups.items():
            marked = (_marked(listing, name) for name in names)
            screen.paragraph(listed(marked, _MAX_PROFILES), lead=(f"  {group or 'other':{width}}", "dim"))
    screen.heading("Next")
    first = listings[0].name.partition("@")[0]
    screen.paragraph(f"Every profile of one: lidarcheck standards {first}", lead="  ")
    screen.paragraph(
        "Profiles for a need:  lidarcheck standards --need anpd=8 --application flood", lead="  "
    )
    screen.paragraph("What one requires:    lidarcheck show NAME:PROFILE", lead="  ")


def print_profiles(screen: Screen, listing: Listing) -> None:
    _print_title(screen, listing)
    for group, names in listing.groups.items():
        screen.heading(f"{group} (choose one)" if group else "other")
        screen.table(("Profile", "For", "Sets"), ((_marked(listing, n), *listing.profiles[n]) for n in names))


def _marked(listing: Listing, name: str) -> str:
    return f"{name} (default)" if name == listing.default_profile else name


def _print_title(screen: Screen, listing: Listing) -> None:
    screen.heading(listing.name)
    screen.paragraph(". ".join(filter(None, [listing.title, listing.publisher])) + ".", lead="  ")
    bases = ", ".join(f"{count} {basis}" for basis, count in listing.rules.items())
    screen.paragraph(f"{counted(sum(listing.rules.values()), 'rule')}: {bases}.", lead="  ")
    print_caution(screen, listing.caution, "  ")


def print_caution(screen: Screen, caution: str, indent: str = "") -> None:
    if caution:
        screen.paragraph(caution, lead=(f"{indent}Caution: ", "bold yellow"))


def print_specification(screen: Screen, standard: Specification, applying: Sequence[Requirement]) -> None:
    _print_header(screen, standard)
    screen.paragraph(standard.note)
    for category, title in words.CATEGORIES.items():
        if rows := [_row(r) for r in applying if r.category == category]:
            screen.heading(title)
            screen.table(("Clause", "Requirement", "", "Limit"), rows)
    if standard.open_terms:
        screen.heading("The contract must still state (with --set NAME=VALUE)")
        for term in standard.open_terms:
            screen.paragraph(words.described(term), lead=f"  {term.name}: ")
    screen.console.print()
    idle = len(standard.requirements) - len(applying)
    screen.paragraph(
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


def _print_header(screen: Screen, standard: Specification) -> None:
    screen.paragraph((standard.label, "bold"), f"  {standard.title}")
    if standard.profiles:
        screen.paragraph(words.profiles(standard), lead="Profile: ")
    if stated := words.contract(standard):
        screen.paragraph("; ".join(stated), lead="Contract: ")
    print_caution(screen, standard.caution)


def print_details(screen: Screen, standard: Specification, requirements: Sequence[Requirement]) -> None:
    _print_header(screen, standard)
    for rule in requirements:
        screen.heading(f"{rule.clause}: {rule.title}")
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
                screen.paragraph(line, lead=(f"  {'' if index else label:15}", "dim"))


def _parameter_line(standard: Specification, parameter: ParameterValue) -> str:
    if parameter.value is None and parameter not in standard.terms:
        return f"{parameter.name}: {words.described(parameter)}"
    notes = "; ".join(filter(None, [parameter.about.rstrip("."), words.origin(parameter)]))
    return f"{parameter.name} = {words.value(parameter).removeprefix('= ')}" + (
        f" ({notes})" if notes else ""
    )


def print_shortlist(screen: Screen, shortlist: Shortlist, show_all: bool) -> None:
    screen.paragraph("; ".join(shortlist.needs), lead=("Needs: ", "bold"))
    marks: dict[str, int] = {}

    def marked(figure: Requirement | None) -> str:
        remarks = figure.remarks if figure and figure.limits else []
        return words.brief(figure) + "".join(f" [{marks.setdefault(r, len(marks) + 1)}]" for r in remarks)

    for fit, title in words.FITS.items():
        offers = [offer for offer in shortlist.offers if offer.fit == fit]
        shown = offers if show_all else offers[:_MAX_OFFERS]
        if offers:
            screen.heading(title)
        for offer in shown:
            screen.paragraph((sentences(offer.selection, words.options(offer)), "bold"), lead="  ")
            screen.paragraph((offer.about, "dim"), lead="      ")
            figures = zip(shortlist.topics, offer.figures, strict=True)
            screen.paragraph(
                ", ".join(f"{t} {marked(f)}" for t, f in figures if f and f.limits), lead="      "
            )
            if offer.alike:
                alike = listed(offer.alike, len(offer.alike) if show_all else _MAX_ALIKE)
                screen.paragraph((f"The same figures: {alike}", "dim"), lead="      ")
        if len(shown) < len(offers):
            screen.paragraph(f"... and {len(offers) - len(shown)} more, which --all lists.", lead="  ")
    screen.console.print()
    screen.paragraph("The least demanding come first." if shortlist.offers else words.NO_OFFER)
    for remark, number in marks.items():
        screen.paragraph(remark, lead=f"[{number}] ")
    cautions = (f"{o.selection.partition(':')[0]}: {o.caution}" for o in shortlist.offers if o.caution)
    for caution in dict.fromkeys(cautions):
        print_caution(screen, caution)
