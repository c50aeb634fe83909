"""These sentences rank the factors of a simulator by their shares of the variation."""

from collections.abc import Iterator

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.inference.shares import leading_factors
from qcdesigns._analysis.report.wording import joined, percent, share_text, terms_text
from qcdesigns._common import constants, say


def ranking(findings: Findings) -> Iterator[str]:
    factors, name = findings["factors"], findings["response"]
    if leading := [factors[f] for f in leading_factors([own["share"] for own in factors])]:
        texts = [f"{own['name']} ({share_text(own['share'])})" for own in leading]
        yield say(
            "findings.leading",
            count=len(leading),
            total=len(factors),
            share=percent(min(sum(own["share"] for own in leading), 1)),
            name=name,
            factors=joined(texts, constants("findings").most_bars),
        )
    yield _left_to_interactions(findings)
    clear = (item["term"] for item in findings["terms"] if item["verdict"] == "clear")
    if interactions := [term for term in clear if term[1:]]:
        yield say("findings.standing_out", count=len(interactions), terms=terms_text(interactions))


def _left_to_interactions(findings: Findings) -> str:
    """Say what the main effects leave, and what the interactions' share may be in all.

    Where pairs of factors outnumber the runs, they may add to the main effects. If they spread
    evenly over the degrees of freedom, they have as much in each as in those that are left.
    """
    left, freedom = findings["shares"]["left"], findings["shares"]["freedom"]
    if not freedom:
        return say("findings.no_room_for_interactions")
    text = say("findings.left_to_interactions", left=percent(left))
    spread = percent(min(left * (findings["runs"] - findings["blocks"]) / freedom, 1))
    if len(findings["factors"]) ** 2 > 2 * findings["runs"] and spread != percent(left):
        return f"{text} {say('findings.interactions_in_all', share=spread)}"
    return text
