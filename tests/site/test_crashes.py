"""Which failures of a browser test get a second try. The browser is made to crash."""

import os
import subprocess
import sys

from brinflation.runtime import BOOK

TESTS = """
from collections import Counter
from contextlib import suppress

import psutil
import pytest
from playwright.sync_api import Error, expect

from tests.site.conftest import browser

tries = Counter()


@pytest.mark.parametrize(
    "fault", ["page", "always", "waiting", "browser", "closed", "script", "assertion", "none"]
)
def test(browser, fault):
    tries[fault] += 1
    print(f"<{fault}>")
    page = browser.new_page()
    if fault == "always" or (fault in ("page", "waiting") and tries[fault] == 1):
        with page.expect_event("crash"), suppress(Error):
            page.goto("chrome://crash")
    if fault == "browser" and tries[fault] == 1:
        running = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
        psutil.Process(running["processInfo"][0]["id"]).kill()
    if fault == "closed":
        page.close()
    if fault == "waiting":
        expect(page.locator("body")).to_have_count(1)
    assert page.evaluate("gone()" if fault == "script" else "1") and fault != "assertion"
"""


def test_only_a_crash_is_tried_again_and_only_once(browser, tmp_path):
    (tmp_path / "test_it.py").write_text(TESTS)
    command = [sys.executable, "-m", "pytest", "-p", "tests.site.crashes", "-s", "--tb=no"]
    environment = os.environ | {"PYTHONPATH": str(BOOK)}
    said = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    tries = {"page": 2, "always": 2, "waiting": 2, "browser": 2}
    tries |= {"closed": 1, "script": 1, "assertion": 1, "none": 1}
    assert {fault: said.stdout.count(f"<{fault}>") for fault in tries} == tries, said.stdout
    assert "4 failed, 4 passed" in said.stdout
