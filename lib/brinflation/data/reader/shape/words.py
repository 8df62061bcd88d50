"""The words by which a table's headings, totals and footers are known, in both languages."""

import re

from ..dates import fold
from ..numbers import is_number

_PORTUGUESE = "data|mes|trimestre|ano|periodo"
_ENGLISH = "date|month|quarter|year|period|time"
_QUALIFIED = r"(?:[_ ](?:de )?(?:ref|num|compet)\w*)?"
_WORDS = {
    "date": rf"(?:observation.)?(?:{_PORTUGUESE}|{_ENGLISH})s?\b.{{0,20}}",
    "date in Portuguese": rf"(?:{_PORTUGUESE})s?\b.*",
    "date in English": rf"(?:{_ENGLISH})s?\b.*",
    "year": rf"(?:anos?|years?|yr|yyyy|aaaa){_QUALIFIED}",
    "month": rf"(?:mes|meses|months?|mon|mm){_QUALIFIED}",
    "quarter": r"trimestres?|trim\.?|tri|quarters?|qtr",
    "half-year": r"semestres?|half.?years?|semesters?",
    "day": r"dia|day|dd",
    # A date that says something about a row, and does not start a table of its own.
    "second date": r"(?:.*(?:\b|_|dat[ae]))?"
    r"(?:(?:fim|final|end)(?:\b|_|dat)|divulga|release|publi|venc|matur|atualiza|updat).{0,20}",
    "code": r"(?:.*[\W_])?(?:cod|codigo|code|id|serie|series)(?:[\W_].*)?|.*referencia|basecalculo",
    "series": r"series?|variavel|variable|indicador|indicator",
    "weight": r"(?:pesos?|weights?|pondera\w+)\b.*",
    "row number": r"|unnamed: ?\d+|\.\.\.1",
    "total": r"(?:total|soma|sum|media|mean|average|acumulad[oa])\b.*",
    "whole year": r"(?:total|soma|sum|media|mean|av\w*g\w*|acum\w*|an+ual"
    r"|(?:no )?ano|year|m13)\b.*",
    "footer": r"(?:fontes?|sources?|notas?|notes?|legenda)\b.*",
}
_PATTERNS = {kind: re.compile(words) for kind, words in _WORDS.items()}


def says(cell: str, kind: str) -> bool:
    """Whether a cell is a word of this kind, such as ``"year"`` or ``"total"``."""
    return bool(_PATTERNS[kind].fullmatch(fold(cell[:60])))


def is_second_date(cells: list[str]) -> bool:
    """Whether a column is headed as a date of release or an end, and not as the rows' own."""
    return any(says(cell, "second date") for cell in cells[:10])


def is_footer(row: list[str]) -> bool:
    ends = (*row[:1], *row[-1:])
    return any(says(cell, "footer") for cell in ends) and not any(map(is_number, row))
