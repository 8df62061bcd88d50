"""A reader's own results in Portuguese: no English is left, and their own names are kept."""

import ast
import io
import json
import re
import sys
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from tests.results import DATA, FITS, OTHERS, TESTS, X, Y, Z, curve

import brinflation as bi
from brinflation import language
from brinflation.cli import main
from brinflation.estimators import core
from brinflation.estimators.phillips import kleibergen, linear_gmm
from brinflation.estimators.replications import progress
from brinflation.estimators.results import Result
from brinflation.language import TERMS, speaking, translations
from brinflation.papers.registry import ABOUT
from brinflation.runtime import BOOK, PACKAGE

# Words that the two languages share: people, names in code, and those of the tests' own data.
SHARED = """Aragón Anderson Bedim Cassiano Castelar Cribari Dickey Diebold Fuller Hansen Johansen
Kalman Kleibergen Lanne Lima Linhares Lütkepohl Mariano Medeiros Neto Phillips Rubin Saikkonen
Student Theil Trompieri Wright Focus Real Selic bootstrap Bootstrap dummies linear local normal
nominal real rival serve theta omega gamma beta sigma exog seasons held levels calibration matched
replications steps expected oops rate ipca selic min total zero posterior Log log
MacKinlay Use nan Rate for rank asymptotic simulated Argentina Chile decimal"""
QUARTERS = bi.to_quarterly(bi.load("ipca_services")["2000":"2019"], "compound").rename("rate")
STEP = pd.Series(Y.index >= "2010-01", Y.index, float, "rate")
SEASON = pd.Series(Y.index.month == 3, Y.index, float, "ipca")
NOISE = pd.Series(np.random.default_rng(0).normal(size=len(Y)), Y.index, name="rate")


def uneven(k, rate):
    return {"ipca": np.nan if k == 2 else 1 / k, "selic": 1.5} if k < 9 else np.nan


FLAGGED = {
    "few draws": lambda: bi.random_walk_tests(Y, replications=9),
    "differenced": lambda: bi.campbell_mankiw(NOISE, 0, 1),
    "short rank test": lambda: bi.rank_test(DATA[:30], 4, exog=SEASON[:30].cumsum(), seasons=4),
    "dummies": lambda: bi.CommonTrends(
        DATA, exog=pd.concat([STEP.rename("selic"), SEASON], axis=1)
    ).fit(),
    "restricted": lambda: bi.CommonTrends(
        DATA, deterministic="restricted_trend", restrictions=[[*DATA]]
    ).fit(),
    "collinear": lambda: core.core_conditions(Y, Y.ewm(alpha=0.3, adjust=False).mean()),
    "guessed": lambda: bi.DriftingVAR(DATA.rename(columns={"rate": "selic"}), 1).fit(),
    "weak": lambda: linear_gmm(Y, X, NOISE),
    "K": lambda: curve().fit(statistic="K", calibration="simulated", replications=9),
    "K test": lambda: kleibergen(X, Y, Z, calibration="matched", replications=9),
    "empty": lambda: curve().fit(theta=[0.1], omega=[0.1]),
    "normal": lambda: bi.NoncausalAR(NOISE, 1, 1, likelihood="exact").fit(),
    "rough": lambda: bi.NoncausalAR(Y, 0, 2).fit().forecast(2, replications=50),
    "curve": lambda: bi.specification_curve(uneven, k=[1, 2, 3, 9], rate=[0, 1]),
    "plain curve": lambda: bi.specification_curve(lambda k: 0.5, k=[1, 2]),
}


@cache
def study(paper):
    """Each paper on other data, whose columns are called as the tests' others are."""
    both = pd.DataFrame({"selic": bi.load("selic"), "ipca": bi.load("ipca")})["2003":"2014"]
    quarters = both.apply(bi.to_quarterly, how="compound")
    return {
        "cribari_cassiano": lambda: bi.study(
            paper, bi.load("ipca")["1995":], plans=("2002", "2009")
        ),
        "trompieri_castelar_linhares": lambda: bi.study(paper, quarters, cores={"rate": QUARTERS}),
        "lima": lambda: bi.study(
            paper, both[["ipca"]].assign(rate=bi.load("ipca_services")), lags=2
        ),
        "aragon_medeiros": lambda: bi.study(paper, both[["ipca", "selic"]], expected=Y),
        "bedim_lima": lambda: bi.study(
            paper, bi.to_quarterly(bi.load("ipca")["2000":"2019"], "compound")
        ),
    }[paper]()


