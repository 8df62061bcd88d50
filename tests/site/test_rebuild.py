"""What a second build runs again, on a book of one small page."""

import shutil

import pytest

from brinflation import load
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_site.running import run_pages
from brinflation.reuse import Store
from brinflation.runtime import BOOK, DATA, PACKAGE

from .small_book import PAGE

# Ways to get the number in the last file of a folder, and whether the folder is in the book.
READINGS = {
    "a file elsewhere": ("value = int(Path(folder, '1.txt').read_text())", False),
    "a folder elsewhere": ("value = int(max(Path(folder).glob('*.txt')).read_text())", False),
    "a worker": (
        "from joblib import Parallel, delayed\n"
        "value = int(Parallel(2)([delayed(Path(folder, '1.txt').read_text)()])[0])",
        False,
    ),
    "another program": (
        "import subprocess, sys\n"
        "reading = f'import glob; print(open(max(glob.glob({folder!r} + \"/*\"))).read())'\n"
        "value = int(subprocess.check_output([sys.executable, '-c', reading]))",
        True,
    ),
}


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


@pytest.mark.parametrize("way", READINGS)
def test_a_new_number_is_shown_however_it_was_read(tmp_path, tmp_path_factory, way):
    reading, inside = READINGS[way]
    folder = tmp_path / "numbers" if inside else tmp_path_factory.mktemp("numbers")
    folder.mkdir(exist_ok=True)
    code = f"from pathlib import Path\nfolder = {folder.as_posix()!r}\n{reading}"
    pages = {"index": Page(PAGE.format(code=code, prose=""), tmp_path / "index.md")}
    (folder / "1.txt").write_text("41")
    first, again = (run_pages(pages, Store(tmp_path), False)["index"] for _ in range(2))
    assert first.values == {"value + 1": ["42"]} and again.finished == first.finished
    (folder / ("2.txt" if "glob" in reading else "1.txt")).write_text("6")
    assert run_pages(pages, Store(tmp_path), False)["index"].values == {"value + 1": ["7"]}


def test_a_shared_function_in_a_cell_follows_its_edits(build, tmp_path):
    code = "from brinflation.reuse import shared\n@shared\ndef f():\n    return 41\nvalue = f()"
    assert build(code).returncode == build(code.replace("41", "6")).returncode == 0
    assert "The answer is 7." in (tmp_path / "_build/html/index.html").read_text("utf-8")


def test_fresh_runs_a_page_whose_input_cannot_be_seen(build, tmp_path, monkeypatch):
    code = "import os\nvalue = int(os.environ['NUMBER'])"
    for number, options, shown in (("41", [], 42), ("6", [], 42), ("6", ["--fresh"], 7)):
        monkeypatch.setenv("NUMBER", number)
        assert build(code, options=options).returncode == 0
        assert f"The answer is {shown}." in (tmp_path / "_build/html/index.html").read_text("utf-8")


def test_comments_run_nothing_and_words_run_the_page_on_its_stored_estimates(
    build, tmp_path, monkeypatch
):
    library = tmp_path / "lib" / "brinflation"
    shutil.copytree(PACKAGE, library)
    shutil.copytree(DATA, tmp_path / "data")
    shutil.copy(BOOK / "LICENSE", tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(library.parent))
    words, counts = (library / "papers" / "lima" / name for name in ("words.toml", "study.py"))
    main = 'summary = "A."\n[one]\nrival = "Alike."\n'
    words.write_text(f'{main}claim = "Prices rise."\nfinding = "It\'s {{n}}."')
    evidence = (
        "from brinflation.papers.judging import Support\n"
        "from brinflation.papers.studies import kept\n"
        "class STUDY:\n    paper, edited, original = 'lima', [], True\n"
        "    def __init__(self, data): pass\n    @kept\n    def evidence(self):\n"
        "        print('estimating')\n        return {'one': Support(None, None, {'n': 7}, 0.5)}"
    )
    counts.write_text(evidence)
    code = (
        "import brinflation as bi\nfrom brinflation.display.verdicts import verdict_list\n"
        "value = 1\nprint('We once wrote: Prices rise.')\ndisplay(bi.claims('lima'))\n"
        "verdict_list(bi.claims('lima'))"
    )

    def shown(code):
        done = build(code)
        assert done.returncode == 0, done.stderr
        return "Ran index" in done.stdout, (tmp_path / "_build/html/index.html").read_text("utf-8")

    ran, html = shown(code)
    assert ran and "estimating" in html and "It&#x27;s 7." in html
    words.write_text(f"# A comment.\n{words.read_text()}")
    counts.write_text(f'"""A docstring."""\n# A comment.\n{evidence}')
    assert not shown(code)[0]
    # pandas shortens so long a cell, and the page's own output quotes the old words.
    for verb in ("climb", "soar"):
        claim = f"Prices <{verb}>{', and go on' * 9}."
        words.write_text(f'{main}claim = "{claim}"\nfinding = "At {{n:.1f}}."')
        ran, html = shown(code)
        assert ran and "estimating" not in html and "At 7.0." in html
        assert html.count(f"Prices &lt;{verb}&gt;") == 2 and "We once wrote: Prices rise." in html
    # The page runs again for its own code, and finds the shared result stored.
    ran, html = shown(f"import math\n{code}")
    assert ran and "estimating" not in html
    counts.write_text(evidence.replace("7", "8"))
    ran, html = shown(f"import math\n{code}")
    assert ran and "At 8.0." in html


def test_an_update_reruns_a_page_that_looked_for_it_and_no_other(
    build, tmp_path, tmp_path_factory, monkeypatch
):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("BRINFLATION_DATA", str(home / "updates"))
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
        (home / folder).mkdir()
        monkeypatch.setenv("BRINFLATION_DATA", str(home / folder))
        load("ipca")[:last].rename("value").to_csv(home / folder / "ipca.csv")
        assert "Running 1 of 2" in build(code).stdout
        assert f"is {following}." in (tmp_path / "_build/html/index.html").read_text("utf-8")
