"""A design's record: its figures as JSON values. catalog/schemas describes every field."""

from typing import NotRequired, TypedDict

from qcdesigns._catalog.comparison import Beats, Comparison, Verdict, literature_note
from qcdesigns._catalog.design import Design
from qcdesigns._catalog.families import QC, REGULAR
from qcdesigns._catalog.families.family import Construction
from qcdesigns._catalog.registry import Certificate
from qcdesigns._format_version import FORMAT_VERSION

LEADING_TERMS = 9
"""A_0 to A_8: the part of a pattern that listings carry."""


class Basics(TypedDict):
    """What a record and an entry of catalog.json share."""

    label: str
    family: str
    runs: int
    factors: int
    status: str
    current: bool
    sha256: str
    resolution: float
    resolution_fraction: str
    projectivity: int
    projectivity_exact: bool
    meets_bound: bool


class Summary(Basics):
    """An entry of catalog.json."""

    wlp_head: list[str]


class Rival(Summary):
    """The regular design of a QC design's size, and how the two compare."""

    verdict: Verdict
    first_difference: int | None
    beats: Beats | None
    sentence: str
    literature: str | None
    three_factor_sets: dict[str, int]


class _Compared(TypedDict):
    regular: NotRequired[Rival | None]
    literature: NotRequired[str | None]


class Record(Basics, Construction, _Compared):
    """A record without its matrix."""

    format_version: int
    superseded_by: str | None
    released: str | None
    credit: str | None
    optimal_among: str | None
    certificate: Certificate | None
    three_factor_sets: dict[str, int]
    wlp: list[str]


def summary(design: Design) -> Summary:
    return {**_basics(design), "wlp_head": [str(term) for term in design.wlp[:LEADING_TERMS]]}


def record_fields(design: Design, terms: int | None = None) -> Record:
    """The record without its matrix, and with the whole pattern or only its first `terms`."""
    return {
        "format_version": FORMAT_VERSION,
        **_basics(design),
        "superseded_by": design.superseded_by,
        "released": design.released,
        "credit": design.credit,
        "optimal_among": design.optimal_among,
        "certificate": design.certificate,
        "three_factor_sets": design.three_factor_sets._asdict(),
        **design.construction,
        **_compared(design),
        "wlp": [str(term) for term in design.wlp[:terms]],
    }


def _basics(design: Design) -> Basics:
    return {
        "label": design.label,
        "family": design.family,
        "runs": design.runs,
        "factors": design.factors,
        "status": design.status,
        "current": design.superseded_by is None,
        "sha256": design.sha256,
        "resolution": float(design.resolution),
        "resolution_fraction": str(design.resolution),
        "projectivity": design.projectivity,
        "projectivity_exact": design.projectivity_exact,
        "meets_bound": design.meets_bound,
    }


def _compared(design: Design) -> _Compared:
    if design.family == REGULAR.key:
        return {"literature": literature_note(design)}
    if design.family != QC.key:
        return {}
    comparison = Comparison.of(design)
    if comparison is None:
        return {"regular": None}
    return {
        "regular": {
            **summary(comparison.regular),
            "verdict": comparison.verdict,
            "first_difference": comparison.first_difference,
            "beats": comparison.beats,
            "sentence": comparison.sentence,
            "literature": literature_note(comparison.regular),
            "three_factor_sets": comparison.regular.three_factor_sets._asdict(),
        }
    }
