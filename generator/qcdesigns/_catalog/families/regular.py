"""Regular designs, by Yates numbers: "Z2^4: 1 2 4 8 15"."""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, TypedDict

from qcdesigns._catalog.digest import factor_names
from qcdesigns._catalog.families.family import Construction, Family
from qcdesigns._catalog.families.notation import from_mask, parse_group, to_mask
from qcdesigns._catalog.run_sizes import TINY_RUN_SIZES
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.group import Group
from qcdesigns._maths.regular import RegularRecipe


class StoredRegular(TypedDict):
    yates: str


class RegularConstruction(Construction):
    generators: list[str]


class RegularFamily(Family[RegularRecipe, StoredRegular]):
    key = "reg"
    name = "regular"
    recipe_type = RegularRecipe
    example = "Z2^4: 1 2 4 8 15"
    statuses = ("exhaustive", "published", "best-found")
    classes = MappingProxyType({"regular": "regular designs"})
    rival = "qc"
    run_sizes = TINY_RUN_SIZES + Family.run_sizes

    def decode(self, runs: int, factors: int, stored: StoredRegular) -> RegularRecipe:
        return RegularRecipe(runs, tuple(from_mask(stored["yates"])))

    def encode(self, recipe: RegularRecipe) -> StoredRegular:
        return {"yates": to_mask(recipe.columns)}

    def construction(self, recipe: RegularRecipe, stored: StoredRegular) -> RegularConstruction:
        names = factor_names(recipe.factors)
        return {
            "group": {"z4": 0, "z2": Group.binary(recipe.runs).k2},
            "generator": list(recipe.columns),
            "generators": [
                f"{names[factor]}={'*'.join([names[basic] for basic in word])}"
                for factor, word in recipe.generators().items()
            ],
            "generator_text": self.print_recipe(recipe),
        }

    def print_recipe(self, recipe: RegularRecipe) -> str:
        return f"{Group.binary(recipe.runs)}: {' '.join(map(str, recipe.columns))}"

    def parse_recipe(self, head: str, words: list[str]) -> RegularRecipe | None:
        group = parse_group(head)
        if group is None or group.k1:
            return None
        return RegularRecipe(group.order, tuple(_yates_number(w, group.order) for w in words))

    def text_of_record(self, record: Mapping[str, Any]) -> str | None:
        if "group" not in record or record["group"]["z4"]:
            return None
        return f"{Group(0, record['group']['z2'])}: {' '.join(map(str, record['generator']))}"


def _yates_number(word: str, runs: int) -> int:
    if not re.fullmatch("[0-9]{1,5}", word) or not 0 < int(word) < runs:
        raise QCDesignsError(f"{word!r} is not a Yates number: use 1 to {runs - 1}.")
    return int(word)


REGULAR = RegularFamily()
