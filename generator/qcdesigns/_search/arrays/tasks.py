"""Which constructions are tried at a run size, and from which designs of the registry."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, islice

import numpy as np

from qcdesigns._catalog.families import OA, QC, REGULAR, chosen_families
from qcdesigns._catalog.families.oa import EVERY_COUNT_RUNS
from qcdesigns._catalog.labels import Size
from qcdesigns._catalog.registry import Registry
from qcdesigns._catalog.run_sizes import BETWEEN_RUN_SIZES, SITE_RUN_SIZES
from qcdesigns._maths.measures import Measures
from qcdesigns._maths.orthogonal import Folded, Kept
from qcdesigns._maths.recipe import Recipe
from qcdesigns._maths.regular import independent_columns
from qcdesigns._search.arrays.growing import grown
from qcdesigns._search.arrays.halves import filled_halves, unequal_halves
from qcdesigns._search.arrays.leaders import Leaders
from qcdesigns._search.arrays.lifts import lifts
from qcdesigns._search.arrays.parents import named
from qcdesigns._search.arrays.projections import (
    of_codes,
    of_foldovers,
    of_hadamards,
    of_own_parents,
    of_switched,
)
from qcdesigns._search.arrays.refilling import refill
from qcdesigns._search.arrays.sequences import from_difference_sets
from qcdesigns._search.arrays.stacking import MOST_LIMITED, concatenations, self_concatenations
from qcdesigns._search.arrays.switching import switchings

Task = Callable[[Leaders, np.random.Generator], None]
_MOST_SEARCHED_RUNS = 256  # beyond, choosing columns takes too long, and the first are taken
_MOST_CODE_FACTORS = 64  # no wider QC design in the registry has a fractional resolution above 4
_MOST_STACKED_FACTORS = 65  # two foldovers of 128 runs, and the factor that tells them apart
_SWITCHED_RUNS = range(28, EVERY_COUNT_RUNS)  # in fewer, a few matrices are all that exist
_GROWN, _OTHER_SQUARES = 100, 6  # random starts, and switched matrices for unequal halves
_SELF_STACKED_RUNS = 112  # no other size lists narrow arrays and has a quarter that is switched
_STACKED_SQUARES = 1000  # about one in 300 gives 11 factors the resolution of 10
_ROUNDS, _FEWER_ROUNDS = 120, {44: 80, 48: 16}  # of refilling, whose cost rises steeply


def constructions(registry: Registry, runs: int, counts: list[int]) -> Iterator[Task]:
    if runs <= _MOST_SEARCHED_RUNS:
        known = _designs(registry, [runs // 2, runs], lambda size, q: q == size - 1, [OA.key])
        yield partial(of_hadamards, known)
        yield partial(of_foldovers, known)
        if runs % 8 and runs in _SWITCHED_RUNS:
            yield partial(of_switched, known)
    else:
        yield _first_columns
    if runs % 8 == 0 and runs <= _MOST_SEARCHED_RUNS:
        yield partial(_stacked, _clear_designs(registry, runs), known)
        rests = _designs(registry, [runs // 2], lambda _, q: q + runs // 2 in counts, [OA.key])
        yield partial(_halves, rests)
    if runs not in BETWEEN_RUN_SIZES:
        yield partial(of_codes, list(_wider_codes(registry, runs, counts)))
        yield from _lifts(registry, runs, counts)
    elif runs <= EVERY_COUNT_RUNS:
        yield _grown


def refinements(runs: int, counts: list[int]) -> Iterator[Task]:
    """These start from what the constructions have reached."""
    if runs <= _MOST_SEARCHED_RUNS // 2:
        yield of_own_parents
    if runs == _SELF_STACKED_RUNS:
        yield _stacked_on_itself
    if runs <= EVERY_COUNT_RUNS:
        yield from (partial(_refilled, count) for count in counts)


def _designs(
    registry: Registry, sizes: list[int], wanted: Callable[[int, int], bool], families: list[str]
) -> list[Recipe]:
    counts = ((runs, q) for runs in sizes for q in range(1, runs) if wanted(runs, q))
    return [entry.recipe for size in counts for entry in registry.of_size(*size, families)]


def _clear_designs(registry: Registry, runs: int) -> list[Recipe]:
    sizes = [size for size in SITE_RUN_SIZES if size < runs and size % 8 == 0]
    return _designs(
        registry,
        sizes,
        lambda size, q: q <= min(size // 2, _MOST_STACKED_FACTORS),
        [OA.key, QC.key],
    )


def _first_columns(leaders: Leaders, _: np.random.Generator) -> None:
    runs = leaders.runs
    for whole in map(Folded, from_difference_sets(runs // 2)):
        for count in (q for q in leaders.bars if runs <= 4 * q <= 2 * runs):
            leaders.offer(Kept(whole, tuple(range(count))) if count < whole.factors else whole)


def _stacked(
    parts: list[Recipe], known: list[Recipe], leaders: Leaders, rng: np.random.Generator
) -> None:
    """A narrow array in half the runs may have no place in the registry, yet be a good part."""
    half = leaders.runs // 2
    listed = {part.factors for part in parts if part.runs == half}
    counts = (q for q in range(half.bit_length(), MOST_LIMITED + 1) if q not in listed)
    unlisted = Leaders(half, dict.fromkeys(counts, Fraction(4)), [])
    of_foldovers(known, unlisted, rng)
    concatenations([*parts, *unlisted.found()], leaders, rng)


def _stacked_on_itself(leaders: Leaders, rng: np.random.Generator) -> None:
    start = named(leaders.runs // 4)[-1]
    self_concatenations(islice(switchings(start.matrix(), rng), _STACKED_SQUARES), leaders, rng)


def _halves(rests: list[Recipe], leaders: Leaders, rng: np.random.Generator) -> None:
    """Any few columns of a Hadamard matrix serve where the registry lists none so narrow."""
    squares = named(leaders.runs // 2)
    if leaders.runs <= EVERY_COUNT_RUNS:
        others = (switchings(square.matrix(), rng) for square in squares if square.runs % 8)
        for square in (*squares, *islice(chain.from_iterable(others), _OTHER_SQUARES)):
            filled_halves(square, leaders, rng)
    few = [Kept(square, tuple(range(q))) for square in squares[:1] for q in (1, 2, 3)]
    unequal_halves(squares, [*few, *rests], leaders, rng)


def _grown(leaders: Leaders, rng: np.random.Generator) -> None:
    for _ in range(_GROWN if min(leaders.bars) <= leaders.runs // 2 else 0):
        for recipe in grown(leaders.runs, rng):
            leaders.offer(recipe)


def _refilled(count: int, leaders: Leaders, rng: np.random.Generator) -> None:
    if count in leaders:
        refill(count, _FEWER_ROUNDS.get(leaders.runs, _ROUNDS), leaders, rng)


def _wider_codes(
    registry: Registry, runs: int, counts: list[int]
) -> Iterator[tuple[Recipe, list[int]]]:
    """Each QC design, with the smaller factor counts at which its resolution would be the best."""
    held: dict[int, Fraction | int] = {}
    for factors in range(runs.bit_length(), min(runs // 2, _MOST_CODE_FACTORS) + 1):
        for entry in registry.revisions(Size(QC.key, runs, factors)):
            resolution = Measures(entry.recipe).listed_resolution
            if lower := [q for q in counts if q in held and held[q] < resolution]:
                yield entry.recipe, lower
        current = registry.of_size(runs, factors, chosen_families(None))
        held[factors] = max((Measures(e.recipe).listed_resolution for e in current), default=0)


def _lifts(registry: Registry, runs: int, counts: list[int]) -> Iterator[Task]:
    """Of regular designs while they are free of interactions, and then of this family's own."""
    half = runs // 2
    rests = [count - half for count in counts if count > half]

    def listed(family: str, wanted: list[int]) -> list[Recipe]:
        return [e.recipe for q in wanted if (e := registry.current(Size(family, half, q)))]

    few = [independent_columns(half, q) for q in rests if q < half.bit_length()]
    yield partial(_lifted, few + listed(REGULAR.key, [q for q in rests if 2 * q <= half]))
    yield partial(_lifted, listed(OA.key, [q for q in rests if 2 * q > half]))


def _lifted(bases: Sequence[Recipe], leaders: Leaders, rng: np.random.Generator) -> None:
    for recipe in lifts(bases, rng):
        leaders.offer(recipe)
