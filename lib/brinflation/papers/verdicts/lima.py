"""Lima's claims: the specification curves and rival worlds that judge them, on stand-in data."""

from functools import cache, partial
from typing import Any

import pandas as pd

from brinflation.data.bundled import load_adjusted
from brinflation.estimators.bvar import DriftingVAR, DriftingVARResult
from brinflation.estimators.choices import Choice
from brinflation.estimators.core import diebold_mariano
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import lima as paper
from brinflation.reuse import shared

from . import Evidence, Support, among, money_worlds, worded

# The paper's twentieth step, counting the impact as the first.
HORIZON = 19
LAST_TUNED, FIRST_HELD_OUT = "1980-12", "1981-01"
# The search often shuts money out of an equation. An effect this near zero, in percent, is none.
NO_EFFECT = 0.01
SAMPLES = 100

# In every list the first option is our reading of the paper.
ORDERINGS = {
    "the paper's": paper.ORDER[:4],
    "money before prices": ["activity", "m1", "igp", "interest"],
    "interest before prices": ["activity", "interest", "igp", "m1"],
    "money first": ["m1", "interest", "activity", "igp"],
    "prices first": ["igp", "activity", "interest", "m1"],
}
_MODELS: dict[str, Any] = {
    "lags": Choice("Number of lags", [6, 3]),
    "criterion": Choice("Tuned by", {"Theil's U": "theil_u", "likelihood": "likelihood"}),
    "seasonal": Choice("Seasonal adjustment", ["structural", "M1 smoothed too", "monthly means"]),
}
_SERIES = Choice("Series forecast", {"inflation": "igp", "money growth": "m1"})
# The first month scored, and the last from which the hyperparameters are chosen.
_MONTHS = Choice(
    "Months scored",
    {
        "all, in sample": (None, None),
        "1981–85, in sample": (FIRST_HELD_OUT, None),
        "1981–85, out of sample": (FIRST_HELD_OUT, LAST_TUNED),
    },
)


def _seasonally(data: pd.DataFrame, seasonal: str) -> pd.DataFrame:
    if seasonal == "M1 smoothed too":
        return data.assign(m1=load_adjusted("m1_1971_smooth"))
    if seasonal == "monthly means":
        raw = pd.DataFrame({name: paper.raw(name) for name in ("igp", "m1")}).loc[data.index]
        return data.assign(**(raw - raw.groupby(raw.index.month).transform("mean") + raw.mean()))
    return data


@cache
def _model(lags: int, seasonal: str) -> DriftingVAR:
    return DriftingVAR(_seasonally(paper.four_variables(), seasonal), lags, levels=["interest"])


@cache
def _fit(model: DriftingVAR, criterion: Any, start: Any, end: Any) -> DriftingVARResult:
    return model.fit(criterion, start=start, end=end)


def effects(fit: DriftingVARResult, order: list[str], **options: Any) -> dict[str, float]:
    """A fit's responses after twenty months, and the shares of the price level's variance."""
    paths = fit.responses(HORIZON, order=order, **options).table
    squares, first, last = (paths["igp"] ** 2).sum(), paths.loc[0], paths.loc[HORIZON]
    on_real_interest = paths["interest", "m1"].sum() - last["igp", "m1"]
    return {
        "own share": squares["igp"] / squares.sum(),
        "money's share": squares["m1"] / squares.sum(),
        "multiple of the impact": last["igp", "igp"] / first["igp", "igp"],
        "money on prices": last["igp", "m1"],
        "money on activity": last["activity", "m1"],
        "money on real interest": on_real_interest,
        # The paper's signs are a rise, a rise and a fall, which make this positive.
        "weakest effect": min(last["igp", "m1"], last["activity", "m1"], -on_real_interest),
    }


def race(
    model: DriftingVAR, months: tuple[Any, Any] = (None, None), criterion: str = "theil_u"
) -> pd.DataFrame:
    """Theil's U of the model and its rivals, with the hyperparameters chosen as in ``_MONTHS``."""
    first_scored, last_tuned = months
    tuning = {"start": first_scored if last_tuned is None else None, "end": last_tuned}
    scored = model.at(_fit(model, criterion, *tuning.values()).priors, start=first_scored)
    errors = {"Bayesian VAR": scored.errors} | model.rival_errors(**tuning)
    return pd.DataFrame({name: scored.score(each) for name, each in errors.items()})


@cache
def shocks(**fixed: Any) -> SpecificationCurve:
    """Each reading's :func:`effects`. A choice that is given here is not varied."""

    def measure(
        revise: bool, order: str, date: str, start: Any, lags: int, criterion: str, seasonal: str
    ) -> dict[str, float]:
        fit = _fit(_model(lags, seasonal), criterion, start, None)
        return effects(fit, ORDERINGS[order], date=date, revise=revise)

    choices = _MODELS | {
        "revise": Choice("Kind of response", {"state held": False, "state revised": True}),
        "order": Choice("Ordering", list(ORDERINGS)),
        "date": Choice("Coefficients of", ["1985", "1980"]),
        "start": Choice("Tuned on", {"all months": None, "1981–85": FIRST_HELD_OUT}),
    }
    varied = {name: choice for name, choice in choices.items() if name not in fixed}
    return specification_curve(partial(measure, **fixed), **varied)


