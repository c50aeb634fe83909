"""These functions turn the evidence into the findings: plain data, under the user's names."""

from collections.abc import Iterator, Sequence

from qcdesigns._analysis.findings.fields import Curvature, Effect, Findings, ListedTerm
from qcdesigns._analysis.findings.fitted import (
    estimate_of,
    fitted,
    lack_of_fit,
    lost_factors,
    support_of,
)
from qcdesigns._analysis.findings.level_means import level_means
from qcdesigns._analysis.inference.anova import anova
from qcdesigns._analysis.inference.classical import Classical
from qcdesigns._analysis.inference.factor_chances import factor_chances, unlisted_share
from qcdesigns._analysis.inference.rivals import Rival
from qcdesigns._analysis.inference.verdicts import Listed, Verdicts, missable
from qcdesigns._analysis.inference.weighing import Evidence
from qcdesigns._analysis.model.experiment import Experiment
from qcdesigns._analysis.model.model_fit import ModelFit
from qcdesigns._analysis.model.scales import step_of, whole_of
from qcdesigns._analysis.model.terms import Term, factors_of, in_order
from qcdesigns._analysis.next_runs.folding import advised_fold
from qcdesigns._analysis.report.wording import typed
from qcdesigns._common import constants, say
from qcdesigns._format_version import FORMAT_VERSION
from qcdesigns._reading.cells.grid import spans

_SHOWN = constants("findings")


def findings_of(experiment: Experiment, evidence: Evidence, verdicts: Verdicts) -> Findings:
    """Return all findings but the doubts, which are raised against these."""
    tests, models, names = evidence.classical, evidence.models, experiment.names
    of_factors = factor_chances(experiment, evidence, verdicts)
    active = set(factors_of(item.term for item in verdicts.listed))
    lost, rivals = lost_factors(experiment, tests), _pairs(experiment, evidence.rivals)
    (left, freedom), y = tests.left_by_mains, experiment.centred
    least = _SHOWN.least_share * models[0].probability
    return {
        "format_version": FORMAT_VERSION,
        "response": experiment.name,
        "unit": experiment.unit,
        "log": experiment.scale == "log",
        "scale": experiment.scale,
        "percentages": whole_of(experiment.scale, experiment.values) > 1,
        "runs": len(experiment.done),
        "blocks": experiment.blocks,
        "doubts": [],
        "terms": [_listed_term(verdicts.model, tests, item, active) for item in verdicts.listed],
        "rivals": [{"term": names(term), "rival": names(rival)} for term, rival in rivals],
        "either": [list(map(names, terms)) for terms in _accounts(evidence.rivals)],
        "no_noise": experiment.no_noise,
        "left_out": experiment.left_out,
        "alone": True,
        "shares": {
            "left": left / float(y @ y),
            "freedom": freedom,
            "unlisted": unlisted_share(evidence, verdicts),
        },
        "missable": None if verdicts.clear or rivals else missable(experiment, evidence),
        "effects": [_effect(experiment, tests, (f,)) for f in range(len(experiment.factors))],
        "contrasts": [_effect(experiment, tests, term) for term in tests.contrasts if term[1:]],
        "noise": tests.noise,
        "curvature": _curvature(experiment, tests, verdicts),
        "models": [
            {"terms": list(map(experiment.names, terms)), "probability": probability}
            for terms, probability in models[: _SHOWN.most_models]
            if probability >= least
        ],
        "factors": [
            {
                "name": f.name,
                "low": f.low,
                "high": f.high,
                "levels": f.levels,
                "probability": probability,
                "share": share,
            }
            for f, probability, share in zip(
                experiment.factors, of_factors, tests.shares, strict=True
            )
        ],
        "any_effect": max(min(sum(m.probability for m in models if m.terms), 1.0), *of_factors),
        "means": list(level_means(verdicts)),
        "fit": fitted(support_of(verdicts.model, evidence), tests, verdicts),
        "anova": anova(verdicts.model),
        "lack_of_fit": lack_of_fit(verdicts.model, tests),
        "predictions": [],
        "optimum": None,
        "fold": advised_fold(experiment, verdicts.listed, rivals),
        "columns": experiment.file_columns,
        "notes": [*experiment.reading_notes, *_notes(verdicts.model, tests, lost)],
    }


