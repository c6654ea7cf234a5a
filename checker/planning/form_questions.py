"""What a form asks for the selected standards."""

from ...specs.form import Form, Question
from ...specs.project import Project
from .specifications import specify, terms_of


def form_for(project: Project) -> Form:
    """List the values, attestations and waivers that a project's form asks for."""
    selected = terms_of(project)
    standards = specify(selected)
    asked: dict[str, dict[str, Question]] = {}
    for terms, standard in zip(selected, standards, strict=True):
        # What the project file already declares is not asked again, since two answers could conflict.
        for figure in (figure for figure in standard.to_declare if figure.value is None):
            rules = (r for r in standard.requirements if r.applies is not False and figure in r.parameters)
            asked.setdefault(figure.name, {})[standard.id] = Question(
                **terms.rule_set.parameters[figure.name].model_dump(
                    include={"about", "kind", "unit", "choices"}
                ),
                key=f"{standard.id}.{figure.name}",
                clauses=list(dict.fromkeys(f"{standard.id} {r.clause.split(',')[0]}" for r in rules)),
            )
    attested = {attestation.rule.lower() for attestation in project.attestations}
    return Form(
        name=project.name,
        standards=standards,
        questions=[
            q
            for name, by_standard in asked.items()
            for q in _merged(name, list(by_standard.values()), project)
        ],
        rules={
            f"{standard.id}.{rule.rule}": rule
            for standard in standards
            for rule in standard.requirements
            if rule.applies is not False and not attested & {rule.rule, f"{standard.id}.{rule.rule}"}
        },
    )


def _merged(name: str, questions: list[Question], project: Project) -> list[Question]:
    """One question, where the standards mean the same by the name and none has its answer."""
    answered = any(key.lower().endswith(f".{name}") for key in project.declared)
    if answered or len({(q.kind, q.unit, str(q.choices)) for q in questions}) > 1:
        return questions
    return [
        questions[0].model_copy(update={"key": name, "clauses": [c for q in questions for c in q.clauses]})
    ]
