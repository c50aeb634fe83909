"""A model as the user writes it: names joined by + and :, and R's *, ^, -, I() and brackets.

With a ~ it is an R formula, and is read as R reads it or refused. Without one, A^2 is a square.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Protocol

from qcdesigns._analysis.model.terms import Term
from qcdesigns._analysis.report.wording import joined
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._reading.cells.spelling import nearest

_RULES = constants("questions")
_SIGNS: dict[str, str] = _RULES.signs
Token = int | str
"""A factor's place, a sign, or a whole number as text."""


class Named(Protocol):
    """A factor of an experiment, or of a list from which a run sheet is to be made."""

    @property
    def name(self) -> str: ...


def spellings(factors: Sequence[Named]) -> dict[str, int]:
    """Each way to write a factor's name, with the factor's place. Case and unit may be left out
    where that makes no two names alike.
    """
    found = {factor.name: place for place, factor in enumerate(factors)}
    for pattern in ("$", _RULES.unit_of_name):
        short = [re.sub(pattern, "", factor.name).lower() for factor in factors]
        found = {s: place for place, s in enumerate(short) if s and short.count(s) == 1} | found
    return found


def place_of(name: str, factors: Sequence[Named], known: dict[str, int] | None = None) -> int:
    known, name = known or spellings(factors), name.strip()
    if (place := known.get(name, known.get(name.lower()))) is None:
        names = joined(nearest(name, [factor.name for factor in factors], _RULES.nearest_names))
        raise QCDesignsError(say("questions.no_such_factor", name=name, names=names))
    return place


def names_in(text: str, factors: Sequence[Named]) -> list[str]:
    """The factors in a list like "A, B". A name may hold a comma itself."""
    terms = terms_in(text, factors) if text.strip() else []
    return [factors[factor].name for term in terms for factor in term]


def sides_of(text: str, factors: Sequence[Named]) -> tuple[str | None, str]:
    """Split a formula at its ~. It has no left side if there is none, or a name holds that sign."""
    if "~" not in text or any("~" in factor.name for factor in factors):
        return None, text
    left, _, right = text.partition("~")
    return left.strip(), right


def terms_in(text: str, factors: Sequence[Named], *, repeats: bool = False) -> list[Term]:
    """The terms of a model's text, in their order. A:A is A, unless it keeps its `repeats`."""
    if len(text) > _RULES.longest_text or text.count("(") - text.count(")") > _RULES.most_depth:
        raise QCDesignsError(say("questions.model_too_large"))
    left, right = sides_of(text, factors)
    tokens = list(_tokens(right, factors))
    parser = _Parser(text, tokens, len(factors), as_r=left is not None, repeats=repeats)
    terms = parser.sum()
    parser.expect(None)
    return terms


def _tokens(text: str, factors: Sequence[Named]) -> Iterator[Token]:
    """The names and signs in a model's text. A name may hold signs, so the longest one is taken."""
    known = spellings(factors)
    lengths = sorted({len(name) for name in known}, reverse=True)
    while text := text.strip():
        quoted = re.match(_RULES.quoted, text)
        size = next((n for n in lengths if _is_name(text[:n], text[n:], known)), 0)
        if size or quoted:
            yield place_of(text[:size] if size or not quoted else quoted[0][1:-1], factors, known)
            size = size or len(quoted[0] if quoted else "")
        elif text[0] in _SIGNS or text.startswith("I("):
            size = 1
            yield _SIGNS.get(text[0], "I")
        else:
            size = next((n for n, sign in enumerate(text) if sign in _SIGNS), len(text))
            word = text[:size].strip()
            is_block = re.fullmatch(_RULES.block_names, word.lower())
            plain = re.fullmatch(r"[0-9]+|\.", word)
            yield "1" if is_block else word if plain else place_of(word, factors, known)
        text = text[size:]


def _is_name(name: str, rest: str, known: dict[str, int]) -> bool:
    after = rest.strip()[:1]
    return (name in known or name.lower() in known) and (
        not after or (after in _SIGNS and after != "(")
    )


