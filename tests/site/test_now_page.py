from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import brinflation as bi
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_site.running import run_page
from brinflation.reuse import Store
from brinflation.runtime import BOOK


@pytest.mark.parametrize(
    ("month", "named"), [("2015-06", "June 2015"), ("2021-11", "November 2021")]
)
def test_the_page_runs_on_past_data_beside_a_broken_update(month, named, tmp_path, monkeypatch):
    (updates := tmp_path / "updates").mkdir()
    monkeypatch.setenv("BRINFLATION_DATA", str(updates))
    bi.load("ipca")[:month].rename("value").to_csv(updates / "ipca.csv")
    (updates / "selic.csv").write_text("")
    page = Page.read(BOOK / "book" / "now.md")
    # Playwright may hold this thread's event loop.
    with ThreadPoolExecutor(1) as thread:
        run, _ = thread.submit(run_page, page, Store(tmp_path), older=False).result()
    assert run.values["named(now.month)"] == [named] and not run.notes
    assert "Its update cannot be read." in str(run.outputs[-1])
    assert not any("claims" in cell.tags for cell in page.cells)


def test_the_front_page_links_to_it_and_it_gives_one_warning(visit):
    page = visit("book/index.html")
    page.locator("article").get_by_role("link", name="Brazil now").click()
    page.wait_for_url("**/now.html")
    assert page.locator("article").first.inner_text().count("not advice") == 1


@pytest.mark.parametrize("edition", ["", "pt/"])
def test_it_says_that_its_data_are_old_by_the_readers_calendar(visit, edition):
    page = visit(f"{edition}book/now.html")
    notice = page.locator("[data-due]")
    day = pd.Timestamp(notice.get_attribute("data-due"), tz="UTC")
    for days, shown in ((-1, False), (2, True)):
        page.clock.set_fixed_time((day + pd.Timedelta(days=days)).to_pydatetime())
        page.reload()
        page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
        assert notice.is_visible() == shown
