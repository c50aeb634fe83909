"""The measures against their definitions."""

from fractions import Fraction

import numpy as np
import oapackage
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import definitions
import qcdesigns
from qcdesigns._maths import aliasing, projectivity
from qcdesigns._maths.group import Group
from qcdesigns._maths.measures import Measures
from qcdesigns._maths.pattern import distance_counts, macwilliams
from qcdesigns._maths.quaternary import QCRecipe
from qcdesigns._maths.regular import RegularRecipe
from qcdesigns._maths.translations import quotient
from wide_designs import random_wide_recipe

seeds = st.integers(0, 2**32)


def random_recipe(seed):
    rng = np.random.default_rng(seed)
    if rng.random() < 0.2:
        return RegularRecipe(
            32, tuple(rng.permutation(np.arange(1, 32))[: rng.integers(1, 10)].tolist())
        )
    group = Group(*[(2, 0), (2, 1), (1, 3), (3, 0), (2, 2), (3, 1), (4, 0)][rng.integers(7)])
    odd, *columns = rng.permutation(group.omega)[: rng.integers(2, 6)].tolist()
    return QCRecipe.arranged(group, columns, [odd] if rng.random() < 0.5 else [])


def assert_measures(matrix):
    assert qcdesigns.wlp(matrix) == definitions.pattern(matrix)
    assert macwilliams(distance_counts(matrix), 3) == qcdesigns.wlp(matrix)[:3]
    assert qcdesigns.resolution(matrix) == (definitions.resolution(matrix), True)
    assert qcdesigns.projectivity(matrix) == (definitions.projectivity(matrix), True)
    assert qcdesigns.three_factor_sets(matrix) == definitions.three_factor_sets(matrix)


@given(seeds, st.sampled_from([1, 2, 3, 7, 12, 40, 65, 300]), st.integers(1, 7))
def test_any_matrix(seed, runs, factors):
    assert_measures(np.random.default_rng(seed).choice([-1, 1], (runs, factors)))


@given(seeds)
def test_constructed_designs_by_both_routes(seed):
    design = Measures(random_recipe(seed))
    assert_measures(design.matrix)
    assert design.pattern == qcdesigns.wlp(design.matrix)
    assert design.resolution == qcdesigns.resolution(design.matrix)
    assert design.projectivity == qcdesigns.projectivity(design.matrix)
    assert design.three_factor_sets == qcdesigns.three_factor_sets(design.matrix)


@given(seeds)
def test_single_columns_and_repeated_halving(seed):
    design = Measures(random_wide_recipe(seed))
    assume(not any(design.pattern[1:3]))
    assert design.pattern == definitions.pattern(design.matrix)
    assert design.resolution == (definitions.resolution(design.matrix), True)
    assert design.projectivity == (definitions.projectivity(design.matrix), True)
    assert design.three_factor_sets == definitions.three_factor_sets(design.matrix)
    for value in (3, 3.25, 3.5, 4) if design.resolution.value else ():
        assert design.resolution_exceeds(value) == (design.resolution.value > value)


@given(seeds)
def test_typical_runs_give_the_distances_between_all_runs(seed):
    design = Measures(random_wide_recipe(seed, types=((3, 1), (4, 0), (2, 3))))
    apart = (design.matrix[:, None] != design.matrix).sum(axis=2)
    assert design.distances.tolist() == [(apart == d).sum() for d in range(len(design.distances))]
    assert len(design.recipe.typical_runs()) <= 2**design.recipe.group.k1


@pytest.mark.parametrize(
    "label", ["qc-16-12-a", "qc-32-9-a", "qc-64-13-a", "qc-128-12-a", "reg-32-11-a"]
)
def test_catalog_designs(label):
    design = qcdesigns.design(label)
    assert design.wlp == definitions.pattern(design.matrix)
    assert design.resolution == definitions.resolution(design.matrix)
    assert design.projectivity == definitions.projectivity(design.matrix)
    assert design.three_factor_sets == definitions.three_factor_sets(design.matrix)


