"""The build, on a book of one small page."""

import re
import shutil
import subprocess
import sys

import pytest

from brinflation import load
from brinflation.runtime import BOOK, DATA, PACKAGE

PAGE = """---
jupytext: {{text_representation: {{format_name: myst}}}}
kernelspec: {{name: python3, display_name: Python 3}}
---
# Page

```{{code-cell}} ipython3
{code}
```

{prose} {{eval}}`value + 1`.
"""


@pytest.fixture
def build(tmp_path):
    shutil.copy(BOOK / "_config.yml", tmp_path)
    shutil.copytree(BOOK / "book", tmp_path / "book", ignore=shutil.ignore_patterns("*.md"))
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index\n")

    def run(code, prose="The answer is"):
        (tmp_path / "index.md").write_text(PAGE.format(code=code, prose=prose))
        command = [sys.executable, "-m", "brinflation", "build"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_prose_edits_reuse_the_run_and_data_edits_do_not(build, tmp_path):
    code = "value = int(open('number.txt').read())"
    page = tmp_path / "_build" / "html" / "index.html"
    (tmp_path / "number.txt").write_text("41")
    assert "Ran index" in build(code).stdout
    assert "The answer is 42." in page.read_text("utf-8")
    assert "Ran index" not in build(f"{code}  # A comment.", "We get").stdout
    assert "# A comment." in page.read_text("utf-8")
    assert "We get 42." in page.read_text("utf-8")
    (tmp_path / "number.txt").write_text("-8")
    assert page.as_uri() in build(code, "We get").stdout
    assert "We get −7." in page.read_text("utf-8")


def test_words_and_comments_in_the_library_run_nothing_and_its_code_does(
    build, tmp_path, monkeypatch
):
    library = tmp_path / "lib" / "brinflation"
    shutil.copytree(PACKAGE, library)
    shutil.copytree(DATA, tmp_path / "data")
    shutil.copy(BOOK / "LICENSE", tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(library.parent))
    words, counts = (library / "papers" / "verdicts" / f"lima.{kind}" for kind in ("toml", "py"))
    words.write_text('summary = "A."\n[one]\nclaim = "Prices rise."\nfinding = "It\'s {n}."')
    evidence = (
        "from . import Support\ndef evidence():\n"
        "    print('estimating')\n    return {'one': Support(fields={'n': 7})}"
    )
    counts.write_text(evidence)
    code = (
        "import brinflation as bi\nfrom brinflation.display.verdicts import verdict_list\n"
        "value = 1\nverdict_list(bi.claims('lima'))"
    )

    def shown(code):
        done = build(code)
        assert done.returncode == 0, done.stderr
        return "Ran index" in done.stdout, (tmp_path / "_build/html/index.html").read_text("utf-8")

    ran, html = shown(code)
    assert ran and "estimating" in html and "It&#x27;s 7." in html
    words.write_text('summary = "A."\n[one]\nclaim = "Prices <soar>."\nfinding = "We\'ve {n:.1f}."')
    counts.write_text(f'"""A docstring."""\n# A comment.\n{evidence}')
    ran, html = shown(code)
    assert not ran and "Prices &lt;soar&gt;." in html and "We&#x27;ve 7.0." in html
    # A new answer has no old words to replace.
    words.write_text(words.read_text() + '\nsince = "Less so."')
    ran, html = shown(code)
    assert ran and "estimating" not in html and "Less so." in html
    # The page runs again for its own code, and finds the shared result stored.
    ran, html = shown(f"import math\n{code}")
    assert ran and "estimating" not in html
    counts.write_text(evidence.replace("7", "8"))
    ran, html = shown(f"import math\n{code}")
    assert ran and "We&#x27;ve 8.0." in html


def test_a_lecturers_equations_and_exercises_have_the_same_numbers_in_the_notebook(build, tmp_path):
    parts = "parts:\n- numbered: true\n  chapters:\n  - file: lesson\n"
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: index\n{parts}")
    prose = (
        "$$ a = 1 $$ (eq:a)\n\n```{math}\n:label: b\nb = 2\n```\n\n$$c$$\n\n"
        "\\begin{equation}\nd = 4\n\\end{equation}\n\n:::{note}\n$$\ne\n$$ (e)\n:::\n\n"
        "```{exercise}\nOne.\n```\n\n```{exercise} Two\n:label: two\nTwo.\n```\n\nSee"
    )
    (tmp_path / "lesson.md").write_text(PAGE.format(code="value = 1", prose=prose))
    done = build("value = 2")
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "_build/html/lesson.html").read_text("utf-8")
    text = (tmp_path / "_build/html/ipynb/1-lesson.ipynb").read_text("utf-8")
    tags = re.findall(r"\\tag\{(.*?)\}", text)
    assert tags == re.findall(r'"eqno">\((.*?)\)', html) == ["1.1", "1.2", "1.3", "1.4"]
    exercises = re.findall(r"### (Exercise [\d.]+)", text)
    assert exercises == re.findall(r'"caption-number">(Exercise \S+)', html) != []


