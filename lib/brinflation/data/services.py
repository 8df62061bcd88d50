"""Downloading a series from the central bank, Ipeadata or IBGE.

These clients follow the services' contracts as public clients describe them, and are tested
against a local imitation. They have not been tried on the live services.
"""

import datetime
import math
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Literal
from urllib.parse import quote, unquote, urlencode

import pandas as pd

from brinflation.errors import DownloadError, InputError, check_choice

from .reader.calendar import to_periods
from .reader.dates import fold, parse_date
from .replies import Refused, WebPage, get_json
from .transform import AGGREGATIONS, Aggregation, from_days

Service = Literal["sgs", "focus", "ipeadata", "sidra"]

ADDRESSES = {
    "sgs": "https://api.bcb.gov.br",
    "focus": "https://olinda.bcb.gov.br",
    "ipeadata": "https://www.ipeadata.gov.br",
    "sidra": "https://apisidra.ibge.gov.br",
}
_CODES = {
    "sgs": (r"\d+", "433"),
    "focus": (r"[\w -]+", "IPCA"),
    "ipeadata": (r"\w+", "PRECOS12_IPCAG12"),
    "sidra": (r"t/\d+(/\w+/[\w ,|()\[\]-]+)+", "1737/63, for table 1737 and variable 63"),
}
WAITS = (2.0, 8.0)
# Focus comes out weekly, and a holiday can delay it. This long after a month, all of it is out.
FOCUS_DELAY = 14
MOST_PAGES = 200

Rows = list[tuple[str, float]]
Get = Callable[..., Any]


def download(
    service: Service,
    code: str | int,
    *,
    aggregate: Aggregation | None = None,
    frequency: Literal["D"] | None = None,
    timeout: float = 60,
) -> pd.Series:
    """Download a whole series by its code, leaving out a period that has not ended yet.

    Parameters
    ----------
    service, code
        ``"sgs"`` and a number such as 433; ``"ipeadata"`` and a code such as
        ``"PRECOS12_IPCAG12"``; ``"sidra"`` and ``"table/variable"``, or a full query path such as
        ``"t/1737/n1/all/v/63/p/all"``; or ``"focus"`` and an indicator such as ``"IPCA"``, for
        the survey's median expectation of the following month. ``"IPCA 12 months"`` gives its
        smoothed median for the next twelve.
    aggregate
        How daily values become months: ``"mean"``, ``"last"``, ``"sum"`` or ``"compound"``.
        For Focus the default is ``"last"``, and a month waits until its last day is published.
    frequency
        ``"D"`` keeps the days of a daily series, in place of ``aggregate``.
    timeout
        Seconds to wait for each reply. A failed request is tried three times in all.

    Returns
    -------
    pandas.Series
        Floats on an unbroken ``PeriodIndex``, or days on a ``DatetimeIndex``.

    Raises
    ------
    DownloadError
        If the service cannot be reached, refuses, or sends something that is not the series.

    Warns
    -----
    UserWarning
        If a daily series of SGS lacks a decade that it might have had.
    """
    check_choice(service, "service", ADDRESSES)
    check_choice(aggregate, "aggregation", (None, *AGGREGATIONS))
    check_choice(frequency, "frequency", (None, "D"))
    if aggregate and frequency:
        raise InputError("aggregate makes months, and frequency keeps days. Set only one of them.")
    pattern, example = _CODES[service]
    code = str(code).strip()
    if not re.fullmatch(pattern, asked := _sidra_path(code) if service == "sidra" else code):
        raise InputError(f"{code!r} is not a code of {service}. One looks like {example}.")
    base = os.environ.get(f"BRINFLATION_{service.upper()}_URL", ADDRESSES[service]).rstrip("/")

    def get(path: str, **query: object) -> Any:
        suffix = f"?{urlencode(query, quote_via=quote, safe='$/,')}" if query else ""
        return get_json(
            base + path + suffix, timeout, WAITS, lambda e: service == "sgs" and _throttled(e)
        )

    fetch = {"sgs": _sgs, "focus": _focus, "ipeadata": _ipeadata, "sidra": _sidra}[service]
    try:
        rows = fetch(get, asked)
        if service == "focus" and not frequency:
            rows, aggregate = _published_months(rows), aggregate or "last"
        series = _series(rows, aggregate, frequency)
    except DownloadError as error:
        raise DownloadError(f"{service} {code}: {error}.") from None
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise DownloadError(
            f"{service} {code}: the reply is not in the expected form ({error!r}). Try again later."
        ) from None
    return series.rename(f"{service} {code}")


