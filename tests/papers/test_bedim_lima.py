import pytest
from scipy import stats

import brinflation as bi
from brinflation.estimators.noncausal import NoncausalProcess, select_split
from brinflation.papers import bedim_lima as paper
from brinflation.papers.scoring import tally

Y = paper.inflation()[: paper.LAST_QUARTER]


def test_counts_by_status():
    counts = tally(bi.scorecard("bedim_lima"))
    assert list(counts.columns) == ["match", "close", "differs"]
    assert counts.T.to_dict("list") == {
        "Table 1": [10, 0, 0],
        "Table 2": [1, 3, 0],
        "Table 3": [4, 5, 1],
        "Table 4": [1, 4, 1],
        "Text": [2, 8, 0],
    }


def test_the_printed_likelihood_needs_the_two_parameters_swapped():
    resid = bi.NoncausalAR(Y, 0, 3, convention="paper").fit().resid
    assert stats.t.logpdf(resid, 94.10, scale=2.00).sum() < -200
    # A standard deviation of 94.10 goes with degrees of freedom that round to 2.00.
    fits = [
        stats.t.logpdf(resid, df, scale=94.10 * (1 - 2 / df) ** 0.5).sum()
        for df in (2.0006, 2.0007)
    ]
    assert max(fits) == pytest.approx(-173.2179, abs=0.05)


def test_the_printed_coefficients_give_the_corrected_misprints():
    process = NoncausalProcess(lead_coefs=[0.5420, -0.4396, 0.4293])
    assert round(process.causal_coefs[-1], 4) == 2.3294
    assert round(process.lead_roots.real.min(), 4) == -0.1669


def test_the_exact_likelihood_sides_with_the_papers_window():
    def margin(y, **options):
        llf = select_split(y, 3, **options).llf
        return llf["AR(0,3)"] - llf["AR(3,0)"]

    later = paper.inflation()[:"2025Q4"]
    assert margin(Y, likelihood="exact") == pytest.approx(5.2, abs=0.15)
    assert margin(later, likelihood="exact") == pytest.approx(0.5, abs=0.15)
    assert margin(later, common_window=False) < 0


@pytest.mark.parametrize(
    ("missing", "winner"),
    [(["2002Q4"], "AR(0,3)"), (["2003Q1"], "AR(0,3)"), (["2002Q4", "2003Q1"], "AR(1,2)")],
)
@pytest.mark.slow
def test_only_both_crisis_quarters_overturn_the_win(missing, winner):
    assert select_split(Y, 3, likelihood="exact", missing=missing).winner == winner


@pytest.mark.parametrize(("delay", "margin"), [(0, 5.2), (1, -2.4), (2, 1.0)])
def test_the_margin_depends_on_the_month_in_which_quarters_start(delay, margin):
    y = paper.quarters(paper.months(), delay)[: paper.LAST_QUARTER]
    factors = 1 + bi.load("ipca")["1996":].to_numpy()[delay : delay + 225] / 100
    assert y.tolist() == pytest.approx(100 * (factors.reshape(75, 3).prod(axis=1) ** 4 - 1))
    llf = select_split(y, 3, likelihood="exact").llf
    assert llf["AR(0,3)"] - llf["AR(3,0)"] == pytest.approx(margin, abs=0.15)
