import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import brinflation as bi
from brinflation.estimators.phillips import reduced_form
from brinflation.papers import aragon_medeiros as paper
from brinflation.papers.scoring import published, tally


def test_counts_by_status():
    counts = tally(bi.scorecard("aragon_medeiros"))
    assert counts.to_dict() == {
        "stand-in": {"Table 2": 95, "Table 3": 96, "Table 4": 191, "Table 5": 173, "Table 6": 120}
    }


def test_the_sets_have_the_papers_sizes():
    data = paper.variables()
    assert [paper.instruments(data, name).shape[1] for name in paper.SETS] == [4, 6, 6, 6, 18, 15]
    assert "cost, lag 2" not in paper.instruments(data, "X1", recent=True)


def test_our_formula_gives_the_printed_forward_weights():
    printed = published("aragon_medeiros").pivot(
        index=["table", "row"], columns="column", values="value"
    )
    assert (reduced_form(printed["θ"], printed["ω"])["gamma_f"] - printed["γf"]).abs().max() < 0.01


@pytest.mark.parametrize(("table", "kind"), [("Table 2", "rational"), ("Table 3", "survey")])
def test_a_rows_pvalue_is_the_test_of_its_own_kind_of_expectations(table, kind):
    card = bi.scorecard("aragon_medeiros", layout=True)
    row = card[(card["table"] == table) & (card["row"] == f"{kind}, X1")].set_index("column")
    ours, data = row["computed"], paper.variables(source="pme")
    rate, cost = data["inflation"], data["cost"]
    expected = data["expected"] if kind == "survey" else rate.shift(-1)
    u = rate - ours["γf"] * expected - ours["γb"] * rate.shift(1) - ours["100λ"] / 100 * cost
    z = pd.concat([rate.shift(1), *(cost.shift(lag) for lag in (1, 2, 3))], axis=1, keys=range(4))
    regression = sm.OLS(u, z, missing="drop").fit(cov_type="HAC", cov_kwds={"maxlags": 4})
    wald = regression.wald_test(np.eye(4), use_f=False, scalar=True)
    assert ours["p-value"] == pytest.approx(wald.pvalue)
    assert ours["γf low"] < ours["γf"] < ours["γf high"]


@pytest.mark.parametrize(("source", "agree"), [("pme", 32), ("payroll", 26)])
def test_the_decisions_that_agree_with_tables_2_to_5(source, agree):
    rows = published("aragon_medeiros").query("column == 'p-value' and table != 'Table 6'")
    places = zip(rows["table"], rows["row"], strict=True)
    ours = np.array([paper.printed_row(*place, source).fit().pvalue for place in places])
    assert ((ours < 0.05) == (rows["value"] < 0.05)).sum() == agree
