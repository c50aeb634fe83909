"""A design's record: its figures as JSON values. catalog/schemas describes every field."""

from typing import Any

from qcdesigns._catalog.comparison import Comparison, literature_note
from qcdesigns._catalog.design import Design
from qcdesigns._maths.group import Group
from qcdesigns._maths.quaternary import QCRecipe

FORMAT_VERSION = 1
LEADING_TERMS = 9
"""A_0 to A_8: the part of a pattern that listings carry."""

Record = dict[str, Any]


def summary(design: Design) -> Record:
    """The design's entry in catalog.json."""
    return {
        "label": design.label,
        "family": design.family,
        "runs": design.runs,
        "factors": design.factors,
        "status": design.status,
        "current": design.superseded_by is None,
        "sha256": design.sha256,
        "resolution": float(design.resolution),  # a multiple of 1/N, so the float is exact
        "projectivity": design.projectivity,
        "projectivity_exact": design.projectivity_exact,
        "wlp_head": [str(term) for term in design.wlp[:LEADING_TERMS]],
    }


def record_fields(design: Design) -> Record:
    """The record without its matrix."""
    fields = {"format_version": FORMAT_VERSION, **summary(design)}
    del fields["wlp_head"]
    fields |= {
        "superseded_by": design.superseded_by,
        "released": design._entry.released,
        "optimal_among": design.optimal_among,
        "three_factor_sets": design.three_factor_sets._asdict(),
        **_construction(design),
    }
    comparison = Comparison.of(design)
    if design.family == "reg":
        fields["literature"] = literature_note(design)
    elif comparison is None:
        fields["regular"] = None
    else:
        fields["regular"] = summary(comparison.regular) | {
            "verdict": comparison.verdict,
            "first_difference": comparison.first_difference,
            "beats": comparison.beats,
            "sentence": comparison.sentence,
            "literature": literature_note(comparison.regular),
            "three_factor_sets": comparison.regular.three_factor_sets._asdict(),
        }
    return fields | {"wlp": [str(term) for term in design.wlp]}


def _construction(design: Design) -> Record:
    recipe = design._measures.recipe
    group = recipe.group if isinstance(recipe, QCRecipe) else Group.binary(design.runs)
    fields: Record = {"group": {"z4": group.k1, "z2": group.k2}, "generator": design.generator}
    if isinstance(recipe, QCRecipe):
        fields |= {
            "odd": recipe.odd is not None,
            "branch": None if recipe.branch is None else group.vectors([recipe.branch])[0].tolist(),
            "complement": design.complement,
            "b_columns": design.b_columns,
        }
    return fields | {"generator_text": design.generator_text}
