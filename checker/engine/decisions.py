"""What the buyer's decisions on single places make of a rule. None turns a measured fail into a pass."""

from collections.abc import Mapping
from dataclasses import replace

from ...specs.defects import Decision
from ...specs.measurement import Place
from ...specs.project import Attestation, Waiver
from ...specs.verdicts import Basis, Verdict
from ...specs.wording import counted, listed, sentences
from .judging import Judgement


def decided(
    judgement: Judgement, defect_of: Mapping[Place, str], decisions: Mapping[str, Decision]
) -> Judgement:
    """Apply the buyer's decisions on a rule's places, and return the judgement that follows."""
    finding, raised = judgement.finding, judgement.raised
    of_place = {place: decisions.get(defect_of.get(place, "")) for place in raised.places}
    taken = list(dict.fromkeys(filter(None, of_place.values())))
    if not taken or finding.verdict not in (Verdict.FAIL, Verdict.REVIEW):
        return judgement
    accepted, rejected, waived = (
        [d for d in taken if d.decision == word] for word in ("accept", "reject", "waive")
    )
    said = sentences(*(_said(group) for group in (rejected, waived, accepted) if group))
    standing = [
        p for p in raised.failing if (decision := of_place[p]) is None or decision.decision != "waive"
    ]
    undecided = [place for place, decision in of_place.items() if decision is None]
    update: dict[str, object] = {}
    if finding.verdict is Verdict.FAIL and (standing or not raised.complete):
        verdict, said = Verdict.FAIL, sentences(said, "Only a waiver of every failing place lifts a fail.")
    elif rejected:
        verdict, update = Verdict.FAIL, _attested(finding.rule, rejected, met=False)
    elif undecided or not raised.complete or raised.without_places is Verdict.REVIEW:
        left = (
            f"Undecided: {counted(len(undecided), 'place')}." if undecided else "More than those is in doubt."
        )
        verdict, said = Verdict.REVIEW, sentences(said, left)
    elif raised.without_places is not Verdict.PASS:
        verdict, update = raised.without_places, {"supply": raised.supply}
    elif waived:
        verdict, update = Verdict.WAIVED, {"waiver": Waiver(rule=finding.rule, by=_by(waived), reason=said)}
    else:
        verdict, update = Verdict.PASS, _attested(finding.rule, accepted, met=True)
    changed = finding.model_copy(
        update=update | {"verdict": verdict, "reason": sentences(finding.reason, said)}
    )
    return replace(
        judgement, finding=changed, open_to_attestation=verdict is Verdict.REVIEW and not raised.partial
    )


def _by(decisions: list[Decision]) -> str:
    return listed(dict.fromkeys(decision.by for decision in decisions))


def _said(decisions: list[Decision]) -> str:
    word = {"accept": "accepted", "reject": "rejected", "waive": "waived"}[decisions[0].decision]
    latest = max(decision.date for decision in decisions)
    return f"{_by(decisions)} {word} {counted(len(decisions), 'defect')} by {latest}."


def _attested(rule: str, decisions: list[Decision], met: bool) -> dict[str, object]:
    evidence = f"Decisions on {listed((decision.defect for decision in decisions), 3)}"
    latest = max(decision.date for decision in decisions)
    attestation = Attestation(rule=rule, by=_by(decisions), date=latest, evidence=evidence, met=met)
    return {"basis": Basis.ATTESTED, "attestation": attestation, "by_decisions": True}
