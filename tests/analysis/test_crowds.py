"""Most factors active, and effects that do not show."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from both import assert_same, in_python
from qcdesigns._analysis.inference.crowds import log_crowd_evidence, score_as_crowd
from qcdesigns._analysis.inference.prior import TermCounter, log_prior
from qcdesigns._analysis.model.experiment import experiment_of
from qcdesigns._common import constants
from qcdesigns._reading.from_memory import table_of
from qcdesigns._reading.results import results_of

SATURATED = qcdesigns.design("oa-20-19-a").matrix


def crowded(x, count, seed):
    """The first factors have 6 to 14 standard errors."""
    rng = np.random.default_rng(seed)
    sizes = rng.uniform(6, 14, count) * rng.choice([-1, 1], count)
    return x[:, :count] @ sizes / len(x) ** 0.5 + rng.normal(size=len(x))


def probabilities(x, y):
    found = qcdesigns.analyze(x, y).to_dict()
    chances = np.array([factor["probability"] for factor in found["factors"]])
    assert chances.max() <= found["any_effect"]
    return chances


@pytest.mark.parametrize(
    ("count", "freedom", "unsigned", "tilt"), [(8, 15, 0, 0), (9, 11, 0, 0.1), (14, 19, 3, 0.1)]
)
def test_the_evidence_is_that_of_the_definition(count, freedom, unsigned, tilt):
    """The columns are correlated by the `tilt`, and the first few are a category's."""
    rng, prior = np.random.default_rng(count), constants("prior")
    x = np.eye(freedom, count) + tilt * rng.normal(size=(freedom, count))
    x /= np.linalg.norm(x, axis=0)
    signs = rng.choice([-1, 1], count)
    y = 9 * x @ signs + rng.normal(size=freedom)
    y /= np.linalg.norm(y)
    signs[:unsigned] = 0
    sigmas = np.exp(np.linspace(-12, 3, 3000))

    def density(size):
        variances = size**2 * (prior.even_spread**2 + (signs == 0))
        covariance = np.identity(freedom) + x * variances @ x.T
        errors = y / sigmas[:, None] - size * x @ signs
        squares = (errors @ np.linalg.inv(covariance) * errors).sum(axis=1)
        return (np.exp(-squares / 2) / sigmas**freedom).sum() / np.linalg.det(covariance) ** 0.5

    sizes = prior.least_even * prior.even_step ** np.arange(prior.even_sizes)
    ratio = np.average([*map(density, sizes)], weights=1 / sizes) / density(0)
    ours = log_crowd_evidence(x.T @ x, y @ x, signs, freedom)[-1]
    assert ours == pytest.approx(np.log(ratio / 2 ** (count - unsigned)), abs=0.02)


def test_a_model_with_an_interaction_is_scored_on_its_own_columns():
    """A lost run leaves the columns unbalanced and correlated."""
    x, terms = qcdesigns.design("oa-24-20-a").matrix[1:], [(1,), (4,), (7,), (1, 7)]
    columns = np.column_stack([x[:, term].prod(axis=1) for term in terms])
    y = columns @ [2, -3, 2, -2] + np.random.default_rng(0).normal(size=23)
    both = np.column_stack([y, columns])
    correlations, signs = np.corrcoef(both.T), np.array([1, -1, 1, -1])
    evidence = log_crowd_evidence(correlations[1:, 1:], correlations[0, 1:], signs, 22)[-1]
    prior = log_prior(TermCounter(terms, 20).counts, 20, 23)
    experiment = experiment_of(results_of(table_of(x), y))
    assert score_as_crowd(experiment, terms) == pytest.approx(prior + evidence)


def test_a_crowd_outlasts_a_lost_run():
    x = qcdesigns.design("oa-24-20-a").matrix
    chances = probabilities(x[1:], crowded(x, 15, 0)[1:])
    assert chances[:15].min() > 0.9
    assert chances[15:].max() < 0.5


@pytest.mark.parametrize(
    ("label", "count"), [("oa-20-19-a", 14), ("oa-24-20-a", 15), ("qc-32-20-a", 15)]
)
def test_most_factors_are_found_with_few_runs_to_spare(label, count, in_node, tmp_path):
    x = qcdesigns.design(label).matrix
    frame = pd.DataFrame(x, columns=[f"X{f + 1}" for f in range(x.shape[1])])
    frame.assign(y=crowded(x, count, 0)).to_csv(tmp_path / "results.csv", index=False)
    given = {"path": str(tmp_path / "results.csv")}
    answer = in_python("analysis", given)
    clear = [item["term"] for item in answer["result"]["terms"] if item["verdict"] == "clear"]
    disputed, *rivals = answer["result"]["either"] or [[]]
    assert sorted(clear + disputed) == sorted([name] for name in frame.columns[:count])
    assert len(disputed) <= 2 * label.startswith("qc")

    def unexplained(terms):
        columns = np.column_stack([np.ones(len(x)), *(frame[t].prod(axis=1) for t in terms)])
        return np.linalg.lstsq(columns, crowded(x, count, 0))[1][0]

    assert all(unexplained(clear + own) < unexplained(clear + disputed) + 1e-9 for own in rivals)
    assert_same(in_node("analysis", given), answer)


def test_no_factor_is_called_idle_where_all_could_be_active():
    """In a saturated array, normal effects of all factors are exactly like noise."""
    y = np.random.default_rng(0).normal(size=20)
    assert probabilities(SATURATED, y).min() > 0.1
    assert probabilities(SATURATED[:, :12], y).min() > 0.1  # they account for most of y
    assert np.median(probabilities(SATURATED[:, :12], y + 3 * SATURATED[:, 0])) < 0.1


def test_a_factor_is_called_idle_only_where_few_are_active():
    small = np.array(list(product([-1, 1], repeat=5)))
    wide = qcdesigns.design("qc-32-20-a").matrix
    assert probabilities(small, crowded(small, 3, 0))[3:].min() > 0.1
    assert np.median(probabilities(wide, crowded(wide, 3, 0))[3:]) < 0.1
