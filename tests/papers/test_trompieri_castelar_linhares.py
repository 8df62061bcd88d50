import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

import brinflation as bi
from brinflation.papers import trompieri_castelar_linhares as paper
from brinflation.papers.scoring import tally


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
    np.testing.assert_allclose(one, other, atol=1e-8)
    roughly = ARIMA(core["1995Q2":], order=(1, 1, 1), trend="t").fit().forecast(4)
    assert (one - roughly).abs().max(skipna=False) < 0.002
