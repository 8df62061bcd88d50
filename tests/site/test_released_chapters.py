"""Readers have downloaded the released chapters, so their code must run on every later library."""

import subprocess
from pathlib import Path

import pytest

from brinflation.publishing.execution import Runs, read_notebook
from brinflation.runtime import BOOK

RELEASES = ["e1ffec2", "90d02e1"]
PAGES = [
    *(f"notebooks/{name}.md" for name in ("persistence", "core", "bvar", "phillips", "noncausal")),
    "book/closing.md",
]
# How many of a released chapter's assertions describe a result that has since been corrected.
CORRECTED = {("e1ffec2", "phillips"): 2, ("90d02e1", "bvar"): 2}


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("release", RELEASES)
def test_the_cells_run_unchanged_with_their_own_assertions(release, page, tmp_path):
    shown = subprocess.run(["git", "show", f"{release}:{page}"], cwd=BOOK, capture_output=True)
    if shown.returncode:
        pytest.skip("running the released chapters, since this copy lacks the project's history.")
    path = tmp_path / "page.md"
    path.write_bytes(shown.stdout)
    # A failed cell, a warning or a failed inline expression raises here.
    _, record = Runs(tmp_path, tmp_path / "cache", older=True).execute(path, read_notebook(path))
    assert len(record["inline"]) == shown.stdout.count(b"{eval}`")
    assert len(record["notes"]) == CORRECTED.get((release, Path(page).stem), 0), record["notes"]
