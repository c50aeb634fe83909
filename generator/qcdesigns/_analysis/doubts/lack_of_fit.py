"""This checks whether the terms that stand out leave more than the repeated runs account for.

The doubt gives the `p_value` of that test. It is not made if the repeats themselves are doubted.
"""

from collections.abc import Iterator

from qcdesigns._analysis.doubts.repeats import agree_too_well
from qcdesigns._analysis.doubts.shared.inquiry import Inquiry, Stage, Suspicion
from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._analysis.findings.unlisted import significant_but_unlisted
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.terms import in_order
from qcdesigns._analysis.report.wording import joined, p_text, term_text
from qcdesigns._common import constants, say

STAGE = Stage.FIT
_RULES = constants("doubts")


def check(inquiry: Inquiry) -> Iterator[Suspicion]:
    verdicts, tests = inquiry.verdicts, inquiry.evidence.classical
    if not (tests.noise and tests.repeated) or agree_too_well(inquiry):
        return
    terms = in_order({*verdicts.model.terms, *(item.term for item in verdicts.listed)})
    test = ModelFit(inquiry.experiment, terms).lack_of_fit(tests.noise)
    if test and test["p_value"] < _RULES.lack_of_fit_level:
        yield Suspicion(lambda: inquiry.outcome, {"p_value": test["p_value"]})


def text(findings: Findings, doubt: Doubt) -> str:
    words = say("doubts.lack_of_fit", p=p_text(doubt["p_value"]))
    if terms := significant_but_unlisted(findings):
        names = joined(list(map(term_text, terms)), constants("findings").most_aliased)
        words += " " + say("doubts.significant_on_repeats", terms=names)
    return words