@cache
def forecasts() -> SpecificationCurve:
    """The model's lead in Theil's U over its best rival, and over least squares."""
    races = cache(race)

    def score(series: str, months: Any, lags: int, criterion: str, seasonal: str) -> dict:
        u = races(_model(lags, seasonal), months, criterion).loc[series]
        return {
            "lead": u.drop("Bayesian VAR").min() - u["Bayesian VAR"],
            "lead over the classical VAR": u["classical VAR"] - u["Bayesian VAR"],
            "local trend": u["local trend"],
        }

    return specification_curve(score, series=_SERIES, months=_MONTHS, **_MODELS)


@cache
def local_trends() -> SpecificationCurve:
    """The local trend's U, over all the paper's years."""

    def score(series: str, months: Any, seasonal: str) -> float:
        alone = DriftingVAR(_seasonally(paper.two_variables(), seasonal)[[series]])
        return race(alone, months).at[series, "local trend"]

    seasonal = Choice("Seasonal adjustment", ["structural", "monthly means"])
    return specification_curve(score, series=_SERIES, months=_MONTHS, seasonal=seasonal)


def findings(data: pd.DataFrame) -> dict[str, float]:
    """The paper's procedure on four series: its effects, and its lead over inflation's trend."""
    model = DriftingVAR(data, lags=6, levels=["interest"])
    fit = model.fit()
    # A local trend needs no other series.
    alone = DriftingVAR(data[["igp"]], lags=6, levels=[])
    trend = fit.score(alone.rival_errors(start=fit.resid.index[0])["local trend"])["igp"]
    return effects(fit, paper.ORDER[:4]) | {"lead": trend - fit.theil_u["igp"]}


@shared
def simulated(world: money_worlds.World) -> pd.DataFrame:
    """The :func:`findings` in each sample of a world."""
    return pd.DataFrame([findings(money_worlds.observed(world, seed)) for seed in range(SAMPLES)])


@shared
def recent() -> dict[str, float]:
    """The six variables of 2002-19, and a race for inflation on the last five of those years."""
    model = DriftingVAR(paper.six_variables()[:"2019"], lags=6, levels=["interest"])
    fit, later = model.fit(), model.at(model.fit(end="2014-12").priors, start="2015-01")
    one_lag = DriftingVAR(model.data[["igp"]], lags=1).rival_errors()["classical univariate"]
    trend = model.rival_errors(end="2014-12")["local trend"]
    shares = fit.fevd(HORIZON, order=paper.ORDER).loc[(HORIZON + 1, "igp")]
    return effects(fit, paper.ORDER) | {
        "assets": shares[["debt", "savings"]].sum(),
        "VAR": later.theil_u["igp"],
        "local trend": later.score(trend)["igp"],
        "AR(1)": later.score(one_lag)["igp"],
        "p-value": diebold_mariano(later.resid["igp"], trend["igp"]).pvalue,
    }


def evidence() -> Evidence:
    """The abstract and section 11, and the results of sections 8 and 10."""
    brazil, today = findings(paper.four_variables()), {"today": recent()}

    def wins(rows: pd.DataFrame) -> pd.Series:
        return rows["lead"] > 0

    def mostly_own(rows: pd.DataFrame) -> pd.Series:
        return rows["own share"] > 0.5

    # The paper claims money's effects only for its own ordering.
    ordered = shocks(revise=False, order="the paper's")
    money = ordered.table
    weakest, on_interest = (
        money["weakest effect"],
        money.eval("`money on real interest` + `money on prices`"),
    )
    right, wrong = int((weakest > NO_EFFECT).sum()), int((weakest < -NO_EFFECT).sum())
    flat = ((weakest > NO_EFFECT) & (on_interest.abs() < NO_EFFECT)).sum()
    in_sample = "months.str.contains('in sample') and criterion"
    races = {
        "own_way": among(forecasts(), wins, f"{in_sample} != 'likelihood'"),
        "by_likelihood": among(forecasts(), wins, f"{in_sample} == 'likelihood'"),
        "held_out": among(forecasts(), wins, "months.str.contains('out')"),
    }
    squares = (paper.printed_responses()["igp"] ** 2).sum()
    # The paper's own VAR cannot be run without its four lost series. Its local trend can.
    return {
        "own_shocks": Support(
            None,
            shocks(revise=False).count(mostly_own),
            today,
            (simulated("monetarist")["own share"] >= brazil["own share"]).mean(),
        ),
        "assets": Support(
            fields=today | {"printed": squares[["debt", "savings"]].sum() / squares.sum()}
        ),
        "money": Support(
            None,
            ordered.count(lambda rows: rows["weakest effect"] > NO_EFFECT),
            today
            | {
                "right": right,
                "wrong": wrong,
                "silent": len(weakest) - right - wrong,
                "flat": flat,
            },
        ),
        "forecasts": Support(None, forecasts().count(wins), today | races),
        "fallback": Support.of(
            local_trends(),
            lambda rows: rows["estimate"] < 1,
            today=recent(),
            highest=local_trends().table["estimate"].max(),
        ),
    }


claims = partial(worded, "lima")
