"""Regular designs as textbooks give them: D=AB, E=-AC."""

import re
import unicodedata
from string import ascii_uppercase

import numpy as np

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.arrays import Matrix

_PATTERNS, _MAX_BITS = constants("generators"), constants("catalog").max_bits
_Words = dict[str, tuple[int, list[str]]]
"""For each generated factor, its sign and the factors of its product."""


def full_factorial(factors: int) -> Matrix:
    """In standard order: the first run has every factor low, and the first one changes fastest."""
    bits = np.arange(1 << factors)[:, None] >> np.arange(factors) & 1
    return np.asarray(2 * bits - 1, dtype=np.int8)


def parse_generators(text: str) -> tuple[list[str], Matrix]:
    """The factors' names and the runs. Factors are letters, digits, or X1, X2, ...

    Every factor up to the last one mentioned is in the design, except I unless it is mentioned.
    """
    tidy = re.sub(_PATTERNS.dash, "-", unicodedata.normalize("NFKC", text).upper())
    tidy = re.sub(_PATTERNS.next_generator, ",", re.sub(_PATTERNS.idle_mark, "", tidy))
    tidy = re.sub(_PATTERNS.idle_blank, "", tidy)
    form = _factor_form(tidy)
    words = _read_words(tidy, form)
    names = _every_name(words, form)
    columns = _columns_of(names, words)
    _require_distinct(names, columns)
    shown = [f"X{name}" if name.isdigit() else name for name in names]
    return shown, np.column_stack([columns[name] for name in names])


def _factor_form(tidy: str) -> str:
    if re.search("X[0-9]", tidy):
        return str(_PATTERNS.numbered_factor)
    lettered = re.search(_PATTERNS.lettered_factor, tidy)
    return str(_PATTERNS.lettered_factor if lettered else _PATTERNS.digit_factor)


def _read_words(tidy: str, form: str) -> _Words:
    words: _Words = {}
    for item in re.findall(_PATTERNS.item_pattern, tidy) or [""]:
        # A product has blanks between all of its factors or none: "D=AB E" may lack a generator.
        match = re.fullmatch(rf"({form})=([-+]?)((?:{form})+|{form}(?:\s+{form})+)", item)
        if not match:
            raise QCDesignsError(say("generators.unreadable", item=item))
        product = re.findall(form, match[3])
        if match[1] in words or len({match[1], *product}) <= len(product):
            raise QCDesignsError(say("generators.factor_repeated", item=item))
        words[match[1]] = (-1 if match[2] == "-" else 1, product)
    return words


def _every_name(words: _Words, form: str) -> list[str]:
    mentioned = {*words, *(name for _, product in words.values() for name in product)}
    if "I" in words and "H" not in mentioned:
        raise QCDesignsError(say("generators.defining_relation"))
    if form == _PATTERNS.lettered_factor:
        return [n for n in ascii_uppercase if n <= max(mentioned) and (n != "I" or n in mentioned)]
    last = max(int(name.lstrip("X")) for name in mentioned)
    prefix = "X" if form == _PATTERNS.numbered_factor else ""
    return [f"{prefix}{number}" for number in range(1, last + 1)]


def _columns_of(names: list[str], words: _Words) -> dict[str, Matrix]:
    basic = [name for name in names if name not in words]
    if len(basic) > _MAX_BITS or len(names) > 1 << _MAX_BITS:
        raise QCDesignsError(say("generators.too_many_factors", basic=len(basic), most=_MAX_BITS))
    columns = dict(zip(basic, full_factorial(len(basic)).T, strict=True))
    while waiting := [name for name in words if name not in columns]:
        ready = [name for name in waiting if set(words[name][1]) <= columns.keys()]
        if not ready:
            raise QCDesignsError(say("generators.circular", name=waiting[0]))
        for name in ready:
            sign, product = words[name]
            columns[name] = np.prod([columns[n] for n in product], 0, np.int8) * sign
    return columns


def _require_distinct(names: list[str], columns: dict[str, Matrix]) -> None:
    """A column and its negative count as the same."""
    seen: dict[bytes, str] = {}
    for name in names:
        column = columns[name] * columns[name][0]
        if (column == 1).all():
            raise QCDesignsError(say("generators.constant_factor", name=name))
        if (other := seen.setdefault(column.tobytes(), name)) != name:
            raise QCDesignsError(say("generators.equal_factors", name=name, other=other))
