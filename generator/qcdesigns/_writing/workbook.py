"""Excel workbooks in which text stays text and shows whole, and runs can be printed."""

import io
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import cache, lru_cache
from math import ceil
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from qcdesigns._common import constants, say
from qcdesigns._errors import QCDesignsError

_FIXED_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # so that equal content gives equal bytes
_SIZES = constants("workbook")


class Formatted(NamedTuple):
    """A cell that shows more than its value, as 0.10 does, or a name with its unit."""

    value: str | float
    number_format: str
    shown: str


Cell = str | int | float | None
Rows = Sequence[Sequence[Cell | Formatted]]


def workbook_bytes(sheets: Mapping[str, Rows], printed_title: str | None = None) -> bytes:
    """A workbook in which the first row of each sheet is a frozen, bold header.

    With a `printed_title`, the first sheet is ruled and laid out for printing under that title.
    """
    from xlsxwriter.exceptions import FileCreateError

    try:
        with TemporaryDirectory(prefix="qcdesigns-") as folder:
            return _written(sheets, printed_title, folder)
    except (OSError, FileCreateError) as error:
        raise QCDesignsError(
            f"Cannot put the workbook together: {error}. Free some space in the folder for "
            "temporary files, or write a CSV."
        ) from error


def _written(sheets: Mapping[str, Rows], printed_title: str | None, folder: str) -> bytes:
    """Make the workbook. Its parts pass through files in the `folder`."""
    import xlsxwriter  # slow to import, and most commands write no workbook

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True, "tmpdir": folder}) as workbook:
        workbook.set_properties({"created": _FIXED_DATE})

        @cache
        def style(number_format: str, bold: bool, ruled: bool) -> Any:
            """Numbers stand at the left, or they would run into the text beside them."""
            look = {"bold": bold, "align": "left", "text_wrap": number_format.startswith("@")}
            look |= {"border": 1, "valign": "vcenter"} if ruled else {}
            return workbook.add_format({"num_format": number_format, **look})

        for index, (name, rows) in enumerate(sheets.items()):
            sheet, ruled = workbook.add_worksheet(name), not index and printed_title is not None
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            widths = [_column_width(cells, ruled=ruled) for cells in zip(*rows, strict=True)]
            if ruled:
                widths[-1] = max(widths[-1], _SIZES.result_width)
                _lay_out_pages(sheet, printed_title or "", widths)
            else:
                sheet.fit_to_pages(ceil(sum(widths) / _SIZES.across_landscape), 0)
            for column, width in enumerate(widths):
                sheet.set_column(column, column, width)
            for row, cells in enumerate(rows):
                lines = max(map(_lines, cells, widths))
                if ruled or lines > 1:  # LibreOffice does not fit a row to its text by itself
                    sheet.set_row(row, lines * _SIZES.line_height + _SIZES.room_to_write * ruled)
                for column, cell in enumerate(cells):
                    plain = "@" if isinstance(cell, str) else "General"
                    value, form = cell[:2] if isinstance(cell, Formatted) else (cell, plain)
                    if value is not None or ruled:
                        _write(sheet, row, column, value, style(form, not row, ruled))
    return buffer.getvalue()


def _write(sheet: Any, row: int, column: int, value: Cell, style: Any) -> None:
    if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
        # xlsxwriter takes such a string for markup unless it comes in parts.
        sheet.write_rich_string(row, column, value[0], value[1], value[2:], style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    elif value is None:
        sheet.write_blank(row, column, None, style)
    else:
        sheet.write_number(row, column, value, style)


def _lay_out_pages(sheet: Any, title: str, widths: list[int]) -> None:
    """Fit the columns on as few pages as stay legible. Each page repeats the runs' numbers."""
    across = ceil(sum(widths) / _SIZES.across_landscape)
    if sum(widths) > _SIZES.across_portrait:
        sheet.set_landscape()
    if across > 1:
        sheet.repeat_columns(0, 1)
    sheet.fit_to_pages(across, 0)
    sheet.set_margins(_SIZES.side_margin, _SIZES.side_margin)
    text = title if len(title) <= _SIZES.longest_title else "..." + title[-_SIZES.longest_title :]
    sheet.set_header(f"&L{text.replace('&', '&&')}&R{say('sheet.page_of', page='&P', pages='&N')}")


def _column_width(cells: Sequence[Cell | Formatted], *, ruled: bool) -> int:
    """On a ruled sheet the header is wrapped at its blanks, so that more columns fit a page."""
    top = _shown(cells[0]).split(" ") if ruled else cells[:1]
    return max(map(_width, {*top, *cells[1:]}))


@lru_cache(maxsize=1 << 12, typed=True)
def _lines(cell: Cell | Formatted, width: int) -> int:
    """The number of lines into which a cell's text is wrapped in a column of this width."""
    count = 0
    for paragraph in _shown(cell).split("\n"):
        line = ""
        for word in paragraph.split(" "):
            fits = line and _length(f"{line} {word}") <= width
            count += 0 if fits else ceil(_length(word) / width)
            line = f"{line} {word}" if fits else word
    return min(count, _SIZES.most_lines)


def _shown(cell: Cell | Formatted) -> str:
    return cell.shown if isinstance(cell, Formatted) else "" if cell is None else str(cell)


def _width(cell: Cell | Formatted) -> int:
    return int(max(_SIZES.narrowest, min(_SIZES.widest, _length(_shown(cell)))))


def _length(text: str) -> int:
    """The room that a text needs. A letter is a little wider than a digit, an East Asian twice."""
    letters = sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
    return int(letters * _SIZES.letter_percent // 100 + _SIZES.margin)
