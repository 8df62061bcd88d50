import pytest

import brinflation as bi
from brinflation.estimators.persistence import Design
from brinflation.estimators.specifications import Count
from brinflation.papers.registry import ABOUT
from brinflation.papers.verdicts import Claim, cribari_cassiano
from brinflation.runtime import BOOK


@pytest.mark.parametrize(
    ("held", "verdict"),
    [(20, "holds"), (18, "holds"), (17, "depends"), (3, "depends"), (2, "fails")],
)
def test_a_verdict_follows_from_its_count(held, verdict):
    claim = Claim.counted("It is so.", Count(held, 20, {"Lag": ["4"]}))
    assert claim.verdict == verdict
    assert claim.finding == f"True in {held} of 20 readings, and false only when the lag is 4."


@pytest.mark.parametrize("paper", ABOUT)
@pytest.mark.slow
def test_each_chapter_shows_its_papers_claims_and_keeps_no_copy(paper):
    text = (BOOK / "notebooks" / f"{ABOUT[paper].chapter}.md").read_text("utf-8")
    assert f'verdict_list(bi.claims("{paper}"))' in text
    assert not any(claim in text for claim in bi.claims(paper)["claim"])


def test_cribari_and_cassianos_counts():
    rows = bi.claims("cribari_cassiano")[["verdict", "held", "readings"]]
    assert rows.to_numpy().tolist() == [
        ["holds", 157, 168],
        ["holds", 168, 168],
        ["holds", 72, 72],
        ["holds", 144, 144],
        ["holds", 62, 64],
        ["holds", 64, 64],
        ["fails", 0, 64],
        ["holds", 77, 84],
        ["depends", 46, 84],
        ["holds", 82, 84],
    ]


def test_trompieri_castelar_and_linhares_counts():
    rows = bi.claims("trompieri_castelar_linhares")[["held", "readings"]].dropna()
    assert rows.to_numpy().tolist() == [
        [39, 64],
        [10, 24],
        [21, 64],
        [4, 8],
        [12, 12],
        [29, 48],
        [40, 48],
        [43, 48],
    ]


def test_limas_counts():
    rows = bi.claims("lima")
    assert rows["readings"].tolist() == [288, 288, 288, 36, 36]
    assert rows["held"].tolist() == [257, 288, 174, 36, 18]


def test_bedim_and_limas_counts():
    rows = bi.claims("bedim_lima").dropna()
    assert rows["readings"].tolist() == [144, 144, 96]
    assert rows["held"].tolist() == [136, 110, 95]


@pytest.mark.parametrize(("process", "truth"), [("stationary", 0), ("random_walk", 1)])
def test_the_inertia_score_finds_a_known_truth_even_with_an_outlier(process, truth):
    design = Design(process, nobs=167, outlier=True, errors="t3")
    scores = [cribari_cassiano.inertia_scores(design.simulate(seed)) for seed in range(300)]
    mean = (sum(scores) / len(scores)).loc[24, ["R1", "R2", "S2"]]
    assert mean.tolist() == pytest.approx([truth] * 3, abs=0.1)
