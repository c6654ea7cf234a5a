"""What the metrics of deliverables say when an item is there, and when it is not."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from ....adapters.delivery import DeliveredFile
from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement, Place
from ....specs.wording import listed, sentences
from ..core.evidence import table
from ..core.survey import missing
from .folder import SUPPLY, Folder

_MAX_NAMED = 5
_MAX_ROWS = 200


def deliverables_table(item: str, rows: Iterable[tuple[DeliveredFile, str, str | None]]) -> EvidenceTable:
    """Tabulate an item's files. Each row is a file, why it was taken, and what is wrong with it."""
    listing = [(item, file.name, basis, fault or "Sound") for file, basis, fault in rows]
    return table(
        "Deliverables",
        f"files taken for '{item}'",
        ["Item", "File", "Known by", "State"],
        listing or [(item, None, None, "Not found")],
        most=_MAX_ROWS,
    )


def absent(
    folder: Folder,
    item: str,
    formats: Sequence[str],
    possible: Iterable[DeliveredFile],
    value: int,
    damaged: Mapping[DeliveredFile, str] | None = None,
) -> Measurement:
    """Make the measurement of an item that has no sound file. `value` is what the metric then gives."""
    listing = f"list it under `deliverables: {{{item}: FILE}}` in the project file"
    sought = f"No {listed(formats, 8)} file was found for '{item}'."
    if not folder.whole and not damaged:
        # One sentence for all items, so that a report can give it once.
        raise missing(f"{SUPPLY}, or list the item under `deliverables` in the project file.")
    if damaged:
        places = [Place(name=file.name, note=fault) for file, fault in damaged.items()]
        evidence = deliverables_table(item, ((file, "its name", fault) for file, fault in damaged.items()))
        return Measurement(value=value, places=places, evidence=[evidence])
    others = [file.name for file in islice(possible, _MAX_NAMED)]
    return Measurement(
        value=value,
        note=sought if others else sentences(sought, f"If another file holds it, {listing}."),
        doubts_fail=f"It may be there under another name ({listed(others)}). If so, {listing}."
        * bool(others),
        evidence=[deliverables_table(item, [])],
    )
