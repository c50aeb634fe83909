"""These functions run the checks of every kind of doubt, and put a doubt into words."""

from collections.abc import Sequence
from math import log

from qcdesigns._analysis.doubts.shared.inquiry import Inquiry, Stage, Suspicion
from qcdesigns._analysis.doubts.shared.kinds import KINDS
from qcdesigns._analysis.findings.fields import Doubt, Findings
from qcdesigns._common import constants


class Doubter:
    """A doubter raises the doubts of one analysis. It checks all but the predictions only once."""

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._stages = inquiry, dict[Stage, tuple[list[Doubt], bool]]()

    def doubts(self, predicted: Sequence[float]) -> list[Doubt]:
        """Return the doubts about findings that give these predictions."""
        inquiry = self._inquiry
        inquiry.raised, inquiry.predicted = [], list(predicted)
        if not self._stages:
            inquiry.report(0)
        for stage in Stage:
            if stage not in self._stages or stage == Stage.PREDICTIONS:
                self._stages[stage] = self._checked(stage)
            doubts, final = self._stages[stage]
            inquiry.raised += doubts
            if final:
                break
        return inquiry.raised

    def _checked(self, stage: Stage) -> tuple[list[Doubt], bool]:
        """Return the doubts of a stage, and whether one is final.

        Rival accounts come last, the most probable first. One that is far behind is dropped.
        """
        kinds = [kind for kind in sorted(KINDS) if stage == KINDS[kind].STAGE]
        found: list[tuple[str, Suspicion]] = [
            (kind, one) for kind in kinds for one in KINDS[kind].check(self._inquiry)
        ]
        rivals = sorted(
            (-one.log_odds, i) for i, (_, one) in enumerate(found) if one.log_odds is not None
        )
        margin = log(constants("doubts").rival_odds)
        told = [pair for pair in found if pair[1].log_odds is None]
        told += [found[i] for behind, i in rivals if behind <= rivals[0][0] + margin]
        doubts = [
            {"kind": kind, "rows": [], "scale": None, "terms": one.outcome().clear} | one.fields
            for kind, one in told
        ]
        return doubts, any(one.final for _, one in told)


def doubt_words(findings: Findings, doubt: Doubt) -> dict[str, str]:
    """Say what is wrong and what would change in a `text`, and which `flag` acts on it."""
    kind = KINDS[doubt["kind"]]
    flag = kind.flag_text(findings, doubt) if hasattr(kind, "flag_text") else ""
    return {"text": kind.text(findings, doubt), "flag": flag}


def doubt_text(words: dict[str, str]) -> str:
    return f"{words['text']} {words['flag']}".strip()
