import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

import brinflation as bi
from brinflation.papers import trompieri_castelar_linhares as paper
from brinflation.papers.scoring import tally
from brinflation.papers.trompieri_castelar_linhares.arima import highest_peak


def test_counts_by_status():
    counts = tally(bi.scorecard("trompieri_castelar_linhares"))
    assert list(counts.columns) == ["match", "close", "differs"]
    assert counts.T.to_dict("list") == {
        "Table 1": [6, 7, 3],
        "Table 2": [12, 3, 11],
        "Table 3": [4, 6, 6],
        "Table 4": [25, 40, 63],
        "Table 5": [3, 4, 5],
        "Table 6": [5, 1, 30],
        "Table 7": [5, 1, 30],
        "Text": [0, 0, 2],
    }


def test_the_critical_values_are_the_printed_ones():
    card = bi.scorecard("trompieri_castelar_linhares", layout=True)
    cells = card[card["column"].isin(["90%", "95%", "99%"])]
    assert cells["status"].tolist() == ["match"] * 12


def test_imposed_values_are_told_from_estimates():
    card = bi.scorecard("trompieri_castelar_linhares", layout=True).set_index(["table", "cell"])
    assert card.loc[("Table 2", "rank ≤ 0 | 95%"), "structural"]
    assert card.loc[("Table 3", "gdp | nominal"), "structural"]
    assert not card.loc[("Table 3", "gdp | real"), "structural"]
    # A share that happens to round to zero is still an estimate.
    assert not card.loc[("Table 4", "inflation, 1 | real"), "structural"]


@pytest.mark.filterwarnings("ignore:Non-")
def test_a_forecast_with_a_root_on_the_unit_circle_ignores_the_last_digits():
    core = paper.core_inflation(paper.variables(**paper.MONTHS)[: paper.LAST])
    one, other = (paper.arima_forecast(core * k, (1, 1, 1)) for k in (1, 1 + 1e-13))
    np.testing.assert_allclose(one, other, atol=1e-5)
    roughly = ARIMA(core["1995Q2":], order=(1, 1, 1), trend="t").fit().forecast(4)
    assert (one - roughly).abs().max(skipna=False) < 0.002


@pytest.mark.filterwarnings("ignore:Non-", "ignore:Maximum Likelihood")
@pytest.mark.parametrize("drift", [True, False])
@pytest.mark.parametrize(("ar", "ma"), [(1, 1), (1, 0), (0, 1)])
@pytest.mark.parametrize("seed", range(4))
def test_the_arima_is_statsmodels_at_a_peak_no_lower_than_its_own(seed, ar, ma, drift):
    steps, noise = np.random.default_rng(seed).standard_normal((2, 51))
    y = pd.Series(0.3 * steps.cumsum() + noise, pd.period_range("1995Q2", periods=51, freq="Q"))
    changes, options = np.diff(y), {"concentrate_scale": True, "enforce_invertibility": False}
    model = ARIMA(changes, order=(ar, 0, ma), trend="c" if drift else "n", **options)
    found = dict(zip(["ar.L1", "ma.L1"], highest_peak(changes, ar, ma, drift), strict=True))
    start = [found.get(name, changes.mean()) for name in model.param_names]
    polished = model.fit(start, method_kwargs={"method": "bfgs", "gtol": 1e-7})
    expected = y.iloc[-1] + polished.forecast(4).cumsum()
    np.testing.assert_allclose(paper.arima_forecast(y, (ar, 1, ma), drift), expected, atol=1e-3)
    assert polished.llf > model.fit().llf - 1e-4


@pytest.mark.filterwarnings("ignore:Non-")
def test_an_arima_of_a_higher_order_still_forecasts():
    inflation = paper.variables(**paper.MONTHS)[: paper.LAST]["inflation"]
    expected = ARIMA(inflation["1995Q2":], order=(2, 1, 0), trend="t").fit().forecast(4)
    np.testing.assert_allclose(paper.arima_forecast(inflation, (2, 1, 0)), expected, atol=0.002)