def _pairs(experiment: Experiment, rivals: Sequence[Rival]) -> list[tuple[Term, Term]]:
    """Pair each disputed term with one that the likeliest rival has instead: its alias, if any."""
    key, found = experiment.aliases.key, dict[Term, Term]()
    for _, disputed, instead in rivals:
        for term in disputed:
            found.setdefault(term, next((t for t in instead if key(t) == key(term)), instead[0]))
    return list(found.items())


def _accounts(rivals: Sequence[Rival]) -> list[tuple[Term, ...]]:
    """List the best model's disputed terms, then each rival's: the fewest interactions first."""
    disputed = {term for rival in rivals for term in rival.disputed}
    own = [[*disputed.difference(rival.disputed), *rival.instead] for rival in rivals]
    own.sort(key=lambda terms: sum(len(term) > 1 for term in terms))
    return list(map(in_order, [disputed, *own])) if rivals else []


def _effect(experiment: Experiment, tests: Classical, term: Term) -> Effect:
    estimate = tests.contrasts.get(term)
    error, p = tests.test(estimate)
    if experiment.width(term) > 1:
        estimate, error = None, None
    return {
        "term": experiment.names(term),
        "effect": None if estimate is None else 2 * estimate.value,
        "standard_error": None if error is None else 2 * error,
        "p_value": p,
    }


def _listed_term(model: ModelFit, tests: Classical, item: Listed, active: set[int]) -> ListedTerm:
    experiment = model.experiment
    single = experiment.width(item.term) == 1
    aliases = list(map(experiment.names, experiment.aliases.of(item.term, active)))
    return {
        "term": experiment.names(item.term),
        "verdict": "clear" if item.clear else "possible",
        "effect": 2 * item.weight if single else None,
        "interval": estimate_of(model, item.term)[2] if item.term in model.places else None,
        "probability": item.probability,
        "p_value": tests.test(tests.contrasts[item.contrast])[1] if item.contrast else None,
        "aliases": aliases,
        "contrast": experiment.names(item.contrast) if item.contrast else None,
    }


def _curvature(experiment: Experiment, tests: Classical, verdicts: Verdicts) -> Curvature | None:
    """Compare the centre runs with what the main effects and the listed terms predict there.

    The terms matter because a centre run holds one level of each text factor.
    """
    if not experiment.centre.any():
        return None
    mains = [term for term in tests.contrasts if len(term) == 1] if tests.joint else []
    model = ModelFit(experiment, in_order({*mains, *(item.term for item in verdicts.listed)}))
    if (bend := model.of_places([model.start - 1])) is None:
        return None
    error, p = tests.test(bend)
    return {"difference": bend.value, "standard_error": error, "p_value": p}


def _notes(model: ModelFit, tests: Classical, lost: list[int]) -> Iterator[str]:
    experiment = model.experiment
    if empty := experiment.rows_without_result:
        yield say("experiment.runs_without_result", count=len(empty), rows=spans(empty))
    if left_out := experiment.left_out:
        yield say("experiment.rows_left_out", count=len(left_out), rows=spans(left_out))
    if whole_of(experiment.scale, experiment.values) > 1:
        yield say("experiment.percentages", name=experiment.name)
    if model.terms and model.noise > model.sigma:
        yield say(
            "experiment.rounding", name=experiment.name, step=typed(step_of(experiment.values))
        )
    if not tests.joint:
        yield say("experiment.effects_fitted_alone")
    if lost:
        yield say(
            "experiment.effects_lost_to_blocks", factors=", ".join(experiment.names((*lost,)))
        )
