"""The counts and verdicts that take long to compute, and that the build has stored."""

import pytest
from tests.papers.test_verdicts import counts, judged

import brinflation as bi
from brinflation.papers.verdicts import aragon_medeiros as phillips
from brinflation.papers.verdicts import (
    bedim_lima,
    lima,
)
from brinflation.papers.verdicts import trompieri_castelar_linhares as core
from brinflation.reuse import Store


@pytest.fixture(autouse=True)
def _in_the_store(stored):
    with Store(stored):
        yield


def test_trompieri_castelar_and_linhares_counts():
    official = map(core.official_core, ["trimmed mean", "exclusion"])
    rows = judged("trompieri_castelar_linhares", core.cores(), core.shocks(), core.race())
    assert counts(rows) == [
        [58, 128],
        [0, 64],
        [38, 128],
        [4, 6],
        [6, 8],
        [42, 96],
        [72, 96],
        [26, 96],
    ]
    assert rows.loc[0, ["authors_share", "rival_share"]].tolist() == pytest.approx(
        [0.25, 0.32], abs=0.03
    )
    assert "0 of 128" in rows.at[0, "finding"] and "won 0, " in rows.at[0, "since"]
    assert core.contests().influence("lead").min() > 0.01
    assert [curve.influence("p-value of no bias").min() > 0.001 for curve in official] == [True] * 2


def test_aragon_and_medeiros_counts():
    curves = phillips.bounds("rational", "survey"), phillips.fits("matched K"), phillips.durations()
    rows = judged("aragon_medeiros", *curves)
    assert counts(rows) == [[14, 42], [98, 108], [83, 86], [44, 44], [33, 54]]
    shares = rows.loc[0, ["authors_share", "rival_share"]].tolist()
    assert shares == pytest.approx([0.3, 0.18], abs=0.04)


def test_limas_counts():
    rows = judged("lima", lima.shocks(revise=False), lima.local_trends())
    assert lima.forecasts().influence("lead").min() > 0.001
    assert rows["verdict"].tolist()[:4] == ["holds", "depends", "depends", "cannot be tested"]
    assert counts(rows) == [[240, 240], [38, 72], [34, 48], [12, 12]]
    shares = rows.loc[0, ["authors_share", "rival_share"]].tolist()
    assert shares == pytest.approx([0.58, 0.28], abs=0.04)
    with_seasons = lima.simulated("monetarist")["own share"]
    assert (with_seasons >= bi.study("lima").worlds().observed).mean() == pytest.approx(
        0.24, abs=0.03
    )
    weakest = lima.shocks(revise=False, order="the paper's").table["weakest effect"]
    assert (weakest.abs() - lima.NO_EFFECT).abs().min() > 1e-7


def test_bedim_and_limas_counts():
    rows = judged("bedim_lima", bedim_lima.contests(), bedim_lima.forward_weights())
    rows = rows.dropna(subset="held")
    assert counts(rows) == [[47, 96], [29, 96], [12, 51]]
    shares = rows.loc[0, ["authors_share", "rival_share"]].tolist()
    assert shares == pytest.approx([0.07, 0.02], abs=0.02)
    # No reading is so near its line that another processor could move it across.
    # A change in the ninth digit of the data moves the nearest margin by about 1e-9.
    margins = bedim_lima.contests().table.filter(like="margin")
    assert min((margins - line).abs().min(axis=None) for line in (0, bedim_lima.CLEAR_WIN)) > 1e-4


def test_aragon_and_medeiros_verdicts():
    verdicts = bi.claims("aragon_medeiros")["verdict"].tolist()
    assert verdicts == ["depends", "holds", "holds", "holds", "depends"]
