"""These sentences say what speaks against a prediction, or limits it."""

from qcdesigns._analysis.findings.fields import Findings, Objection
from qcdesigns._analysis.report.wording import joined, own_amount, value_text
from qcdesigns._common import say


def objection_text(objection: Objection, name: str, unit: str, spread: float) -> str:
    """Say why a prediction of the response `name` is not supported."""
    kind, factors = objection["kind"], objection["factors"]
    if kind == "pair":
        pairs = zip(factors, objection["levels"], strict=True)
        reason = say("model.untried_pair", settings=joined([f"{f} = {v}" for f, v in pairs]))
    elif factors:
        reason = say(
            "model.outside" if kind == "outside" else "model.between_when_curved",
            names=joined(factors),
        )
    else:
        value = own_amount(objection["value"], spread, unit)
        reason = (
            say("model.rivals_disagree", value=value)
            if kind == "rivals"
            else say("model.far", name=name, value=value)
        )
    return say("model.not_supported", reason=reason)


def centre_text(value: str, *, up: bool) -> str:
    return say("model.centre_higher" if up else "model.centre_lower", value=value)


def block_text(findings: Findings) -> list[str]:
    """Say, if there are blocks, that a prediction is for an average one."""
    effects = findings["fit"]["block_effects"]
    if not effects[1:] or findings["scale"]:
        return [say("model.average_block")] * bool(effects[1:])
    below, above = (value_text(findings, abs(end(effects))) for end in (min, max))
    return [say("model.average_block_between", below=below, above=above)]
