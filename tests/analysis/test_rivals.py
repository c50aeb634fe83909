"""A term is clear only if no rival does without it, and predictions rest on the same rivals."""

import io
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

import qcdesigns
from both import assert_same, in_python
from qcdesigns._analysis.model.experiment import experiment_of
from qcdesigns._reading.from_memory import table_of
from qcdesigns._reading.results import results_of


def first_eight(seed):
    """The first eight factors of this design take only 16 settings. They act, as does a pair."""
    x, rng = qcdesigns.design("qc-64-56-a").matrix, np.random.default_rng(seed)
    weights = rng.uniform(6, 20, 9) * rng.choice([-1, 1], 9) / 8

    def results(runs):
        return np.column_stack([runs[:, :8], runs[:, 0] * runs[:, 1]]) @ weights + rng.normal(
            size=len(runs)
        )

    return pd.DataFrame(x, columns=[f"X{f + 1}" for f in range(56)]).assign(Y=results(x)), results


TRUE = [[f"X{factor}"] for factor in range(1, 9)] + [["X1", "X2"]]
ACTIVE = [1, 4, 6, 7, 8, 9, 11, 16]


def clear_in(found):
    return [item for item in found["terms"] if item["verdict"] == "clear"]


def test_what_the_runs_cannot_settle_is_seldom_clear_and_is_said_once():
    false = 0
    for seed in range(5):
        found = qcdesigns.analyze(first_eight(seed)[0]).to_dict()
        false += any(item["term"] not in TRUE for item in clear_in(found))
        lines = [line for own in found["findings"].values() for line in own]
        assert sum("These runs cannot tell" in line for line in lines) == 1
        others = [item["probability"] for item in found["terms"] if item["verdict"] != "clear"]
        assert all(item["probability"] >= max(others, default=0) for item in clear_in(found))
    assert false <= 1  # without the rivals, four in five


def test_the_sentence_on_rivals_stays_short():
    found = qcdesigns.analyze(first_eight(0)[0]).to_dict()
    (line,) = [line for line in found["findings"]["What matters"] if line.startswith("Either")]
    sides = line.partition("; or yet other terms")[0].split("; or ")
    assert 2 <= len(sides) < min(len(found["either"]), 4)


def mimicked_by_a_crowd(seed):
    """X9 times X11 is half the sum of X1, X2, X17 and X18, so 11 main effects fit as well."""
    frame = qcdesigns.design("qc-32-20-a").to_frame()
    weights = pd.Series([3, 2, 2.5, 2, -2, 3, -3, -2.5], [f"X{f}" for f in ACTIVE])
    noise = np.random.default_rng(seed).normal(size=32)
    return frame.assign(Y=frame[weights.index] @ weights + 3 * frame.X9 * frame.X11 + noise)


@pytest.mark.parametrize("seed", range(3))
def test_a_crowd_of_main_effects_does_not_hide_the_interaction_that_it_mimics(seed):
    found = qcdesigns.analyze(mimicked_by_a_crowd(seed)).to_dict()
    clear = [item["term"] for item in clear_in(found)]
    assert len(clear) >= 6
    assert all(term in [[f"X{factor}"] for factor in ACTIVE] for term in clear)
    assert any(["X9", "X11"] in side for side in found["either"])


def mimicked_by_one_main_effect(seed):
    """Beside X1, X2 and X17, the column of X18 spans the same space as X9 times X11."""
    frame = qcdesigns.design("qc-32-20-a").to_frame()
    product, four = frame.X9 * frame.X11, frame[["X1", "X2", "X17", "X18"]]
    signs = np.sign(four.T @ product)
    assert (four @ signs == 2 * product).all()
    others = frame[["X4", "X6", "X9", "X11"]] @ [2.5, -2, 3, -2.5]
    noise = np.random.default_rng(seed).normal(size=32)
    return frame.assign(Y=four @ (signs * [1.5, -4, 2.5, 0]) + others + 3 * product + noise)


@pytest.mark.parametrize("seed", [0, 1, 2, 13])  # in the last, the best model has a term less
def test_the_prior_alone_does_not_choose_among_models_of_like_size_and_fit(seed):
    found = qcdesigns.analyze(mimicked_by_one_main_effect(seed)).to_dict()
    clear = [item["term"] for item in clear_in(found)]
    assert ["X18"] not in clear
    assert all([name] in clear for name in ("X4", "X6", "X9", "X11"))
    assert any(["X9", "X11"] in side for side in found["either"])


@pytest.mark.slow
@pytest.mark.parametrize(
    "frame", [first_eight(0)[0], mimicked_by_a_crowd(0), mimicked_by_one_main_effect(0)]
)
def test_javascript_finds_the_same_rivals(frame, in_node, tmp_path):
    frame.to_csv(tmp_path / "results.csv", index=False)
    given = {"path": str(tmp_path / "results.csv")}
    assert_same(in_node("analysis", given), in_python("analysis", given))


@pytest.mark.parametrize("label", ["qc-32-20-a", "qc-64-56-a", "oa-24-20-a"])
def test_the_mimicked_pairs_are_all_half_sums_of_four_columns(label):
    x, rng = qcdesigns.design(label).matrix.astype(int), np.random.default_rng(0)
    factors = rng.permutation(18).tolist()
    sums = {
        (x[:, four] @ signs).tobytes()
        for four in combinations(factors, 4)
        for signs in product([-1, 1], repeat=4)
    }
    pairs = combinations(range(x.shape[1]), 2)
    expected = [(a, b) for a, b in pairs if (2 * x[:, a] * x[:, b]).tobytes() in sums]
    aliases = experiment_of(results_of(table_of(x), rng.normal(size=len(x)))).aliases
    assert sorted(aliases.mimicked_by(factors, 1000)) == expected
    assert bool(expected) == label.startswith("qc")


