"""Telling a table's heading and body from its titles and notes, once its dates run downward.

A row that looks like data is never skipped in silence.
"""

import re
from bisect import bisect_left
from collections import Counter
from itertools import combinations, pairwise

from brinflation.errors import InputError

from ..cells.sheet import PROBE, Sheet, check_size, quote
from ..dates import fold, parse_dates
from ..numbers import is_blank, is_number
from ..publishers import Publisher
from .table import Column, Table, is_label
from .words import is_footer, says

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?", re.I)


def read_body(sheet: Sheet, place: int, publisher: Publisher) -> Table:
    """The table whose dates are in column ``place``."""
    rows = _Rows(sheet, place, publisher)
    header, first = rows.start()
    body = rows.body(first)
    data = [sheet.rows[i] for i in body]
    width = max(map(len, data))
    check_size(len(body), width)
    if sheet.separator and not sheet.turned and header is not None:
        _check_width(sheet, header, body, width)

    cells = [[row[j] if j < len(row) else "" for row in data] for j in range(width)]
    names = _names(sheet, place, header, first, width)
    lines = [] if sheet.turned else [sheet.lines[i] for i in body]
    columns = [
        Column(name, cells[j], lines or [sheet.lines[j]] * len(body))
        for j, name in enumerate(names)
    ]
    others = [
        column
        for j, column in enumerate(columns)
        if j != place and (column.name or any(column.cells))
    ]
    if place and header is not None and len(others) > 1 and _numbers_rows(columns[0]):
        others.remove(columns[0])
    texts, dates = [rows.texts[i] for i in body], [rows.dates[i] for i in body]
    if clock := next((c for c in others if all(map(_CLOCK.fullmatch, c.cells))), None):
        timed = [f"{day} {time}" for day, time in zip(texts, clock.cells, strict=True)]
        if all(moments := parse_dates(timed)):
            texts, dates = timed, moments
        others.remove(clock)
    if not any(any(column.cells) for column in others):
        raise InputError(
            "There are dates but no values beside them. Check the export, or set separator."
        )
    return Table(
        list(filter(None, dates)), Column(names[place], texts, columns[place].lines), others
    )


class _Rows:
    """A sheet's rows, with the text and the date that each has in the column of dates."""

    def __init__(self, sheet: Sheet, place: int, publisher: Publisher) -> None:
        self.sheet, self.place, self.publisher = sheet, place, publisher
        self.texts = sheet.column(place)
        self.dates = parse_dates(self.texts)
        self.dated = [i for i, date in enumerate(self.dates) if date]

    def start(self) -> tuple[int | None, int]:
        """The row of the heading, if there is one, and the first row of data."""
        headings = [i for i, text in enumerate(self.texts[:PROBE]) if says(text, "date")]
        # A date in a title comes before the heading, and has no value beside it.
        first = next(
            (i for i in self.dated if self._numbers(i) or (headings and i > headings[0])),
            self.dated[0],
        )
        while first and self.dates[first - 1]:
            first -= 1
        header = max((i for i in headings if i < first), default=None)
        if header is None and first:
            header = first - 1
            while header and self._describes(header) and self._heads(header - 1):
                header -= 1
            damaged = re.search(r"\d|^#", self.texts[header])
            if any(damaged or not n.isdigit() for n in self._numbers(header)):
                self._refuse_unless(self.sheet.turned, header)
        for i in range(0 if self.sheet.turned else first if header is None else header + 1, first):
            if self._numbers(i):
                self._refuse_unless(self._describes(i) or self._beside_dates(i), i)
        return header, first

    def body(self, first: int) -> list[int]:
        """The rows of data. One whose date is left blank, beside a label, gets the date above."""
        rows, last = self.sheet.rows, self.dated[-1]
        undated = [i for i in range(first, len(rows)) if not self.dates[i]]
        # A table set for print repeats its titles and heading, and perhaps its notes, on each page.
        above = {self._words(i) for i in range(min(first, PROBE))} | {()}
        repeats = {i for i in undated if self._words(i) in above}
        page = max((i for i in repeats if i < last and self._words(i)), default=first)
        footers = [i for i in undated if is_footer(rows[i])]
        end = next((i for i in footers if i > page), len(rows))
        self._refuse_unless(
            not any(map(self._numbers, self.dated[bisect_left(self.dated, end) :])), end
        )
        last = self.dated[bisect_left(self.dated, end) - 1]

        skipped = repeats.union(footers)
        grouped = self._dated_once_a_group([i for i in range(first, end) if i not in skipped])
        for i in undated:
            if i >= end or i in skipped:
                continue
            if self.sheet.turned and not self.texts[i] and self._labels(i) >= {*rows[i]} - {""}:
                # A column of flags, such as p for provisional, beside a column of values.
                continue
            if grouped and not self.texts[i] and self.dates[i - 1] and self._labels(i) & grouped:
                self.texts[i], self.dates[i] = self.texts[i - 1], self.dates[i - 1]
                continue
            total = any(says(cell, "total") for cell in (self.texts[i], *self._labels(i)))
            after = i > last and (total or not self._numbers(i) or self._beside_dates(i))
            self._refuse_unless(after, i)
        return [i for i in range(first, end) if self.dates[i]]

    def _numbers(self, i: int) -> list[str]:
        return [c for j, c in enumerate(self.sheet.rows[i]) if j != self.place and is_number(c)]

    def _labels(self, i: int) -> set[str]:
        return {cell for cell in self.sheet.rows[i] if not is_blank(cell) and is_label(cell)}

    def _dated_once_a_group(self, rows: list[int]) -> set[str]:
        """The labels that recur, if the table plainly writes a date once over its rows.

        Then most dates have a row without one below them, and one column labels every row.
        """
        dated = [i for i in rows if self.dates[i]]
        bare = {i for i in rows if not self.texts[i] and self._labels(i) and self._numbers(i)}
        if 2 * sum(i + 1 in bare for i in dated) <= len(dated):
            return set()
        for place in range(len(self.sheet.rows[dated[0]])):
            seen = Counter(self.sheet.cell(i, place) for i in (*dated, *bare))
            if place != self.place and all(cell and is_label(cell) for cell in seen):
                return {label for label, count in seen.items() if count > 1}
        return set()

    def _words(self, i: int) -> tuple[str, ...]:
        asides = self.publisher.asides
        cells = filter(None, self.sheet.rows[i])
        return tuple(cell for cell in cells if not (asides and re.fullmatch(asides, fold(cell))))

    def _describes(self, i: int) -> bool:
        """Whether a row is part of a heading: words and whole numbers, such as codes or lags."""
        numbers = self._numbers(i)
        worded = bool(self._labels(i)) and not re.search(r"\d", self.texts[i])
        return bool(numbers) and worded and all(map(str.isdigit, numbers))

    def _heads(self, i: int) -> bool:
        """Whether a row is another of codes, or has a word over every number of the next."""
        if self._describes(i):
            return True
        above, row = self.sheet.rows[i : i + 2]
        names = [name for name, cell in zip(above, row, strict=False) if is_number(cell)]
        return len(above) == len(row) and all(name and not is_number(name) for name in names)

    def _beside_dates(self, i: int) -> bool:
        """Whether it is a column of codes or notes, in a table whose dates run across."""
        leading = i < self.dated[0]
        return (
            self.sheet.turned
            and not re.search(r"\d", self.texts[i])
            and bool(leading or self.texts[i])
        )

    def _refuse_unless(self, harmless: bool, i: int) -> None:
        if not harmless:
            line, text = self.sheet.line(i, self.place), self.texts[i]
            fault = (
                f"{quote(text)} on line {line} is not" if text else f"A value on line {line} lacks"
            )
            raise InputError(
                f"{fault} a date. "
                "Correct it or delete it; if another table starts there, keep one in each file."
            )


