"""A factor's share is the part of the response's variation that its main effect accounts for."""

from collections.abc import Sequence
from itertools import accumulate


def ranked_factors(shares: Sequence[float]) -> list[int]:
    """List the factors by their shares, the largest first."""
    return sorted(range(len(shares)), key=lambda factor: -round(shares[factor], 9))


def leading_factors(shares: Sequence[float]) -> list[int]:
    """List the fewest factors that make up most of the variation, or else most of all shares."""
    ranked, total = ranked_factors(shares), sum(shares)
    most = (1 if round(total, 9) > 1 / 2 else total) / 2
    sums = accumulate(shares[factor] for factor in ranked)
    return ranked[: sum(round(part - most, 9) <= 0 for part in sums) + 1] if round(total, 9) else []