@given(seeds)
def test_scans_that_do_not_fit_one_table(seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(aliasing, "MAX_TABLE_WORDS", 12)
        patch.setattr(projectivity, "MAX_TABLE_WORDS", 12)
        assert_measures(random_recipe(seed).matrix())


@given(seeds)
def test_shuffling_and_recoding_change_no_measure(seed):
    rng = np.random.default_rng(seed)
    matrix = random_recipe(seed).matrix()
    other = rng.permutation(matrix) * rng.choice([-1, 1], matrix.shape[1])
    for measure in (qcdesigns.wlp, qcdesigns.resolution, qcdesigns.projectivity):
        assert measure(other) == measure(matrix) == measure((other + 1) // 2)
        assert measure(pd.DataFrame(np.where(other > 0, "High", "Low"))) == measure(matrix)


def test_a_costly_measure_is_a_bound(monkeypatch):
    nordstrom_robinson = qcdesigns.design(runs=256, factors=16).matrix
    assert qcdesigns.resolution(nordstrom_robinson) == (Fraction(13, 2), True)
    assert qcdesigns.projectivity(nordstrom_robinson) == (7, True)
    monkeypatch.setattr(aliasing, "MAX_SCAN_WORDS", 0)
    monkeypatch.setattr(aliasing, "MAX_TRIPLE_PRODUCTS", 0)
    monkeypatch.setattr(projectivity, "MAX_SCAN_WORDS", 0)
    assert qcdesigns.resolution(nordstrom_robinson) == (6, False)
    assert qcdesigns.projectivity(nordstrom_robinson) == (5, False)
    assert qcdesigns.resolution(qcdesigns.design("qc-64-50-a").matrix) == (3, False)


def test_plackett_burman():
    first = np.array([1, 1, -1, 1, 1, 1, -1, -1, -1, 1, -1])
    matrix = np.array([*(np.roll(first, shift) for shift in range(11)), [-1] * 11])
    assert qcdesigns.wlp(matrix)[3:5] == (Fraction(55, 3), Fraction(110, 3))
    assert qcdesigns.resolution(matrix).value == Fraction(11, 3)


@pytest.mark.slow
def test_oapackage_agrees_up_to_128_runs():
    """It is slow on wide designs, so of the other arrays above 64 runs it gets every fifth."""
    designs = [d for d in map(qcdesigns.design, qcdesigns.labels("any")) if d.runs <= 128]
    designs = [d for n, d in enumerate(designs) if d.family != "oa" or d.runs <= 64 or n % 5 == 0]
    assert len(designs) >= 396
    for design in designs:
        judged = oapackage.array_link((design.matrix.astype(int) + 1) // 2).GWLP()[3:8]
        assert [Fraction(term).limit_denominator(1024) for term in judged] == list(design.wlp[3:8])


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, 1], [-1, 0], [1, -1]], r"matrix\[2, 1\] is -1, a third level"),
        ([[1, 1], [-1, float("nan")]], r"matrix\[1, 1\] is missing"),
        ([["a", None], ["b", "c"]], r"matrix\[0, 1\] is missing"),
        ([[1, 1], [1]], "differ in length"),
        ([1, -1], r"shape \(2,\)"),
        ([[]], "shape"),
    ],
)
def test_bad_matrices(matrix, message):
    with pytest.raises(qcdesigns.QCDesignsError, match=message):
        qcdesigns.wlp(matrix)


@pytest.mark.parametrize("seed", range(6))
def test_the_scan_by_characters(monkeypatch, seed):
    """On designs with few, many and no symmetries, orthogonal or not."""
    monkeypatch.setattr(aliasing, "_MANY_FACTORS", 0)
    rng = np.random.default_rng(seed)
    matrix = rng.choice(np.array([-1, 1], dtype=np.int8), (5, 14))
    for _ in range(seed):
        matrix = np.vstack([matrix, matrix * rng.choice(np.array([-1, 1], dtype=np.int8), 14)])
    matrix = rng.permutation(matrix)
    assert len(quotient(matrix, 5).rows) == 5
    sets, largest = aliasing.three_factor_scan(matrix)
    assert sets == definitions.three_factor_sets(matrix)
    assert largest == max(definitions.indices(matrix, 3))
