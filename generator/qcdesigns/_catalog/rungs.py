"""The design to recommend at one size, and what to say of it to an experimenter."""

from collections.abc import Iterator, Sequence
from typing import TypedDict, cast

from qcdesigns._catalog.comparison import preference
from qcdesigns._catalog.design import Design
from qcdesigns._catalog.families import FAMILIES
from qcdesigns._catalog.numbers import show_resolution, show_terms
from qcdesigns._catalog.record import summary
from qcdesigns._maths.pattern import first_difference

_MEANINGS = (
    "some two-factor interactions are fully confused with main effects",
    "some two-factor interactions are partly confused with main effects",
    "main effects are free of two-factor interactions",
    "main effects and two-factor interactions are all free of each other",
)
_FEW_SPARE = 3  # degrees of freedom


class Rung(TypedDict):
    """A design's rung has the rest of its summary too. The full factorial has no label."""

    label: str | None
    family: str | None
    status: str | None
    runs: int
    factors: int
    resolution: float
    resolution_fraction: str
    wlp_head: list[str]
    tier: int
    """From 0 to 3, for resolution 3, between 3 and 4, from 4, and from 5."""
    description: str
    why: str
    alternative: str | None
    noise: str | None


def rung(designs: Sequence[Design]) -> Rung:
    """The best of the current designs of one size."""
    chosen, *others = sorted(designs, key=preference)
    resolution = chosen.resolution
    tier = sum((resolution > 3, resolution >= 4, resolution >= 5))
    reasons = [*_fewest(chosen), *(_reason(chosen, other) for other in others[:1])]
    fields = {
        "tier": tier,
        "description": f"{FAMILIES[chosen.family].indefinite} of resolution "
        f"{show_resolution(resolution)}: {_MEANINGS[tier]}.",
        "why": " ".join(reasons) or "It is the only design of this size on offer.",
        "alternative": others[0].label if others else None,
        "noise": noise_remark(chosen.runs, chosen.factors),
    }
    return cast("Rung", {**summary(chosen), **fields})


def full_rung(factors: int) -> Rung:
    return {
        "label": None,
        "family": None,
        "status": None,
        "runs": 1 << factors,
        "factors": factors,
        "resolution": float(factors + 1),
        "resolution_fraction": str(factors + 1),
        "wlp_head": ["1", *"0" * min(factors, 8)],
        "tier": len(_MEANINGS) - 1,
        "description": "Every combination of levels is run once, so nothing is aliased.",
        "why": "No smaller design can estimate every interaction.",
        "alternative": None,
        "noise": noise_remark(1 << factors, factors),
    }


def noise_remark(runs: int, factors: int) -> str | None:
    """What is left for estimating noise, if that is little."""
    spare = runs - 1 - factors
    if spare > _FEW_SPARE:
        return None
    left = (
        f"The main effects leave only {spare} {'degrees' if spare > 1 else 'degree'} of freedom"
        if spare
        else "It is saturated: the main effects leave nothing"
    )
    return (
        f"{left} for estimating noise. Unless most factors are idle, add centre runs or replicates."
    )


def _fewest(design: Design) -> Iterator[str]:
    """An orthogonal array has more runs than factors and a multiple of 4; at resolution 4, twice
    as many and a multiple of 8.
    """
    if design.runs - 4 <= design.factors:
        yield f"No orthogonal design for {design.factors} factors has fewer runs."
    elif design.resolution >= 4 and design.runs - 8 < 2 * design.factors:
        yield f"No orthogonal design for {design.factors} factors has resolution 4 in fewer runs."


def _reason(chosen: Design, other: Design) -> str:
    rival = f"the {FAMILIES[other.family].noun} of this size"
    length = first_difference(chosen.wlp, other.wlp)
    total = "" if length is None else show_terms(length, chosen.wlp, other.wlp)
    if chosen.resolution > other.resolution:
        cost = f", though it has more in total {total}" if chosen.wlp > other.wlp else ""
        return (
            f"Its worst aliasing is weaker than in {rival}, which has resolution "
            f"{show_resolution(other.resolution)}{cost}."
        )
    if length is not None:
        return f"It has less aliasing in total than {rival} {total}."
    if chosen.projectivity > other.projectivity:
        return (
            f"It has as much aliasing as {rival}, but any {chosen.projectivity} of its factors "
            "are run in all their combinations."
        )
    return f"It is as good as {rival}, and no harder to analyse."