def test_a_reference_to_a_table_shows_its_number(build, tmp_path):
    code = (
        "import brinflation as bi\nvalue = 1\ndisplay(bi.table(bi.catalog(), 'First.'))\n"
        "bi.table(bi.catalog(), 'Second.', name='again')"
    )
    done = build(code, "See {ref}`the table <again>`.")
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "_build" / "html" / "index.html").read_text("utf-8")
    assert 'href="#again">Table 0.2</a>' in html
    assert "Table 0.2.</b> Second." in html


def test_the_environment_gives_the_repositorys_address(build, tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/book")
    parts = "parts:\n- numbered: true\n  chapters:\n  - file: lesson\n"
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: index\n{parts}")
    (tmp_path / "lesson.md").write_text(PAGE.format(code="value = 1", prose="We get"))
    done = build("value = 2")
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "_build" / "html" / "lesson.html").read_text("utf-8")
    assert "github.com/owner/book" in html
    assert "mybinder.org/v2/gh/owner/book" in html
    assert "google.com/github/owner/book/blob/built-notebooks/1-lesson.ipynb" in html
    for name in ("ipynb/1-lesson.ipynb", "_sources/lesson.ipynb"):
        notebook = (tmp_path / "_build" / "html" / name).read_text("utf-8")
        assert "We get 2." in notebook
        assert "https://github.com/owner/book/archive/main.zip" in notebook


def test_every_build_says_that_a_plain_ipywidget_cannot_be_shown(build, tmp_path):
    for _ in range(2):
        done = build("import ipywidgets\nvalue = 1\nipywidgets.IntSlider()")
        assert done.returncode == 0, done.stderr
        assert "ipywidgets control, in the cell on line 7" in done.stdout
        assert "bi.explore" in done.stdout
    assert "needs a running kernel" in (tmp_path / "_build/html/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("code", "prose", "message"),
    [
        ("value = 1 / 0", "", "ZeroDivisionError"),
        ("import warnings; warnings.warn('careful'); value = 1", "", "careful"),
        ("import numpy; value = numpy.log(0)", "", "divide by zero"),
        (":tags: [claims]\nvalue = 1\nassert value == 2", "", "AssertionError"),
        ("value = 1", "{ref}`nowhere`", "nowhere"),
    ],
)
def test_a_failed_cell_or_a_warning_fails_the_build(build, code, prose, message):
    done = build(code, prose)
    assert done.returncode != 0
    assert message in done.stderr


def test_another_packages_warning_is_a_note_and_stays_out_of_the_page(build, tmp_path):
    (tmp_path / "other.py").write_text(
        "import logging, warnings\n"
        "def talk():\n"
        "    logging.getLogger('other').warning('building the font cache')\n"
        "    warnings.warn('a glyph is missing', stacklevel=2)\n"
    )
    done = build("import other\nvalue = 1\nother.talk()")
    assert done.returncode == 0, done.stderr
    assert "Note: index.md got a warning from the code on line 7" in done.stdout
    for text in ("font cache", "a glyph is missing"):
        assert text in done.stdout
        assert text not in (tmp_path / "_build/html/index.html").read_text("utf-8")


@pytest.mark.parametrize("says", ["brinflation_release: 0.1.0", ""])
def test_in_an_older_copy_a_false_claim_is_a_notice(build, tmp_path, says):
    config = tmp_path / "_config.yml"
    config.write_text(re.sub("brinflation_release: .*", says, config.read_text()))
    done = build(":tags: [remove-cell, claims]\nassert 1 == 2\nvalue = 41\nassert value < 0")
    assert done.returncode == 0, done.stderr
    assert "`assert 1 == 2` is false" in done.stdout and "`assert value < 0`" in done.stdout
    assert "The answer is 42." in (tmp_path / "_build/html/index.html").read_text("utf-8")
    assert "AssertionError" in build("value = 1\nassert value == 2").stderr


def test_an_update_reruns_a_page_that_looked_for_it_and_no_other(build, tmp_path, monkeypatch):
    monkeypatch.setenv("BRINFLATION_DATA", str(tmp_path / "updates"))
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index\nchapters:\n- file: other\n")
    bundled = "import brinflation as bi\nvalue = len(bi.load('ipca'))"
    (tmp_path / "other.md").write_text(PAGE.format(code=bundled, prose="Always"))
    code = "from brinflation.now.series import gather\nvalue = gather(True)[0]['ipca'].index[-1]"
    assert "Running 2 of 2" in build(code).stdout
    assert "Running" not in build(code).stdout
    # First the update arrives, and then the build looks in another folder.
    for folder, last, following in (
        ("updates", "2021-03", "2021-04"),
        ("more", "2022-12", "2023-01"),
    ):
        (tmp_path / folder).mkdir()
        monkeypatch.setenv("BRINFLATION_DATA", str(tmp_path / folder))
        load("ipca")[:last].rename("value").to_csv(tmp_path / folder / "ipca.csv")
        assert "Running 1 of 2" in build(code).stdout
        assert f"is {following}." in (tmp_path / "_build/html/index.html").read_text("utf-8")
