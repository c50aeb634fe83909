"""Axial and centre runs, with which a curved response shows the square of each quantity."""

from collections.abc import Sequence

import numpy as np

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.terms import Floats
from qcdesigns._analysis.questions.formula import place_of
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError

_RULES = constants("follow_up")


def axial_runs(
    experiment: Experiment, findings: Findings, distance: float, names: Sequence[str] = ()
) -> Floats:
    """Two runs for each numeric factor, or for each of the `names`; then centre runs.

    A factor may bend without any slope, so none is passed over unasked. The other numeric factors
    stay at their middle, and the rest at their level for the highest response.
    """
    if not 0 < distance <= _RULES.most_distance:
        raise QCDesignsError(say("next_runs.distance", most=_RULES.most_distance))
    factors, highest = experiment.factors, findings["fit"]["highest"]
    quantities = [place for place, factor in enumerate(factors) if factor.ruler]
    if not quantities:
        raise QCDesignsError(say("next_runs.no_quantity"))
    varied = sorted({place_of(name, factors) for name in names}) or quantities
    if other := [factors[place].name for place in varied if place not in quantities]:
        raise QCDesignsError(say("next_runs.no_axial_runs", name=other[0]))
    best = highest["settings"] if highest else {}
    middle = [f.middle if f.ruler else f.setting(best.get(f.name, f.low)) for f in factors]
    runs = np.tile(np.array(middle, dtype=float), (2 * len(varied) + _RULES.centre_runs, 1))
    for index, place in enumerate(varied):
        runs[2 * index : 2 * index + 2, place] = -distance, distance
    return runs
