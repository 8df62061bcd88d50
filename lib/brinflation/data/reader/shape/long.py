"""Long tables: a row for each date and series, which a column of labels tells apart."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from brinflation.errors import InputError

from ..cells.sheet import check_size, quote
from ..dates import parse_date
from .table import Column, Series, Table
from .words import says


def series_in(table: Table) -> list[Series]:
    """A series for each column of values, and in a long table for each label as well."""
    values = [column for column in table.columns if not column.holds_labels]
    # With no numbers at all, the first words are taken for values, so that one is quoted as wrong.
    values = values or [column for column in table.columns if not parse_date(column.cells[0])][:1]
    if not values:
        raise InputError("There are dates but no values beside them. Check the export.")
    whole = [Series(column.name, table, column) for column in values]
    # Series need not share any date, if a heading says that its words name them.
    naming = [c for c in table.columns if says(c.name, "series") and c not in values]
    naming = [column for column in naming if len({*column.cells} - {""}) > 1][:1]
    if not naming and len(set(table.dates)) == len(table.dates):
        return whole
    # Where dates repeat, a column of codes names the series and is not one itself.
    codes = [column for column in values if _holds_codes(column)]
    values = [column for column in values if column not in codes] or values
    labels = [column for column in [*table.columns, *codes] if column not in values]
    if not (groups := _groups(table, labels, values, naming)):
        return whole
    check_size(len(set(table.dates)), len(groups) * len(values))
    return [
        Series(label if len(values) == 1 else f"{column.name} - {label}", table, column, rows)
        for column in values
        for label, rows in groups.items()
    ]


def _holds_codes(column: Column) -> bool:
    return says(column.name, "code") and all(cell.isalnum() for cell in column.cells if cell)


def _groups(
    table: Table, labels: list[Column], values: list[Column], naming: list[Column]
) -> dict[str, list[int]]:
    """The rows of each label, by the fewest columns that leave no date with two values."""
    numbers = list(zip(*(column.cells for column in values), strict=True))
    filled = {column: _filled_down(column, table, column in naming) for column in labels}
    labels = [column for column in labels if filled[column]]
    candidates = [filled[column] for column in labels]
    worded = [column.holds_labels for column in labels]
    chosen = [labels.index(column) for column in naming]

    def clashes(places: Sequence[int]) -> int:
        keys = list(zip(table.dates, *(candidates[place] for place in places), strict=True))
        return len(set(zip(keys, numbers, strict=True))) - len(set(keys))

    def merit(place: int) -> tuple:
        # Of equally good columns take words before codes, and the longer words, as the clearer.
        distinct = set(candidates[place])
        return clashes([*chosen, place]), len(distinct), not worded[place], -len("".join(distinct))

    while left := clashes(chosen):
        best = min(range(len(candidates)), key=merit, default=None)
        if best is None or clashes([*chosen, best]) == left:
            break
        chosen.append(best)
    if not chosen:
        return {}
    for place in chosen:
        _refuse_rival_dates(labels[place], table.date_column)
    groups: dict[str, list[int]] = {}
    for row, key in enumerate(zip(*(candidates[place] for place in sorted(chosen)), strict=True)):
        groups.setdefault(" - ".join(key), []).append(row)
    # Notes that differ on nearly every row are no names of series.
    recur = len(groups) <= max(len(table.dates) * 2 / 3, len(table.dates) / len(set(table.dates)))
    return groups if recur else {}


def _refuse_rival_dates(label: Column, dates: Column) -> None:
    """Either of two columns of dates could name the series, unless a heading says which does."""
    dated = all((date := parse_date(c)) and not date.could_be_number for c in label.cells if c)
    if dated and not any(says(label.name, kind) for kind in ("second date", "code", "series")):
        raise InputError(
            f"Both {quote(dates.name)} and {quote(label.name)} hold dates, and either could be "
            "that of the values. Call the one that only names the series maturity or release."
        )


def _filled_down(column: Column, table: Table, names_series: bool) -> list[str]:
    """Each row's label, which may be written once over its rows. Empty for a column of remarks.

    Labels that are written once head blocks of rows that go over the same dates.
    """
    labels = list(accumulate(column.cells, _latest))
    if all(column.cells) or names_series:
        return labels
    pairs = set(zip(table.dates, labels, strict=True))
    dates, blocks = (Counter(each) for each in zip(*pairs, strict=True))
    shared = sum(count > 1 for count in dates.values())
    compared = min(blocks.values()) if column.cells[0] else len(dates)
    return labels if 2 * shared > compared and (shared > 1 or len(dates) == 1) else []


def _latest(above: str, cell: str) -> str:
    return cell or above