class _Parser:
    """Reads a model's tokens. Each method reads one part of the grammar, and gives its terms."""

    def __init__(
        self, text: str, tokens: list[Token], factors: int, *, as_r: bool, repeats: bool
    ) -> None:
        self.text, self.tokens, self.factors, self.depth = text, tokens[::-1], factors, 0
        self.as_r, self.repeats = as_r, repeats

    def take(self, *signs: str) -> Token | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in signs else None

    def expect(self, sign: str | None) -> None:
        if (self.tokens.pop() if self.tokens else None) != sign:
            raise self.fault()

    def fault(self) -> QCDesignsError:
        return QCDesignsError(say("questions.bad_model", text=self.text))

    def sum(self) -> list[Term]:
        terms = self.crossing()
        while sign := self.take("+", "-"):
            more = self.crossing()
            if sign == "-" and not more:
                raise QCDesignsError(say("questions.always_fitted"))
            terms = _distinct(terms + more) if sign == "+" else [t for t in terms if t not in more]
        return terms

    def crossing(self) -> list[Term]:
        terms = self.interaction()
        while self.take("*"):
            terms = _crossed(terms, self.interaction())
        return terms

    def interaction(self) -> list[Term]:
        terms = self.power()
        while self.take(":"):
            terms = _multiplied(terms, self.power(), squares=self.repeats)
        return terms

    def power(self) -> list[Term]:
        """Read a power: one factor's square, or the interactions of several up to that order."""
        terms = base = self.atom()
        single = len(base) == 1 and len(base[0]) == 1
        if not (sign := self.take("^", "\u00b2")):
            return terms
        order = "2" if sign != "^" else self.tokens.pop() if self.tokens else None
        if not isinstance(order, str) or not order.isdigit() or (single and order != "2"):
            raise self.fault()
        if single and self.as_r and sign == "^":
            raise QCDesignsError(say("questions.square_in_formula"))
        for _ in range(1, min(int(order), len(base))):
            terms = _crossed(terms, base)
        return [base[0] * 2] if single else terms

    def arithmetic(self) -> list[Term]:
        """Read what I() holds, which can only be a product of factors or their squares."""
        self.expect("(")
        factors: list[int] = []
        while not factors or self.take("*"):
            if not (self.tokens and isinstance(factor := self.tokens.pop(), int)):
                raise QCDesignsError(say("questions.only_products"))
            squared = self.take("\u00b2") or (
                self.tokens[-2:] == ["2", "^"] and self.take("^") and self.take("2")
            )
            factors += [factor] * (2 if squared else 1)
        if not self.take(")"):
            raise QCDesignsError(say("questions.only_products"))
        return [tuple(sorted(factors))]

    def atom(self) -> list[Term]:
        token = self.tokens.pop() if self.tokens else None
        if isinstance(token, int):
            return [(token,)]
        if token == "I":
            return self.arithmetic()
        if token in ("1", "."):
            return [(factor,) for factor in range(self.factors) if token == "."]
        self.depth += 1
        if token != "(" or self.depth > _RULES.most_depth:
            raise self.fault()
        terms = self.sum()
        self.expect(")")
        self.depth -= 1
        return terms


def _crossed(ones: list[Term], twos: list[Term]) -> list[Term]:
    return sorted(_distinct(ones + twos + _multiplied(ones, twos, squares=False)), key=len)


def _multiplied(ones: list[Term], twos: list[Term], *, squares: bool) -> list[Term]:
    """Each product of a term from one list and one from the other. Without `squares`, A times A is
    A.
    """
    if len(ones) * len(twos) > _RULES.most_products:
        raise QCDesignsError(say("questions.model_too_large"))
    pairs = ((one, two) for one in ones for two in twos)
    return _distinct([(*sorted((*a, *(f for f in b if squares or f not in a))),) for a, b in pairs])


def _distinct(terms: list[Term]) -> list[Term]:
    return list(dict.fromkeys(terms))