def _sgs(get: Get, code: str) -> Rows:
    window = partial(_sgs_window, get, code)
    today = datetime.date.today()
    try:
        return window(datetime.date(1900, 1, 1), today, daily=False)
    except Refused as refusal:
        if not _over_ten_years(refusal):
            raise
    # A daily series is served ten years at a time.
    spans = {
        year: (datetime.date(year, 1, 1), min(datetime.date(year + 9, 12, 31), today))
        for year in range(1900, today.year + 1, 10)
    }
    decades = {year: window(*span) for year, span in spans.items()}
    # An empty decade looks just like a fault, so ask once more for any that the series may reach.
    asked_twice: set[int] = set()
    while doubtful := _doubtful(decades) - asked_twice:
        decades |= {year: window(*spans[year]) for year in sorted(doubtful)}
        asked_twice |= doubtful
    if lacking := sorted(_doubtful(decades)):
        named = ", ".join(f"{year}-{spans[year][1].year}" for year in lacking)
        warnings.warn(
            f"SGS sent nothing for {named} of series {code}. If the series has values in those "
            "years, this download is incomplete: try again later.",
            stacklevel=3,
        )
    return [row for rows in decades.values() for row in rows]


def _sgs_window(
    get: Get, code: str, first: datetime.date, last: datetime.date, daily: bool = True
) -> Rows:
    dates = {"dataInicial": f"{first:%d/%m/%Y}", "dataFinal": f"{last:%d/%m/%Y}"}
    try:
        reply = get(f"/dados/serie/bcdata.sgs.{code}/dados", formato="json", **dates)
    except (Refused, WebPage) as refusal:
        if isinstance(refusal, Refused) and _says_empty(refusal):
            return []
        if not _throttled(refusal):
            raise
        if daily and last.year - first.year > 2:
            # SGS cuts off a request that takes it too long, with a page.
            middle = first + (last - first) // 2
            halves = (first, middle), (middle + datetime.timedelta(1), last)
            return [row for half in halves for row in _sgs_window(get, code, *half)]
        said = repr(refusal.detail) if isinstance(refusal, Refused) else "a web page"
        raise DownloadError(
            f"every try got {said}. SGS answers so both to an unknown code and to too many "
            "requests. Check the code, and if it is right, try again in a few minutes"
        ) from None
    dated = [(datetime.datetime.strptime(row["data"], "%d/%m/%Y").date(), row) for row in reply]
    return [(str(day), _number(row["valor"])) for day, row in dated if first <= day <= last]


def _says_empty(refusal: Refused) -> bool:
    """Whether this is one of SGS's ways of saying that a window has no values."""
    silent = refusal.status == 200 and re.search("^$|not found", refusal.detail)
    return refusal.status == 404 or bool(silent)


def _over_ten_years(refusal: Refused) -> bool:
    """Whether SGS refuses because the series is daily. Its status for that varies."""
    return refusal.status == 406 or bool(re.search(r"(10|dez|ten) (anos|years)", refusal.detail))


def _throttled(fault: BaseException) -> bool:
    """Whether SGS may only be turning away a burst of requests."""
    if isinstance(fault, Refused):
        return fault.status == 400 and not _over_ten_years(fault)
    return isinstance(fault, WebPage)


def _doubtful(decades: dict[int, Rows]) -> set[int]:
    """The empty decades after a series' first, and the one before if it starts with its decade."""
    first = next((year for year, rows in decades.items() if rows), None)
    if first is None:
        return set()
    start = first - 10 if min(decades[first])[0] < f"{first}-01-08" else first
    return {year for year, rows in decades.items() if year >= start and not rows}


def _focus(get: Get, code: str) -> Rows:
    indicator = code.removesuffix(" 12 months")
    wanted = f"Indicador eq '{indicator}' and baseCalculo eq 0"
    if indicator != code:
        smoothed = f"{wanted} and Suavizada eq 'S'"
        found = _olinda(get, "ExpectativasMercadoInflacao12Meses", smoothed, "Data")
        rows = [row for row in found if row["Suavizada"] == "S"]
    else:
        found = _olinda(get, "ExpectativaMercadoMensais", wanted, "Data,DataReferencia")
        rows = [row for row in found if row["DataReferencia"] == _following(row["Data"])]
    return [(row["Data"][:10], _number(row["Mediana"])) for row in rows if row["baseCalculo"] == 0]


def _following(day: str) -> str:
    """The month after a day, as Focus writes it."""
    year, month = int(day[:4]), int(day[5:7])
    return f"{month % 12 + 1:02}/{year + month // 12}"


