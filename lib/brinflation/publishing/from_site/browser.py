"""Finding and starting a Chromium that is already on the machine."""

import os
import shutil
from contextlib import suppress

from playwright.sync_api import Browser, Error, Playwright

from brinflation.errors import InputError

# The first has no window to set up, and so opens a page in half the time.
NAMES = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "msedge",
)
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def launch(playwright: Playwright) -> Browser:
    """Start the browser named by ``CHROMIUM``, or else the first that is found."""
    named = os.environ.get("CHROMIUM")
    for path in filter(None, map(shutil.which, [named] if named else NAMES)):
        return playwright.chromium.launch(executable_path=path, args=OFFLINE)
    # Playwright knows where each system installs Chrome and Edge, which is seldom on the PATH.
    # With no channel it takes its own.
    for channel in () if named else ("chrome", "msedge", None):
        with suppress(Error):
            return playwright.chromium.launch(channel=channel, args=OFFLINE)
    raise InputError("No Chrome, Edge or Chromium was found. Install one, or set CHROMIUM to it.")
