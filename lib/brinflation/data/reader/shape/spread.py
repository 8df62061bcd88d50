"""Dates spread over columns: a year, a month or quarter, and perhaps a day."""

from dataclasses import dataclass, replace

from brinflation.errors import InputError

from ..cells.sheet import Sheet, quote
from ..dates import are_seasons, parse_part, parse_year
from ..numbers import is_number
from .words import says


@dataclass(frozen=True)
class Places:
    """The columns of a date's pieces. ``counts`` is what a bare number in ``part`` counts."""

    year: int
    part: int
    day: int | None = None
    counts: str | None = None


def find_places(sheet: Sheet) -> Places | None:
    """The columns that are headed as pieces of a date, or else names of months beside years."""
    for row in sheet.rows[:30]:
        year, month, quarter, day = (
            next((j for j, cell in enumerate(row) if says(cell, kind)), None)
            for kind in ("year", "month", "quarter", "day")
        )
        for part, kind in ((month, "month"), (quarter, "quarter")):
            if year is not None and part is not None:
                parts = [parse_part(cell, kind) for cell in sheet.column(part)]
                if any(parts) and any(map(parse_year, sheet.column(year))):
                    return Places(year, part, day if kind == "month" else None, kind)
    for part in range(max(map(len, sheet.rows))):
        if are_seasons(map(parse_part, sheet.column(part))):
            for year in (part - 1, part + 1, part):
                if year >= 0 and _gives_years(sheet, year, part):
                    return Places(year, part)
    return None


def _gives_years(sheet: Sheet, year: int, part: int) -> bool:
    """Whether a column has the years of the months, and is not one of a grid's years."""
    found = False
    for row, cell, month in zip(sheet.rows, sheet.column(year), sheet.column(part), strict=True):
        if parse_part(month):
            if cell and year != part and not parse_year(cell):
                return False
        elif parse_year(cell) and sum(1 for other in row if parse_year(other)) > 1:
            return False
        found = found or bool(parse_year(cell))
    return found


def with_whole_dates(sheet: Sheet, places: Places) -> Sheet:
    """Write each row's whole date in place of every piece. A blank piece is as in the row above."""
    used = {places.year, places.part, places.year if places.day is None else places.day}
    rows = [row + [""] * (1 + max(used) - len(row)) for row in sheet.rows]
    headings: set[tuple[str, ...]] = set()
    since_year: list[int] = []
    year, part = None, None
    for i, row in enumerate(rows):
        own_year, own_part = (
            parse_year(row[places.year]),
            parse_part(row[places.part], places.counts),
        )
        day = "" if places.day is None else row[places.day] or "?"
        where = f"on line {sheet.line(i, places.part)}"
        if own_year:
            year, since_year = own_year, []
        if own_part or (part and day.isdigit() and not row[places.part]):
            part = own_part or part
            assert part is not None
            since_year.append(part.number)
            stray = row[places.year] and not own_year and places.year != places.part
            if not year or stray or _turns_back(since_year):
                raise InputError(
                    f"{quote(row[places.part])} {where} has no year. Write one beside it."
                )
            for place in used:
                row[place] = part.of(year, day)
        elif own_year and not any(is_number(c) for j, c in enumerate(row) if j != places.year):
            row[places.year] = ""
        elif part is None:
            headings.add(tuple(row))
        elif says(row[places.part], "whole year"):
            row[:] = [""] * len(row)
        elif row[places.part] and tuple(row) not in headings and any(map(is_number, row)):
            raise InputError(
                f"{quote(row[places.part])} {where} is not a {part.kind}. Correct it or delete it."
            )
    return replace(sheet, rows=rows)


def _turns_back(numbers: list[int]) -> bool:
    """Whether the last month goes against the order of the others, as when a year is left out."""
    return len(numbers) > 2 and (numbers[-1] - numbers[-2]) * (numbers[-2] - numbers[0]) < 0
