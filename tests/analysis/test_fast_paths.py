"""The fast arithmetic for two levels gives what the arithmetic for any levels gives."""

from itertools import combinations

import numpy as np
import pytest

import qcdesigns
from both import assert_same
from experiments import KINDS
from qcdesigns._analysis.inference import pool
from qcdesigns._analysis.inference.neighbours import Neighbours
from qcdesigns._analysis.model.least_squares import orthonormal
from qcdesigns._analysis.model.model_fit import ModelFit

TWO_LEVEL = [kind for kind in KINDS if kind != "three levels"]


@pytest.mark.parametrize("kind", TWO_LEVEL)
def test_the_findings_are_the_same_without_the_fast_paths(kind, monkeypatch):
    frame = KINDS[kind]().drop(columns="RunOrder", errors="ignore")  # a drift has no fast path
    with monkeypatch.context() as patch:
        patch.delattr(pool, "_FloatColumns")
        fast = qcdesigns.analyze(frame).to_dict()
    monkeypatch.setattr(pool, "_as_signs", lambda _: None)
    monkeypatch.setattr(Neighbours, "_toggled_columns", Neighbours._toggled_terms)
    monkeypatch.setattr(ModelFit, "has_category", True)
    general = qcdesigns.analyze(frame).to_dict()
    assert_same(general, fast)


@pytest.mark.parametrize("kind", ["regular", "centre runs", "lost runs", "three levels"])
def test_terms_share_a_key_only_if_their_columns_span_one_space(kind):
    experiment = qcdesigns.analyze(KINDS[kind]())._studies[0].experiment
    places, corners = range(len(experiment.factors)), ~experiment.centre
    terms = [*combinations(places, 1), *combinations(places, 2), *experiment.squares]

    def projector(term):
        columns = experiment.stacked([term])[corners]
        basis = orthonormal(columns - columns.mean(axis=0))
        return basis @ basis.T

    spans, key = {term: projector(term) for term in terms}, experiment.aliases.key
    for one, two in combinations(terms, 2):
        assert (key(one) == key(two)) == np.allclose(spans[one], spans[two]), (one, two)
