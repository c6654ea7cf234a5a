"""One file, or copies of it, taken for several items of one standard."""

from collections.abc import Mapping

from ...specs.measurement import Measurement
from ...specs.wording import listed


def shared_documents(measurements: Mapping[str, Measurement]) -> dict[str, str]:
    """Find the rules that pass only on a file which also stands for another item.

    Returns each one's doubt.
    """
    files = {rule: m.documents for rule, m in measurements.items() if m.documents}

    def sharers(rule: str, digest: str) -> list[str]:
        return [other for other in files if other != rule and digest in files[other]]

    without_own = [rule for rule, own in files.items() if all(sharers(rule, digest) for digest in own)]
    doubts = {}
    for rule in without_own:
        others = {other for digest in files[rule] for other in sharers(rule, digest) if other in without_own}
        if others:
            doubts[rule] = (
                f"{listed(files[rule].values(), 2)}, or a copy, also stands for {listed(sorted(others))}. "
                "Confirm that it holds this item, or list it under `deliverables` in the project file."
            )
    return doubts
