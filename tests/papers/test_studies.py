"""A paper as a function of its data."""

import linecache
import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

import brinflation as bi
from brinflation.estimators.noncausal import NoncausalProcess
from brinflation.papers import bedim_lima, cribari_cassiano
from brinflation.papers.registry import ABOUT
from brinflation.papers.verdicts import inertia_worlds
from brinflation.publishing.source.myst import Page
from brinflation.runtime import BOOK

MEXICO = bi.load("cpi_mexico")["1996":"2019"]
ARGENTINA = bi.load("cpi_argentina")
CORE = "trompieri_castelar_linhares"
each_paper = pytest.mark.parametrize("paper", ABOUT)
each_of_one_series = pytest.mark.parametrize("paper", ["cribari_cassiano", "bedim_lima"])


def dated(values, freq="M"):
    return pd.Series(np.asarray(values), pd.period_range("1950", periods=len(values), freq=freq))


def run_as_a_cell(source, names):
    """As in a notebook, the code's text can then be looked up."""
    file = f"<cell {hash(source)}>"
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    exec(compile(source, file, "exec"), names)


def chapter(paper, old="", new=""):
    """The names of a chapter's imports, its data cell and its three steps, after an edit."""
    names, page = {}, Page.read(BOOK / "notebooks" / f"{ABOUT[paper].chapter}.md")
    assert old in page.text
    for cell in page.cells:
        if cell is page.cells[0] or "data" in cell.tags or "study.use(" in cell.content:
            assert cell is page.cells[0] or not any(tag.startswith("hide") for tag in cell.tags)
            code = cell.content.replace(old, new).replace("bi.use_style()", "")
            before, use, after = code.partition("study.use(")
            run_as_a_cell(before + use + after.partition("\n")[0], names)
    return names


@each_paper
def test_the_chapters_open_cells_are_the_librarys_steps(paper):
    names = chapter(paper, "def rival(study, rng,", "# A remark.\ndef rival(study: object, rng,")
    # The notebook's other variables do not matter, even with the names of a step's own.
    names |= dict.fromkeys(["name", "t", "y", "changes", "regressors"], 0)
    study = names["study"]
    assert study.original and study.flags() == bi.study(paper).flags()
    assert all(getattr(study, step) is names[step] for step in ("estimate", "reading", "rival"))


@pytest.mark.parametrize(
    ("paper", "old", "new", "step"),
    [
        ("cribari_cassiano", "lasting=0.45", "lasting=0.2", "rival"),
        ("cribari_cassiano", "(ratios - noise) / (walk - noise)", "ratios", "reading"),
        ("bedim_lima", "min(10, len(y) // 7)", "2", "estimate"),
        (CORE, '"diff_lags": 2,', '"diff_lags": 1,', "estimate"),
        ("lima", "model.fit(**tuning)", "model.fit(n_jobs=1, **tuning)", "estimate"),
        ("aragon_medeiros", "inflation[1:], 1)[0], 0", "inflation[1:], 1)[0], 0.1", "rival"),
        # The step's own text is the same, but a name in it means something else.
        ("bedim_lima", "import lfilter", "import sosfilt as lfilter", "rival"),
    ],
)
def test_an_edited_step_is_noticed(paper, old, new, step):
    study = chapter(paper, old, new)["study"]
    assert study.edited == [step] and not study.original and step in study.flags()[0]


def test_the_results_follow_an_edit_and_lose_our_words_on_brazil():
    study, original = bi.study("cribari_cassiano"), bi.study("cribari_cassiano")
    study.use(
        estimate=lambda rates, horizons, decimals, seasons=False: (
            0 * original.estimate(rates, horizons, decimals)
        )
    )
    assert (study.tables()["Table 6"] == 0).all(axis=None) and study.worlds(5).observed == 0
    assert (study.curve().table["estimate"] < 0).all()
    study.use(estimate=original.estimate, rival=partial(original.rival, lasting=1))
    rows = study.claims()
    assert rows.at[0, "rival_share"] == rows.at[0, "authors_share"]
    assert "Brazil" not in rows.to_csv() and original.original


