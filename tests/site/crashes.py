"""A pytest plugin that runs a test once more if the browser itself crashed under it."""

import re

import pytest
from _pytest.runner import runtestprotocol


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    browser = (getattr(item, "funcargs", None) or {}).get("browser")
    # After the last test the browser is closed on purpose.
    gone = browser is not None and call.when != "teardown" and not browser.is_connected()
    said = call.excinfo and re.search("(Target|Page) crashed", str(call.excinfo.value))
    report.browser_crashed = report.failed and bool(gone or said)
    return report


def pytest_runtest_protocol(item, nextitem):
    if "browser" not in item.fixturenames:
        return None
    item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
    reports = runtestprotocol(item, log=False, nextitem=nextitem)
    if any(report.browser_crashed for report in reports):
        # Every fixture starts afresh, and so the browser does.
        item.session._setupstate.teardown_exact(None)
        reports = runtestprotocol(item, log=False, nextitem=nextitem)
    for report in reports:
        item.ihook.pytest_runtest_logreport(report=report)
    item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
    return True
