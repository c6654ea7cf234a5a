"""Calls a request's metric, and marks its measurement with what it could not take into account."""

import logging
from collections.abc import Callable
from functools import partial

from ...specs.errors import LidarcheckError
from ...specs.measurement import Measurement, Request
from .core.registry import Reads, implementation_of
from .core.survey import Pending, Survey, Unmeasurable
from .files.checkpoint_datums import require_one_vertical_datum, with_datum_doubts
from .files.unread_files import with_a_hole, without_the_unread

log = logging.getLogger(__name__)

_SUPPLY = "Supply sound LAS or LAZ files."


def answer(
    request: Request, survey: Survey, instead: Callable[[Survey], Measurement] | None = None
) -> Measurement:
    """Raises `Pending` while it waits for analyses. `instead` replaces the metric's function."""
    implementation = implementation_of(request.metric)
    if lack := _lack(implementation.reads, survey):
        return Measurement(status="missing", note=lack, partial=True)
    try:
        require_one_vertical_datum(survey, request.metric)
        measurement = (instead or partial(implementation.function, **dict(request.arguments)))(survey)
    except Unmeasurable as stop:
        measurement = stop.measurement
    except (Pending, LidarcheckError):
        raise
    except Exception as error:
        log.debug("%s broke", request, exc_info=True)
        return Measurement(status="error", note=f"The measurement broke ({type(error).__name__}: {error}).")
    measurement = with_datum_doubts(measurement, survey, request.metric)
    measurement = without_the_unread(
        measurement, request.metric, implementation.reads != "nothing", survey.unread
    )
    if implementation.reads == "ground" and any(file.blameless and not file.raw for file in survey.files):
        measurement = with_a_hole(measurement, request.metric)
    unread = implementation.reads != "nothing" and len(survey.readable) < len(survey.files)
    unplaced = implementation.reads == "ground" and len(survey.placed) < len(survey.filled)
    return measurement.model_copy(update={"partial": True}) if unread or unplaced else measurement


def _lack(reads: Reads, survey: Survey) -> str | None:
    if reads != "nothing" and not survey.readable:
        blameless = all(file.blameless for file in survey.files)
        return f"No point file could be read. {survey.files[0].unreadable if blameless else _SUPPLY}"
    if (reads == "points" and not survey.filled) or (reads == "ground" and not survey.placed):
        return "The files hold no points. Supply the tiles that do."
    return None
