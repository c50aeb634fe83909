"""The aliases of a run sheet are told here: in short for its report, and in full on request."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, groupby
from math import comb, prod

from qcdesigns._common import constants, say
from qcdesigns._experiment.aliases import Alias, aliases_of, unaliased_interactions
from qcdesigns._experiment.coded_design import CodedDesign, Term
from qcdesigns._experiment.listing import listing, term_name
from qcdesigns._experiment.plan import Plan
from qcdesigns._maths.aliasing import Resolution

_SHEET = constants("sheet")


def alias_lines(plan: Plan, resolution: Resolution) -> list[str]:
    """List the full aliases, and tell of partial ones in a sentence."""
    if resolution.value is None:
        return []
    named: set[Term] = set()
    mains, mains_in_part = _full_aliases(plan, 1, named) if resolution.value < 4 else ([], False)
    pairs, pairs_in_part = _full_aliases(plan, 2, named) if resolution.value < 5 else ([], False)
    if resolution.value >= 4 and not pairs and not pairs_in_part:
        return [say("sheet_report.resolution_five")]
    lines = [say("sheet_report.resolution_four")] * (resolution.value >= 4) + mains + pairs
    if mains_in_part:
        return [*lines, say("sheet_report.main_effects_in_part")]
    return [*lines, say("sheet_report.interactions_in_part")] if pairs_in_part else lines


def _full_aliases(plan: Plan, order: int, named: set[Term]) -> tuple[list[str], bool]:
    """Tell of the fully aliased effects of `order` factors, and say if any is aliased in part.

    A few get a line each, and more get one sentence. An effect that is the very same as an earlier
    one joins `named`, and gets no line of its own.
    """
    design, name = plan.design, partial(term_name, plan.factors)
    most, groups, in_part = _SHEET.most_alias_lines, list[list[Term]](), False
    allowed = max(2, _SHEET.alias_work // (design.codes.size * len(plan.factors)))

    def freedom(term: Term) -> int:
        return prod(len(set(design.settings[factor])) - 1 for factor in term)

    for term in combinations(range(len(plan.factors)), order):
        if term in named or not (found := aliases_of(design, term)):
            continue
        fully = [other for other, strength in found if abs(strength) == 1]
        in_part = in_part or len(fully) < len(found)
        named.update(other for other in fully if freedom(other) == freedom(term))
        groups += [[term, *fully]] if fully else []
        if (allowed := allowed - 1) < 0 or len(groups) > most:
            break
    kind = say("sheet_report.main_effects" if order == 1 else "sheet_report.interactions")
    if not groups:
        return [], in_part
    if allowed < 0 or len(groups) > most or max(map(len, groups)) > _SHEET.most_listed + 1:
        one, two = map(name, groups[0][:2])
        return [say("sheet_report.many_aliases", kind=kind, one=one, two=two)], in_part
    told = (say("sheet_report.aliased_fully", terms=listing(own[1:], name)) for own in groups)
    lines = (f"  {name(own[0])}: {text}" for own, text in zip(groups, told, strict=True))
    return [say("sheet_report.all_aliases_follow", kind=kind), *lines], in_part


def alias_table(plan: Plan) -> Iterator[str]:
    """List every alias of each main effect and interaction, and the interactions that have none.

    A table that would be too long for a page has lines only for the effects of the first factors.
    """
    design, name, factors = plan.design, partial(term_name, plan.factors), len(plan.factors)
    most = _SHEET.alias_table_work // (design.codes.size * factors)
    lines, names, count = dict[Term, str](), 0, 0
    while count < factors and names < _SHEET.alias_table_names and comb(count + 1, 2) <= most:
        for term in ((count,), *((earlier, count) for earlier in range(count))):
            if found := aliases_of(design, term):
                lines[term] = f"  {name(term)}: {'; '.join(_groups(plan, design, found))}"
                names += len(found)
        count += 1
    yield say(
        "sheet_report.alias_table" if count == factors else "sheet_report.alias_table_of_first",
        factors=count,
    )
    yield from (lines[term] for term in sorted(lines, key=lambda term: (len(term), term)))
    if free := unaliased_interactions(design):
        yield say("sheet_report.unaliased_interactions", terms=", ".join(map(name, free)))
    elif factors > 1:
        yield say("sheet_report.no_unaliased_interaction")


def _groups(plan: Plan, design: CodedDesign, found: Sequence[Alias]) -> Iterator[str]:
    """Name the aliases by their strength. For two levels that is the size of the correlation."""

    def strength_of(alias: Alias) -> Fraction:
        runs, size = len(design.codes), abs(alias[1])
        return Fraction(round(size * runs), runs) if design.two_level else Fraction(size == 1)

    for strength, group in groupby(found, strength_of):
        terms = ", ".join(term_name(plan.factors, term) for term, _ in group)
        if strength == 1:
            yield say("sheet_report.aliased_fully", terms=terms)
        elif strength:
            yield say("sheet_report.aliased_by", strength=strength, terms=terms)
        else:
            yield say("sheet_report.aliased_in_part", terms=terms)
