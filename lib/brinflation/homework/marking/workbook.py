"""A workbook with the computed marks, and a place for those that the lecturer gives."""

from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from brinflation.exports import keep_as_text
from brinflation.language import say

from ..assignments import ASSIGNMENTS, marks, stem
from .marks import COMPUTED_SHARE
from .page import how_to_assign, not_marked

_TO_FILL = PatternFill("solid", fgColor="FFF8DC")
# The headings and the maxima come first.
_FIRST_STUDENT = 3


def write_workbook(table: pd.DataFrame, strays: list[str], path: Path) -> None:
    """A sheet for each assignment in a ``marks.table``, and one for any stray files."""
    book = Workbook()
    del book[book.sheetnames[0]]
    for chapter in ASSIGNMENTS:
        if len(rows := table[table["assignment"] == stem(chapter)]):
            _fill(book.create_sheet(stem(chapter)), chapter, rows)
    if strays:
        sheet = book.create_sheet(not_marked()[:31])
        for line in (*strays, how_to_assign()):
            _append(sheet, [line])
    book.save(path)


def _fill(sheet: Any, chapter: str, rows: pd.DataFrame) -> None:
    # Each column of marks: its heading, its maximum, and the table's column if it is computed.
    parts: list[tuple[str, float, str | None]] = []
    for number, worth in marks(chapter).items():
        share = COMPUTED_SHARE * any(a.question == number for a in ASSIGNMENTS[chapter].ASKED)
        if share:
            heading = say("Question {number}: computation", number=number)
            parts.append((heading, share * worth, f"question {number}"))
        heading = say("Question {number}: reasoning and doubt", number=number)
        parts.append((heading, (1 - share) * worth, None))
    headings, maxima, sources = zip(*parts, strict=True)
    ending = [say("Total"), say("Left to mark"), say("Wrong or missing"), say("Notes"), say("File")]
    _append(sheet, [say("Student"), *headings, *ending])
    _append(sheet, [say("Maximum"), *maxima])
    for row in rows.to_dict("records"):
        earned = [row[source] if source else None for source in sources]
        words = [row[column] for column in ("wrong or missing", "notes", "file")]
        _append(sheet, [row["student"], *earned, None, None, *words])

    total, last = len(parts) + 2, get_column_letter(len(parts) + 1)
    for line in range(_FIRST_STUDENT - 1, sheet.max_row + 1):
        own = f"B{line}:{last}{line}"
        sheet.cell(line, total, f'=IF(COUNT({own})=0,"",SUM({own}))')
        if line >= _FIRST_STUDENT:
            sheet.cell(line, total + 1, f"=COLUMNS({own})-COUNT({own})")
        for cell in sheet[line][1:total]:
            cell.number_format = "0.00"
            if cell.value is None:
                cell.fill = _TO_FILL
    for letter in map(get_column_letter, range(2, total)):
        allowed = DataValidation("decimal", "0", f"${letter}$2", showErrorMessage=True)
        allowed.error = say("A mark must lie between 0 and the maximum above it.")
        allowed.add(f"{letter}{_FIRST_STUDENT}:{letter}{sheet.max_row}")
        sheet.add_data_validation(allowed)
    for cell, width in zip(sheet[1], [32, *[13] * (len(parts) + 2), 30, 60, 40], strict=True):
        cell.font = Font(cell.font.name, cell.font.size, bold=True)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.column_dimensions[cell.column_letter].width = width
    sheet.row_dimensions[1].height = 48
    sheet.freeze_panes = f"B{_FIRST_STUDENT}"


def _append(sheet: Any, values: list[Any]) -> None:
    known = (None if pd.isna(value) else value for value in values)
    sheet.append([round(value, 4) if isinstance(value, float) else value for value in known])
    for cell in sheet[sheet.max_row]:
        keep_as_text(cell)
