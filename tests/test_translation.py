"""The catalogues, and what keeps the Portuguese edition from drifting away from the English."""

import ast
import re
import shutil
import zipfile

import matplotlib.pyplot as plt
import nbformat
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import brinflation as bi
from brinflation import catalogues, language
from brinflation.catalogues import entries, read_catalogue
from brinflation.cli import main
from brinflation.cli.translating import (
    asked_by_the_homework,
    english_texts,
    said_in_the_library,
    update_passages,
)
from brinflation.language import (
    LIBRARY,
    PAPERS,
    UNTRANSLATED,
    local_figures,
    say,
    speaking,
    translate,
)
from brinflation.papers import judging
from brinflation.papers.registry import ABOUT
from brinflation.publishing.source.contents import pages
from brinflation.publishing.source.myst import CODE, Page
from brinflation.publishing.translation import edition
from brinflation.publishing.translation.edition import Edition, passages_of
from brinflation.runtime import BOOK, PACKAGE

TEXTS = english_texts()
OUTPUTS = PACKAGE / "locale" / "pt"
SCOPES = sorted(path.relative_to(OUTPUTS).as_posix()[:-3] for path in OUTPUTS.rglob("*.po"))
SHOWING = ("bi.show", "bi.table", "paper_table")
REMEDY = "Run 'python tasks.py translate', and translate what it lists."
PAGE = """# A title

At $k = 0.5$, {ref}`the figure <fig-a>` gives {eval}`ratio` in 84 months {cite:p}`lima`.

$$
y = 1.5\\,\\text{noise}
$$

```{code-cell} ipython3
ratio = 0.25  # a comment
print(f"the ratio is {ratio:.2f}")
```
"""
SENTENCE = (
    "At $k = 0.5$, {ref}`the figure <fig-a>` gives {eval}`ratio` in 84 months {cite:p}`lima`."
)
FRASE = "Em $k = 0.5$, a {ref}`figura <fig-a>` dá {eval}`ratio` em 84 meses {cite:p}`lima`."


@pytest.mark.parametrize("name", TEXTS)
def test_every_passage_has_a_translation_that_keeps_its_values_and_none_is_left_over(name):
    portuguese = Edition("pt")
    portuguese.text(name, TEXTS[name])
    assert portuguese.untranslated == [], REMEDY
    messages = {passage.message for passage in passages_of(name, TEXTS[name])}
    assert set(read_catalogue(portuguese.catalogue(name))) == messages, REMEDY


@pytest.mark.parametrize("name", [name for name in TEXTS if name.endswith(".md")])
def test_a_translated_page_has_the_same_structure_and_the_same_program(name):
    def program(cell):
        tree = ast.parse(cell.content)
        for call in ast.walk(tree):
            if isinstance(call, ast.Call) and ast.unparse(call.func) == "print":
                for part in (part for argument in call.args for part in ast.walk(argument)):
                    if isinstance(part, ast.Constant) and isinstance(part.value, str):
                        part.value = ""
        return re.sub(r"Constant\(value=''\)|, ", "", ast.dump(tree))

    english, portuguese = Page(TEXTS[name]), Page(Edition("pt").text(name, TEXTS[name]))
    for kind in {node.kind for node in english.nodes + portuguese.nodes}:
        counts = [sum(node.kind == kind for node in page.nodes) for page in (english, portuguese)]
        assert counts[0] == counts[1], kind
    programs = [
        [program(node) for node in page.nodes if node.is_directive(*CODE) and node in page.cells]
        for page in (english, portuguese)
    ]
    assert programs[0] == programs[1]


@pytest.mark.parametrize("scope", [LIBRARY, *SCOPES])
def test_each_catalogue_of_outputs_is_whole_and_keeps_every_field(scope):
    wanted = set(entries(language.catalogue_path("pt", scope)))
    if scope == LIBRARY:
        wanted |= {*said_in_the_library(), *asked_by_the_homework("pt")}
    assert wanted - set(language.translations("pt", scope)) == set(), REMEDY