@pytest.mark.slow
def test_screening_does_not_leave_an_interaction_to_the_main_effects_that_mimic_it(
    in_node, tmp_path
):
    frame = qcdesigns.design("qc-1024-992-a").to_frame()
    noise = np.random.default_rng(0).normal(size=1024)
    y = frame.X6 + frame.X1 * frame.X2 + frame.X8 * frame.X31 + noise
    frame.assign(Y=y).to_csv(tmp_path / "results.csv", index=False)
    given = {"path": str(tmp_path / "results.csv")}
    answer = in_python("analysis", given)
    assert [item["term"] for item in clear_in(answer["result"]) if not item["term"][1:]] == [["X6"]]
    assert_same(in_node("analysis", given), answer)


def test_the_advised_follow_up_settles_them():
    frame, results = first_eight(0)
    both = pd.read_csv(io.BytesIO(qcdesigns.analyze(frame).follow_up(8).to_csv()))
    both.loc[64:, "Y"] = results(both[frame.columns[:-1]].to_numpy()[64:])
    assert sorted(qcdesigns.analyze(both).to_dict()["models"][0]["terms"]) == sorted(TRUE)


def test_three_switches_that_act_together_do_not_make_their_alias_clear():
    x = np.array(list(product([-1, 1], repeat=4)))
    x = np.column_stack([x, x[:, :3].prod(axis=1)])
    y = 20 + 40 * (x[:, :3] > 0).all(axis=1) + np.random.default_rng(0).normal(0, 0.3, 16)
    found = qcdesigns.analyze(x, y).to_dict()
    assert ["X5"] not in [item["term"] for item in clear_in(found)]
    assert not found["fit"]["lowest"]["supported"]
    assert found["fit"]["lowest"]["instead"]["predicted"] == pytest.approx(20, abs=1)


def lone_interaction():
    """Its coefficient is less than the noise of a run, and many pairs have its column."""
    frame = qcdesigns.design("reg-128-103-a").to_frame()
    noise = np.random.default_rng(0).normal(size=128)
    return frame.assign(Y=0.9 * frame.X1 * frame.X2 + noise)


def test_a_supported_figure_holds_whichever_alias_acts(in_node, tmp_path):
    frame = lone_interaction()
    column, names = frame.X1 * frame.X2, frame.columns[:-1]
    pairs = {(a, b): frame[a] * frame[b] @ column / 128 for a, b in combinations(names, 2)}
    aliases = {pair: sign for pair, sign in pairs.items() if abs(sign) == 1}
    result = qcdesigns.analyze(frame)
    highest = result.to_dict()["fit"]["highest"]
    settings = {name: int(level) for name, level in highest["settings"].items()}
    assert len(aliases) > 30
    assert highest["supported"]
    assert all(settings[a] * settings[b] == sign for (a, b), sign in aliases.items())
    assert frame.loc[highest["row"] - 1, list(settings)].to_dict() == settings
    assert f"with the settings of row {highest['row']}." in " ".join(str(result).split())
    frame.to_csv(tmp_path / "results.csv", index=False)
    given = {"path": str(tmp_path / "results.csv")}
    assert_same(in_node("analysis", given), in_python("analysis", given))


def test_a_prediction_is_marked_if_a_rival_leaves_its_interval():
    result = qcdesigns.analyze(lone_interaction()).to_dict()
    one, two = result["either"][0][0]
    found = qcdesigns.analyze(lone_interaction(), predict=f"{one}=1,{two}=1").to_dict()
    assert found["predictions"][0]["objection"]["kind"] == "rivals"


def test_a_figure_far_beyond_every_result_is_not_supported():
    sheet = qcdesigns.sheet("oa-20-12-a", seed=1, arrange=True).to_frame().filter(like="X")
    y = sheet.sum(axis=1).to_numpy() + np.random.default_rng(0).normal(0, 0.2, 20)
    highest = qcdesigns.analyze(sheet, y, model=".").to_dict()["fit"]["highest"]
    assert highest["predicted"] > y.max() + y.std()
    assert highest["objection"] == {"kind": "far", "factors": [], "levels": [], "value": y.max()}
    assert y.max() - 1 < highest["instead"]["predicted"] <= y.max() + y.std()


def test_a_prediction_with_blocks_says_how_far_they_lie_apart():
    frame = pd.DataFrame(2 * list(product([-1, 1], repeat=3)), columns=[*"ABC"])
    frame.insert(0, "Block", [1] * 8 + [2] * 8)
    noise = np.random.default_rng(0).normal(0, 0.01, 16)
    found = qcdesigns.analyze(frame, 3 * frame.Block + 2 * frame.A + noise, predict="A=1").to_dict()
    assert found["fit"]["block_effects"] == pytest.approx([-1.5, 1.5], abs=0.02)
    assert "for an average block: the blocks lie from 1." in found["findings"]["Predictions"][0]


def test_no_factor_of_a_simulator_is_idle_and_its_shares_are_those_of_least_squares():
    x, rng = qcdesigns.design("oa-48-40-a").matrix, np.random.default_rng(0)
    y = x @ rng.normal(size=40) + x[:, 0] * x[:, 1]
    plain, ranked = (qcdesigns.analyze(x, y, no_noise=flag) for flag in (False, True))
    assert plain.factors.probability.min() > 0.1
    assert "--no-noise" in str(plain)
    assert ranked.factors.share.tolist() == pytest.approx((y @ x / 48) ** 2 / y.var())
    assert not [word for word in ("repeat", "replicate", "--no-noise") if word in str(ranked)]
