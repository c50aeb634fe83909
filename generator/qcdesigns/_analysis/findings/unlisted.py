"""A classical test can find a term that is too improbable to be listed."""

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._common import constants


def significant_but_unlisted(findings: Findings) -> list[list[str]]:
    """List the terms without a verdict that pass their tests in the classical table."""
    listed = [item["contrast"] for item in findings["terms"]]
    listed += [term for terms in findings["either"] for term in terms]
    return [
        effect["term"]
        for effect in (*findings["effects"], *findings["contrasts"])
        if effect["p_value"] is not None and effect["p_value"] < constants("classical").level
        if effect["term"] not in listed
    ]