def lacking_in(scope, templates):
    """The sentences that no translated message fits. A … stands for words that are computed."""
    known = "\n".join(re.sub(r"\{\d+\}", "#", text) for text in language.translations("pt", scope))
    for sentence in (each for template in templates for each in language.sentences(template)):
        message = re.sub(r"\{\d+\}", "#", language.as_message(sentence)[0])
        # A computed part may end one sentence and begin another.
        parts = re.split(r"(?<=[.?]) (?=…)", message)
        for part in filter(language.WORD.search, parts):
            pattern = ".*".join(map(re.escape, part.split("…")))
            if not re.search(f"(?m)^{pattern}$", known):
                yield sentence


@pytest.mark.parametrize("paper", ABOUT)
def test_every_sentence_of_a_verdict_has_a_translation(paper):
    words = judging.words(paper)
    texts = [words.pop("summary"), *(text for claim in words.values() for text in claim.values())]
    templates = [re.sub(r"\{.*?\}", "…", " ".join(text.split())) for text in texts]
    assert list(lacking_in(PAPERS, templates)) == [], REMEDY


def captions(page):
    """The captions and descriptions that a page's cells spell out, with a … for each value."""
    shown = [cell for cell in page.cells if "remove-cell" not in cell.tags]
    for node in (node for cell in shown for node in ast.walk(ast.parse(cell.content))):
        given = []
        if isinstance(node, ast.Call) and ast.unparse(node.func) in SHOWING:
            named = [word.value for word in node.keywords if word.arg in ("caption", "alt")]
            given = [*node.args[1:2], *named]
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "side_by_side":
            given = [ast.JoinedStr([ast.Name("whose"), part]) for part in node.args[1:2]]
        elif isinstance(node, ast.Return) and re.match(r"\(fig, ", ast.unparse(node.value or node)):
            given = node.value.elts[1:]
        for text in given:
            parts = text.values if isinstance(text, ast.JoinedStr) else [text]
            yield "".join(part.value if isinstance(part, ast.Constant) else "…" for part in parts)


@pytest.mark.parametrize("name", [name for name in pages(BOOK) if f"{name}.md" in TEXTS])
def test_every_caption_has_a_translation_on_its_own_page(name):
    assert list(lacking_in(name, captions(Page(TEXTS[f"{name}.md"])))) == [], REMEDY


def test_a_changed_caption_is_found_lacking():
    text = TEXTS["notebooks/noncausal.md"].replace("Two forecasts after", "Both forecasts after")
    lacking = list(lacking_in("notebooks/noncausal", captions(Page(text))))
    assert lacking == ["Both forecasts after a large simulated shock."]


def test_the_portuguese_readme_is_that_of_today():
    readme = Edition("pt").text("README.md", TEXTS["README.md"])
    assert (BOOK / "README.pt.md").read_text("utf-8") == readme, REMEDY


@pytest.fixture
def translated(tmp_path, monkeypatch):
    """Translate a page with a catalogue for PAGE, in which SENTENCE has these words."""
    monkeypatch.setattr(edition, "CATALOGUES", tmp_path)
    words = {"A title": "Um título", "noise": "ruído", "a comment": "um comentário"}
    words["the ratio is {ratio:.2f}"] = "a razão é {ratio:.2f}"
    (tmp_path / "pt").mkdir()

    def run(page, sentence=FRASE, update=False, **others):
        pairs = (words | {SENTENCE: sentence} | others).items()
        catalogue = tmp_path / "pt" / "page.po"
        catalogue.write_text("".join(f'msgid "{a}"\nmsgstr "{b}"\n\n' for a, b in pairs), "utf-8")
        if update:
            assert update_passages(catalogue, "page.md", page, "pt") == 1
        portuguese = Edition("pt")
        return portuguese.text("page.md", page), [message for _, message in portuguese.untranslated]

    return run


def test_words_change_and_formulas_get_the_decimal_comma_but_code_does_not(translated):
    text, lacking = translated(PAGE)
    assert not lacking and "# Um título" in text
    assert "Em $k = 0{,}5$, a {ref}`figura <fig-a>`" in text
    assert "y = 1{,}5\\,\\text{ruído}" in text
    assert 'ratio = 0.25  # um comentário\nprint(f"a razão é {ratio:.2f}")' in text


