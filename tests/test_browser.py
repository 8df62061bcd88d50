"""Where the browser is looked for. Playwright is imitated."""

from types import SimpleNamespace

import pytest
from playwright.sync_api import Error

from brinflation import InputError
from brinflation.publishing.from_site.browser import launch


def playwright_with(*installed):
    def start(channel, args):
        if channel not in installed:
            raise Error("not found")
        return channel

    return SimpleNamespace(chromium=SimpleNamespace(launch=start))


def test_chrome_and_edge_are_found_off_the_path(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CHROMIUM", raising=False)
    assert launch(playwright_with("chrome", "msedge")) == "chrome"
    assert launch(playwright_with("msedge")) == "msedge"
    with pytest.raises(InputError, match="set CHROMIUM"):
        launch(playwright_with())
