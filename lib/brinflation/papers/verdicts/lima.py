"""Lima's claims, and the specification curves that judge them on our stand-in data."""

from functools import cache, partial
from typing import Any

import pandas as pd

from brinflation.data.bundled import load, load_adjusted
from brinflation.data.transform import to_rates
from brinflation.estimators.bvar import DriftingVAR, DriftingVARResult
from brinflation.estimators.choices import Choice
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import lima as paper

from . import Evidence, Support, among, worded

# The paper's twentieth step, counting the impact as the first.
HORIZON = 19
LAST_TUNED, FIRST_HELD_OUT = "1980-12", "1981-01"

# In every list the first option is our reading of the paper.
ORDERINGS = {
    "the paper's": paper.ORDER[:4],
    "money first": ["m1", "interest", "activity", "igp"],
    "prices first": ["igp", "activity", "interest", "m1"],
}
_MODELS: dict[str, Any] = {
    "lags": Choice("Number of lags", [6, 3]),
    "criterion": Choice("Criterion", {"Theil's U": "theil_u", "likelihood": "likelihood"}),
    "seasonal": Choice("Seasonal treatment", ["structural", "M1 smoothed too", "monthly means"]),
}


@cache
def _model(lags: int, seasonal: str) -> DriftingVAR:
    data = paper.four_variables()
    if seasonal == "M1 smoothed too":
        data = data.assign(m1=load_adjusted("m1_1971_smooth"))
    elif seasonal == "monthly means":
        raw = pd.DataFrame({"igp": load("igp_di"), "m1": to_rates(load("m1_old"))}).loc[data.index]
        data = data.assign(**(raw - raw.groupby(raw.index.month).transform("mean") + raw.mean()))
    return DriftingVAR(data, lags, levels=["interest"])


@cache
def _fit(lags: int, criterion: Any, seasonal: str, start: Any, end: Any) -> DriftingVARResult:
    return _model(lags, seasonal).fit(criterion, start=start, end=end)


@cache
def shocks() -> SpecificationCurve:
    """Each reading's responses after twenty months, and the shares of prices' variance."""

    def measure(
        revise: bool, order: list[str], date: str, start: Any, **model: Any
    ) -> dict[str, float]:
        fit = _fit(**model, start=start, end=None)
        options: dict[str, Any] = {"order": order, "date": date, "revise": revise}
        paths = fit.responses(HORIZON, **options).table
        shares = fit.fevd(HORIZON, **options).loc[(HORIZON + 1, "igp")]
        first, last = paths.loc[0], paths.loc[HORIZON]
        return {
            "own share": shares["igp"],
            "money's share": shares["m1"],
            "multiple of the impact": last["igp", "igp"] / first["igp", "igp"],
            "money on prices": last["igp", "m1"],
            "money on activity": last["activity", "m1"],
            "money on real interest": paths["interest", "m1"].sum() - last["igp", "m1"],
        }

    return specification_curve(
        measure,
        revise=Choice("Kind of response", {"state held": False, "state revised": True}),
        order=Choice("Ordering", ORDERINGS),
        date=Choice("Date", ["1985", "1980"]),
        start=Choice("First month scored", {"earliest": None, "1981": FIRST_HELD_OUT}),
        **_MODELS,
    )


@cache
def forecasts() -> SpecificationCurve:
    """Theil's U for inflation: the model's lead over its best rival, and the local trend's own."""

    def score(months: tuple[Any, Any], lags: int, criterion: str, seasonal: str) -> dict:
        (first_scored, last_tuned), model = months, _model(lags, seasonal)
        tuning = {"start": first_scored if last_tuned is None else None, "end": last_tuned}
        fit = _fit(lags=lags, criterion=criterion, seasonal=seasonal, **tuning)
        scored = model.at(fit.priors, start=first_scored)
        rivals = {name: scored.score(e)["igp"] for name, e in model.rival_errors(**tuning).items()}
        return {
            "lead": min(rivals.values()) - scored.theil_u["igp"],
            "lead over the classical VAR": rivals["classical VAR"] - scored.theil_u["igp"],
            "local trend": rivals["local trend"],
        }

    windows = {
        "all, tuned on them": (None, None),
        "from 1981, tuned on them": (FIRST_HELD_OUT, None),
        "from 1981, tuned before": (FIRST_HELD_OUT, LAST_TUNED),
    }
    return specification_curve(score, months=Choice("Months scored", windows), **_MODELS)


def evidence() -> Evidence:
    """The abstract and section 11, and the forecast race of section 8."""

    def little(rows: pd.DataFrame) -> pd.Series:
        return rows["money's share"] < 0.1

    def doubles(rows: pd.DataFrame) -> pd.Series:
        return rows["multiple of the impact"] > 2

    def conventional(rows: pd.DataFrame) -> pd.Series:
        # The search often shuts money out, and leaves it no effect at all.
        rises = (rows[["money on prices", "money on activity"]] > 0.01).all(axis=1)
        return rises & (rows["money on real interest"] < 0)

    def wins(rows: pd.DataFrame) -> pd.Series:
        return rows["lead"] > 0

    lasting = {k: among(shocks(), doubles, f"revise == 'state {k}'") for k in ("held", "revised")}
    own_order = among(shocks(), conventional, """order == "the paper's" """)
    races = {
        "own_way": among(
            forecasts(), wins, "months.str.endswith('them') and criterion != 'likelihood'"
        ),
        "held_out": among(forecasts(), wins, "months.str.endswith('before')"),
        "classical": forecasts().count(lambda rows: rows["lead over the classical VAR"] > 0),
    }
    stated = among(shocks(), little, "seasonal == 'structural'")
    # The paper's own VAR cannot be run without its four lost series. Its local trend can.
    return {
        "assets": Support(None, shocks().count(little), {"stated": stated}),
        "own_shocks": Support(None, shocks().count(lambda rows: rows["own share"] > 0.5), lasting),
        "money": Support(None, shocks().count(conventional), {"own_order": own_order}),
        "fallback": Support.of(forecasts(), lambda rows: rows["local trend"] < 1),
        "forecasts": Support(None, forecasts().count(wins), races),
    }


claims = partial(worded, "lima")
