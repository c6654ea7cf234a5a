"""Gathers what the project offers to test the classes with: a reference, a review sheet, or both."""

from dataclasses import dataclass, field

from ....specs import review_sheet as layout
from ....specs.evidence import Evidence
from ....specs.measurement import Measurement
from ....specs.wording import counted, sentences
from ..core.evidence import place_at
from ..core.las_classes import GROUND
from ..core.memoising import once
from ..core.survey import Survey, Unmeasurable, together
from ..screens.defects import Suspect, in_project
from ..screens.metrics import clouds, objects_in_ground, outlier_groups
from ..screens.surface_analysis import USUAL_NOISE, can_screen, has_ground
from .artefacts import find_artefacts
from .error_counts import ClassTest, ClassTestDesign
from .evidence import artefact_table, cell_box, sample_table, trial_tables
from .reference import by_reference
from .sample import by_review, sample_of

FILL_IN = (
    f"Fill in '{layout.WRONG}' for every cell of {layout.FILE_NAME}, which is written beside the "
    "workbook, and name it as 'review_sheet' in the project file."
)


@dataclass
class ClassTests:
    """The reference and the review sheet are judged apart, so that neither dilutes the other's errors."""

    trials: list[ClassTest] = field(default_factory=list)
    evidence: list[Evidence] = field(default_factory=list)
    unfinished: str = ""

    @property
    def doubts(self) -> str:
        return sentences(*(trial.doubts for trial in self.trials), self.unfinished)

    @property
    def note(self) -> str:
        sources = " and ".join(trial.source for trial in self.trials)
        return sentences(f"Against {sources}.", *(trial.note for trial in self.trials))


def tests_of(survey: Survey, design: ClassTestDesign) -> ClassTests:
    """Run the tests that the project offers. Raises Unmeasurable, with the sample, if none is complete."""
    tests, places = ClassTests(), []
    if survey.project.reference:
        trial = by_reference(survey, design)
        if trial.counts.quarters:
            tests.trials.append(trial)
        else:
            tests.unfinished = sentences("The reference tests no point in the project's area.", trial.doubts)
    if survey.project.review_sheet or not tests.trials:
        sample = sample_of(survey, design, likely_errors(survey)[0])
        tests.evidence = sample_evidence(survey, design)
        if not survey.project.review_sheet:
            tests.unfinished = sentences(tests.unfinished, FILL_IN, "Or name a 'reference' there.")
        elif sample.open:
            places = [place_at(cell_box(key, design.cell), sample.cells[key].name) for key in sample.open]
            tests.unfinished = sentences(
                tests.unfinished,
                f"The sheet has no answer for {len(places):,} of {counted(len(sample.cells), 'cell')}.",
                f"The points have changed under {counted(sample.outdated, 'answer')}."
                * bool(sample.outdated),
                f"Fill in '{layout.WRONG}', with 0 where all are right. A check into a new folder writes a "
                "sheet with every cell, and with the answers that still hold.",
            )
        elif (trial := by_review(sample, design)).counts.quarters:
            tests.trials.append(trial)
    if not tests.trials:
        note = tests.unfinished or "No cell of the sample holds a point to test. Supply a 'reference'."
        raise Unmeasurable(Measurement(status="missing", note=note, places=places, evidence=tests.evidence))
    tests.evidence += [item for trial in tests.trials for item in trial_tables(trial, design)]
    return tests


@once
def likely_errors(survey: Survey) -> tuple[list[Suspect], int]:
    """What the screens find in the classes, and how many more are not listed."""
    found, screened = together(lambda: find_artefacts(survey, (GROUND,)), lambda: _screened(survey))
    artefacts, search = found
    return [*in_project(survey, screened), *artefacts], search.unlisted


def _screened(survey: Survey) -> list[Suspect]:
    if not can_screen(survey):
        return []
    objects = objects_in_ground(survey, USUAL_NOISE)[0] if has_ground(survey) else []
    return [*objects, *clouds(survey, USUAL_NOISE), *outlier_groups(survey, USUAL_NOISE)]


def sample_evidence(survey: Survey, design: ClassTestDesign) -> list[Evidence]:
    """Tabulate the sample, and the findings that steered it."""
    defects, unlisted = likely_errors(survey)
    sample = sample_table(sample_of(survey, design, defects), design, defects)
    method = "all that the screens found, which steers the sample"
    return [sample, artefact_table(defects, unlisted, method)] if defects else [sample]
