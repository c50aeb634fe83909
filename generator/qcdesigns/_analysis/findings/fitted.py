"""These functions turn a fitted model into findings."""

import numpy as np

from qcdesigns._analysis.findings.equation import equation
from qcdesigns._analysis.findings.fields import Estimate, Fitted, LackOfFit, Residual
from qcdesigns._analysis.findings.profiles import profiles
from qcdesigns._analysis.findings.surface import surface
from qcdesigns._analysis.inference.anova import centre_source, shares_explained
from qcdesigns._analysis.inference.classical import Classical
from qcdesigns._analysis.inference.verdicts import Verdicts
from qcdesigns._analysis.inference.weighing import Evidence
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.scales import SCALES
from qcdesigns._analysis.model.terms import Term, factors_of
from qcdesigns._analysis.questions.extremes import extreme
from qcdesigns._analysis.questions.support import Support


def fitted(support: Support, tests: Classical, verdicts: Verdicts) -> Fitted:
    model, experiment = support.model, support.experiment
    lost = lost_factors(experiment, tests)
    upward, active = SCALES[experiment.scale].direction, factors_of(i.term for i in verdicts.listed)
    estimates: list[Estimate] = []
    for term in model.terms:
        effect, error, interval = estimate_of(model, term)
        estimates.append(
            {
                "term": experiment.names(term),
                "effect": effect,
                "standard_error": error,
                "interval": interval,
                "probability": verdicts.chances.get(term, 0.0),
                "aliases": list(map(experiment.names, experiment.aliases.of(term, {*active}))),
            }
        )
    plain, adjusted, predicted = shares_explained(model)
    blocks = np.append(0, model.fit.coefficients[1 : experiment.blocks])
    highest = extreme(support, upward, lost)
    return {
        "chosen": model is not verdicts.model,
        "mean": model.mean,
        "estimates": estimates,
        "sigma": model.sigma,
        "freedom": model.freedom,
        "highest": highest,
        "lowest": extreme(support, -upward, lost),
        "residuals": _residuals(model),
        "sum_of_squares": float(experiment.centred @ experiment.centred),
        "r_squared": plain,
        "adjusted_r_squared": adjusted,
        "predicted_r_squared": predicted,
        "centre": centre_source(model),
        "centre_mean": experiment.centre_mean,
        "block_effects": (blocks - blocks.mean()).tolist(),
        "equation": equation(model),
        "profiles": profiles(model),
        "surface": surface(model, highest),
    }


def support_of(model: ModelFit, evidence: Evidence) -> Support:
    """Return the judge of a model's predictions."""
    rivals = [rival.model for rival in evidence.rivals] + evidence.further_rivals
    return Support(model, [evidence.best, *rivals] if rivals else [])


def lost_factors(experiment: Experiment, tests: Classical) -> list[int]:
    """List the factors whose main effect cannot be estimated."""
    return [factor for factor in range(len(experiment.factors)) if (factor,) not in tests.contrasts]


def lack_of_fit(model: ModelFit, tests: Classical) -> LackOfFit | None:
    return model.lack_of_fit(tests.noise) if tests.noise and tests.repeated else None


def estimate_of(
    model: ModelFit, term: Term
) -> tuple[float | None, float | None, list[float] | None]:
    """Return a term's effect, standard error and interval. A term of several columns has none."""
    estimate = model.of_term(term)
    if estimate is None or len(model.places[term]) > 1:
        return None, None, None
    effect, error = 2 * estimate.value, 2 * estimate.error * model.noise
    if not model.freedom:
        return effect, None, None
    return effect, error, [effect - model.reach * error, effect + model.reach * error]


def _residuals(model: ModelFit) -> list[Residual]:
    experiment = model.experiment
    runs = zip(
        experiment.rows, experiment.run_order, experiment.response, model.residuals, strict=True
    )
    return [
        {
            "row": row,
            "order": float(order),
            "observed": float(value),
            "fitted": float(value - residual),
            "residual": float(residual),
        }
        for row, order, value, residual in runs
    ]