@pytest.mark.parametrize("update", [False, True])
def test_changed_english_is_shown_and_marked_in_place_of_its_old_translation(
    translated, update, tmp_path
):
    text, lacking = translated(PAGE.replace("gives", "never gives"), update=update)
    assert lacking == [SENTENCE.replace("gives", "never gives")]
    assert "never gives" in text and f"`lima`.{UNTRANSLATED}" in text and "meses" not in text
    # The translator gets the old words to start from.
    assert "meses" in (tmp_path / "pt" / "page.po").read_text("utf-8")


@pytest.mark.parametrize("update", [False, True])
@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        *[("0.5", "0.6"), ("fig-a", "fig-b"), ("`ratio`", "`other`"), ("lima", "x")],
        *[("84", "48"), ("84", "8,4"), ("84", "−84"), ("dá ", "dá −"), (FRASE, " ")],
    ],
)
def test_a_translation_cannot_change_a_formula_a_reference_a_value_or_a_number(
    translated, right, wrong, update
):
    text, lacking = translated(PAGE, FRASE.replace(right, wrong), update)
    assert lacking == [SENTENCE] and "meses" not in text


@pytest.mark.parametrize(
    "wrong", ["a razão é {ratio:.3f}", "a razão é", "é −{ratio:.2f}", 'a \\"razão\\" {ratio:.2f}']
)
def test_a_translation_cannot_change_what_a_program_prints(translated, wrong):
    english = "the ratio is {ratio:.2f}"
    text, lacking = translated(PAGE, **{english: wrong})
    assert lacking == [english] and f'print(f"{english}{UNTRANSLATED}")' in text


def test_a_blank_translation_of_plain_words_is_lacking(translated):
    assert translated(PAGE, update=True, **{"A title": " "})[1] == ["A title"]


@pytest.mark.parametrize("wrong", ["É {1}.", "É.", "É {0:.1f}.", "É {0", "É −{0}.", "É {0}0.", " "])
def test_an_outputs_translation_that_changes_a_field_is_marked_in_the_books_own_edition(
    wrong, tmp_path, monkeypatch
):
    catalogue = tmp_path / "page.po"
    catalogue.write_text(f'msgid "It is {{0}}."\nmsgstr "{wrong}"\n', "utf-8")
    monkeypatch.setattr(language, "catalogue_path", lambda *_: catalogue)
    monkeypatch.setattr(language, "translations", language.translations.__wrapped__)
    with speaking("pt"):
        assert translate("It is 2.5.", "page") == "It is 2.5."
        monkeypatch.setattr(language.state, "mark", UNTRANSLATED)
        assert translate("It is 2.5.", "page") == "It is 2.5. [EN]"
        assert say("It is {x}.", x=2) == "It is 2. [EN]"
    assert catalogues.update(catalogue, ["It is {0}."], "pt_BR") == 1


def test_a_readers_own_exhibits_keep_their_words_and_get_the_decimal_comma():
    frame = pd.DataFrame({"lead": [0.5, 1], "month": ["wrong", "1.10"]}, ["right", "May 2024"])

    def draw(kind="right"):
        figure, ax = plt.subplots()
        ax.bar(frame.index, frame["lead"], label="lead")
        ax.set(xlabel="month", yticks=[0.5])
        ax.legend()
        return figure, "Brazil"

    with speaking("pt"):
        table, figure = bi.table(frame, "Brazil").html, bi.show(*draw()).html
        control, picture = bi.explore(draw, kind=bi.Choice("Order", ["right", "wrong"])).children
    for shown in (table, figure, picture.value):
        assert all(f">{word}<" in shown for word in ("lead", "month", "right", "May 2024"))
        assert ">0,5" in shown and "Brasil" not in shown
    assert ">wrong<" in table and ">1.10<" in table
    assert (control.description, control.options[0][0]) == ("Order", "right")


