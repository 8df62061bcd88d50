"""The watch on every visited page reports a broken page, and not a reader who leaves."""

import pytest

from .faults import watch

# With an icon of its own, a page does not ask the server for one.
HEAD = '<!doctype html><link rel="icon" href="data:,">'


@pytest.fixture
def watched(browser):
    with browser.new_context() as context:
        watch(page := context.new_page(), faults := [])
        yield page, faults


@pytest.mark.parametrize("from_disk", [True, False])
@pytest.mark.parametrize(
    "broken",
    [
        '<script src="gone.js"></script>',
        '<link rel="stylesheet" href="gone.css">',
        '<img src="gone.svg">',
        "<script>gone()</script>",
    ],
)
def test_a_missing_file_or_a_script_error_is_a_fault(serve, watched, tmp_path, broken, from_disk):
    page, faults = watched
    (tmp_path / "page.html").write_text(HEAD + broken)
    folder = tmp_path.as_uri() if from_disk else serve(tmp_path)
    page.goto(f"{folder}/page.html", wait_until="networkidle")
    assert faults


def test_a_cancelled_request_is_no_fault(serve, watched, tmp_path):
    page, faults = watched
    (tmp_path / "page.html").write_text(HEAD)
    page.goto(f"{serve(tmp_path)}/page.html")
    page.route("**/slow.svg", lambda route: None)
    with page.expect_request("**/slow.svg"):
        page.evaluate("() => { new Image().src = 'slow.svg'; }")
    with page.expect_event("requestfailed") as cancelled:
        page.evaluate("window.stop()")
    assert cancelled.value.failure == "net::ERR_ABORTED"
    assert faults == []
