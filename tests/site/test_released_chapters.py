"""Readers have downloaded the released chapters, so their code must run on every later library."""

import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_site.running import run_page
from brinflation.reuse import Store
from brinflation.runtime import BOOK

from .shortcuts import FEW_PICTURES

RELEASES = ["e1ffec2", "90d02e1", "b849516"]
PAGES = [
    *(f"notebooks/{name}.md" for name in ("persistence", "core", "bvar", "phillips", "noncausal")),
    "book/closing.md",
]
# How many of a released chapter's assertions describe a result that has since been corrected.
CORRECTED = {
    ("e1ffec2", "phillips"): 2,
    ("90d02e1", "persistence"): 2,
    ("90d02e1", "core"): 1,
    ("90d02e1", "bvar"): 2,
    ("90d02e1", "phillips"): 1,
    ("90d02e1", "noncausal"): 1,
}


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("release", RELEASES)
def test_the_cells_run_unchanged_with_their_own_assertions(site, release, page, tmp_path):
    shown = subprocess.run(["git", "show", f"{release}:{page}"], cwd=BOOK, capture_output=True)
    if shown.returncode:
        pytest.skip("running the released chapters, since this copy lacks the project's history.")
    # The site's store has the scorecards and verdicts, which are today's in any case.
    # A failed cell, a warning or a failed inline expression raises here.
    text = shown.stdout.decode()
    start, lighter = Page(text).cells[0].start, f"```{{code-cell}}{FEW_PICTURES}\n```\n\n"
    released = Page(text[:start] + lighter + text[start:], tmp_path / "page.md")
    # As in a build, it gets a thread. Playwright may hold this one's event loop.
    with ThreadPoolExecutor(1) as thread:
        run, _ = thread.submit(run_page, released, Store(BOOK), older=True).result()
    assert sum(map(len, run.values.values())) == shown.stdout.count(b"{eval}`")
    assert len(run.notes) == CORRECTED.get((release, Path(page).stem), 0), run.notes
