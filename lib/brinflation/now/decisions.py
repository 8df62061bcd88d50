"""Which sentences the numbers call for. Nothing here estimates, and the words are in words.toml."""

from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.language import term
from brinflation.papers.bedim_lima.samples import CLEAR_WIN

from .forecasts import FIRST_RACED, LEAST_YEARS, yearly
from .measures import band, sides
from .words import line, listed

Sentences = Iterator[str]
# From this month the target is continuous, and so many months in a row outside its band breach it.
_CONTINUOUS, _BREACH = pd.Period("2025-01"), 6
# A forecast's move is told over this many months.
MOVE = 3


def _against(value: float, other: float) -> str:
    """Two rates are compared at the two decimals that are shown."""
    first, second = (float(f"{each:.2f}") for each in (value, other))
    return "above" if first > second else "below" if first < second else "level"


def the_month(ipca: pd.Series, expected: pd.Series) -> Sentences:
    """The last rate against the survey at the previous month's end, and the twelve-month rate."""
    month, rate, (before, now) = ipca.index[-1], ipca.iloc[-1], yearly(ipca).iloc[-2:]
    yield line("month.rate", month=month, rate=rate)
    survey = expected.get(month - 1)
    yield line(f"month.{'unknown' if survey is None else _against(rate, survey)}", expected=survey)
    yield line("twelve_months.dropped", month=month - 12, rate=ipca[month - 12])
    yield line(f"twelve_months.{_against(now, before)}", before=before, now=now)


def components(rates: pd.Series) -> Sentences:
    """From each component's twelve-month rate, which is NaN if it lacks the month."""
    if rates.count() > 1:
        ends = {"top": term(rates.idxmax()), "bottom": term(rates.idxmin())}
        yield line("components.range", highest=rates.max(), lowest=rates.min(), **ends)
    if rates.isna().any():
        yield line("components.unknown", names=listed(rates.index[rates.isna()]))


def move(whose: str, forecasts: pd.Series, month: pd.Period) -> Sentences:
    """How the ``"survey"``, or our ``"model"``, has changed its forecast of the year ahead."""
    if month not in forecasts.index:
        yield line(f"{whose}.unknown")
        return
    before, now = forecasts[month - MOVE], forecasts[month]
    yield line(f"{whose}.{_against(now, before)}", then=month - MOVE, before=before, now=now)


def target(rate: pd.Series) -> Sentences:
    """Where the twelve-month rate stands against the band, and for how long it has."""
    month, side, limits = rate.index[-1], sides(rate), band(rate.index).iloc[-1]
    yield line(f"band.{side.iloc[-1]}", rate=rate.iloc[-1], **limits)
    yield line("band.target", **limits)
    if month.year > (known := inflation_targets().index[-1]):
        yield line("band.assumed", year=known)
    inside = side == "inside"
    spell = int((inside == inside.iloc[-1])[::-1].cummin().sum())
    if spell == 1:
        yield line("band.came" if inside.iloc[-1] else "band.went", month=month)
    else:
        yield line("band.stayed" if inside.iloc[-1] else "band.strayed", spell=spell)


def misses(rate: pd.Series) -> Sentences:
    """When the target was last missed, under the old rule and under the new."""
    outside = sides(rate) != "inside"
    decembers = outside[outside & (outside.index.month == 12)][: _CONTINUOUS - 1]
    yield line("misses.old_rule")
    if len(decembers):
        yield line("misses.years", years=listed(decembers.index.year[-3:]))
    if (since := outside[_CONTINUOUS:]).empty:
        return
    yield line("misses.new_rule")
    spells = since.groupby((~since).cumsum()).cumsum()
    if (breaches := spells.index[spells >= _BREACH]).empty:
        yield line("misses.never")
        return
    first, until = spells.index[spells == _BREACH][-1], breaches[-1]
    yield line("misses.now" if until == rate.index[-1] else "misses.last", month=first, until=until)


