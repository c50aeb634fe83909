"""A classical test can find a term that is too improbable to be listed."""

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.model.ties import rounded_size
from qcdesigns._common import constants


def significant_but_unlisted(findings: Findings) -> list[list[str]]:
    """List the terms without a verdict that pass their classical tests, the strongest first."""
    listed = [item["contrast"] for item in findings["terms"]]
    listed += [term for terms in findings["either"] for term in terms]
    found = [
        (rounded_size(p), effect["term"])
        for effect in (*findings["effects"], *findings["contrasts"])
        if (p := effect["p_value"]) is not None and p < constants("classical").level
    ]
    return [term for _, term in sorted(found, key=lambda pair: pair[0]) if term not in listed]
