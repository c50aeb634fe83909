"""How often the most probable model is the true one, where interactions are aliased."""

from collections.abc import Container, Iterator
from concurrent.futures import Executor
from itertools import combinations, product

import numpy as np

import qcdesigns
from qcdesigns._analysis.findings.collect import findings_of
from qcdesigns._analysis.inference.verdicts import verdicts_of
from qcdesigns._analysis.inference.weighing import weigh
from qcdesigns._analysis.model.experiment import experiment_of
from qcdesigns._reading.from_memory import table_of
from qcdesigns._reading.results import results_of

SIZES = {
    (12, 11): (2, 1),
    (20, 19): (3, 1),
    (16, 12): (3, 1),
    (32, 20): (4, 2),
    (64, 44): (6, 3),
    (128, 103): (8, 5),
}
"""For each size, its active factors and interactions."""
TRIALS = {12: 200, 16: 200, 20: 200, 32: 200, 64: 100, 128: 50}
"""In a cell, by run size; half as many for a regular design."""
SHARES = {"qc": 1, "reg": 2, "oa": 1}
KINDS = ("no interactions", "among the active", "with an idle factor", "pure noise", "weak")
FALSE_ALARMS = 0.02


def truth(rng: np.random.Generator, size: tuple[int, int], kind: str) -> list[tuple[int, ...]]:
    count, interactions = SIZES[size]
    *active, idle = rng.permutation(size[1])[: count + 1].tolist()
    pairs = rng.permutation(list(combinations(active, 2)))[:interactions].tolist()
    if kind == "with an idle factor":
        pairs[-1] = [active[0], idle]
    terms = [[factor] for factor in active] + (pairs if kind in KINDS[1:3] else [])
    return [] if kind == "pure noise" else [tuple(sorted(term)) for term in terms]


def trial(task: tuple[str, str, int]) -> dict[str, np.ndarray]:
    label, kind, seed = task
    x = qcdesigns.design(label).matrix
    rng = np.random.default_rng([seed, KINDS.index(kind), *x.shape])
    terms = truth(rng, x.shape, kind)
    sizes = rng.uniform(*((3, 6) if kind == "weak" else (6, 14)), len(terms)) / len(x) ** 0.5
    y = rng.normal(size=len(x))
    for term, size in zip(terms, sizes, strict=True):
        y += rng.choice([-1, 1]) * size * x[:, term].prod(axis=1)
    experiment = experiment_of(results_of(table_of(x), y))  # the doubts would only take time
    evidence = weigh(experiment, lambda _: None)
    found = findings_of(experiment, evidence, verdicts_of(experiment, evidence))
    models = [
        {tuple(int(name[1:]) - 1 for name in term) for term in model["terms"]}
        for model in found["models"]
        if model["probability"] > 0.9999 * found["models"][0]["probability"]
    ]
    return {
        "right": np.array(models[0] == set(terms)),
        "tied": np.array(set(terms) in models),
        "active": np.isin(np.arange(x.shape[1]), [factor for term in terms for factor in term]),
        "chance": np.array([factor["probability"] for factor in found["factors"]]),
        "p": np.array([effect["p_value"] for effect in found["effects"]]),
    }


def against_textbook(trials: dict[str, np.ndarray]) -> str:
    """The active factors found, when each threshold lets the same share of idle ones by."""
    active = trials["active"]
    shares = (
        (score[active] > np.quantile(score[~active], 1 - FALSE_ALARMS)).mean()
        for score in (trials["chance"], -trials["p"])
    )
    return "{:.0%} against {:.0%}".format(*shares)


def rows(pool: Executor, runs: Container[int], times: float) -> Iterator[list[str]]:
    kinds = [
        "No interactions",
        "Among the active",
        "Textbook test",
        "With an idle factor",
        "Pure noise",
    ]
    yield [
        "Design",
        "Factors, interactions",
        *kinds,
        "Weak effects",
        "Sure and right",
        "Called and right",
    ]
    for size, (family, share) in product(sorted(SIZES), SHARES.items()):
        label = f"{family}-{size[0]}-{size[1]}-a"
        if size[0] not in runs or label not in qcdesigns.labels(family):
            continue
        cells = {}
        for kind in KINDS:
            tasks = [(label, kind, seed) for seed in range(round(TRIALS[size[0]] * times / share))]
            results = list(pool.map(trial, tasks, chunksize=5))
            cells[kind] = {key: np.array([r[key] for r in results]) for key in results[0]}
        right = [f"{cells[kind]['right'].mean():.0%}" for kind in KINDS[:4]]
        among = cells["among the active"]
        right[1] += f" ({among['tied'].mean():.0%})"
        textbook = ((among["p"] < 0.05) == among["active"]).all(axis=1).mean()
        active, chance = (
            np.concatenate([cell[key] for cell in cells.values()]) for key in ("active", "chance")
        )
        called = ((chance > 0.5) == active)[np.abs(chance - 0.5) >= 0.4]
        row = [label, "{}, {}".format(*SIZES[size]), *right[:2], f"{textbook:.0%}", *right[2:]]
        yield [
            *row,
            against_textbook(cells["weak"]),
            f"{active[chance >= 0.9].mean():.1%}",
            f"{called.mean():.1%}",
        ]
