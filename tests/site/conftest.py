import os
import pickle
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

from brinflation import InputError
from brinflation.publishing.from_site.browser import launch
from brinflation.runtime import BOOK

from .crashes import pytest_runtest_makereport, pytest_runtest_protocol  # noqa: F401
from .faults import watch
from .small_book import PAGE

# A chapter loads slowly while another worker builds a book.
expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def site(tmp_path_factory, worker_id):
    """Both editions. Of several workers, the first builds them and the others wait."""
    own = tmp_path_factory.getbasetemp()
    record = (own if worker_id == "master" else own.parent) / "build.pickle"
    with FileLock(f"{record}.lock"):
        if not record.exists():
            command = [sys.executable, "-m", "brinflation", "build", "--language", "all"]
            done = subprocess.run(command, cwd=BOOK, capture_output=True, text=True)
            record.write_bytes(pickle.dumps(done))
    done = pickle.loads(record.read_bytes())
    assert done.returncode == 0, done.stdout + done.stderr
    # What is only a note to a reader, such as another package's warning, is a fault to us.
    assert "Note:" not in done.stdout + done.stderr, done.stdout + done.stderr
    return BOOK / "_build" / "html"


@pytest.fixture
def stored(site, tmp_path):
    """A folder with a copy of the build's results, which a test cannot spoil."""
    shutil.copytree(site.parent / "results", tmp_path / "_build" / "results")
    return tmp_path


@pytest.fixture
def build(tmp_path):
    """Build a book in tmp_path, whose front page has this code and this prose."""
    shutil.copy(BOOK / "_config.yml", tmp_path)
    shutil.copytree(BOOK / "book", tmp_path / "book", ignore=shutil.ignore_patterns("*.md"))
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index\n")

    def run(code, prose="The answer is", options=()):
        (tmp_path / "index.md").write_text(PAGE.format(code=code, prose=prose))
        command = [sys.executable, "-m", "brinflation", "build", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            yield launch(playwright)
        except InputError as error:
            if os.environ.get("CI") == "true":
                raise
            pytest.skip(f"tests of the built pages. {error}")


@pytest.fixture
def serve():
    """Serve a folder on loopback until the test ends, and give its address."""

    def start(folder):
        handler = partial(SimpleHTTPRequestHandler, directory=folder)
        server = servers.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        servers.callback(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}"

    with ExitStack() as servers:
        yield start


@pytest.fixture
def visit(browser, site):
    """Open a built page with no network. Any script error or failed request fails the test."""
    faults, contexts = [], []

    def open_page(address, **options):
        contexts.append(browser.new_context(offline="http:" not in address, **options))
        page = contexts[-1].new_page()
        watch(page, faults, requests=options.get("java_script_enabled", True))
        page.goto(address if "://" in address else (site / address).as_uri())
        if options.get("java_script_enabled", True):
            page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
