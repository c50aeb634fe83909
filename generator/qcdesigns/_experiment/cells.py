"""The cells of a sheet of runs: as text in a CSV, and as numbers and formats in a workbook."""

import re
from collections.abc import Sequence
from functools import cache

from qcdesigns._common import constants, say
from qcdesigns._experiment.levels import looks_like_formula, shown_as_typed
from qcdesigns._reading.cells.level_kinds import notation_of
from qcdesigns._writing.workbook import Cell, Formatted

_SHEET, _LEVELS = constants("sheet"), constants("levels")


def typed_levels(levels: Sequence[str]) -> Sequence[Cell]:
    """Make numbers of a factor's levels, if a spreadsheet shows them all just as typed."""
    if not all(map(shown_as_typed, levels)):
        return levels
    return [float(text) if "." in text else int(text) for text in levels]


def workbook_levels(levels: Sequence[str]) -> Sequence[Cell | Formatted]:
    """Do as `typed_levels`, but keep the last zero of a number such as 0.10 by a format."""
    padded = [re.fullmatch(_LEVELS.padded_number, text) for text in levels]
    notation = notation_of([*dict.fromkeys(levels)]) if any(padded) else None
    bare = [
        text.rstrip("0").rstrip(".") if p else text for text, p in zip(levels, padded, strict=True)
    ]
    if notation is None or notation.thousands or not all(map(shown_as_typed, bare)):
        return typed_levels(levels)
    return [
        Formatted(float(text), "0." + "0" * len(match[1]), text) if match else cell
        for text, match, cell in zip(levels, padded, typed_levels(bare), strict=True)
    ]


def header_cell(name: str, unit: str, levels: Sequence[str]) -> str | Formatted:
    """Show a factor's unit after its name, unless the name or the levels have it already.

    The unit is part of the cell's format, so that a program still finds the bare name.
    """
    if (
        not unit
        or name.endswith((f"({unit})", f"[{unit}]"))
        or all(text.endswith(unit) or text.startswith(unit) for text in levels)
    ):
        return name
    after = say("sheet.unit_after_name", unit=unit)
    return Formatted(name, '@"' + after.replace('"', '"\\""') + '"', name + after)


def csv_text(rows: Sequence[Sequence[Cell]], *, verbatim: bool, separator: str = ",") -> bytes:
    """Write rows as UTF-8, with the byte-order mark that Excel needs for more than ASCII."""

    @cache
    def written(cell: Cell) -> str:
        text = "" if cell is None else str(cell)
        if looks_like_formula(text) and not verbatim:
            text = f"'{text}"
        if re.search(_SHEET.needs_quotes, text if separator == "," else text.replace(",", "")):
            return '"' + text.replace('"', '""') + '"'
        return text

    text = "".join(separator.join(map(written, row)) + "\n" for row in rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
