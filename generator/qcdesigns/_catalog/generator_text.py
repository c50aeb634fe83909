"""A recipe as one line of text that can be printed in a paper and pasted back in.

Z4^2: 01 11 12 odd=10        a QC design; "branch=01" makes it a half fraction
Z2^4: 1 2 4 8 15             a regular design, by Yates numbers
"""

import re
from collections.abc import Mapping
from typing import Any

from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.group import Group
from qcdesigns._maths.measures import Recipe
from qcdesigns._maths.quaternary import QCRecipe
from qcdesigns._maths.regular import RegularRecipe

MAX_BITS = 13
_GROUP = re.compile(r"(Z4(?:\^(\d{1,2}))?)?[X*\u00d7]?(Z2(?:\^(\d{1,2}))?)?")
_EXAMPLES = "as in 'Z4^2: 01 11 12 odd=10' or 'Z2^4: 1 2 4 8 15'"


def print_recipe(recipe: Recipe) -> str:
    if isinstance(recipe, RegularRecipe):
        return f"{Group.binary(recipe.runs)}: {' '.join(map(str, recipe.columns))}"
    words = [_digits(vector) for vector in recipe.group.vectors(recipe.columns).tolist()]
    for name, column in (("odd", recipe.odd), ("branch", recipe.branch)):
        if column is not None:
            words.append(f"{name}={_digits(recipe.group.vectors([column])[0].tolist())}")
    return f"{recipe.group}: {' '.join(words)}"


def parse_recipe(text: str) -> Recipe:
    """The inverse of `print_recipe`. Line breaks, commas and quotes around the text do no harm."""
    head, _, body = text.strip().strip("\"'`").partition(":")
    group = _parse_group(head)
    words = re.sub(r"\s*=\s*", "=", body.replace(",", " ").lower()).split()
    if not words:
        raise QCDesignsError(f"The generator has no columns. List them after a colon, {_EXAMPLES}.")
    if len(words) > 1 << MAX_BITS:
        raise QCDesignsError(f"The generator has over {1 << MAX_BITS} columns. Give fewer.")
    if not group.k1:
        return RegularRecipe(group.order, tuple(_yates_number(w, group.order) for w in words))
    marked: dict[str, int] = {}
    columns = []
    for word in words:
        name, _, digits = word.rpartition("=")
        if name not in ("", "odd", "branch") or name in marked:
            raise QCDesignsError(f"Cannot use {word!r}: give odd= and branch= at most once each.")
        if name:
            marked[name] = _column(digits, group)
        else:
            columns.append(_column(digits, group))
    recipe = QCRecipe(group, tuple(columns), marked.get("odd"), marked.get("branch"))
    if recipe.branch not in (None, *recipe.generator) or recipe.factors < 1:
        raise QCDesignsError("branch= must repeat one of the columns, and leave a factor.")
    return recipe


def recipe_from_record(record: Mapping[str, Any]) -> Recipe:
    """The recipe that a record's `group`, `generator`, `odd` and `branch` fields spell out."""
    try:
        group = Group(record["group"]["z4"], record["group"]["z2"])
        words = [_digits(c) if group.k1 else str(c) for c in record["generator"]]
        if record.get("odd"):
            words[-1] = f"odd={words[-1]}"
        if record.get("branch"):
            words.append(f"branch={_digits(record['branch'])}")
        return parse_recipe(f"{group}: {' '.join(words)}")
    except (KeyError, TypeError, IndexError) as error:
        raise QCDesignsError(
            "This is not a design's record: it needs the fields `group` and `generator`."
        ) from error


def _digits(vector: list[int]) -> str:
    return "".join(map(str, vector))


def _parse_group(text: str) -> Group:
    match = _GROUP.fullmatch("".join(text.upper().split()))
    k1, k2 = (int(match[i + 1] or 1) if match and match[i] else 0 for i in (1, 3))
    if not k1 + k2:
        raise QCDesignsError(f"A generator starts with its group and a colon, {_EXAMPLES}.")
    if 2 * k1 + k2 > MAX_BITS:
        raise QCDesignsError(f"{text.strip()} has over {1 << MAX_BITS} runs. Use a smaller group.")
    return Group(k1, k2)


def _yates_number(word: str, runs: int) -> int:
    if not re.fullmatch("[0-9]{1,5}", word) or not 0 < int(word) < runs:
        raise QCDesignsError(f"{word!r} is not a Yates number: use 1 to {runs - 1}.")
    return int(word)


def _column(digits: str, group: Group) -> int:
    if not re.fullmatch(f"[0-3]{{{group.k1}}}[02]{{{group.k2}}}", digits):
        even = f", the last {group.k2} of them 0 or 2" if group.k2 else ""
        raise QCDesignsError(
            f"{digits!r} is not a column over {group}: write {group.rank} digits from 0 to 3{even}."
        )
    if not set(digits) & set("13"):
        raise QCDesignsError(f"The column {digits} gives two equal factors: it needs an odd digit.")
    return int(group.elements([list(map(int, digits))])[0])
