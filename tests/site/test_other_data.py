"""Change one cell, and the paper follows."""

import ast
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from brinflation.papers.registry import ABOUT
from brinflation.publishing.source.companions import PAPER_OF
from brinflation.publishing.source.myst import Edit, Page
from brinflation.publishing.source_to_site.running import run_page, run_pages
from brinflation.reuse import Store
from brinflation.runtime import BOOK

from .shortcuts import FEW_SAMPLES

CHAPTERS = [f"notebooks/{about.chapter}" for about in ABOUT.values()]
OTHERS = {
    "months": 'bi.load("cpi_mexico")["2003-05":"2019-11"]',
    "quarters": 'bi.to_quarterly(bi.load("cpi_argentina")["1950":"1979"], "compound")',
}
# For the papers that take a table: statsmodels' of the United States, and two countries' rates.
US = """(
    __import__("statsmodels.api").api.datasets.macrodata.load_pandas().data
    .set_index(pd.period_range("1959Q1", "2009Q3", freq="Q"))
    .eval("output = log(realgdp)").eval("cash = log(m1 / cpi)").eval("rise = infl / 4")
    .assign(growth=lambda table: bi.to_rates(table["m1"]))["1960":"1989"][{}]
)"""
NEIGHBOURS = """pd.DataFrame({
    "a": bi.to_rates(bi.load("cpi_chile_index")), "b": bi.load("cpi_mexico")
})["1996":"2010"]"""
TABLES = {
    f"notebooks/{chapter}": {"months": NEIGHBOURS, "quarters": US.format(columns)}
    for chapter, columns in {
        "core": ["output", "tbilrate", "cash", "rise"],
        "bvar": ["rise", "growth", "tbilrate"],
        "phillips": ["rise", "unemp", "growth"],
    }.items()
}
# Cells that show the same whatever the data, by words in their code: the lessons' simulations and
# invented examples. So does the last widget, `draw_others`, which has data of its own.
WITHOUT_DATA = (
    "simulat|toy|change\\b|futures|draw_share|stretches|overview|means|examples|success|jump|saw"
    "|draw_meeting|alpha|Trend|recovered|calibration"
    "|draw_bayes|gains|beliefs|meanings|draw_ordering|twins|truths|coverage|printed_responses"
    "|typical_multiple|random walk|walk =|thetas|draw_strength|draw_inversion|draw_misfit|sizes|K²"
)


@pytest.mark.parametrize("kind", OTHERS)
@pytest.mark.parametrize("name", CHAPTERS)
def test_with_other_data_nothing_fails_and_no_result_of_brazils_is_left(site, name, kind, tmp_path):
    page = Page.read(BOOK / f"{name}.md")
    (cell,) = [cell for cell in page.cells if "data" in cell.tags]
    given = re.compile(r"(?m)(?<=^inflation = ).*|data(?=\)$)")
    place = given.search(page.text, cell.start, cell.end).span()
    fewer = Edit(cell.body[0], cell.body[0], FEW_SAMPLES)
    swapped = page.edited([Edit(*place, TABLES.get(name, OTHERS)[kind]), fewer])
    with ThreadPoolExecutor(1) as thread:
        brazil = thread.submit(run_pages, {name: page}, Store(BOOK), False).result()[name]
        other, _ = thread.submit(
            run_page, Page(swapped, tmp_path / "x.md"), Store(tmp_path), False
        ).result()
    assert other.notes == []
    half, followed = page.text.index("## The paper:"), 0
    for cell, before, after in zip(page.cells, brazil.outputs, other.outputs, strict=True):
        data = [out.get("data", {"text/plain": out.get("text")}) for out in after]
        shown = " ".join(each.get("text/html") or each["text/plain"] for each in data)
        if "draw_others" not in cell.content:
            # A flag may say what is left out for want of Brazil's series.
            words = re.sub(r""" (d|points|transform)="[^"]*"|need Brazil's series""", "", shown)
            assert not re.search("Brazil|IPCA|IGP|BR\\d|Cruzado|bi-printed|1944|2002Q4", words), (
                cell.line
            )
        if before and before == after and "draw_others" not in cell.content:
            assert re.search(WITHOUT_DATA, cell.content), cell.line
            assert "study" not in cell.content and "tables" not in cell.content, cell.line
        followed += cell.start > half and before != after
    assert followed >= 6


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_site_shows_the_papers_own_numbers_and_our_words_on_brazil(site, name):
    html = (site / f"{name}.html").read_text("utf-8")
    assert f"/{PAPER_OF[name]}.html#table-" in html
    assert "Since then:" in html and html.count('"bi-claim"') == 3


@pytest.mark.parametrize("name", CHAPTERS + [f"book/papers/{paper}" for paper in ABOUT])
def test_a_chapter_imports_only_what_the_reference_documents(site, name):
    reference = "".join(path.read_text("utf-8") for path in site.glob("book/reference/api/*.html"))
    cells = (ast.parse(cell.content) for cell in Page.read(BOOK / f"{name}.md").cells)
    for node in (node for cell in cells for node in ast.walk(cell)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("brinflation"):
            for each in node.names:
                entry, colour = f'id="{node.module}.{each.name}"', f'"pre">{each.name}<'
                assert entry in reference or (each.name.isupper() and colour in reference), entry
