"""Sums up the buyer's decisions on the places of one rule."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...specs.defects import Decision
from ...specs.measurement import Place
from ...specs.project import Attestation, Waiver
from ...specs.wording import counted, listed, sentences

_PAST_TENSE = {"reject": "rejected", "waive": "waived", "accept": "accepted"}


@dataclass(frozen=True)
class Decided:
    """The places that a rule raised, and the decisions on some of them."""

    places: list[Place]
    decisions: Mapping[Place, Decision]

    @property
    def undecided(self) -> set[Place]:
        return set(self.places) - self.decisions.keys()

    def having(self, word: str) -> list[Decision]:
        """The decisions that say `accept`, `reject` or `waive`, one for each defect."""
        return [each for each in dict.fromkeys(self.decisions.values()) if each.decision == word]

    def waives(self, places: list[Place]) -> bool:
        """Whether every one of these places is waived."""
        return all(place in self.decisions and self.decisions[place].decision == "waive" for place in places)

    @property
    def summary(self) -> str:
        """Who decided what, and by when."""
        said = []
        for word, past in _PAST_TENSE.items():
            if own := self.having(word):
                latest = max(decision.date for decision in own)
                said.append(f"{_names(own)} {past} {counted(len(own), 'defect')} by {latest}.")
        return sentences(*said)

    def as_attestation(self, rule: str, met: bool) -> Attestation:
        """The acceptances, or the rejections, as one attestation."""
        own = self.having("accept" if met else "reject")
        evidence = f"Decisions on {listed((decision.defect for decision in own), 3)}"
        latest = max(decision.date for decision in own)
        return Attestation(rule=rule, by=_names(own), date=latest, evidence=evidence, met=met)

    def as_waiver(self, rule: str) -> Waiver:
        """The waived defects as one waiver of the rule."""
        return Waiver(rule=rule, by=_names(self.having("waive")), reason=self.summary)


def _names(decisions: list[Decision]) -> str:
    return listed(dict.fromkeys(decision.by for decision in decisions))