def _olinda(get: Get, resource: str, wanted: str, order: str) -> Iterator[dict]:
    """The rows of one of the survey's resources, page after page."""
    path = f"/olinda/servico/Expectativas/versao/v1/odata/{resource}"
    query = {"$filter": wanted, "$orderby": order, "$format": "json", "$top": 10_000}
    skip, previous = 0, None
    for _ in range(MOST_PAGES):
        page = get(path, **query, **{"$skip": skip})["value"]
        if page == []:
            return
        if page == previous:
            break
        yield from page
        skip, previous = skip + len(page), page
    raise DownloadError("the pages of the reply never end. Try again later")


def _published_months(rows: Rows) -> Rows:
    """The survey's days, less those of a last month whose final days are still to be published."""
    if not rows:
        return rows
    last = pd.Timestamp(max(rows)[0])
    closing = pd.offsets.BusinessMonthEnd().rollforward(last.replace(day=1))
    if last >= closing or (datetime.date.today() - closing.date()).days > FOCUS_DELAY:
        return rows
    return [row for row in rows if row[0] < f"{last:%Y-%m}"]


def _ipeadata(get: Get, code: str) -> Rows:
    reply = get(f"/api/odata4/ValoresSerie(SERCODIGO='{code}')")
    # The dates carry offsets from UTC that vary, and that mean nothing here.
    return [(row["VALDATA"][:10], _number(row["VALVALOR"])) for row in reply["value"]]


def _sidra_path(code: str) -> str:
    """A query as SIDRA's own site writes it, or as table/variable, in the one form that we send."""
    if re.fullmatch(r"\d+/\d+", code):
        return "t/{}/n1/all/v/{}/p/all".format(*code.split("/"))
    path = re.sub(r"^(https?://apisidra\.ibge\.gov\.br)?/?(values/)?|/?(\?.*)?$", "", code)
    pairs = re.findall(r"[^/]+(?:/[^/]*)?", unquote(path))
    # h and f would take away the labels and the codes by which we find the dates.
    kept = [pair for pair in pairs if not pair.lower().startswith(("h/", "f/"))]
    return "/".join(sorted(kept, key=lambda pair: not pair.startswith("t/")))


def _sidra(get: Get, path: str) -> Rows:
    try:
        labels, *rows = get(f"/values/{quote(path, safe='/,')}")
    except Refused as refusal:
        limit = ", and that it asks for at most 50,000 values" * (refusal.status == 400)
        raise DownloadError(f"{refusal}{limit}") from None
    forms = {"mes": "{}M{}", "trimestre movel": "{}M{}", "trimestre": "{}Q{}", "ano": "{}"}
    names = {fold(label): key for key, label in labels.items()}
    for period, form in forms.items():
        if key := names.get(f"{period} (codigo)"):
            return [
                (
                    form.format(row[key][:4], row[key][4:].lstrip("0")),
                    0.0 if row["V"] == "-" else _number(row["V"]),
                )
                for row in rows
            ]
    raise DownloadError("the table has no months, quarters or years. Choose another")


def _number(value: object) -> float:
    if value is None or str(value).strip() in ("", "..", "...", "X"):
        return math.nan
    if not math.isfinite(number := float(str(value))):
        raise ValueError(f"{value!r} is not a finite number")
    return number


def _series(
    rows: Iterable[tuple[str, float]], aggregate: Aggregation | None, frequency: str | None
) -> pd.Series:
    values: dict[str, float] = {}
    for text, value in rows:
        if str(values.setdefault(text, value)) != str(value):
            raise DownloadError(f"{text} comes with two values. Use a code for one series only")
    texts = list(values)
    dates = [date for text in texts if (date := parse_date(text))]
    if len(dates) < len(texts):
        raise ValueError(f"{next(text for text in texts if not parse_date(text))!r} is not a date")
    if not dates:
        raise DownloadError("there are no values. Check the code")
    periods = to_periods(dates, texts.__getitem__, frequency=None, dayfirst=True)
    series = pd.Series(list(values.values()), periods, dtype=float).sort_index()
    today = pd.Period(datetime.date.today(), "D")
    if frequency:
        if periods.freqstr != "D":
            raise InputError("The series is not daily. Leave frequency out.")
        return series.dropna().to_timestamp()
    if periods.freqstr == "D":
        if aggregate is None:
            raise InputError(
                "The series is daily. Set aggregate to say how days become months, or "
                'frequency to "D" to keep them.'
            )
        series = series[series.index.asfreq("M") < today.asfreq("M")]
        series = from_days(series.to_frame(), aggregate).iloc[:, 0] if len(series) else series
    # A value for the running period, as SGS 4390 has, is partial.
    series = series[series.index.asfreq("D", "end") < today].dropna()
    if series.empty:
        raise DownloadError("there are no values for a finished period. Check the code")
    return series.reindex(pd.period_range(series.index[0], series.index[-1], name="date"))
