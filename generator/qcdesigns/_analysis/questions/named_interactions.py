"""The interactions that a user names before the experiment, written as in a model."""

import re
from collections.abc import Iterable, Sequence

from qcdesigns._analysis.model.terms import Term
from qcdesigns._analysis.questions.formula import Named, place_of, terms_in
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError

Interactions = str | Iterable[str | Sequence[str]]


def named_interactions(given: Interactions, factors: Sequence[Named]) -> list[Term]:
    """The interactions in a text like "A:B, C:D", or in a list of such texts or of pairs of names.

    Main effects may be named too, as A*B does, and are passed over.
    """
    terms: list[Term] = []
    for item in (items := [given] if isinstance(given, str) else list(given)):
        if isinstance(item, str):
            terms += _terms_in(item, factors)
        else:
            terms.append(tuple(sorted(place_of(str(name), factors) for name in item)))
    for term in terms:
        if term[2:] or len(set(term)) < len(term):
            name = ":".join(factors[factor].name for factor in term)
            raise QCDesignsError(say("estimate.not_of_two", term=name))
    if items and not any(term[1:] for term in terms):
        raise QCDesignsError(say("estimate.none_named", text=", ".join(map(str, items))))
    return sorted({term for term in terms if term[1:]})


def _terms_in(text: str, factors: Sequence[Named]) -> list[Term]:
    """Read a model's text, in which "Heat x Time" and a semicolon are allowed too."""
    plain, rules = text, constants("questions")
    if not any(re.search(f"{rules.spelt_times}|;", factor.name) for factor in factors):
        plain = re.sub(rules.spelt_times, ":", text).replace(";", ",")
    try:
        return terms_in(plain, factors, repeats=True)
    except QCDesignsError as error:
        if str(error) == say("questions.bad_model", text=plain):
            raise QCDesignsError(say("estimate.unreadable", text=text)) from error
        raise


def interactions_text(terms: Sequence[Term], factors: Sequence[Named]) -> str:
    """The interactions in a form that can be given again."""
    return ", ".join(":".join(factors[factor].name for factor in term) for term in terms)
