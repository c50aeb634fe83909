"""Where a search spends its effort: on the sizes that improved most recently, for their need."""

from collections.abc import Sequence
from functools import cache

from qcdesigns._maths.group import Group
from qcdesigns._search.archive import Archive
from qcdesigns._search.space import HALF, WHOLE, Space
from qcdesigns._search.transfers import lift_source

_DIRECT_RUNS = 128  # up to here sizes above N/2 are searched too, not only lifted into


def spaces_for(run_sizes: Sequence[int], families: Sequence[str]) -> list[Space]:
    """The spaces of these run sizes, and those that lift into them; the smallest first."""
    spaces: list[Space] = []
    for runs in run_sizes:
        if "reg" in families:
            spaces.append(Space(Group.binary(runs)))
        if "qc" in families:
            spaces += [*map(Space, Group.of_order(runs)), *Space.halves(runs)]
    for space in spaces:  # the list grows as it is read
        source = lift_source(space)
        if source is not None and source not in spaces and needs(source):
            spaces.append(source)
    spaces += [
        Space(space.group, space.kind, even=True)
        for space in spaces
        if space.runs >= _DIRECT_RUNS
        and (space.kind == WHOLE or (space.kind == HALF and space.group.k1 > 1))
    ]
    return sorted((space for space in spaces if needs(space)), key=lambda space: space.runs)


@cache
def needs(space: Space) -> dict[int, float]:
    """For each factor count that is searched, the effort it deserves, in relative terms."""
    runs, halved = space.runs, space.kind != WHOLE
    most = runs // 2 - space.regular
    if space.even:
        most = 3 * runs // 16
    elif runs <= _DIRECT_RUNS and not space.regular and not halved:
        most = space.group.max_factors
    scale = min(runs / 128, (runs / 128) ** 0.5) / 2
    if not space.regular:
        # Types with few quaternary entries hold little that the others do not.
        spare = (space.group.order.bit_length() - 1) // 2 - space.group.k1
        scale *= ((0.5, 0.25, 0.02) if halved else (1, 0.8, 0.1, 0.02))[min(spare, 3 - halved)]

    def zone(factors: int) -> float:
        if space.even:
            return 0.4
        if factors <= 4 * runs**0.4:  # the hardest, and the most used
            return 6 if halved else 3
        if 16 * factors > 5 * runs:
            return 0.04
        return 1 if 4 * factors <= runs else 0.6

    return {q: scale * zone(q) for q in range(1, most + 1) if space.shape(q) is not None}


def priorities(archive: Archive, wanted: set[int]) -> dict[int, float]:
    """Shares of the effort. `wanted` holds the factor counts asked for."""
    trivial = archive.space.runs.bit_length() - 1
    return {
        factors: need
        * (0.01 if factors < trivial else 1)
        / (archive.idle.get(factors, 0) / need + 0.2) ** 2
        for factors, need in needs(archive.space).items()
        if factors in wanted
    }
