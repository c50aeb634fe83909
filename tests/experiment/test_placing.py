"""Arranged sheets and named interactions, against the definitions."""

import doctest
import random
from itertools import combinations

import numpy as np
import pytest

import qcdesigns
from helpers import ROOT
from qcdesigns._experiment.arrangement import best_columns
from qcdesigns._experiment.placement import _harms, _Seat
from qcdesigns._experiment.word_counts import WordCounts
from qcdesigns._maths.theory import factor_range


def signs_of(sheet):
    """The runs in standard order, for factors whose levels are -1 and 1."""
    frame = sheet.to_frame().sort_values("StdOrder")
    return frame[[factor.name for factor in sheet.factors]].to_numpy()


def estimating(design, count, pairs, **options):
    names = [f"F{factor}" for factor in range(count)]
    named = [(names[one], names[two]) for one, two in pairs]
    return qcdesigns.sheet(design, names, estimate=named, seed=1, **options)


def model_of(x, pairs):
    return np.column_stack([x, *(x[:, one] * x[:, two] for one, two in pairs)])


@pytest.fixture(scope="module")
def manual():
    """The names that the manual's definition of arranging defines."""
    text = (ROOT / "site_src/manual/sheet-method.md").read_text(encoding="utf-8")
    names = {}
    for example in doctest.DocTestParser().get_examples(text.replace("```", "\n")):
        exec(example.source, names)
    return names


@pytest.mark.parametrize(
    ("label", "count"),
    [("oa-12-11-a", 11), ("reg-16-15-a", 8), ("qc-32-20-a", 6), ("qc-256-13-a", 9)],
)
def test_arranging_is_as_the_manual_defines_it(manual, label, count):
    matrix, seed = qcdesigns.design(label).matrix, 2**64 - count
    sheet = qcdesigns.sheet(label, count, arrange=True, seed=seed)
    columns = np.array(manual["arrangement"](matrix, count, seed))
    assert [column for (column,) in sheet.columns.values()] == columns.tolist()
    assert (signs_of(sheet) == matrix[:, abs(columns) - 1] * np.sign(columns)).all()


@pytest.mark.parametrize("runs", [64, 128, 256, 512, 1024])
def test_the_first_eight_of_the_theorys_designs_have_no_short_word(runs):
    for factors in factor_range(runs):
        matrix = qcdesigns.design(runs=runs, factors=factors, family="qc").matrix
        assert not any(qcdesigns.wlp(matrix[:, best_columns(matrix.T, 8)[0]])[1:5])


def test_a_whole_list_has_its_first_eight_so_placed_and_no_run_nearly_all_high():
    x = signs_of(qcdesigns.sheet("qc-256-228-a", arrange=True, seed=0))
    assert not any(qcdesigns.wlp(x[:, :8])[1:5])
    assert abs(x.sum(axis=1)).max() < 3 * 228**0.5


def test_a_short_list_gets_the_best_columns():
    plain, arranged = (qcdesigns.sheet("reg-32-31-a", 16, arrange=on) for on in (False, True))
    assert (plain.resolution.value, arranged.resolution.value) == (3, 4)
    assert "badly placed" in str(plain)
    assert "badly placed" not in str(arranged) + str(qcdesigns.sheet("qc-16-5-a"))


def test_counting_words_gives_what_the_contrasts_and_the_pattern_give():
    matrix, draw = qcdesigns.design("qc-32-20-a").matrix, random.Random(0)
    counts = WordCounts(matrix.T)
    seats = [_Seat((column,), (own < 0).astype(np.int8)) for column, own in enumerate(matrix.T)]
    for _ in range(6):
        last, *taken = draw.sample(range(20), draw.randint(5, 12))
        *threes, fours = counts.beside(taken)[last].tolist()
        others = [seats[column] for column in taken]
        assert [threes] == _harms([seats[last]], 2, others, [2] * len(taken)).tolist()
        before, after = (qcdesigns.wlp(matrix[:, own]) for own in (taken, [*taken, last]))
        assert fours == (after[4] - before[4]) * 32**2


