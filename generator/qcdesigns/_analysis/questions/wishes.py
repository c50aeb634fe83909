"""A wish is a model or a scale that the user gives, for one response or for all."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qcdesigns._analysis.questions.formula import sides_of
from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._reading.cells.columns import Column
from qcdesigns._reading.results import Results
from qcdesigns._reading.schema import FACTOR
from qcdesigns._reading.table import Table

_RULES = constants("questions")


class Wish(NamedTuple):
    name: str
    """This is the response as the user wrote it, or empty."""
    column: Column | None
    """This is the column of that name. Without one, the wish is for all responses."""
    scale: str | None = None
    model: str | None = None


def model_wish(text: str, table: Table, name: str = "") -> Wish:
    """Read a model. Its left side names a response in place of `name`, perhaps on a scale."""
    left, scale = sides_of(text, table.factors)[0], None
    if left and not _column(left, table):
        for known, pattern in _RULES.scale_calls.items():
            if scale is None and (call := re.fullmatch(pattern, left)):
                left, scale = (call[call.lastindex or 0]).strip(), known
        if not _column(left, table) and re.search(_RULES.arithmetic, left):
            raise QCDesignsError(say("questions.bad_left_side", text=text))
    return Wish(left or name, _column(left or name, table), scale, text)


def scale_wish(text: str, table: Table, name: str = "") -> Wish:
    """Read a scale such as "log" or "Cost=log"."""
    left, _, scale = (part.strip() for part in text.rpartition("="))
    return Wish(left or name, _column(left or name, table), scale)


def _column(name: str, table: Table) -> Column | None:
    bare = name[1:-1] if re.fullmatch(_RULES.quoted, name) else name
    entry = next((entry for entry in table.schema if bare and entry.column.has_name(bare)), None)
    if entry and entry.role == FACTOR:
        raise QCDesignsError(say("questions.factor_as_response", name=bare))
    return entry.column if entry else None


def granted(wishes: Sequence[Wish], results: Results) -> tuple[str | None, str | None, list[str]]:
    """Return a response's scale and model, with notes.

    A wish that names the response goes before the others, and a later one before an earlier one.
    """
    own = [wish for wish in wishes if wish.column in results.sources]
    common = [wish for wish in wishes if wish.column is None]
    unknown = (w.name for w in common if w.name.lower() not in ("", results.name.lower()))
    notes = [say("questions.names_no_column", name=name) for name in dict.fromkeys(unknown)]

    def chosen(field: str) -> str | None:
        values = (
            [v for wish in some if (v := getattr(wish, field)) is not None]
            for some in (own, common)
        )
        *earlier, last = next(filter(None, values), [None])
        notes.extend(
            say("questions.two_wishes", name=results.name, one=other, two=last)
            for other in dict.fromkeys(earlier)
            if other != last
        )
        return last

    return chosen("scale"), chosen("model"), notes
