"""Grids: a row for each year, and a column for each month or quarter."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from brinflation.errors import InputError
from brinflation.language import say

from ..cells.sheet import Sheet, quote
from ..dates import PARTS_A_YEAR, Part, are_seasons, parse_part, parse_year
from ..numbers import is_number
from .table import is_label
from .words import is_footer, says


@dataclass(frozen=True)
class Grid:
    """A grid's heading and other rows, the column of its years, and those of their parts."""

    heading: int
    body: range
    year: int
    parts: dict[int, Part]


def find_grid(sheet: Sheet) -> Grid | None:
    below_numbers = False
    for heading, row in enumerate(sheet.rows):
        # Below other numbers, a row of 1, 2, 3 and 4 is data.
        counts = None if below_numbers else _counts(row)
        below_numbers = below_numbers or sum(map(is_number, row)) > 1
        found = [parse_part(cell, counts) for cell in row]
        parts = {place: part for place, part in enumerate(found) if part}
        # Two names of months are no accident, but Q1 and Q2 could be anything.
        fewest = 2 if all(part.kind == "month" for part in parts.values()) else 4
        if len(set(parts.values())) >= fewest and are_seasons(found):
            if any(says(cell, "day") for cell in row):
                raise InputError(
                    f"Line {sheet.line(heading, min(parts))} starts a grid of days by months, "
                    "which is not read. Give each day a row with its date, as pandas.melt can."
                )
            bodies = (range(heading + 1, len(sheet.rows)), range(heading))
            for body, year in product(bodies, range(len(row))):
                if year not in parts and any(parse_year(sheet.cell(i, year)) for i in body):
                    return Grid(heading, body, year, parts)
    return None


def _counts(row: list[str]) -> str | None:
    """Whether a row numbers the twelve months or the four quarters, and has no other number."""
    for kind, count in PARTS_A_YEAR.items():
        parts = [
            parse_part(cell, kind) for cell in row if is_number(cell) or parse_part(cell, kind)
        ]
        if parts == [Part(kind, number + 1) for number in range(count)]:
            return kind
    return None


def unrolled(sheet: Sheet, grid: Grid) -> Iterator[tuple[int, list[str]]]:
    """The line and the row of each of the grid's cells: its date, any labels, and its value."""
    heading = sheet.rows[grid.heading]
    # Only the corner was searched, and a long grid goes on below it.
    body = range(grid.body.start, len(sheet.rows)) if grid.body.start else grid.body
    for place, part in grid.parts.items():
        if list(grid.parts.values()).count(part) > 1:
            raise InputError(
                f"The grid has {quote(heading[place])} twice, from line "
                f"{sheet.line(grid.heading, place)}. Keep one grid, with each month once."
            )
    labels, strays = [], []
    for place, name in enumerate(heading):
        if place != grid.year and place not in grid.parts:
            cells = list(filter(None, sheet.column(place)[body.start : body.stop]))
            if all(map(is_label, cells)):
                labels.append(place)
            elif name and any(map(is_number, cells)) and not says(name, "whole year"):
                strays.append(place)
    for place in strays:
        # Beside a whole grid it is a note. Within it, or in such numbers, it may well be a month.
        if min(grid.parts) < place < max(grid.parts) or len(strays) >= len(grid.parts):
            raise InputError(
                f"{quote(heading[place])} on line {sheet.line(grid.heading, place)} is not a month "
                f"or a quarter, as {quote(heading[min(grid.parts)])} is. Correct it or delete it. "
                "If neither is one, read the file with pandas."
            )
    for place in strays:
        warnings.warn(
            say("Left out {name!s}, which is no part of a year.", name=quote(heading[place])),
            stacklevel=2,
        )
    yield sheet.line(grid.heading, grid.year), ["period", *("" for _ in labels), "value"]

    year = None
    for i in body:
        row, first = sheet.rows[i], sheet.cell(i, grid.year)
        values = {place: sheet.cell(i, place) for place in grid.parts}
        holds_data = parse_year(first) or any(map(is_number, values.values()))
        if not holds_data or row == heading or is_footer(row) or says(first, "total"):
            continue
        names = [sheet.cell(i, place) for place in labels]
        # Over several labels, the year may be written once.
        if not (year := parse_year(first) or (not first and any(names) and year)):
            raise InputError(
                f"{quote(first)} on line {sheet.line(i, grid.year)} is not a year. "
                "Correct it or delete it."
            )
        for place, value in values.items():
            if value:
                yield sheet.line(i, place), [grid.parts[place].of(year), *names, value]