def _check_width(sheet: Sheet, header: int, body: list[int], width: int) -> None:
    """Refuse numbers that stand under no heading."""
    named = len(sheet.rows[header])
    for i in body if 1 < named < width else []:
        if any(map(is_number, sheet.rows[i][named:])):
            raise InputError(
                f"Line {sheet.lines[i]} has more cells than the heading: "
                f"{quote((sheet.separator or '').join(sheet.rows[i]))}. If the separator is also "
                "the decimal mark, save the file with semicolons."
            )


def _names(sheet: Sheet, place: int, header: int | None, first: int, width: int) -> list[str]:
    """The name of each column. Below a heading may come units, more names, or its own next line."""
    rows = range(0 if sheet.turned else first if header is None else header, first)
    named = [i for i in rows if not (sheet.turned and _holds_weights(sheet.rows[i]))] or rows
    stacks = [[text for i in named if (text := sheet.cell(i, j))] for j in range(width)]
    _refuse_merged(sheet, rows, [j for j in range(width) if j != place])
    top = [sheet.cell(header, j) for j in range(width)] if header is not None else []
    if header and width > 2 and not any(stack for j, stack in enumerate(stacks) if j != place):
        # pandas puts the names of columns above the row that names the dates.
        above = [row for row in sheet.rows[:header] if len(row) == width and all(row[1:])]
        stacks = [[row[j] for row in above if row[j]] for j in range(width)]
        stacks[place] = [top[place]]
    if sheet.turned or not all(text for j, text in enumerate(top[:3]) if j != place):
        names = [" - ".join(stack) for stack in stacks]
    elif any(stack and not text for text, stack in zip(top, stacks, strict=False)):
        names = [" ".join(stack) for stack in stacks]
    else:
        names = ["".join(stack[:1]) for stack in stacks]
    return [" ".join(name.split()) for name in names]


def _holds_weights(cells: list[str]) -> bool:
    """Whether a column before the dates has weights. A code, such as 1.1, has few decimals."""
    weights = [cell for cell in cells if is_number(cell) and not cell.isdigit()]
    headed = any(says(cell, "weight") for cell in cells)
    return bool(weights) and (headed or any(re.search(r"[.,]\d{4}", cell) for cell in weights))


def _refuse_merged(sheet: Sheet, rows: range, columns: list[int]) -> None:
    """Refuse names that repeat, under a line that tells only some of their columns apart."""
    for upper, lower in combinations(rows[-4:], 2):
        named = [j for j in columns if sheet.cell(lower, j)]
        bare = [j for j in named if not sheet.cell(upper, j)]
        names = Counter(sheet.cell(lower, j) for j in bare)
        if len(named) - len(bare) > 1 and (
            twice := [j for j in bare if names[sheet.cell(lower, j)] > 1]
        ):
            raise InputError(
                f"{quote(sheet.cell(lower, twice[0]))} on line {sheet.line(lower, twice[0])} names "
                "several series, and the heading that would tell them apart is blank, as merged "
                "cells leave it. Unmerge them, and write the heading out for each series."
            )


def _numbers_rows(column: Column) -> bool:
    """Whether a first column only numbers the rows, as R and pandas write it."""
    if not (says(column.name, "row number") and all(map(str.isdecimal, column.cells))):
        return False
    return all((len(a), a) < (len(b), b) for a, b in pairwise(column.cells))
