"""Settings shared by the tests and by the examples in the library's docstrings."""

import gc
from collections import Counter

import matplotlib
import matplotlib.pyplot
import pandas
import pytest
from hypothesis import settings

import brinflation

matplotlib.use("agg")
# A worker holds many objects, and the collector would keep going over them all.
gc.set_threshold(100_000)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _library_in_examples(doctest_namespace):
    doctest_namespace.update(bi=brinflation, pd=pandas)


@pytest.fixture(autouse=True)
def _no_figure_left_open():
    yield
    matplotlib.pyplot.close("all")


def pytest_terminal_summary(terminalreporter):
    """One visible line for each reason that tests were skipped."""
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", []))
    for reason, count in reasons.items():
        terminalreporter.write_line(f"{reason} ({count} tests)", yellow=True)