def test_a_pages_words_serve_its_own_exhibits_and_no_other_pages():
    frame = pd.DataFrame({"Activity": [0.5]}, ["wrong"])
    with speaking("pt"):
        shown = bi.table(frame, "First autocorrelations, by direction of the fit.").html
        assert translate("Activity", "book/papers/lima") == "Atividade"
    assert ">Activity<" in shown and ">wrong<" not in shown and "autocorrelações" in shown


@pytest.mark.parametrize(
    ("english", "portuguese"),
    [
        ("True in 1,152 of 2,304 readings", "True in 1,152 of 2,304 readings"),
        ("The core is −0.25. The core is 3.", "O núcleo é −0,25. O núcleo é 3."),
        ("1,152 of 2,304 readings", "1.152 de 2.304 leituras"),
        ("March 1990", "março de 1990"),
        ("2002Q4", "2002T4"),
        ("(0.5, 0.75)", "(0,5; 0,75)"),
    ],
)
def test_a_caption_is_translated_by_whole_sentences_and_keeps_its_numbers(english, portuguese):
    assert translate(english, "notebooks/core") == english
    with speaking("pt"):
        assert translate(english, "notebooks/core") == portuguese


@given(st.floats(-1e9, 1e9), st.integers(0, 4))
def test_a_number_keeps_its_value_in_portuguese(number, decimals):
    english = f"{number:,.{decimals}f}"
    with speaking("pt"):
        shown = local_figures(english)
    assert float(shown.replace(".", "").replace(",", ".")) == float(english.replace(",", ""))


def test_a_sentence_of_the_librarys_is_not_translated_twice():
    facts = {"month": "May 2024", "rate": 3.926}
    with speaking("pt"):
        said = say("In {month} the IPCA changed by {rate:.2f}%.", **facts)
        assert translate(said, "book/now") == said
    assert said == "Em maio de 2024, o IPCA variou 3,93%."


def test_a_students_copy_is_in_portuguese_and_holds_no_solution(tmp_path):
    options = ["--language", "pt", "--no-solutions", "--chapters", "noncausal"]
    assert main(["copy", str(tmp_path), *options]) == 0
    notebook = nbformat.read(tmp_path / "ipynb" / "5-noncausal.ipynb", 4)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert "### Exercício 5.1: A direção errada" in prose and "em 2002T4" in prose
    assert "Lanne e Luoto (2013)" in prose and "da figura acima" in prose
    assert re.search(r"margem de \d+,\d sobre", prose)
    assert any('use_language("pt")' in cell.source for cell in notebook.cells)
    everything = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    with zipfile.ZipFile(next(tmp_path.glob("ipynb/*.whl"))) as wheel:
        assert "brinflation/locale/pt/notebooks/noncausal.po" in wheel.namelist()
        everything += map(wheel.read, wheel.namelist())
    assert not any(b"Note a armadilha" in content for content in everything)
    assert not any(UNTRANSLATED in path.read_text("utf-8") for path in tmp_path.rglob("*.md"))


def test_homework_has_the_same_data_and_key_in_both_languages(tmp_path):
    (tmp_path / "class.txt").write_text("João Silva\n", "utf-8")
    for name in ("en", "pt"):
        options = ["--seed", "a phrase for the tests", "--chapter", "core", "--language", name]
        assert main(["homework", str(tmp_path / "class.txt"), str(tmp_path / name), *options]) == 0
    for file in ("key.csv", "students/01-joao-silva/2-core.csv"):
        assert (tmp_path / "en" / file).read_bytes() == (tmp_path / "pt" / file).read_bytes()
    # With no name in its path, the notebook is known by its Portuguese heading.
    handed_in = shutil.copy(
        tmp_path / "pt/students/01-joao-silva/2-core.ipynb", tmp_path / "x.ipynb"
    )
    notebook = nbformat.read(handed_in, 4)
    blank = next(cell for cell in notebook.cells if cell.source == "*Sua resposta, em palavras.*")
    blank.source = "Duas relações."
    nbformat.write(notebook, handed_in)
    output = ["--output", str(tmp_path / "marks.csv")]
    assert main(["mark", str(tmp_path / "pt"), str(handed_in), *output]) == 0
    page = (tmp_path / "marks.html").read_text("utf-8")
    assert "Duas relações." in page and "em palavras.*" not in page
