"""Runs the example cases of a rule file, the way that `evaluate` would."""

from collections.abc import Iterator
from pathlib import Path

from ...adapters.declared_values import StatedValue
from ...adapters.yaml_documents import Document
from ...specs.errors import InputError, suggest
from ...specs.project import Project
from ...specs.result import Finding
from ...specs.ruleset import Chapter, Example
from .contract import select
from .verdicts_and_waivers import Sources


def example_faults(main: Path, document: Document, chapter: Chapter) -> Iterator[str]:
    """Yield a message for each verdict that differs from what a file's examples expect."""
    for index, example in enumerate(chapter.examples):
        name = f"example '{example.about}'" if example.about else f"example {index + 1}"
        try:
            findings = _findings(main, example)
        except InputError as error:
            yield f"{document.at('examples', index)}: {name}: {error}"
            continue
        for key, expected in example.expect.items():
            place = f"{document.at('examples', index, 'expect', key)}: {name}"
            if key not in findings:
                yield f"{place}: there is no rule or topic '{key}'. {suggest(key, findings)}"
            elif (finding := findings[key]).verdict is not expected:
                yield f"{place}: {key} should be '{expected}', and is '{finding.verdict}'. {finding.reason}"


def _findings(main: Path, example: Example) -> dict[str, Finding]:
    """By rule and by topic."""
    project = Project(standards=[f"{main.absolute()}:{example.profile}"], set=example.set)
    (standard,), unused = select(
        project, {name: StatedValue(value, "") for name, value in example.values.items()}
    )
    if unused:
        raise InputError(unused[0])
    findings = standard.findings(standard.terms.rule_set.rules, Sources(has_delivery=False))
    return {finding.rule: finding for finding in findings} | {f.topic: f for f in findings if f.topic}
