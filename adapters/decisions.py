"""Reads the buyer's table of decisions, as report.html saves it or as a spreadsheet leaves it."""

import re
from pathlib import Path

from ..specs.defects import DECISION_COLUMNS, Decision
from ..specs.errors import InputError
from .forms import NamedRow, date_in, lines_under
from .tables import read_tables

_WORDS = {"accept": "accept", "reject": "reject", "waive": "waive"}
_WORDS |= {"accepted": "accept", "rejected": "reject", "waived": "waive"}
_REQUIRED = DECISION_COLUMNS[:-1]


def read_decisions(path: Path) -> dict[str, Decision]:
    """Return the decisions by defect id. Rows without a decision are skipped."""
    for table in read_tables(path):
        if (lines := lines_under(table, _REQUIRED, optional=DECISION_COLUMNS[-1:])) is not None:
            break
    else:
        raise InputError(
            f"{path}: no row has the headers {', '.join(DECISION_COLUMNS)}. Correct its first row."
        )
    decisions: dict[str, Decision] = {}
    for line in (line for line in lines if line.text("decision")):
        decision = _decision(line)
        if decisions.setdefault(decision.defect, decision).decision != decision.decision:
            raise InputError(f"{line.place}: an earlier row decides {decision.defect} otherwise. Keep one.")
    return decisions


def _decision(line: NamedRow) -> Decision:
    line.require(_REQUIRED)
    if not (word := _WORDS.get(line.text("decision").casefold())):
        raise InputError(
            f"{line.place}: '{line.text('decision')[:40]}' is no decision. Write accept, reject or waive."
        )
    # An apostrophe keeps a spreadsheet from running the text as a formula.
    texts = {
        name: re.sub(r"^'(?=[=+@-])", "", line.text(name)) for name in ("by", "note") if name in line.columns
    }
    return Decision.model_validate(
        {"defect": line.text("defect").lower(), "decision": word, "date": date_in(line, "date"), **texts}
    )
