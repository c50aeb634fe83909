"""The space of an experiment's models is what a search runs through, for any response."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import log

import numpy as np

from qcdesigns._analysis.inference.candidates import screened_pairs
from qcdesigns._analysis.inference.crowds import with_crowds
from qcdesigns._analysis.inference.model_search import Scored, Search
from qcdesigns._analysis.inference.pool import Pool
from qcdesigns._analysis.model.least_squares import orthonormal, residuals_on
from qcdesigns._analysis.model.terms import Columns, Floats, Term, in_order, term_columns
from qcdesigns._common import constants

Report = Callable[[float], None]
"""A report is told the share of the work that is done."""


@dataclass(frozen=True)
class Space:
    """A space holds the models made of main effects, two-factor interactions and further terms."""

    factors: list[Columns]
    """These are the contrast columns of each factor."""
    nuisance: Floats
    further: Sequence[Term] = ()
    """These squares and higher interactions are candidates too."""
    planned: Sequence[Columns] = ()
    """These are the factors' columns in the plan, if any run was off target."""
    mimicked_by: Callable[[Sequence[int], int], Sequence[Term]] = lambda *_: ()
    """This is `Aliases.mimicked_by` for these factors."""
    starts: Sequence[Sequence[Term]] = ()
    """A search sets out from these models, and from the empty one."""
    settled: Sequence[Term] = ()
    """These terms are in every model, and so in the nuisance."""

    def search(
        self,
        response: Floats,
        effort: dict[str, int],
        suspects: Columns | None = None,
        report: Report = lambda _: None,
        *,
        rounding: float = 0,
    ) -> list[Scored]:
        """Return the most probable models of this response, the best first.

        Column i of the `suspects` may have disturbed the results: it is the term (factors + i,).
        `rounding` is the least deviation that the noise can have. A score is the log of the prior
        times the density of what the nuisance leaves of the response, so that scores can be
        compared between searches.
        """
        factors, y = len(self.factors), residuals_on(response, self.nuisance)
        length = float(np.linalg.norm(y))
        y /= length
        marks = [] if suspects is None else list(suspects.T[:, :, None])
        floor = (len(y) - self.nuisance.shape[1]) * (rounding / length) ** 2
        singles: list[Term] = [(factor,) for factor in range(factors + len(marks))]
        columns = sum(part.shape[1] for part in self.factors)
        whole = columns * (columns + 1) // 2 <= effort["whole_pool"]
        rounds, starts = 1 if whole else effort["rounds"], self.starts
        for done in range(rounds):
            pairs = combinations(range(factors), 2) if whole else self._screened(y, starts, effort)
            further = {*pairs, *self.further, *(term for terms in starts for term in terms)}
            terms = singles + list(in_order(further - {*singles}))
            pool = Pool([*self.factors, *marks], y, self.nuisance, terms)
            plan = Pool([*self.planned, *marks], y, self.nuisance, terms) if self.planned else None

            def told(share: float, done: int = done) -> None:
                report((done + share) / rounds)

            found = Search(pool, plan, factors, self.settled, effort, told, floor=floor).run(starts)
            starts = [model.terms for model in found[: effort["width"]]]
        if not self.settled:
            found = with_crowds(found, pool, factors)
        shift = pool.freedom * log(length)
        return [Scored(terms, score - shift, *rest) for terms, score, *rest in found]

    def stacked(self, terms: Sequence[Term]) -> Floats:
        """Return the nuisance and the terms' columns side by side."""
        return np.hstack([self.nuisance, *(term_columns(self.factors, term) for term in terms)])

    def settling(self, terms: Sequence[Term]) -> "Space":
        """Return the space of the models that hold all these terms."""
        return replace(self, nuisance=orthonormal(self.stacked(terms)), starts=(), settled=terms)

    def _screened(
        self, y: Floats, starts: Sequence[Sequence[Term]], effort: dict[str, int]
    ) -> list[Term]:
        """Choose pairs by what the best model leaves, and add those that main effects absorb."""
        best = [*self.settled, *(starts[0] if starts else ())]
        active = sorted(term[0] for term in best if len(term) == 1)[: constants("search").largest]
        mains = sorted({term[0] for terms in starts for term in terms if len(term) == 1})
        mimicked = self.mimicked_by(mains[: effort["suspects"]], effort["suspects"])
        screened = screened_pairs(self.factors, y, self.nuisance, active, effort)
        return [*screened, *mimicked[: effort["screened"]]]


def marks_of(length: int, runs: Sequence[int]) -> Columns:
    """Return for each of these runs the column that is 1 there and 0 elsewhere."""
    return np.asarray(np.equal.outer(np.arange(length), runs), dtype=np.int8)