@each_of_one_series
def test_the_papers_own_series_is_known_however_it_is_dated(paper):
    own = bi.study(paper).data
    assert bi.study(paper, own.to_timestamp().rename("x").to_frame()).original
    assert not bi.study(paper, own[:-1]).original
    assert not bi.study(paper, own + 0.01 * (own.index == own.index[9])).original


@each_paper
def test_the_scorecard_has_the_studys_tables(paper):
    card = bi.scorecard(paper, layout=True).set_index(["table", "row", "column"])["computed"]
    if paper == "bedim_lima":
        ours, scored = bi.study(paper).tables()["Table 2"], card["Table 2"]
    elif paper == CORE:
        ours, scored = (
            bi.study(paper).tables()["Table 6"].loc["RMSE"][:4],
            card["Table 6", "RMSE", :],
        )
    elif paper == "lima":
        ours, scored = bi.study(paper).tables()["Table 5"]["m1"], card["Table 5", :, "m1"]
    elif paper == "aragon_medeiros":
        ours, scored = bi.study(paper).tables()["Table 2"]["γf"], card["Table 2", :, "γf"]
    else:
        ours, scored = bi.study(paper).tables()["Table 8"]["S2"], card["Table 8", :, "S2"]
    np.testing.assert_array_equal(np.ravel(ours), scored)


@pytest.mark.parametrize(("freq", "length"), [("M", 600), ("Q", 400)])
@pytest.mark.parametrize(("lasting", "verdict"), [(0.1, "fails"), (1.3, "holds")])
def test_the_inertia_study_finds_a_known_truth(freq, length, lasting, verdict):
    shocks = np.random.default_rng(0).standard_normal(length)
    study = bi.study("cribari_cassiano", dated(lfilter([1, lasting - 1], [1, -1], shocks), freq))
    (row,) = study.claims().itertuples()
    assert row.verdict == verdict and row.since == "" and "Brazil" not in row.claim + row.rival
    assert study.horizon == 7 * study.per_year == study.tables()["Table 6"].index[-1][1]
    assert row.rival_share <= row.authors_share and "No plans" in study.flags()[0]


@pytest.mark.parametrize(("side", "verdict"), [("lead_coefs", "holds"), ("lag_coefs", "fails")])
def test_the_noncausal_study_finds_a_known_truth(side, verdict):
    rates = NoncausalProcess(**{side: [0.7]}, scale=0.1, df=2.5, mean=1).simulate(300)
    study = bi.study("bedim_lima", dated(rates, "Q"))
    weights, forward = study.tables()["Table 4"]["estimate"][:2], side == "lead_coefs"
    assert weights.tolist() == pytest.approx([0.7 * forward, 0.7 * (not forward)], abs=0.06)
    count = study.curve().count(lambda rows: rows["margin of leads"] > 2)
    assert count.readings == 24 and (count.held >= 22 if forward else count.held <= 2)
    medians = study.worlds(20).samples.median()
    assert medians["rival"] < medians["authors"] and "quarterly" in " ".join(study.flags())


def test_plans_cut_a_readers_sample_and_are_kept_in_both_worlds():
    study = bi.study("cribari_cassiano", ARGENTINA, plans=("1985-06", "1991"))
    assert [len(y) for y in study.samples.values()] == [766, 507, 79, 181]
    assert study.claims()["claim"].str.contains("plans").tolist() == [False, True, True]
    history = study.rival(study, np.random.default_rng(0))
    np.testing.assert_allclose(history[study.in_plans], ARGENTINA["1985-06":"1991"])
    short = bi.study("cribari_cassiano", ARGENTINA, plans=("1989", "1990"))
    assert "during the plans" in short.flags()[0] and len(short.claims()) == 2
    assert not bi.study("cribari_cassiano", plans=("1980", "1994")).original


@pytest.mark.parametrize("lasting", [0.45, 1])
def test_the_inertia_worlds_have_their_stated_inertia_and_the_datas_volatility(lasting):
    study, rng = bi.study("cribari_cassiano"), np.random.default_rng(0)
    histories = pd.DataFrame([study.rival(study, rng, lasting)[:503] for _ in range(1000)]).T
    squares = {k: (histories.diff(k) ** 2).mean(axis=1) for k in (1, 12)}
    rho, actual = -(1 - lasting) / (1 + (1 - lasting) ** 2), np.diff(study.data[:503]) ** 2
    assert squares[12].mean() / (12 * squares[1].mean()) == pytest.approx(1 + 11 / 6 * rho, rel=0.1)
    assert squares[1].mean() == pytest.approx(actual.mean(), rel=0.02)
    assert np.corrcoef(squares[1][1:], actual)[0, 1] > 0.9


