"""Stage 2: from rows of text to named series, however the file lays them out.

Each unusual shape is first rewritten as a plainer one, until the dates are whole and run down one
column: ``blocks`` parts tables that stand side by side, ``spread`` and ``grids`` join the pieces of
dates, and ``layout`` turns a table whose dates run across. Then ``body`` finds the heading and the
rows of data, and ``long`` the series among them.
"""

import warnings
from collections import Counter
from dataclasses import replace

from brinflation.errors import InputError
from brinflation.language import say

from ..cells.sheet import PROBE, Sheet
from ..dates import fold, parse_date, parse_part, parse_year
from ..numbers import is_number
from ..publishers import Publisher
from .blocks import side_by_side
from .body import read_body
from .grids import find_grid, unrolled
from .layout import dates_downward
from .long import series_in
from .spread import find_places, with_whole_dates
from .table import Series
from .words import is_second_date


def find_series(sheet: Sheet, publisher: Publisher) -> list[Series]:
    """Every series in a sheet, each with a name of its own."""
    if not sheet.rows:
        raise InputError("The file is empty. Export it again.")
    blocks = map(_dates_made_whole, side_by_side(_row_names_headed(sheet)))
    tables = [read_body(*dates_downward(block), publisher) for block in blocks]
    found = _named([series for table in tables for series in series_in(table)], sheet)
    if len(found) > 1 and len({date.year for date in tables[0].dates}) == 1 < len(tables[0].dates):
        _warn_of_grid([series.name for series in found])
    return found


def _warn_of_grid(names: list[str]) -> None:
    """A spreadsheet can show dates of any one year as bare months, and so hide a grid."""
    if all(map(parse_year, names)):
        warnings.warn(
            say(
                "The series are named by years, and their dates are all in one year. If this is a "
                "grid of years by months, write the months as text, such as jan."
            ),
            stacklevel=2,
        )


def _row_names_headed(sheet: Sheet) -> Sheet:
    """R gives its column of row numbers, or of years, no cell in the heading."""
    heading, *rows = sheet.rows[:4]
    counted = [row[0] for row in rows if len(row) == len(heading) + 1]
    numbered = len(rows) > 1 and counted == ["1", "2", "3"][: len(rows)]
    if len(heading) > 1 and (numbered or (counted and all(map(parse_part, heading)))):
        return replace(sheet, rows=[["", *heading], *sheet.rows[1:]])
    return sheet


def _dates_made_whole(sheet: Sheet) -> Sheet:
    """Join the pieces of dates, whichever way round they stand, unless the sheet has whole ones."""
    corner = sheet.part(slice(PROBE), slice(PROBE))
    views = [corner, corner.turn()]
    if _has_whole_dates(*views) or _has_whole_dates(*views[::-1]):
        return sheet
    for view in views:
        if places := find_places(view):
            whole = with_whole_dates(sheet.turn() if view.turned else sheet, places)
            rows = (whole.turn() if view.turned else whole).rows
            return sheet.with_rows(zip(sheet.lines, rows, strict=True))
    for view in views:
        if grid := find_grid(view):
            return sheet.with_rows(unrolled(sheet.turn() if view.turned else sheet, grid))
    return sheet


def _has_whole_dates(view: Sheet, other_way: Sheet) -> bool:
    """Whether some column gives most rows of numbers a date, and not just a date of release."""
    for cells in other_way.rows:
        dates = [date for cell in cells if (date := parse_date(cell)) and not date.could_be_number]
        if (
            len(set(dates)) > 1
            and not is_second_date(cells)
            and 2 * len(dates) > sum(any(map(is_number, row)) for row in view.rows)
        ):
            return True
    return False


def _named(found: list[Series], sheet: Sheet) -> list[Series]:
    """Lead each name with SIDRA's variable where there is one, and number any that repeat."""
    titles = (cell for row in sheet.rows[:30] for cell in row[:30])
    variable = next((cell[11:].strip() for cell in titles if fold(cell[:11]) == "variavel -"), "")
    seen: Counter[str] = Counter()
    named = []
    for series in found:
        base = name = " - ".join(filter(None, [variable, series.name])) or "value"
        while seen[name]:
            seen[base] += 1
            name = f"{base} ({seen[base]})"
        seen[name] += 1
        named.append(replace(series, name=name))
    return named
