"""The decks, offline, on a projector of 1280 by 720."""

import re

import pytest
from playwright.sync_api import expect

from brinflation.publishing.from_site.slides import SlideError, write_slides
from brinflation.publishing.source.contents import chapters
from brinflation.runtime import BOOK

DECKS = [f"slides/{n}-{name.split('/')[1]}.html" for name, n in chapters(BOOK).items()]
PROJECTOR = {"width": 1280, "height": 720}
# Every slide in turn, and on it every state of its widget.
FAULTS = """() => {
    const faults = new Set();
    Reveal.getSlides().forEach((slide, place) => {
        Reveal.slide(place);
        const fault = (what) => faults.add(`${place + 1}: ${what}`);
        const check = () => {
            const heading = slide.firstElementChild.getBoundingClientRect();
            const parts = ".body :is(p, li, table, svg, mjx-math, figcaption, form, code, b)";
            for (const part of slide.querySelectorAll(parts)) {
                const {left, right, top, bottom, width} = part.getBoundingClientRect();
                const under = right > heading.left ? heading.bottom : 0;
                if (width && (left < 0 || right > 1260 || top < under || bottom > 708)) {
                    fault(`${part.tagName} does not fit`);
                }
            }
            for (const box of slide.querySelectorAll(".bi-judgement, form, .body > *")) {
                const spills = !box.matches(".words") && box.scrollWidth > box.clientWidth + 1;
                if (spills) fault(`${box.className} is too wide`);
                if (parseFloat(box.style.zoom) < 80) fault("its words had to shrink");
            }
            for (const menu of slide.querySelectorAll("select")) {
                const room = menu.offsetWidth;
                menu.style.cssText = "width: max-content";
                if (menu.offsetWidth > room + 1) fault("a menu is cut");
                menu.style.cssText = "";
            }
        };
        check();
        for (const {content} of slide.querySelectorAll("template")) {
            const frame = content.firstElementChild.cloneNode(true);
            slide.querySelector(".bi-frame").replaceChildren(frame);
            slide.querySelector("[aria-live]").textContent = frame.getAttribute("aria-label");
            check();
        }
        if (slide.querySelector(".notes").textContent.length < 20) fault("no notes");
        if (slide.querySelector("mjx-merror")) fault("bad formula");
        if (/\\\\[(\\[]|\\{eval/.test(slide.innerText)) fault("raw text");
    });
    return [...faults];
}"""


@pytest.mark.parametrize("deck", DECKS + [f"pt/{deck}" for deck in DECKS])
def test_every_slide_fits_and_has_notes(visit, deck):
    page = visit(deck, viewport=PROJECTOR)
    for part in (".bi-explore", ".vote", "div.math mjx-container", "pre"):
        assert page.locator(part).count() > 0
    for font in ("DejaVu Sans", "Liberation Sans"):
        page.add_style_tag(content=f"body, .reveal {{ font-family: '{font}' }}")
        assert page.evaluate(FAULTS) == [], font
    assert page.locator(".bi-table:not(:has(mark))").count() == 0


@pytest.mark.parametrize(
    "deck", sorted((BOOK / "book" / "slides").glob("*.md")), ids=lambda p: p.stem
)
def test_the_code_on_a_slide_runs_as_it_stands(deck, capsys):
    (code,) = re.findall(r"```python\n(.*?)```", deck.read_text("utf-8"), re.S)
    exec(code, {})
    assert re.search(r"\d\.\d", capsys.readouterr().out)


def test_a_widget_works_and_the_keys_then_turn_the_slides_again(visit):
    page = visit(DECKS[0], viewport=PROJECTOR)
    page.evaluate("Reveal.slide(2)")
    caption = page.locator(".present [aria-live]")
    before = caption.text_content()
    page.locator(".present [type=radio]").last.click()
    expect(caption).not_to_have_text(before)
    expect(page.locator(".present [type=radio]").last).not_to_be_focused()
    page.keyboard.press("Space")
    expect(page.locator(".present blockquote")).to_be_visible()
    page.locator(".present [type=range]").focus()
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == 3