def test_what_chapter_1_says_of_its_other_worlds():
    study = bi.study("cribari_cassiano")
    lower = study.worlds(600, world={"rival": partial(study.rival, lasting=0.3)})
    assert lower.shares["rival"] == pytest.approx(1 / 7, abs=0.03)
    assert inertia_worlds.share_as_high("BR1", ["S2"], 0.45, "none") < 0.05

    def between_the_plans(rates):
        changes = rates.diff()[inertia_worlds.PLAN_YEARS]
        crash = changes.index.astype(str).isin(inertia_worlds._CRASHES)
        rest = changes.mask(crash)
        return (rest - rest.groupby(crash.cumsum()).transform("mean")).autocorr()

    saws = inertia_worlds.histories(0.45, "saw").iloc[:, :200].apply(between_the_plans)
    assert between_the_plans(study.data) > saws.quantile(0.99)


@pytest.mark.parametrize("way", [1, -1])
def test_each_noncausal_world_runs_in_its_own_direction_whichever_way_the_data_do(way):
    study = bi.study("bedim_lima", dated(bi.study("bedim_lima").data[::way]))
    lead_wins = study.worlds(40, statistic=lambda y: bi.select_split(y, 1).winner == "AR(0,1)")
    assert lead_wins.samples.mean().tolist() == pytest.approx([1, 0], abs=0.05)


def test_the_noncausal_worlds_resemble_the_months_as_the_chapter_says():
    study = bi.study("bedim_lima")
    for alike in (pd.Series.std, pd.Series.autocorr):
        assert study.worlds(100, statistic=alike).shares.between(0.1, 0.9).all()
    for unlike in (pd.Series.skew, lambda y: y.autocorr(12)):
        assert study.worlds(100, statistic=unlike).shares.max() < 0.07


@pytest.mark.slow
def test_what_chapter_5_says_of_its_other_worlds():
    study = bi.study("bedim_lima")
    plain = bi.study("bedim_lima", bedim_lima.without_seasons(study.data))

    def seasonal(_, rng, direction):
        return plain.rival(plain, rng, 1, direction) + (study.data - plain.data).to_numpy()

    def refitted(_, rng, direction, shuffled=False):
        rates = study.data.to_numpy()[::direction] - study.data.mean()
        lag = [1, -bi.NoncausalAR(rates, 1, 0).fit().lag_coefs[0]]
        shocks = lfilter(lag, [1], rates)
        shocks = rng.permutation(shocks) if shuffled else shocks * rng.choice([-1, 1], len(rates))
        return study.data.mean() + lfilter([1], lag, shocks)[::direction]

    kinds = {
        "seasonal": seasonal,
        "refitted": refitted,
        "shuffled": partial(refitted, shuffled=True),
    }
    tried = {f"{name} {d}": partial(f, direction=d) for name, f in kinds.items() for d in (1, -1)}
    assert study.worlds(100, world=tried).shares.max() < 0.08
    lag = study.worlds(
        100, world=tried, statistic=lambda y: -bi.select_split(y, 1).llf.diff().iloc[1]
    )
    assert lag.shares["seasonal 1"] < 0.02
    quarterly = bi.study("bedim_lima", bi.to_quarterly(study.data, "compound"))
    quarterly.use(rival=partial(quarterly.rival, lags=3))
    shares = quarterly.worlds(200).shares
    assert shares["rival"] < 0.05 and shares["authors"] > 0.5


@each_of_one_series
def test_one_seed_gives_the_same_worlds_on_any_number_of_workers(paper):
    study = pickle.loads(pickle.dumps(bi.study(paper, MEXICO)))
    one, two, other = study.worlds(12), study.worlds(12, n_jobs=2), study.worlds(12, seed=1)
    assert one.samples.equals(two.samples) and not one.samples.equals(other.samples)
    (ax,) = bi.plot(one).axes
    assert ax.lines[0].get_xdata()[0] == one.observed and "share as high" in repr(one)
    assert "on your data" in repr(study) and list(study.summary().warnings) == study.flags()


