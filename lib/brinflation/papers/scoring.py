"""The scorecard: every printed number beside ours, graded by one set of rules.

A paper's module has a function ``entries()`` that yields one :class:`Entry` for each row of its
file in ``data/published/``.
"""

import importlib
import math
from dataclasses import dataclass
from decimal import Decimal

import pandas as pd

from brinflation.errors import check_choice
from brinflation.reuse import shared
from brinflation.runtime import DATA

from .registry import ABOUT, Paper

PAPERS = tuple(ABOUT)
STATUSES = ("match", "close", "differs", "stand-in", "no data")
COLUMNS = ["paper", "table", "cell", "published", "computed", "tolerance", "status", "reason"]


@dataclass(frozen=True)
class Entry:
    """Our value for one printed number, and what is known about comparing the two.

    Attributes
    ----------
    table, row, column
        The number's place, as in the paper's file.
    computed
        Our unrounded value, or NaN where there is none.
    simulation_se
        The Monte Carlo standard error of one run, where the number is simulated.
    close, ground
        How far beyond the rounding of the print a value still counts as close, and why.
    cause
        Why the two may differ, or what was tried. Reported when they do.
    remark
        Reported whatever the status, such as that a match depends on ``convention="paper"``.
    stand_in, missing
        The substitute data used, or the series whose lack prevents the computation.
    structural
        Whether no estimate stands behind the number, so that a match says little: a zero or a one
        that the model imposes, a critical value, a p-value printed as zero, or the data themselves.
    """

    table: str
    row: str
    column: str
    computed: float = math.nan
    simulation_se: float = 0.0
    close: float = 0.0
    ground: str = ""
    cause: str = ""
    remark: str = ""
    stand_in: str = ""
    missing: str = ""
    structural: bool = False


def scorecard(paper: Paper | None = None, *, layout: bool = False) -> pd.DataFrame:
    """Recompute the numbers that the papers print, and compare.

    Parameters
    ----------
    paper
        One of ``"cribari_cassiano"``, ``"bedim_lima"``, ``"aragon_medeiros"``,
        ``"trompieri_castelar_linhares"`` and ``"lima"``. By default all, which takes a while.
    layout
        Add the columns ``row``, ``column`` and ``printed`` (the number as text), from which the
        paper's own layout can be rebuilt; ``gap``, ours less the paper's; and ``structural``,
        which marks imposed zeros and ones, critical values and the like.

    Returns
    -------
    pandas.DataFrame
        A row for each number: ``paper``, ``table``, ``cell``, ``published``, ``computed``,
        ``tolerance`` (the widest gap that its status was tested against), ``status`` and
        ``reason``.
    """
    if paper is not None:
        check_choice(paper, "paper", PAPERS)
    rows = pd.concat([_score(name) for name in ([paper] if paper else PAPERS)], ignore_index=True)
    return rows if layout else rows[COLUMNS]


def tally(rows: pd.DataFrame, by: str = "table") -> pd.DataFrame:
    """Scorecard rows counted by status, for each table or each paper."""
    counts = pd.crosstab(rows[by], rows["status"]).rename_axis(columns=None)
    return counts.loc[rows[by].unique(), [status for status in STATUSES if status in counts]]


def published(paper: str) -> pd.DataFrame:
    """The numbers that a paper prints: table, row, column, ``printed`` text, note and ``value``."""
    rows = pd.read_csv(DATA / "published" / f"{paper}.csv", dtype=str, keep_default_na=False)
    return rows.assign(value=rows["printed"].map(float))


def misprints(paper: str, item: str | None = None) -> pd.DataFrame:
    """The slips in a paper, or in one item, by place: what is printed, what is right, and why."""
    path = DATA / "published" / "misprints" / f"{paper}.csv"
    slips = pd.read_csv(path, dtype=str, index_col="Where", keep_default_na=False)
    return slips[(slips.pop("Item") == item) | (item is None)]


def grade(printed: str, entry: Entry) -> tuple[float, str, str]:
    """The tolerance, status and reason of one number."""
    if entry.missing:
        return math.nan, "no data", entry.missing
    if entry.stand_in:
        return math.nan, "stand-in", entry.stand_in
    gap = abs(entry.computed - float(printed))
    half_digit = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    # The factor keeps a gap of exactly half a digit from failing on binary rounding.
    exact = half_digit * (1 + 1e-9) + 3 * math.sqrt(2) * entry.simulation_se
    if gap <= exact:
        return exact, "match", ""
    if gap <= exact + entry.close:
        return exact + entry.close, "close", entry.ground
    return exact + entry.close, "differs", entry.cause


@shared
def _score(paper: str) -> pd.DataFrame:
    found = list(importlib.import_module(f"brinflation.papers.{paper}").entries())
    entries = {(entry.table, entry.row, entry.column): entry for entry in found}
    numbers = published(paper)
    places = list(zip(numbers["table"], numbers["row"], numbers["column"], strict=True))
    if (odd := set(places) ^ set(entries)) or not len(found) == len(entries) == len(places):
        raise LookupError(f"{paper} needs one entry for each printed number: {sorted(odd)[:5]}")
    rows = []
    for place, printed, note in zip(places, numbers["printed"], numbers["note"], strict=True):
        entry = entries[place]
        tolerance, status, reason = grade(printed, entry)
        if status != "match" and not reason:
            raise LookupError(f"{paper} gives no reason for the status {status!r} of {place}.")
        table, row, column = place
        reason = " ".join(filter(None, [reason, entry.remark, note]))
        numeric = float(printed), float(entry.computed), tolerance
        extras = row, column, printed, numeric[1] - numeric[0], entry.structural
        rows.append((paper, table, f"{row} | {column}", *numeric, status, reason, *extras))
    return pd.DataFrame(rows, columns=[*COLUMNS, "row", "column", "printed", "gap", "structural"])