def parts_of(paper):
    return {
        paper: lambda: study(paper),
        f"{paper}'s curve": lambda: study(paper).curve(),
        f"{paper}'s worlds": lambda: study(paper).worlds(2),
    }


EVERY = FITS | TESTS | OTHERS | FLAGGED | {k: v for p in ABOUT for k, v in parts_of(p).items()}


def texts_of(figure):
    """What a saved figure says."""
    figure.savefig(io.BytesIO(), format="svg")
    return [text.get_text() for text in figure.findobj(Text) if text.get_visible()]


def shown(result):
    parts = []
    if hasattr(result, "summary"):
        parts += [repr(result.summary()), *result.flags()]
    if not hasattr(result, "tables"):
        parts += texts_of(bi.plot(result))
    return "\n".join(parts)


def english_left(english, portuguese):
    def words(text):
        return set(re.findall(r"(?<![\w\\])[^\W\d_]{3,}(?![\w])|s\.e\.", text))

    both = {word for word in words(english) & words(portuguese) if not word.isupper()}
    return sorted(both - set(SHARED.split())) + re.findall(
        r"\S*\d\.\d\S*", no_thousands(portuguese)
    )


def no_thousands(text):
    return re.sub(r"(?<![\d,.])[1-9]\d{0,2}\.\d{3}(?!\d)", "", text)


@pytest.mark.filterwarnings("ignore:.*(draws|sorteios)")
@pytest.mark.parametrize("call", EVERY.values(), ids=EVERY)
def test_a_result_that_was_computed_in_english_is_shown_wholly_in_portuguese(call):
    result = call()
    english = shown(result)
    with speaking("pt"):
        portuguese = shown(result)
    assert english_left(english, portuguese) == [], portuguese
    assert shown(result) == english


@pytest.mark.parametrize("call", FLAGGED.values(), ids=FLAGGED)
def test_the_doubtful_results_above_do_have_something_to_say(call):
    summary = call().summary()
    assert summary.warnings or summary.notes or "p-value" in summary.facts


def test_every_kind_of_result_is_among_those_above():
    def leaves(kind):
        return {leaf for child in kind.__subclasses__() for leaf in leaves(child) or {child}}

    tried = {type(call()) for call in EVERY.values()}
    assert {kind for kind in leaves(Result) if "brinflation" in kind.__module__} <= tried


@pytest.mark.slow
@pytest.mark.parametrize("paper", ABOUT)
def test_a_study_of_the_papers_own_data_is_wholly_in_portuguese(paper):
    found = bi.study(paper)
    results = found, found.curve()
    english = "\n".join(map(shown, results))
    with speaking("pt"):
        assert english_left(english, "\n".join(map(shown, results))) == []


def test_every_sentence_that_a_flag_can_have_goes_through_the_catalogue():
    """Some flags need a failure that no small example gives, so their code is read."""
    makers = {"flags", "doubts", "caution", "describe", "warnings_about", "too_few", "_asymptotic"}
    bare, said = [], 0
    for path in [*PACKAGE.glob("estimators/**/*.py"), *PACKAGE.glob("papers/**/*.py")]:
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        for maker in (
            node for node in nodes if isinstance(node, ast.FunctionDef) and node.name in makers
        ):
            inside = [node for part in maker.body for node in ast.walk(part)]
            calls = [node for node in inside if isinstance(node, ast.Call)]
            messages = [call.args[0] for call in calls if ast.unparse(call.func).startswith("say")]
            said += len(messages)
            bare += [
                node.value
                for node in inside
                if isinstance(node, ast.Constant) and node not in messages
                if re.search(r"\w \w", str(node.value))
                and node.value != ast.get_docstring(maker, False)
            ]
    assert bare == [] and said > 50


OURS = ["trend", "level", "estimate", "median, horizon"]