def fits_yates_columns(count, pairs, runs, columns=()):
    """Whether some regular design has room, by trying every column up to a change of basis."""
    products = [columns[one] ^ columns[two] for one, two in pairs if two < len(columns)]
    if len({*columns, *products}) < len(columns) + len(products) or count + len(pairs) >= runs:
        return False
    if len(columns) > max(two for _, two in pairs):
        return True
    tried = range(1, min(runs, 1 + (1 << max(columns, default=0).bit_length())))
    return any(fits_yates_columns(count, pairs, runs, (*columns, column)) for column in tried)


@pytest.mark.parametrize("seed", range(8))
def test_a_list_alone_takes_the_fewest_runs_in_which_all_are_orthogonal(seed):
    draw = random.Random(seed)
    count = draw.randint(4, 11)
    pairs = draw.sample([*combinations(range(min(count, 7)), 2)], draw.randint(1, 4))
    sheet = estimating(None, count, pairs, arrange=bool(seed % 2))
    model = np.column_stack([np.ones(sheet.runs), model_of(signs_of(sheet), pairs)])
    assert (model.T @ model == sheet.runs * np.identity(model.shape[1])).all()
    assert not any(fits_yates_columns(count, pairs, runs) for runs in (8, 16) if runs < sheet.runs)


@pytest.mark.parametrize(
    ("count", "pairs", "runs", "a3"),
    [
        (11, [(0, 1), (2, 6), (3, 4)], 16, 12),  # the least A3 of any 11 factors in 16 runs
        (10, [(0, 1), (2, 3), (4, 5), (6, 7), (8, 9)], 16, 8),  # five lines fill the 15 columns
        (12, [(0, 1), (0, 2), (0, 3), (0, 4)], 24, 0),  # a foldover of the 12-run array
        (8, [*combinations(range(8), 2)], 64, 0),  # resolution 5 needs 64 runs
    ],
)
def test_known_sizes(count, pairs, runs, a3):
    sheet = estimating(None, count, pairs)
    assert (sheet.runs, qcdesigns.wlp(signs_of(sheet))[3]) == (runs, a3)


@pytest.mark.parametrize(
    ("levels", "blocks"), [((2,) * 6, 4), ((3, 2, 2, 2), 2), ((4, 3, 2), None)]
)
def test_blocks_and_more_levels_stay_orthogonal_to_the_named_interactions(levels, blocks):
    factors = [(f"F{f}", *"abcd"[:count]) for f, count in enumerate(levels)]
    sheet = qcdesigns.sheet(None, factors, estimate="F0:F2", blocks=blocks, arrange=True, seed=2)
    frame = sheet.to_frame()
    both = frame.F0 + frame.F2
    for other in {*(name for name, *_ in factors), *["Block"] * bool(blocks)} - {"F0", "F2"}:
        table = frame.groupby([both, other]).size().unstack(fill_value=0).to_numpy()
        assert (table * len(frame) == np.outer(table.sum(axis=1), table.sum(axis=0))).all()


def test_the_costs_in_a_named_design_are_those_of_least_squares():
    pairs = [(0, 1), (2, 3), (4, 5)]
    sheet = estimating("oa-20-11-a", 11, pairs, effect=2, sigma=1)
    model = model_of(signs_of(sheet), pairs)
    costs = np.sqrt(20 * np.linalg.inv(model.T @ model).diagonal())
    for (one, two), cost in zip(pairs, costs[11:], strict=True):
        assert f"F{one} \u00d7 F{two} can be estimated, with {cost:.2f} times" in str(sheet)
    assert f"up to {costs[:11].max():.2f} times" in str(sheet)
    assert "with 5 degrees of freedom" in str(sheet)


