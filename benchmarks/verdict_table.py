"""How often the verdicts and doubts are right, in experiments that are hard in different ways."""

from collections.abc import Container, Iterator
from concurrent.futures import Executor
from itertools import combinations

import numpy as np

import qcdesigns

TRIALS = 100
LARGE = 6
"""In standard errors: the terms that must be named."""
FEW = ("2^4", "qc-16-12-a", "oa-20-12-a", "qc-32-20-a")
KINDS = {
    "Pure noise": ("2^3", "2^3 twice", "oa-12-11-a", *FEW),
    "Three effects of like size": FEW,
    "Three effects of 6 to 100": FEW,
    "41% active, with interactions": ("2^4", "reg-16-5-a", "2^5", "qc-32-8-a"),
    "Three quarters active": ("oa-20-12-a", "oa-20-15-a", "oa-24-16-a", "oa-28-20-a", "qc-32-20-a"),
    "A three-factor interaction": ("2^4", "2^3 twice", "2^5"),
    "Three quarters active, and no run to spare": ("oa-20-19-a", "oa-24-23-a", "oa-32-31-a"),
    "One result off by 12 to 100": FEW,
    "Effects that multiply": FEW,
}
UNSOUND = list(KINDS)[-2:]
Sizes = dict[tuple[int, ...], float]


def matrix(name: str) -> np.ndarray:
    if not name.startswith("2^"):
        return qcdesigns.design(name).matrix
    x = 1 - 2 * (np.arange(1 << int(name[2]))[:, None] >> np.arange(int(name[2])) & 1)
    return np.vstack([x, x]) if name.endswith("twice") else x


def truth(rng: np.random.Generator, factors: int, kind: str) -> Sizes:
    """Each active term's size in standard errors."""
    if kind == "Pure noise":
        return {}
    if kind.startswith("41%"):
        # The rates that Li, Sudarsanam and Frey found in 113 published experiments.
        active = {f for f in range(factors) if rng.random() < 0.41}
        rates = {
            pair: (0.0048, 0.045, 0.33)[len(active & {*pair})]
            for pair in combinations(range(factors), 2)
        }
        pairs = {pair: rng.normal(0, 5) for pair, rate in rates.items() if rng.random() < rate}
        return {(f,): rng.normal(0, 10) for f in sorted(active)} | pairs
    count = 3 * factors // 4 if kind.startswith("Three quarters") else 3
    terms = [(f,) for f in sorted(rng.permutation(factors)[:count].tolist())]
    if kind.startswith("A three-factor"):
        terms = [*terms[: rng.integers(1, 4)], tuple(f for (f,) in terms)]
    sizes = rng.uniform(6, 14, len(terms))
    if kind.endswith("6 to 100"):
        sizes = np.exp(rng.uniform(np.log(6), np.log(100), count))
    return dict(zip(terms, sizes * rng.choice([-1, 1], len(terms)), strict=True))


def simulated(name: str, kind: str, seed: int) -> tuple[np.ndarray, np.ndarray, Sizes, int]:
    """The design, the results, the truth, and a row that some kinds spoil."""
    x = matrix(name)
    rng = np.random.default_rng([seed, list(KINDS).index(kind), *x.shape])
    sizes, y, run = truth(rng, x.shape[1], kind), rng.normal(size=len(x)), rng.integers(len(x))
    for term, size in sizes.items():
        y += size / len(x) ** 0.5 * x[:, term].prod(axis=1)
    if kind == UNSOUND[0]:
        y[run] += rng.choice([-1, 1]) * np.exp(rng.uniform(np.log(12), np.log(100)))
    if kind == UNSOUND[1]:
        return x, 10 * 20 ** ((y - y.min()) / np.ptp(y)), sizes, run + 1
    # Results that span a factor of 2 to 20 could be on another scale, and put the doubts to a test.
    return x, y - y.min() + np.ptp(y) / rng.uniform(1, 19), sizes, run + 1


def named_rightly(x: np.ndarray, terms: list[list[str]], sizes: Sizes) -> bool:
    """Every large term is named, and no idle one. A term stands for its aliases."""

    def column(term: tuple[int, ...]) -> bytes:
        product = x[:, term].prod(axis=1)
        return bytes(product == product[0])

    named = {column(tuple(int(name[1:]) - 1 for name in term)) for term in terms}
    large = {column(term) for term, size in sizes.items() if abs(size) >= LARGE}
    return large <= named <= set(map(column, sizes))


def trial(task: tuple[str, str, int]) -> tuple[bool, bool, int, int]:
    """Whether it is right; whether it doubts; the factors called with 90%, and those rightly."""
    kind = task[1]
    x, y, sizes, row = simulated(*task)
    found = qcdesigns.analyze(x, y).to_dict()
    doubts = [doubt for doubt in found["doubts"] if doubt["kind"] in ("outlier", "scale")]
    if kind in UNSOUND:
        wanted = ([row], None) if kind == UNSOUND[0] else ([], "log")
        right = [
            named_rightly(x, d["terms"], sizes) for d in doubts if (d["rows"], d["scale"]) == wanted
        ]
        return any(right), bool(doubts), 0, 0
    clear = [term["term"] for term in found["terms"] if term["verdict"] == "clear"]
    chances = np.array([factor["probability"] for factor in found["factors"]])
    active = np.isin(np.arange(len(chances)), [factor for term in sizes for factor in term])
    called = np.abs(chances - 0.5) >= 0.4
    return (
        named_rightly(x, clear, sizes),
        bool(doubts),
        called.sum(),
        ((chances > 0.5) == active)[called].sum(),
    )


def rows(pool: Executor, runs: Container[int], times: float) -> Iterator[list[str]]:
    yield ["Experiment", "Right, by design", "A doubt", "Called and right"]
    for kind, names in KINDS.items():
        results = {
            name: np.array(
                list(
                    pool.map(
                        trial,
                        [(name, kind, seed) for seed in range(round(TRIALS * times))],
                        chunksize=5,
                    )
                )
            )
            for name in names
            if len(matrix(name)) in runs
        }
        if results:
            shares = [f"{name} {found[:, 0].mean():.0%}" for name, found in results.items()]
            _, doubts, called, right = np.vstack(list(results.values())).mean(axis=0)
            yield [
                kind,
                ", ".join(shares),
                f"{doubts:.0%}",
                f"{right / called:.1%}" if called else "",
            ]