def on_its_first_slider(page):
    page.evaluate(
        "Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('[type=range]')))"
    )
    return page.evaluate("Reveal.getIndices().h")


@pytest.mark.parametrize("deck", ["pt/slides/3-bvar.html", DECKS[0]])
def test_tab_reaches_only_the_slide_that_is_shown(visit, deck):
    page = visit(deck, viewport=PROJECTOR)
    for place in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate("place => Reveal.slide(place)", place)
        for _ in range(3):
            page.keyboard.press("Tab")
            assert page.locator(".slides > :not(.present) :focus").count() == 0, place


def test_space_and_escape_work_after_a_control_was_moved_by_key(visit):
    page = visit(DECKS[0], viewport=PROJECTOR)
    place, caption = on_its_first_slider(page), page.locator(".present [aria-live]")
    before = caption.text_content()
    page.locator(".present [type=range]").press("ArrowRight")
    expect(caption).not_to_have_text(before)
    assert page.evaluate("Reveal.getIndices().h") == place
    page.keyboard.press("Space")
    expect(page.locator(".present blockquote")).to_be_visible()
    page.locator(".present [type=range]").press("Escape")
    assert page.evaluate("Reveal.isOverview()")
    page.locator(".slides > section").nth(place + 1).click()
    assert page.evaluate("[Reveal.isOverview(), Reveal.getIndices().h]") == [False, place + 1]


def test_the_speakers_window_opens_from_the_disk_and_its_controls_move_the_projectors(visit):
    page = visit(DECKS[0], viewport=PROJECTOR)
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    notes = popup.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("A bad harvest")
    on_its_first_slider(page)
    views = page, popup.value.frame_locator("#current-slide iframe")
    projector, speaker = (view.locator(".present [aria-live]") for view in views)
    first = projector.text_content()
    expect(speaker).to_have_text(first)
    views[1].locator(".present [type=range]").press("ArrowRight")
    expect(projector).not_to_have_text(first)
    expect(projector).to_have_text(speaker.text_content())
    page.locator(".present [type=reset]").click()
    expect(speaker).to_have_text(first)


def test_the_list_of_decks_leads_back_to_the_book(visit):
    page = visit("pt/slides/index.html")
    page.get_by_role("link", name="Voltar ao livro").click()
    page.wait_for_url("**/pt/book/index.html")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("![](#fig-gone)", "no figure, table"),
        ("![IPCA | Luck](#tab-2008)", "no cell 'IPCA . Luck'. Its rows are"),
        ("{eval}`1 + 1`", "does not show one value"),
    ],
)
def test_a_slide_cannot_outlive_what_it_shows(site, tmp_path, line, message):
    (tmp_path / "book" / "slides").mkdir(parents=True)
    (tmp_path / "book" / "slides" / "2-core.md").write_text(f"# Title\n\n{line}\n")
    (tmp_path / "book" / "references.bib").touch()
    (tmp_path / "core.html").write_bytes((site / "notebooks" / "core.html").read_bytes())
    with pytest.raises(SlideError, match=f"2-core.md: .*{message}"):
        write_slides(tmp_path, tmp_path, {"core": {}})


def test_a_deck_may_hold_ordinary_myst(tmp_path):
    (tmp_path / "book" / "slides").mkdir(parents=True)
    (tmp_path / "book" / "references.bib").touch()
    (tmp_path / "book" / "slides" / "1-own.md").write_text(
        "# Title\n\n```python\n## Not a slide\nNotes: not spoken\n```\n\nNotes: Spoken.\n\n"
        "## Second\n\n:::{note}\nMind {math}`x^2`.\n:::\n\n```{math}\ny < 1\n```\n\n"
        "```{tab-set}\nOdd.\n```\n"
    )
    with pytest.warns(UserWarning, match="1-own.md, line 20: a slide cannot show .*tab-set"):
        write_slides(tmp_path, tmp_path, {})
    first, second = (tmp_path / "slides" / "1-own.html").read_text("utf-8").split("<section>")[1:]
    assert "## Not a slide" in first and '"notes"><p>Spoken.</p>' in first
    assert "<strong>Note</strong>" in second and r"\(x^2\)" in second and "y &lt; 1" in second
