"""Finding which way a table's dates run, and in which row or column."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from brinflation.errors import InputError

from ..cells.sheet import PROBE, Sheet, quote
from ..dates import parse_date, parse_part
from ..numbers import is_number
from .words import is_footer, is_second_date, says


class Score(NamedTuple):
    """The dates in a line of cells: how many, whether unmistakable, and whether headed as such."""

    dates: int
    plain: bool
    headed: bool


def score(cells: Sequence[str]) -> Score:
    """Values such as 1999 pass for dates, so they count only if most of the line's numbers do."""
    dates = {date for cell in cells if (date := parse_date(cell))}
    if not dates:
        return Score(0, False, False)
    plain = any(not date.could_be_number for date in dates)
    if not plain and sum(1 for c in cells if is_number(c) and not parse_date(c)) > len(dates):
        return Score(0, False, False)
    return Score(len(dates), plain, any(says(cell, "date") for cell in cells[:30]))


def dates_downward(sheet: Sheet) -> tuple[Sheet, int]:
    """The sheet, turned if its dates run across, and the place of their column."""
    corner = sheet.part(slice(PROBE), slice(PROBE))
    columns = corner.turn().rows
    down, across = [list(map(score, lines)) for lines in (columns, corner.rows)]
    if not any(each.plain for each in down + across):
        _refuse_day_numbers(columns + corner.rows)
    if max(down).dates == 0 and max(across).dates < 2:
        raise _no_dates(corner)

    # In a very short file a row can hold more would-be dates than the column has real ones.
    headed_column = any(each.dates > 1 and each.plain and each.headed for each in down)
    if max(across)[:2] > max(down)[:2] and not (headed_column and max(across).dates <= 3):
        top = across.index(max(across))
        return sheet.part(slice(top, _end_of_block(sheet, top))).turn(), 0

    def merit(place: int) -> tuple:
        dates, plain, headed = down[place]
        # Dates repeat in a long table, so the column with the most different ones may be another.
        cells = sum(1 for cell in columns[place] if parse_date(cell)) if dates > 1 else dates
        return 2 * cells > max(down).dates, plain, not is_second_date(columns[place]), headed, dates

    return sheet, max(range(len(down)), key=merit)


def _end_of_block(sheet: Sheet, top: int) -> int:
    """The row at which the series under a row of dates end."""
    rows = sheet.rows
    end = next((i for i in range(top + 1, len(rows)) if is_footer(rows[i])), len(rows))
    # Dates spread over several rows have by now been written out in each.
    for i in dropwhile(lambda i: rows[i][1:] == rows[top][1:], range(top + 1, len(rows))):
        dates = {date for cell in rows[i][:PROBE] if (date := parse_date(cell))}
        if sum(not date.could_be_number for date in dates) > 1 or rows[i] == rows[top]:
            raise InputError(
                f"A second table starts on line {sheet.lines[i]}. Keep one in each file."
            )
    return end


def _refuse_day_numbers(lines: list[list[str]]) -> None:
    for cells in lines:
        heading, *rest = [cell for cell in cells if cell] or [""]
        days = [cell for cell in rest if re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", cell)]
        if 2 * len(days) > len(rest) and says(heading, "date") and not any(map(parse_date, rest)):
            raise InputError(
                f"Under {quote(heading)}, {quote(days[0])} looks like a spreadsheet's number for a "
                "day. Open the file in a spreadsheet, format those cells as dates, and save it."
            )


def _no_dates(corner: Sheet) -> InputError:
    start = quote(" ".join(corner.rows[0]))
    if sum(1 for row in corner.rows for cell in row if parse_part(cell)) > 1:
        return InputError("There are months or quarters, but no years. Add a column of years.")
    if all(len(row) == 1 for row in corner.rows) and not all(map(is_number, corner.column(0)[1:])):
        return InputError(f"The file has one column, which starts with {start}. Set separator.")
    return InputError(
        f"No dates were found; the file starts with {start}. "
        "It needs a column or a row of dates such as 2011-03, 01/03/2011, mar/11 or 2011 T1."
    )
