"""The names that released chapters import. Today's uses ``bi.study``."""

from functools import cache, partial
from typing import Any

import pandas as pd

from brinflation.estimators.bvar import DriftingVAR
from brinflation.estimators.choices import Choice
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.lima.brazil import HORIZON, NO_EFFECT, ORDERINGS, effects, recent
from brinflation.papers.lima.study import Lima, scores
from brinflation.reuse import shared

from . import money_worlds, worded

__all__ = ["HORIZON", "NO_EFFECT", "recent"]
LAST_TUNED, FIRST_HELD_OUT, SAMPLES = "1980-12", "1981-01", 100

_study = Lima()
_fitted = cache(_study.fitted)
forecasts, local_trends = partial(_study.races, _fitted), _study.local_trends
evidence, claims = _study.evidence, partial(worded, "lima")


def race(
    model: DriftingVAR, months: tuple[Any, Any] = (None, None), criterion: Any = "theil_u"
) -> pd.DataFrame:
    """Theil's U of the model and its rivals, from the first month on and tuned up to the second."""
    start, end = months
    return scores(model.fit(criterion, start=None if end else start, end=end), months)


def shocks(**fixed: Any) -> SpecificationCurve:
    """Each reading's effects. A choice that is given here is not varied."""

    def measure(revise: bool, order: str, date: Any, **model: Any) -> dict[str, float]:
        return effects(_fitted(**model), ORDERINGS[order], date=date, revise=revise)

    choices = _study.choices() | {
        "revise": Choice("Kind of response", {"state held": False, "state revised": True}),
        "order": Choice("Ordering", list(ORDERINGS)),
    }
    varied = {name: choice for name, choice in choices.items() if name not in fixed}
    return specification_curve(partial(measure, **fixed), **varied)


def findings(data: pd.DataFrame) -> dict[str, float]:
    """The paper's procedure on four series: its effects, and its lead over inflation's trend."""
    model = DriftingVAR(data, lags=6, levels=["interest"])
    fit = model.fit()
    # A local trend needs no other series.
    alone = DriftingVAR(data[["igp"]], lags=6, levels=[])
    trend = fit.score(alone.rival_errors(start=fit.resid.index[0])["local trend"])["igp"]
    return effects(fit, _study.order) | {"lead": trend - fit.theil_u["igp"]}


@shared
def simulated(world: money_worlds.World) -> pd.DataFrame:
    """The :func:`findings` in each sample of a world."""
    return pd.DataFrame([findings(money_worlds.observed(world, seed)) for seed in range(SAMPLES)])
