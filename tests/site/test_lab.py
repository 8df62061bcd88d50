"""A real JupyterLab, set up as ``tasks.py lab`` does, on a copy of the book."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from brinflation.publishing.copying import copy_book
from brinflation.runtime import BOOK

PAGE = """---
jupytext: {text_representation: {extension: .md, format_name: myst}}
kernelspec: {name: python3, display_name: Python 3, language: python}
---

# Page

```{code-cell} ipython3
import time
import numpy as np
import brinflation as bi
from brinflation.estimators.replications import replicate

bi.use_style()
waits = list(replicate(lambda *_: time.sleep(1), 3, seed=0, block=1))
```

After {cite:t}`doan1984`, we find {eval}`np.int64(18)` and {eval}`np.float64(0.5)`.
"""


@pytest.fixture(params=["with MyST", "without MyST"])
def lab(request, browser, tmp_path):
    """A function that opens a file of the copy."""
    copy_book(tmp_path / "copy")
    for folder in ("app/settings", "config/labconfig"):
        (tmp_path / folder).mkdir(parents=True)
    shutil.copy(BOOK / "binder" / "overrides.json", tmp_path / "app" / "settings")
    disabled = {"disabledExtensions": {"jupyterlab-myst": request.param == "without MyST"}}
    (tmp_path / "config" / "labconfig" / "page_config.json").write_text(json.dumps(disabled))
    options = {
        "config": BOOK / "binder" / "jupyter_server_config.json",
        "ip": "127.0.0.1",
        "LabApp.app_settings_dir": tmp_path / "app" / "settings",
        "LabApp.expose_app_in_browser": True,
        # These three would otherwise reach the network.
        "LabApp.extension_manager": "readonly",
        "LabApp.news_url": "",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += [f"--{name}={value}" for name, value in options.items()]
    homes = {f"JUPYTER_{kind.upper()}_DIR": str(tmp_path / kind) for kind in ("config", "data")}
    with subprocess.Popen(command, cwd=tmp_path / "copy", env=os.environ | homes) as server:
        context = browser.new_context(viewport={"width": 1100, "height": 4000})
        context.set_default_timeout(90_000)

        def open_file(name):
            while not (running := list(tmp_path.glob("data/runtime/jpserver-*-open.html"))):
                assert server.poll() is None
                time.sleep(0.2)
            record = running[0].with_name(running[0].name.replace("-open.html", ".json"))
            found, page = json.loads(record.read_text()), context.new_page()
            page.goto(f"{found['url']}doc/tree/{name}?token={found['token']}")
            page.get_by_text("| Idle").wait_for()
            return page

        yield open_file
        server.terminate()
        context.close()


def command(page, name):
    page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)


@pytest.mark.parametrize("lab", ["with MyST"], indirect=True)
def test_a_source_shows_citations_and_numbers_and_is_saved_as_it_was(lab, tmp_path):
    source = tmp_path / "copy" / "notebooks" / "page.md"
    source.write_text(PAGE)
    page = lab("notebooks/page.md")
    command(page, "notebook:run-all-cells")
    expect(page.locator(".jp-MarkdownCell p").last).to_have_text(
        "After Doan et al. (1984), we find 18 and 0.5.", timeout=60_000
    )
    assert page.locator("[data-mime-type='application/vnd.jupyter.stdout']").count() == 1
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    command(page, "docmanager:save")
    assert source.read_text() != PAGE
    assert source.read_text().partition("# Page")[2] == PAGE.partition("# Page")[2]


def test_a_notebooks_equation_has_one_number(lab):
    page = lab("ipynb/5-noncausal.ipynb")
    cell = page.locator(".jp-MarkdownCell", has_text="Compare two equations").first
    expect(cell.locator(".katex-display, mjx-container[display]")).to_have_count(3, timeout=60_000)
    assert cell.locator(".katex-display .tag, mjx-labels").count() == 3
    assert "(1)" not in cell.inner_text()
    assert "begin{" not in cell.evaluate("e => e.innerText")
