"""The package as pip installs it, far from the checkout.

Tests use no network, so the new environment borrows its third-party packages from this one.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import nbformat
import pytest

from brinflation.publishing.copying import copy_book
from brinflation.publishing.source.myst import Page
from brinflation.runtime import BOOK


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_loads_data_runs_commands_and_builds(origin, tmp_path):
    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    if origin == "git" and not (BOOK / ".git").exists():
        pytest.skip("installing from git, since this is not a clone.")
    source = f"git+{BOOK.as_uri()}" if origin == "git" else BOOK
    run(sys.executable, "-m", "pip", "wheel", *offline, source)
    venv.create(tmp_path / "env", with_pip=True)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(python, "-m", "pip", "install", *offline, *tmp_path.glob("*.whl"))
    packages = Path(
        run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
    )
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    assert str(packages) in run(python, "-c", "from brinflation.runtime import DATA; print(DATA)")
    program = python.with_name("brinflation")
    assert "IBGE" in run(python, "-c", "import brinflation as bi; print(bi.catalog().publisher)")
    run(program, "copy", "course")
    run(program, "build", "course", "--only", "book/history.md")
    page = tmp_path / "course/_build/preview/history/html/book/history.html"
    assert "141 billion" in page.read_text(encoding="utf-8")
    if origin == "git":
        return  # The rest compiles the estimators, which are the same from either.
    assert "V1" in run(program, "persistence", "ipca")
    # A newcomer saves the manual's file, and types the cells that the page shows.
    guide = Page.read(BOOK / "book/reference/dissertation.md")
    shutil.copy(guide.path.with_name("servicos.csv"), tmp_path)
    run(python, "-c", "\n".join(c.content for c in guide.cells if "remove-cell" not in c.tags))
    assert "Alerta:" in (tmp_path / "resumo.tex").read_text("utf-8")
    assert all((tmp_path / name).stat().st_size for name in ("razoes.xlsx", "curva.pdf"))


def test_a_notebooks_first_cell_installs_the_library_that_lies_beside_it(tmp_path):
    copy_book(tmp_path / "copy", solutions=False)
    folder = tmp_path / "copy" / "ipynb"
    venv.create(tmp_path / "env", with_pip=True)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    first = nbformat.read(folder / "1-persistence.ipynb", 4).cells[1].source
    # Once the cell has run, the other packages are borrowed.
    use = f"sys.path.append({sysconfig.get_path('purelib')!r})\nimport brinflation as bi\n"
    code = f"{first}\n{use}print(bi.__file__, bi.load('ipca').size > 500)"
    # The wheel has no dependency to fetch here, but ipywidgets must seem to be present.
    present = next((tmp_path / "env").rglob("site-packages")) / "ipywidgets-8.1.dist-info"
    present.mkdir()
    (present / "METADATA").write_text("Metadata-Version: 2.1\nName: ipywidgets\nVersion: 8.1\n")
    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_NO_DEPS": "1"}

    def run(place):
        command = [python, "-c", code]
        return subprocess.run(command, cwd=place, env=offline, capture_output=True, text=True)

    assert "beside this notebook" in run(tmp_path).stderr
    done = run(folder)
    assert done.stdout.startswith(str(tmp_path / "env")), done.stderr
    assert done.stdout.endswith("True\n")
