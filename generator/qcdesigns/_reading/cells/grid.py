"""The cells of a file, whatever its format."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError
from qcdesigns._reading.cells.meaning import Level, is_missing, level
from qcdesigns._reading.formats.limits import MAX_SIZE, require_size

Codes = NDArray[np.int32]
Rows = NDArray[np.intp]
"""Indices into a grid."""
_READING = constants("reading")
_FORMULA_MARK = re.compile(f"^'(?={constants('levels').formula_start})")
"""The apostrophe that a CSV puts before text which a spreadsheet would otherwise run."""


class Row(NamedTuple):
    number: int
    """Where the user finds it: the line of a text, the row of a sheet."""
    cells: list[str]


class _Numbering(dict[str, int]):
    """Gives each text the next number, once it is trimmed and rid of the mark of a formula."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.texts = [""]

    def __missing__(self, text: str) -> int:
        if len(self) > _READING.max_texts:
            raise QCDesignsError(say("reading.too_many_texts", most=f"{_READING.max_texts:,}"))
        bare = _FORMULA_MARK.sub("", text.strip())
        if text != bare:
            self[text] = self[bare]
        else:
            self[text] = len(self.texts)
            self.texts.append(text)
        return self[text]


class Grid:
    """The rows that are not empty, with each cell as the number of its trimmed text."""

    def __init__(
        self, rows: Iterable[Row], *, turned: bool = False, separator: str | None = None
    ) -> None:
        self.separator = separator
        """That of a text's cells. None where numbers were held as such, as in a workbook."""
        self.turned = turned
        """Whether its rows are the file's columns."""
        numbering = _Numbering()
        self.numbers: list[int] = []
        kept = []
        for number, cells in rows:
            row = np.fromiter(map(numbering.__getitem__, cells), np.int32, len(cells))
            if len(filled := np.flatnonzero(row)):
                self.numbers.append(number)
                kept.append(row[: filled[-1] + 1].copy())
                require_size(len(kept), len(kept[-1]), spare=True)
        self.texts = numbering.texts
        self.lengths = [len(row) for row in kept]
        width = max(self.lengths, default=0)
        if width * len(kept) > 2 * sum(self.lengths) + _READING.max_empty_cells:
            row_number = self.numbers[self.lengths.index(width)]
            raise QCDesignsError(say("reading.far_cell", row=row_number, column=f"{width:,}"))
        self.codes: Codes = np.zeros((len(kept), width), dtype=np.int32)
        for index in reversed(range(len(kept))):
            self.codes[index, : self.lengths[index]] = kept.pop()

    def __len__(self) -> int:
        return len(self.numbers)

    def cells(self, index: int) -> list[str]:
        return [self.texts[code] for code in self.codes[index, : self.lengths[index]].tolist()]

    def panels(self, rows: Rows) -> list[range]:
        """The stretches of columns between those that are empty in these rows."""
        used = (self.codes[rows[0] : rows[-1] + 1]).any(axis=0)
        edges = np.flatnonzero(np.diff(used, prepend=False, append=False)).tolist()
        return list(map(range, edges[::2], edges[1::2]))

    def rows(self) -> list[Row]:
        require_size(len(self), 0)
        if sum(self.lengths) > 16 * MAX_SIZE:
            raise QCDesignsError("The file is too large for a list. Save the list on its own.")
        return [Row(number, self.cells(index)) for index, number in enumerate(self.numbers)]

    @cached_property
    def levels(self) -> list[Level]:
        """What each text means."""
        return list(map(level, self.texts))

    @cached_property
    def meanings(self) -> Codes:
        """For each text, the first text that means the same; 0 if it means that a cell is empty."""
        first: dict[Level, int] = {}
        codes = (
            0 if is_missing(value) else first.setdefault(value, code)
            for code, value in enumerate(self.levels)
        )
        return np.fromiter(codes, np.int32, len(self.texts))


def spans(numbers: Sequence[int]) -> str:
    """Ascending numbers as "1-3, 7"; a long list is cut short."""
    parts: list[list[int]] = []
    for number in numbers:
        if parts and number == parts[-1][-1] + 1:
            parts[-1][1:] = [number]
        elif not parts or number != parts[-1][-1]:  # repeats side by side share their row
            parts.append([number])
    shown = ", ".join("-".join(map(str, part)) for part in parts[: _READING.most_spans])
    if len(parts) > _READING.most_spans:
        return say("reading.more_spans", shown=shown, last=numbers[-1])
    return shown


def left_out_note(numbers: Sequence[int]) -> str:
    return say("reading.rows_left_out", count=len(numbers), rows=spans(numbers))
