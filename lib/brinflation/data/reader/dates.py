"""Stage 3: recognising a date in Portuguese, English or Spanish, one cell at a time."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

_MONTH_NAMES = (
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
MONTHS = {"sept": 9, "setiembre": 9} | {
    form: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for form in (name, name[:3])
}
_QUARTER_WORDS = ("i ii iii iv", "primeiro segundo terceiro quarto", "first second third fourth")
_NUMBERS = MONTHS | {
    word: number for words in _QUARTER_WORDS for number, word in enumerate(words.split(), 1)
}
PARTS_A_YEAR = {"month": 12, "quarter": 4}

_YEAR = r"(?P<year>(?:1[6-9]|2[01])\d\d)"
_ANY_YEAR = r"(?P<year>(?:1[6-9]|2[01])?\d\d)"
_MONTH = r"(?P<part>0?[1-9]|1[0-2])"
_DAY = r"(?P<day>0?[1-9]|[12]\d|3[01])"
_NAME = rf"(?P<part>{'|'.join(MONTHS)})\.?"
_GAP = r"(?: de | of |, |[-/. ])?"
_CLOCK = r"(?P<clock>\d\d?:\d\d(?::\d\d)?)(?:\.\d+)? ?(?P<half>[ap]m)?"
_TIME = rf"(?:[t ]{_CLOCK}(?:z|[-+]\d\d:?\d\d)?)?"
_ORDINAL = r"(?P<part>[1-4])\.?(?:o|st|nd|rd|th)?\.?"
_ROMAN = r"(?P<part>i{1,3}|iv)"
_QUARTER = r"(?:trimestre|trim\.?|tri|quarter|t|q)"

_FORMS = [
    (kind, re.compile(pattern, re.ASCII))
    for kind, pattern in (
        ("day", rf"{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}{_TIME}"),
        ("either", rf"(?P<day>\d\d?)[-/.](?P<part>\d\d?)[-/.]{_ANY_YEAR}{_TIME}"),
        ("counted", rf"{_YEAR}[-/]{_MONTH}"),
        ("counted", rf"{_MONTH}[-/]{_YEAR}"),
        ("month", rf"{_YEAR}[- ]?m{_MONTH}"),
        ("counted", rf"(?P<part>0[1-9]|1[0-2])\.{_YEAR}"),
        ("month", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
        ("month", rf"{_YEAR}{_GAP}{_NAME}"),
        ("counted", rf"{_MONTH}/(?P<year>\d\d)"),
        # A moving quarter, dated by its last month.
        ("month", rf"[a-z]{{3}}-[a-z]{{3}}-{_NAME} {_YEAR}"),
        ("day", rf"{_DAY}o?{_GAP}{_NAME}{_GAP}{_ANY_YEAR}"),
        ("day", rf"{_NAME} {_DAY},? {_YEAR}"),
        ("quarter", rf"{_YEAR}[-/.: ]?[tq](?P<part>[1-4])"),
        ("quarter", rf"[tq](?P<part>[1-4]){_GAP}{_ANY_YEAR}"),
        ("quarter", rf"{_ORDINAL} ?{_QUARTER}{_GAP}{_ANY_YEAR}"),
        ("quarter", rf"{_YEAR}[-/. ]{_ROMAN}"),
        ("year", rf"{_YEAR}(?:[.,]0| \[yr\d{{4}}\])?"),
        ("numbered", rf"{_YEAR}[.,:]{_MONTH}"),
        ("numbered", rf"{_YEAR}(?P<part>0[1-9]|1[0-2])"),
        ("day", rf"{_YEAR}(?P<part>0[1-9]|1[0-2])(?P<day>0[1-9]|[12]\d|3[01])"),
        ("day", rf"(?P<day>0[1-9]|[12]\d|3[01])(?P<part>0[1-9]|1[0-2]){_YEAR}"),
    )
]
_PARTS = [
    (kind, re.compile(pattern, re.ASCII))
    for kind, pattern in (
        ("month", _NAME),
        # Not M1 or M2, which are money.
        ("month", r"m(?P<part>0[1-9]|1[0-2])"),
        ("quarter", r"(?:t|q|tri?m?\.? ?|trimestre |quarter |qtr ?)0?(?P<part>[1-4])"),
        ("quarter", rf"{_ORDINAL} ?{_QUARTER}"),
        ("quarter", rf"{_QUARTER} {_ROMAN}"),
        ("quarter", rf"(?P<part>{'|'.join(' '.join(_QUARTER_WORDS).split())}) {_QUARTER}"),
        # Three months, dated by the last.
        ("month", rf"(?:(?:{'|'.join(MONTHS)}) ?[-/] ?){{1,2}}{_NAME}"),
    )
]
# The commonest cells of all, plain numbers, are mostly known for no dates at a glance.
_NO_DATE = re.compile(
    r"-.*|\d{1,3}(?:[.,]\d{1,3}|[.,]\d{5,}|[.,][03-9]\d{3})?|(?:[3-9]\d{3}|\d{5})(?:[.,]\d*)?"
)
_YEARS = {str(year): year for year in range(1600, 2200)}
_FOOTNOTE = re.compile(r" ?(?:[*¹²³]+|\(\d\))$")
_DRESSED = re.compile(r"([12])[., ](\d{3}[.,]\d\d?)|([12])[.,](\d{3})(\d\d?)0*e\+?0*3")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


class Date(NamedTuple):
    """A date as written, before the rest of its column has settled what it means.

    ``kind`` is ``"year"``, ``"quarter"``, ``"month"`` or ``"day"``; or ``"either"`` for 01/03/2011,
    whose ``day`` and ``part`` may have to be swapped; or ``"numbered"`` for 1996.1, whose ``part``
    may count months or quarters; or ``"counted"`` for 1/1996, which is a month unless much says
    otherwise. A year written with two digits is below 100. ``seconds`` is the time of day.
    """

    kind: str
    year: int
    part: int
    day: int
    padded: bool
    could_be_number: bool
    seconds: int = 0


class Part(NamedTuple):
    """A month or a quarter, of no year."""

    kind: str
    number: int

    def of(self, year: int, day: str = "") -> str:
        """The whole date, in a form that can be read in only one way."""
        if day:
            return f"{year}-{self.number:02}-{day:0>2}"
        return f"{year}Q{self.number}" if self.kind == "quarter" else f"{year}M{self.number:02}"


def fold(text: str) -> str:
    """Text without accents, capitals or repeated spaces, for comparing."""
    if text.isascii():
        return " ".join(text.lower().split())
    plain = unicodedata.normalize("NFKD", text.replace("°", "o").replace("–", "-"))
    return " ".join("".join(c for c in plain if not unicodedata.combining(c)).casefold().split())


# The top left corner of a sheet is looked at several times.
@lru_cache(maxsize=65_536)
def parse_date(text: str) -> Date | None:
    """The date in a cell, or None if the cell is anything else."""
    return _parse(text) if 4 <= len(text) <= 40 and not _NO_DATE.fullmatch(text) else None


def parse_dates(texts: list[str]) -> list[Date | None]:
    """``parse_date`` for a long column, in which each day of the year is worked out only once."""
    known: dict[str, tuple[str, tuple] | None] = {}
    dates: list[Date | None] = []
    for text in texts:
        if year := _YEARS.get(text[:4]):
            model = "2000" + text[4:]
        elif year := _YEARS.get(text[-4:]):
            model = text[:-4] + "2000"
        else:
            dates.append(parse_date(text))
            continue
        if model not in known:
            date = parse_date(model)
            known[model] = (date.kind, date[2:]) if date and date.year == 2000 else None
        same = known[model]
        dates.append(Date._make((same[0], year, *same[1])) if same else parse_date(text))
    return dates


def parse_year(text: str) -> int | None:
    """The year in a cell that holds nothing else."""
    return date.year if (date := parse_date(text)) and date.kind == "year" else None


@lru_cache(maxsize=4096)
def parse_part(text: str, counts: str | None = None) -> Part | None:
    """A month or quarter by name; or by number, if ``counts`` says which of the two it is."""
    folded = fold(text[:40])
    if counts and (bare := re.fullmatch(r"0?(\d\d?)(?:[.,]0|o)?", folded, re.ASCII)):
        return Part(counts, int(bare[1])) if 1 <= int(bare[1]) <= PARTS_A_YEAR[counts] else None
    if counts == "quarter" and re.fullmatch(_ROMAN, folded):
        return Part(counts, _NUMBERS[folded])
    for kind, pattern in _PARTS:
        if match := pattern.fullmatch(folded):
            return Part(kind, _NUMBERS.get(match["part"]) or int(match["part"]))
    return None


def are_seasons(parts: Iterable[Part | None]) -> bool:
    """Whether two of these are a regular step apart. AGO and MAR, which are countries, are not."""
    numbers = sorted({part.number for part in parts if part})
    steps = (later - earlier for earlier, later in combinations(numbers, 2))
    return any(12 % min(step, 12 - step) == 0 for step in steps)


def _parse(text: str) -> Date | None:
    folded = fold(_FOOTNOTE.sub("", text)).lstrip("'")
    # A spreadsheet takes Ipeadata's 1996.01 for a number, and may dress it as one.
    if dressed := _DRESSED.fullmatch(folded):
        folded = (
            dressed[1] + dressed[2] if dressed[1] else "{}{}.{:0<2}".format(*dressed.groups()[2:])
        )
    for kind, pattern in _FORMS:
        if match := pattern.fullmatch(folded):
            fields = match.groupdict()
            part, clock = fields.get("part", "1"), fields.get("clock")
            return Date(
                kind,
                int(fields["year"]),
                _NUMBERS.get(part) or int(part),
                int(fields.get("day", 1)),
                part[0] == "0",
                bool(_NUMBER.fullmatch(folded)),
                _seconds(clock, fields["half"]) if clock else 0,
            )
    return None


def _seconds(clock: str, half: str | None) -> int:
    hours, minutes, seconds, *_ = *map(int, clock.split(":")), 0
    hours = hours % 12 + 12 * (half == "pm") if half else hours
    return min(3600 * hours + 60 * minutes + seconds, 86_399)
