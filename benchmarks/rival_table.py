"""How often a verdict is false in the theory's designs, where different models can fit alike."""

from collections.abc import Container, Iterator
from concurrent.futures import Executor
from math import prod

import numpy as np

import qcdesigns
from qcdesigns._analysis.findings.fields import Extreme
from qcdesigns._analysis.findings.fitted import support_of
from qcdesigns._analysis.inference.verdicts import verdicts_of
from qcdesigns._analysis.inference.weighing import weigh
from qcdesigns._analysis.model.experiment import experiment_of
from qcdesigns._analysis.questions.extremes import extreme
from qcdesigns._reading.from_memory import table_of
from qcdesigns._reading.results import results_of

TRIALS = 500
ROWS = {
    "Anywhere": ("qc-32-20-a", "qc-64-56-a", "qc-128-103-a"),
    "The first eight": ("qc-64-56-a",),
}


def trial(task: tuple[str, str, int]) -> tuple[bool, int, int, int, bool, bool]:
    """Whether a false term is clear; false possible terms; true terms, clear and all; whether
    there are rivals; and whether the interval of the highest supported figure holds the truth."""
    label, kind, seed = task
    x = qcdesigns.design(label).matrix
    rng = np.random.default_rng([seed, list(ROWS).index(kind), *x.shape])
    active = rng.permutation(x.shape[1])[: rng.integers(6, 9)] if kind == "Anywhere" else range(8)
    terms = [(int(factor),) for factor in active]
    terms.append(tuple(sorted(rng.permutation(active)[:2].tolist())))
    y = rng.normal(size=len(x))
    weights = {term: rng.choice([-1, 1]) * rng.uniform(6, 20) / len(x) ** 0.5 for term in terms}
    for term, weight in weights.items():
        y += weight * x[:, term].prod(axis=1)
    experiment = experiment_of(results_of(table_of(x), y))  # the doubts would only take time
    evidence = weigh(experiment, lambda _: None)
    true = set(map(experiment.aliases.key, terms))
    listed, model, _ = verdicts_of(experiment, evidence)
    clear, possible = (
        [experiment.aliases.key(item.term) in true for item in listed if item.clear == verdict]
        for verdict in (True, False)
    )
    counts = possible.count(False), sum(clear), len(terms)
    held = holds(extreme(support_of(model, evidence), 1, []), weights)
    return not all(clear), *counts, bool(evidence.rivals), held


def holds(highest: Extreme | None, weights: dict[tuple[int, ...], float]) -> bool:
    """Whether the interval holds the true mean, averaged over the factors that are not set."""
    chosen = highest and (highest if highest["supported"] else highest["instead"])
    if not (chosen and chosen["interval"]):
        return False
    levels = {int(name[1:]) - 1: int(level) for name, level in chosen["settings"].items()}
    mean = sum(w * prod(levels.get(f, 0) for f in term) for term, w in weights.items())
    return chosen["interval"][0] <= mean <= chosen["interval"][1]


def rows(pool: Executor, runs: Container[int], times: float) -> Iterator[list[str]]:
    yield [
        "Active factors",
        "A false clear term",
        "False possible terms",
        "True terms clear",
        "Rivals named",
        "The highest holds",
    ]
    for kind, labels in ROWS.items():
        kept = [label for label in labels if qcdesigns.design(label).runs in runs]
        seeds = range(round(TRIALS * times * 2 / min(len(labels), 2)))
        found = {
            f"{kind} in {label}": list(
                pool.map(trial, [(label, kind, s) for s in seeds], chunksize=5)
            )
            for label in kept
        }
        if kept[1:]:
            found[f"{kind}, all together"] = [one for own in found.values() for one in own]
        for name, trials in found.items():
            false, possible, clear, true, rivals, held = np.mean(trials, axis=0)
            figures = [f"{false:.1%}", f"{possible:.2f}", f"{clear / true:.1%}"]
            yield [name, *figures, f"{rivals:.0%}", f"{held:.0%}"]