@pytest.mark.parametrize(
    "make",
    [
        lambda data: bi.CommonTrends(data, 2, deterministic="restricted_trend").fit(),
        lambda data: bi.CommonTrends(data, 2).fit().responses(2),
        lambda data: bi.CommonTrends(data, 2).fit().weak_exogeneity(),
        lambda data: bi.CommonTrends(data, 2).fit().bootstrap(replications=5),
        lambda data: bi.DriftingVAR(data, 1, levels=[]).fit(),
        lambda data: linear_gmm(NOISE, data, pd.concat([data.shift(1), Z], axis=1), intercept=True),
        lambda data: bi.specification_curve(lambda k: dict.fromkeys(data, k), k=[1, 2]),
        lambda data: bi.study("bedim_lima", QUARTERS).worlds(
            2, world=dict.fromkeys(data, lambda study, rng: rng.permutation(study.data))
        ),
    ],
)
def test_a_users_names_are_kept_even_if_they_are_words_of_ours(make):
    assert all(language.term(name) == name for name in OURS)
    data = pd.DataFrame(np.random.default_rng(1).normal(size=(120, 4)).cumsum(0), Y.index, OURS)
    result = make(data)
    with speaking("pt"):
        assert all(language.term(name) != name for name in OURS)
        summary = repr(result.summary())
    assert all(re.search(rf"(?m)^{name} ", summary) for name in OURS), summary


def test_a_studys_table_is_in_portuguese_under_the_readers_own_caption_but_keeps_its_keys():
    with speaking("pt"):
        table = study("bedim_lima").tables()["Table 3"]
        text = bi.table(table.rename(index={"scale": "median"}), "Minha legenda").text
    assert list(table.columns) == ["estimate", "standard error"]
    assert "erro-padrão" in text and "graus de liberdade" in text and "median " in text


def test_a_saved_figure_keeps_the_decimal_comma_and_so_do_the_users_own_axes():
    ax = plt.subplots()[1]
    with speaking("pt"):
        figures = bi.plot(bi.variance_ratios(Y)), bi.plot(bi.variance_ratios(Y), ax)
    ax.set_ylim(0, 0.01)
    assert "0,4" in texts_of(figures[0]) and "0,004" in texts_of(figures[1])


def test_every_progress_bar_has_a_portuguese_label(monkeypatch):
    sources = [*PACKAGE.rglob("*.py"), *BOOK.glob("notebooks/*.md"), *BOOK.glob("book/**/*.md")]
    pattern = r'(?:progress\(.*, |replicate\(.*label=|label: str = )"([^"]+)"'
    labels = {each for path in sources for each in re.findall(pattern, path.read_text("utf-8"))}
    assert len(labels) > 8 and labels <= set(translations("pt", TERMS))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with speaking("pt"), progress(4, "Readings") as bar:
        assert re.fullmatch(r"Leituras: +0%\|.*\| 0/4 \[[\d:<?]+\]", str(bar))


COMMANDS = [
    "persistence ipca --start 1995",
    "noncausal ipca --start 1996 --end 2014-08 --quarterly compound --order 2",
    "phillips ipca selic --start 2005 --end 2014",
    "core selic ipca --start 2005",
    "bvar ipca selic --start 2015 --lags 1",
    "now",
]


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_speaks_portuguese_and_saves_the_same_keys(
    command, tmp_path, monkeypatch, capsys
):
    def keys(found):
        if isinstance(found, dict):
            return {key: keys(value) for key, value in found.items()}
        return [keys(each) for each in found] if isinstance(found, list) else None

    monkeypatch.chdir(tmp_path)
    said, saved = {}, {}
    for each in ("pt", "en"):
        options = ["--language", each, "--output", "a.json", "--plot", "b.svg"]
        assert main([*command.split(), *options]) == 0
        drawn = re.findall(r"<!-- (.*) -->", (tmp_path / "b.svg").read_text("utf-8"))
        said[each] = re.sub(r"a\.json|b\.svg", "", "\n".join([*capsys.readouterr(), *drawn]))
        saved[each] = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert english_left(said["en"], said["pt"]) == []
    assert keys(saved["pt"]) == keys(saved["en"]) and language.state.language == "en"


def test_a_chapters_print_writes_the_decimal_comma(capsys):
    with speaking("pt"):
        language.print("V1 = 0.1570, V2 = 3.", [0.5, -1.25, 3.0], [1, 2], "about half", sep=" | ")
    assert (
        capsys.readouterr().out
        == "V1 = 0,1570, V2 = 3. | [0,5; -1,25; 3,0] | [1, 2] | cerca de metade\n"
    )
