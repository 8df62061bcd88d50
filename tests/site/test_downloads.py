"""The chapters as ordinary notebooks, beside the pages that they come from."""

import json
import re
import subprocess
import textwrap
from itertools import takewhile

import nbformat
import pytest
import yaml
from nbclient import NotebookClient

from brinflation.publishing.source.contents import chapters
from brinflation.publishing.source_to_notebooks.folder import file_name
from brinflation.publishing.source_to_site.theme import COLAB_BRANCH
from brinflation.runtime import BOOK, DATA

CHAPTERS = chapters(BOOK)


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_download_is_numbered_as_its_page_is(site, name):
    html = (site / f"{name}.html").read_text("utf-8")
    text = (site / "_sources" / f"{name}.ipynb").read_text("utf-8")
    assert f'_sources/{name}.ipynb"' in html
    assert text == (site / "ipynb" / file_name(name, CHAPTERS[name])).read_text("utf-8")
    assert re.findall(r"\\tag\{(.*?)\}", text) == re.findall(r'"eqno">\((.*?)\)', html)
    exercises = re.findall(r'"caption-number">(Exercise \S+)', html)
    assert re.findall("### (Exercise [^:]+)", text) == exercises


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_download_shows_every_exhibit_without_being_run(site, name):
    html, path = (site / f"{name}.html").read_text("utf-8"), site / "_sources" / f"{name}.ipynb"
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert path.stat().st_size < 2_000_000
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    markup = "".join(data.get("text/html", "") for data in shown)
    ours, pages = (re.findall(r'"bi-number">([^<]*)', text) for text in (markup, html))
    assert sorted(ours) == sorted(pages) and "<svg" not in markup
    assert sum("image/png" in data for data in shown) == sum("Figure" in n for n in pages) > 0
    # A solution's code is there to be read, even if it draws.
    lesson = takewhile(lambda cell: cell.source != "## Solutions", notebook.cells)
    for cell in (cell for cell in lesson if "plt.subplots" in cell.source):
        assert cell.metadata.jupyter.source_hidden and cell.metadata.cellView == "form"
    (wheel,) = re.findall(r'href="../([^"]*\.whl)"', html)
    assert (site / wheel).is_file()


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_download_runs_elsewhere_with_live_widgets(site, name, stored):
    notebook = nbformat.read(site / "_sources" / f"{name}.ipynb", 4)
    # The build's verdicts serve here too. test_portuguese.py runs a download that has none stored.
    enter = f"from brinflation.reuse import Path, Store\nStore(Path({str(stored)!r})).__enter__()"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(enter))
    NotebookClient(notebook, timeout=600).execute(cwd=stored)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    widgets = str(outputs).count("application/vnd.jupyter.widget-view+json")
    assert widgets == (site / f"{name}.html").read_text("utf-8").count('class="bi-explore ')
    assert not [output for output in outputs if output.get("name") == "stderr"]


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_stored_inline_values_are_those_of_the_build(site, name):
    stored, built = (
        json.loads((folder / "inline_values.json").read_text("utf-8"))[name]
        for folder in (DATA, site.parent)
    )
    assert stored == built, "Run 'python tasks.py values'."


def test_the_workflow_pushes_the_notebooks_to_the_branch_that_colab_opens(site, tmp_path):
    workflow = yaml.safe_load((BOOK / ".github/workflows/pages.yml").read_text())
    (step,) = (s for s in workflow["jobs"]["publish"]["steps"] if "Colab" in s.get("name", ""))
    script = f"""
        git init --quiet --bare remote && git init --quiet clone && cd clone
        git remote add origin ../remote && mkdir _build && ln -s "$1" _build/html
        echo _build > .gitignore && export RUNNER_TEMP="$PWD/.."
        {step["run"]}
        git --git-dir=../remote ls-tree -r --name-only {COLAB_BRANCH}"""
    command = ["bash", "-ec", textwrap.dedent(script), "bash", site]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    files = {folder + file_name(*chapter) for chapter in CHAPTERS.items() for folder in ("", "pt/")}
    assert files < set(done.stdout.split())