def standing(record: pd.DataFrame, benchmark: str) -> Sentences:
    """Which forecasts beat the first of a record by more than chance, and which lose so."""
    if record["p-value"].isna().all():
        yield line("race.short")
        return
    clear = record[record["p-value"] < 0.05]
    better, worse = clear.index[clear["Ratio"] < 1], clear.index[clear["Ratio"] > 1]
    if better.empty:
        yield line("race.none", benchmark=term(benchmark))
    else:
        yield line("race.better", names=listed(better), benchmark=term(benchmark))
    if len(worse):
        yield line("race.worse", names=listed(worse))


def cores(levels: pd.Series, stale: Collection[str]) -> Sentences:
    """The range of the central bank's cores, less those that are stale."""
    if (fresh := levels.drop(list(stale))).empty:
        yield line("cores.unknown")
        return
    yield line("cores.range", lowest=fresh.min(), highest=fresh.max())
    if stale:
        yield line("cores.stale", names=listed(stale))


def experience(ipca: pd.Series, tested: pd.Series) -> Sentences:
    """A warning if the last year's monthly rates, or their total, are unlike any ``tested`` on."""
    months, years = tested.round(2), yearly(tested).round(2)
    usual = ipca.iloc[-12:].round(2).between(months.min(), months.max()).all()
    if not (usual and years.min() <= round(yearly(ipca).iloc[-1], 2) <= years.max()):
        monthly = {"least_monthly": months.min(), "most_monthly": months.max()}
        yield line("forecast.strange", least=years.min(), most=years.max(), **monthly)


def coverage(held: pd.Series) -> Sentences:
    """From whether each 80% band held its outcome."""
    yield line("forecast.coverage", year=FIRST_RACED[:4], coverage=held.mean(), outcomes=len(held))
    if abs(held.mean() - 0.8) > 0.1 and len(held) >= 12 * LEAST_YEARS:
        yield line("forecast.narrow" if held.mean() < 0.8 else "forecast.wide")


def shocks(ratio: float, walks: pd.Series) -> Sentences:
    """Inflation's variance ratio against those of random walks."""
    seldom = walks.quantile(0.05)
    yield line("shocks.fade" if ratio < seldom else "shocks.may_last")
    yield line("shocks.ratio", now=ratio, typical=walks.median(), seldom=seldom)


def _side(fit: pd.Series, weight: float) -> str:
    """Where a forward weight's interval lies: above this weight, below it, or around it."""
    # One instrument for one weight: the set is empty only if it lies wholly beyond 0 or 1.
    lowest, highest = fit[["Lowest", "Highest"]].fillna(fit["Forward weight"])
    return "above" if lowest > weight else "below" if highest < weight else "around"


def weights(
    fits: pd.DataFrame, blind: float, surveyed: pd.Period, failed: Mapping[str, bool]
) -> Sentences:
    """The two Phillips curves. ``blind`` is the rational weight where nobody looks ahead."""
    yield line("rational.weight", weight=fits.at["Rational", "Forward weight"], blind=blind)
    yield line(f"rational.{_side(fits.loc['Rational'], blind)}")
    yield line(f"surveyed.{_side(fits.loc['Survey'], 0.5)}", month=surveyed)
    yield line("further.test")
    failing = [kind for kind in failed if failed[kind]] or ["neither"]
    yield line(f"further.{'both' if len(failing) > 1 else failing[0]}")


def contest(margin: float, flags: Collection[str]) -> Sentences:
    """From the margin of one lead over one lag."""
    yield line("contest.gap", gap=abs(margin), clear=CLEAR_WIN)
    winner = "lead" if margin > CLEAR_WIN else "lag" if margin < -CLEAR_WIN else "neither"
    yield line(f"contest.{winner}")
    yield from (line("contest.flag", flag=flag) for flag in flags)


def past_or_expectations(rational: pd.Series, blind: float, margin: float, sound: bool) -> str:
    """An answer only if both methods give it, and neither is in doubt."""
    if sound and _side(rational, blind) == "above" and margin > CLEAR_WIN:
        return line("expectations.ahead")
    if sound and _side(rational, 0.5) == "below" and margin < -CLEAR_WIN:
        return line("expectations.behind")
    return line("expectations.unsettled")
