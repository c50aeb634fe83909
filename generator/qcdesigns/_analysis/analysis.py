"""An analysis has five steps: table, experiment, evidence, findings and words.

The table is the reader's `Results`. `experiment_of` chooses its runs and scale. `weigh` gathers
the evidence. `findings_of` turns that into plain data, from which alone the words, tables and plots
speak, so that none can contradict another. Further questions need no new evidence.
"""

from collections.abc import Callable, Sequence
from functools import partial

from qcdesigns._analysis.doubts.shared.inquiry import Inquiry
from qcdesigns._analysis.doubts.shared.raising import Doubter, doubt_words
from qcdesigns._analysis.findings.collect import findings_of
from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.findings.fitted import fitted, lack_of_fit, lost_factors, support_of
from qcdesigns._analysis.inference.anova import anova
from qcdesigns._analysis.inference.verdicts import verdicts_of
from qcdesigns._analysis.inference.weighing import weigh
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.questions.goals import optimum
from qcdesigns._analysis.questions.own_model import own_model
from qcdesigns._analysis.questions.predictions import Settings, prediction, settings_in
from qcdesigns._analysis.questions.support import Support
from qcdesigns._common import say

Progress = Callable[[str, float], None]
"""This is told each stage, and the share of it that is done."""


class Study:
    """A study holds one response with its evidence, and answers questions about it."""

    def __init__(self, experiment: Experiment, report: Progress = lambda *_: None) -> None:
        searching = partial(report, say("experiment.stage_search"))
        doubting = partial(report, say("experiment.stage_doubts"))
        searching(0)
        self.experiment, self.evidence = experiment, weigh(experiment, searching)
        self.verdicts = verdicts_of(experiment, self.evidence)
        self._findings = findings_of(experiment, self.evidence, self.verdicts)
        self._doubter = Doubter(Inquiry(experiment, self.evidence, self.verdicts, doubting))

    def support(self, text: str | None) -> Support:
        """Return the judge of the user's model, or of the suggested one if there is no text."""
        model = self.verdicts.model if text is None else own_model(self.experiment, text)
        return support_of(model, self.evidence)

    def findings(self, support: Support, predict: Sequence[Settings]) -> Findings:
        found, tests, model = self._findings.copy(), self.evidence.classical, support.model
        if model is not self.verdicts.model:
            found["fit"], found["anova"] = fitted(support, tests, self.verdicts), anova(model)
            found["lack_of_fit"] = lack_of_fit(model, tests)
        asked = [settings_in(given, model) for given in predict]
        found["predictions"] = [prediction(support, *settings) for settings in asked]
        ends = filter(None, (found["fit"]["highest"], found["fit"]["lowest"]))
        values = [float(model.predicted(settings[None])[0]) for _, settings in asked]
        shown = [] if self.experiment.no_noise else [end["predicted"] for end in ends]
        found["doubts"] = self._doubter.doubts([*shown, *values])
        return found


def answers(
    studies: Sequence[Study],
    models: Sequence[str | None],
    predict: Sequence[Settings],
    goals: Sequence[str | None],
) -> list[Findings]:
    """Return each response's findings, given a model and a goal or None for each.

    The last findings hold the optimum.
    """
    supports = [study.support(model) for study, model in zip(studies, models, strict=True)]
    found = [study.findings(own, predict) for study, own in zip(studies, supports, strict=True)]
    for own in found:
        own["alone"] = len(found) == 1
    if aims := {place: goal for place, goal in enumerate(goals) if goal is not None}:
        lost = {f for s in studies for f in lost_factors(s.experiment, s.evidence.classical)}
        found[-1]["optimum"] = best = optimum([(supports[i], aims[i]) for i in aims], lost)
        for goal, own in zip(best["goals"], (found[place] for place in aims), strict=True):
            goal["doubts"] = [doubt_words(own, doubt) for doubt in own["doubts"]]
    return found
