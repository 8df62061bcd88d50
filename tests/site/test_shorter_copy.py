"""A copy with one chapter from the middle of the book."""

import re
import shutil
import subprocess
import sys

from brinflation.cli import main


def test_it_builds_with_everything_in_step(site, tmp_path):
    assert main(["copy", str(tmp_path), "--chapters", "noncausal"]) == 0
    # The verdicts and the scorecard do not depend on the copy, so they need not be computed again.
    shutil.copytree(site.parent / "results", tmp_path / "_build" / "results")
    command = [sys.executable, "-m", "brinflation", "build", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and "Note:" not in done.stdout, done.stdout + done.stderr
    built = tmp_path / "_build" / "html"
    for page in ("book/index", "book/scorecard"):
        html = (built / f"{page}.html").read_text("utf-8")
        assert "Bedim" in html and "Trompieri" not in html
    numbers = r'(?:section-number|eqno|bi-number|caption-number)">([^<]*)'
    whole, short = (
        (each / "notebooks/noncausal.html").read_text("utf-8").partition("<article")[2]
        for each in (site, built)
    )
    whole, short = (html.partition("</article>")[0] for html in (whole, short))
    assert re.findall(numbers, short) == re.findall(numbers, whole) != []
    assert {path.stem for path in tmp_path.glob("book/papers/*")} == {"bedim_lima"}
    assert 'id="table-3"' in (built / "book/papers/bedim_lima.html").read_text("utf-8")
    assert [path.name for path in built.glob("ipynb/*.ipynb")] == ["5-noncausal.ipynb"]
    assert {path.stem for path in built.glob("slides/*.html")} == {"5-noncausal", "index"}
    for page in [*built.glob("book/**/*.html"), *built.glob("notebooks/*.html")]:
        links = re.findall(r'href="([^"#:]+\.html)', page.read_text("utf-8"))
        assert [link for link in links if not (page.parent / link).exists()] == [], page

    # The list gains a link into a module whose own code has not changed.
    items, linked = tmp_path / "book/papers/bedim_lima.yml", "papers.bedim_lima.study:over"
    items.write_text(items.read_text("utf-8").replace("code: ", f"code: {linked} ", 1), "utf-8")
    assert subprocess.run(command, capture_output=True).returncode == 0
    listing = built / "_modules/brinflation/papers/bedim_lima/study.html"
    assert 'id="over"' in listing.read_text("utf-8")