def test_what_cannot_be_had_is_named():
    sheet = estimating("reg-8-7-a", 7, [(0, 1)])
    (alias,) = (term for term in sheet.aliases("F0", "F1") if len(term) == 1)
    assert sheet.report[0].endswith(f"in the model: F0 \u00d7 F1, {alias[0]}.")
    assert sheet.detectable_effect is None


def test_a_smaller_array_that_is_named_can_estimate_them():
    pairs = [(0, 1), (2, 3), (4, 5), (0, 6)]
    (line,) = (line for line in estimating(None, 12, pairs).report if "can estimate them" in line)
    smaller = estimating(line.split()[0], 12, pairs)
    assert f"in {smaller.runs} runs" in line
    assert np.linalg.matrix_rank(model_of(signs_of(smaller), pairs)) == 16 < smaller.runs < 32


@pytest.mark.parametrize(
    "text", ["a:b, c:d", "A*B + C*D", "b x a; C \u00d7 D", ["A:B", ("D", "C")]]
)
def test_ways_to_name_interactions(text):
    sheet = qcdesigns.sheet(None, [*"ABCD"], estimate=text)
    assert sheet.report[0].startswith("A \u00d7 B, C \u00d7 D can be estimated orthogonally")


def test_a_named_design_gets_columns_that_no_others_beat():
    """The columns with the least overlaps leave some of these effects inestimable."""
    pairs = [(0, 1), (0, 3), (1, 2), (1, 3), (2, 4), (3, 4)]
    model = model_of(signs_of(estimating("qc-16-12-a", 5, pairs)), pairs)
    assert np.linalg.matrix_rank(model) == 11
    x, rng = qcdesigns.design("qc-16-12-a").matrix.astype(int), np.random.default_rng(0)
    others = [model_of(x[:, rng.permutation(12)[:5]], pairs) for _ in range(600)]
    variances = [np.linalg.inv(m.T @ m).trace() for m in others if np.linalg.matrix_rank(m) == 11]
    assert np.linalg.inv(model.T @ model).trace() <= min(variances) + 1e-9


@pytest.mark.parametrize("options", [{"blocks": 2}, {"fold": "all"}])
def test_a_smaller_array_takes_the_same_blocks_or_foldover(options):
    pairs = [(0, 1), (2, 3), (4, 5), (0, 6)]
    sheet = estimating(None, 12, pairs, **options)
    (line,) = (line for line in sheet.report if "can estimate them" in line)
    smaller = estimating(line.split()[0], 12, pairs, **options)
    assert f"in {smaller.runs} runs" in line
    assert smaller.runs < sheet.runs
    assert "cannot be estimated" not in str(smaller)


@pytest.mark.parametrize(
    ("label", "levels"),
    [
        ("reg-32-9-a", [2] * 9),
        ("qc-64-12-a", [2] * 12),
        ("qc-32-9-a", [2] * 9),
        (None, [3, 4] + [2] * 8),
    ],
)
def test_the_unaliased_interactions_are_those_without_an_alias(label, levels):
    listed = [(f"F{f}", *range(count)) for f, count in enumerate(levels)]
    sheet = qcdesigns.sheet(label, listed, seed=1, arrange=True, aliases=True)
    pairs = combinations((name for name, *_ in listed), 2)
    free = [" \u00d7 ".join(pair) for pair in pairs if not sheet.aliases(*pair)]
    assert sheet.report[-2].endswith(f": {', '.join(free)}." if free else "has an alias.")


def test_the_alias_table_of_a_long_list_has_every_line_or_says_where_it_ends():
    whole = qcdesigns.sheet("qc-64-56-a", seed=1, aliases=True).report
    assert len(whole) - whole.index("Every alias:") == 1 + 56 * 57 // 2 + 2
    sheet = qcdesigns.sheet(runs=1024, factors=992, seed=1, aliases=True)
    head = next(n for n, line in enumerate(sheet.report) if "too long to show" in line)
    assert sheet.report[head + 1].count("\u00d7") == len(sheet.aliases("X1"))
