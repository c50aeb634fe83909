"""The search against every model of a small design, and what it must not depend on."""

from itertools import combinations

import numpy as np
import pytest

import qcdesigns
from experiments import KINDS
from qcdesigns._analysis.inference.evidence import log_evidence
from qcdesigns._analysis.inference.prior import TermCounter, log_prior
from qcdesigns._analysis.inference.space import Space
from qcdesigns._analysis.inference.weighing import log_total_of
from qcdesigns._analysis.model.terms import term_values
from qcdesigns._common import constants


def every_model(columns, y, factors, squares=0):
    """Each model's probability, from one least squares fit for it and for each term's absence."""
    y = (y - y.mean()) / np.linalg.norm(y - y.mean())
    left = {}
    for size in range(len(columns) + 1):
        for terms in combinations(columns, size):
            x = np.column_stack([np.ones(len(y)), *(columns[term] for term in terms)])
            left[terms] = ((y - x @ np.linalg.lstsq(x, y)[0]) ** 2).sum()
    scores = {}
    for terms, rest in left.items():
        losses = [
            (left[terms[:i] + terms[i + 1 :]] - rest) / columns[term].shape[1]
            for i, term in enumerate(terms)
            for _ in columns[term].T
        ]
        evidence = log_evidence(np.array([losses]), np.array([rest]), len(y) - 1)[0]
        prior = log_prior(TermCounter(terms, factors).counts, factors, len(y), squares)
        scores[terms] = np.exp(evidence + prior)
    return {terms: score / sum(scores.values()) for terms, score in scores.items()}


@pytest.mark.parametrize("seed", range(3))
def test_the_probabilities_are_those_of_all_models(seed):
    rng = np.random.default_rng(seed)
    levels = rng.choice([-1, 1], (18, 4)).astype(np.int8)
    y = seed * (levels[:, 0] + levels[:, 0] * levels[:, 2]) + rng.normal(size=18)
    pool = [*((f,) for f in range(4)), *combinations(range(4), 2)]
    exact = every_model({term: term_values(levels, [term]) for term in pool}, y, 4)
    space = Space(np.hsplit(levels, 4), np.full((18, 1), 18**-0.5))
    found = space.search(y, constants("search").thorough)
    assert found[0].terms == max(exact, key=exact.get)
    assert [np.exp(m.score - log_total_of(found)) for m in found[:10]] == pytest.approx(
        [exact[m.terms] for m in found[:10]], rel=5e-3
    )


def test_so_they_are_with_categories_and_squares():
    frame = KINDS["three levels"]().drop(index=[4, 11])
    study = qcdesigns.analyze(frame)._studies[0]
    experiment, pool = study.experiment, [(0,), (1,), (2,), (0, 1), (0, 2), (1, 1), (1, 2)]
    columns = {term: experiment.stacked([term]) for term in (*pool, (0, 1, 2))}
    line = np.column_stack([np.ones(len(frame)), columns[1,]])
    columns[1, 1] -= line @ np.linalg.lstsq(line, columns[1, 1])[0]
    exact = every_model(columns, experiment.response, 3, squares=1)
    found = study.evidence.models[:8]
    assert [m.probability for m in found] == pytest.approx([exact[m.terms] for m in found], 5e-3)


def chances(result):
    found = result.to_dict()
    models = [
        (frozenset(map(frozenset, m["terms"])), round(m["probability"], 5)) for m in found["models"]
    ]
    return models, {factor["name"]: round(factor["probability"], 5) for factor in found["factors"]}


@pytest.mark.parametrize("kind", KINDS)
def test_neither_order_nor_units_matter(kind):
    frame = KINDS[kind]()
    other = frame.sample(frac=1, random_state=1).sample(frac=1, axis=1, random_state=2)
    other["Response"] = 1e6 - other.pop("Response") * 1800  # amounts after it would be responses
    assert chances(qcdesigns.analyze(other)) == chances(qcdesigns.analyze(frame))


@pytest.mark.parametrize(
    "label", ["qc-64-44-a", pytest.param("qc-256-200-a", marks=pytest.mark.slow)]
)
def test_interactions_are_untangled(label):
    x = qcdesigns.design(label).matrix
    terms = [(f,) for f in (2, 9, 17, 30, 41)] + [(2, 9), (17, 41)]
    rng = np.random.default_rng(0)
    y = term_values(x.astype(float), terms) @ rng.choice([-9, 9], 7) / len(x) ** 0.5
    (best, *_) = qcdesigns.analyze(x, y + rng.normal(size=len(x))).to_dict()["models"]
    assert best["terms"] == [[f"X{f + 1}" for f in sorted({*term})] for term in terms]


def test_three_factors_that_form_a_word_come_before_their_aliases():
    x = qcdesigns.design("reg-16-12-a").matrix
    word = next(w for w in combinations(range(12), 3) if abs(x[:, w].prod(axis=1).sum()) == 16)
    y = x[:, word] @ [2, -3, 2.5] + np.random.default_rng(0).normal(size=16)
    best, second, *_ = qcdesigns.analyze(x, y).to_dict()["models"]
    assert best["terms"] == [[f"X{factor + 1}"] for factor in word]
    assert max(map(len, second["terms"])) == 2
    assert best["probability"] == second["probability"]  # they are rivals


def test_in_12_runs_an_interaction_with_an_idle_factor_mostly_beats_noise():
    x, rng = qcdesigns.design("oa-12-11-a").matrix, np.random.default_rng(0)
    signal = term_values(x.astype(float), [(0,), (1,), (0, 2)]) @ [8, -8, 8] / 12**0.5
    firsts = [
        qcdesigns.analyze(x, signal + rng.normal(size=12)).to_dict()["models"][0]["terms"]
        for _ in range(20)
    ]
    assert firsts.count([["X1"], ["X2"], ["X1", "X3"]]) >= 15
