"""Recipes as the registry stores them. A released form never changes its meaning."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from qcdesigns._catalog.labels import Size
from qcdesigns._maths.group import Group
from qcdesigns._maths.measures import Recipe
from qcdesigns._maths.quaternary import QCRecipe
from qcdesigns._maths.regular import RegularRecipe
from qcdesigns._maths.theory import parse_b, theory_recipe

Stored = dict[str, Any]


def decode(size: Size, stored: Stored) -> Recipe:
    if "b" in stored:
        return theory_recipe(size.runs, size.factors, parse_b(stored["b"]))
    if "yates" in stored:
        return RegularRecipe(size.runs, tuple(_members(stored["yates"])))
    group = Group(*stored["group"])
    odd, branch = (
        int(group.elements([list(map(int, stored[key]))])[0]) if key in stored else None
        for key in ("odd", "branch")
    )
    return QCRecipe.arranged(group, group.omega[_members(stored["omega"])], odd, branch)


def encode(recipe: Recipe) -> Stored:
    """The set of columns. Their order is not stored: `decode` fixes it."""
    if isinstance(recipe, RegularRecipe):
        return {"yates": _mask(recipe.columns)}
    group = recipe.group
    stored: Stored = {
        "group": [group.k1, group.k2],
        "omega": _mask(np.searchsorted(group.omega, recipe.columns).tolist()),
    }
    for key, column in (("odd", recipe.odd), ("branch", recipe.branch)):
        if column is not None:
            stored[key] = "".join(map(str, group.vectors([column])[0]))
    return stored


def _mask(members: Iterable[int]) -> str:
    return f"{sum(1 << member for member in members):x}"


def _members(mask: str) -> list[int]:
    return [position for position, bit in enumerate(reversed(f"{int(mask, 16):b}")) if bit == "1"]