def test_a_worlds_fit_is_made_once_in_each_simulation_and_for_each_argument():
    study, calls = bi.study("cribari_cassiano", MEXICO), []

    def world(study, rng, size):
        return study.data + study.once(lambda n: calls.append(n) or n, size) * rng.random()

    worlds = {size: partial(world, size=size) for size in (0, 5)}
    for _ in range(2):
        means = study.worlds(12, world=worlds, statistic=np.mean).samples.mean()
    assert calls == [0, 5, 0, 5] and means[5] > means[0] == pytest.approx(MEXICO.mean())


def test_a_readers_world_takes_the_rivals_place_and_its_failed_samples_are_reported():
    study = bi.study("cribari_cassiano", MEXICO)
    worlds = study.worlds(40, world=lambda study, rng: study.data * rng.integers(2))
    assert worlds.shares["rival"] == 1 and worlds.samples["rival"].nunique() == 1
    assert f"{worlds.samples['rival'].isna().sum()} of 40 samples" in worlds.flags()[0]
    assert worlds.samples["authors"].equals(study.worlds(40).samples["authors"])


@settings(max_examples=25)
@given(st.integers(0, 2), st.integers(0, 11), st.integers(6, 40), st.integers(0, 99))
def test_quarters_compound_three_months_from_any_start(delay, skipped, length, seed):
    months = dated(np.random.default_rng(seed).uniform(-1, 5, 60))[skipped : skipped + length]
    found = bedim_lima.quarters(months, delay)
    assert length - 4 <= 3 * len(found) <= length
    for quarter, rate in found.items():
        first = quarter.asfreq("M", "start") + delay
        own = months[[first, first + 1, first + 2]]
        assert rate == pytest.approx(100 * ((1 + own / 100).prod() ** 4 - 1))


@each_of_one_series
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (MEXICO.to_numpy(), "dated by months or by quarters"),
        (dated(MEXICO, "D"), "dated by months or by quarters"),
        (dated(MEXICO[:80], "Y"), "dated by months or by quarters"),
        (MEXICO[:60], "too few"),
        (bi.to_index(MEXICO), "price index"),
        (MEXICO.mask(MEXICO.index == "2003-04"), "missing .* 2003-04"),
        (MEXICO.mask(MEXICO.index == "2003-04", -999), "-999 at 2003-04"),
        (MEXICO.drop(pd.Period("2003-04")), "2003-0"),
        (pd.DataFrame({"a": MEXICO, "b": MEXICO}), "column"),
    ],
)
def test_data_that_do_not_suit_a_paper_are_refused_with_the_cause(paper, data, cause):
    with pytest.raises(bi.InputError, match=cause):
        bi.study(paper, data)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bi.study("bedim"), "Did you mean 'bedim_lima'"),
        (lambda: bi.study("cribari_cassiano", plan=("1986", "1994")), "Did you mean 'plans'"),
        (lambda: bi.study("cribari_cassiano", MEXICO, plans="1999"), "a first and a last date"),
        (lambda: bi.study("cribari_cassiano", MEXICO, plans=("1986", "1994")), "1986"),
        (lambda: bi.study("cribari_cassiano", MEXICO, plans=("2005", "2001")), "first date first"),
        (lambda: bi.study("bedim_lima").use(rivals=print), "Did you mean 'rival'"),
        (lambda: bi.study("bedim_lima").use(rival=lambda study, rng: 0), "lags, direction"),
        (lambda: bi.study("bedim_lima").worlds(2, world=lambda *_: [1, 2]), "225 values"),
        (lambda: bi.study("bedim_lima").worlds(2, world="causal"), "must be a function"),
        (lambda: bi.study("bedim_lima").worlds(0), "replications"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(bi.InputError, match=message):
        call()


def test_the_benchmarks_of_quarterly_rates_are_at_half_years():
    noise, walk = cribari_cassiano.benchmarks(dated(np.arange(200), "Q"))
    assert list(noise.index) == list(range(2, 29, 2))
    np.testing.assert_allclose(noise["V2"], 1 / noise.index, rtol=0.03)
    np.testing.assert_allclose(walk["V1"], 1, atol=0.03)
