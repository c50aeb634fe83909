"""A check is given an `Inquiry`, and answers with a `Suspicion` for each doubt that it raises."""

from collections.abc import Callable
from enum import IntEnum
from math import inf, log
from typing import Any, NamedTuple

from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._analysis.inference.model_search import Scored
from qcdesigns._analysis.inference.space import Report
from qcdesigns._analysis.inference.verdicts import Verdicts, verdicts_of
from qcdesigns._analysis.inference.weighing import Evidence, log_total_of, weigh
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.terms import Columns
from qcdesigns._analysis.report.wording import terms_text
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError


class Stage(IntEnum):
    """The stages are checked in this order, and the kinds of one stage by their names."""

    READING = 0
    RESULTS = 1
    FIT = 2
    PREDICTIONS = 3


class Outcome(NamedTuple):
    """An outcome holds an analysis's clear terms, and the `log_total` of its evidence."""

    clear: list[list[str]]
    log_total: float


class Suspicion(NamedTuple):
    """A suspicion is a doubt whose consequences are not yet worked out."""

    outcome: Callable[[], Outcome]
    """This gives the analysis once the doubt is acted on."""
    fields: dict[str, Any]
    """These go into the doubt: `rows`, `scale`, or any of its own."""
    log_odds: float | None = None
    """Suspicions of one stage that have odds against the plain analysis are rival accounts."""
    final: bool = False
    """A final doubt would mislead the checks of later stages, so they are not made."""


class Inquiry:
    """An inquiry holds the analysis that is checked, and repeats it with changes."""

    def __init__(
        self, experiment: Experiment, evidence: Evidence, verdicts: Verdicts, report: Report
    ) -> None:
        self.experiment, self.evidence, self.verdicts = experiment, evidence, verdicts
        self.report = report
        self.outcome = Outcome(list(map(experiment.names, verdicts.clear)), evidence.log_total)
        self.raised: list[Doubt] = []
        """The earlier stages raised these doubts."""
        self.predicted: list[float] = []
        """The findings give these predictions, which are on the scale."""
        self._on_scale = {experiment.scale: self.outcome}

    def outcome_if(self, **changes: Any) -> Outcome:
        """Analyse the experiment as `varied` changes it. If that is refused, nothing is clear."""
        try:
            other = self.experiment.varied(**{"scale": self.experiment.scale, **changes})
        except QCDesignsError:
            return Outcome([], -inf)
        evidence = weigh(other, self.report)
        return Outcome(
            list(map(other.names, verdicts_of(other, evidence).clear)), evidence.log_total
        )

    def disturbed_by(self, columns: Columns) -> tuple[list[Scored], float]:
        """Search with these columns as further terms, which are numbered after the factors.

        Return the models that hold one, and their log odds against the plain analysis.
        """
        experiment, effort = self.experiment, constants("search").quick
        factors, y = len(experiment.factors), experiment.centred
        found = self.evidence.space.search(y, effort, columns, rounding=experiment.rounding)
        disturbed = [model for model in found if any(term[0] >= factors for term in model.terms)]
        sound = [model for model in found if all(term[0] < factors for term in model.terms)]
        return disturbed, log_total_of(disturbed) - max(
            self.evidence.log_total, log_total_of(sound)
        )

    def matters(self, outcome: Outcome, log_odds: float) -> bool:
        """Tell whether another account would change a decision.

        Something must be clear in it. Either other terms are, or its odds pass 20 to 1, so that the
        predictions would change.
        """
        strong = log_odds > -log(constants("classical").level)
        return bool(outcome.clear) and (
            strong or sorted(outcome.clear) != sorted(self.outcome.clear)
        )

    def outcome_on(self, scale: str | None) -> Outcome:
        """Analyse the experiment on another scale, once."""
        if scale not in self._on_scale:
            self._on_scale[scale] = self.outcome_if(scale=scale)
        return self._on_scale[scale]


def outcome_text(findings: Findings, doubt: Doubt) -> str:
    """Say what is clear once the doubt is acted on."""
    clear = [item["term"] for item in findings["terms"] if item["verdict"] == "clear"]
    if not doubt["terms"]:
        return say("doubts.nothing_clear")
    if sorted(doubt["terms"]) == sorted(clear):
        return say("doubts.same_clear")
    return say("doubts.clear_then", count=len(doubt["terms"]), terms=terms_text(doubt["terms"]))
