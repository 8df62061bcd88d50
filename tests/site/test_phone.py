"""Every page at the width of a phone: nothing cut off, and nothing too small to read."""

import pytest

from brinflation.publishing.source.contents import pages
from brinflation.publishing.translation.edition import is_translated
from brinflation.runtime import BOOK

PAGES = pages(BOOK) + [f"pt/{name}" for name in pages(BOOK) if is_translated(f"{name}.md")]
PHONE = {"width": 390, "height": 800}
UNFOLD = """async () => {
    document.querySelectorAll(".toggle-hidden").forEach(e => e.classList.remove("toggle-hidden"));
    document.querySelectorAll("article details").forEach(e => e.open = true);
    // The equations are fitted in the frame after their boxes appear.
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
}"""
EQUATIONS = """() => [...document.querySelectorAll("div.math")].map(box => {
    const equation = box.querySelector("mjx-container");
    const ink = equation.querySelector("mjx-math").getBoundingClientRect();
    const room = equation.getBoundingClientRect();
    return {
        name: box.id || equation.textContent.slice(0, 30),
        cut: ink.right > Math.min(room.right, innerWidth) + 1 || ink.left < room.left - 1,
        pixels: parseFloat(getComputedStyle(equation).fontSize),
    };
})"""
CUT_MENUS = """() => [...document.querySelectorAll(".bi-explore select")].filter(menu => {
    const room = menu.offsetWidth;
    menu.style.cssText = "width: max-content; max-width: none";
    const needed = menu.offsetWidth;
    menu.style.cssText = "";
    return needed > room + 1;
}).map(menu => menu.textContent)"""
# Each state of each widget is put on the page in turn. Overlaps are judged on level text alone.
FIGURES = """() => {
    const faults = new Set();
    const check = (svg) => {
        const frame = svg.getBoundingClientRect(), scale = frame.width / svg.viewBox.baseVal.width;
        const name = svg.getAttribute("aria-label").slice(0, 40), level = [];
        if (frame.left < 0 || frame.right > innerWidth) faults.add(`off the screen: ${name}`);
        for (const text of svg.querySelectorAll("text")) {
            const box = text.getBoundingClientRect(), words = text.textContent.trim();
            if (!words) continue;
            const size = parseFloat(getComputedStyle(text.querySelector("tspan") ?? text).fontSize);
            if (size * scale < 9) faults.add(`small: ${words} in ${name}`);
            if (box.left < frame.left - 1.5 || box.right > frame.right + 1.5 ||
                box.top < frame.top - 3 || box.bottom > frame.bottom + 3) {
                faults.add(`cut: ${words} in ${name}`);
            }
            if (/rotate/.test(text.getAttribute("transform"))) continue;
            for (const [other, said] of level) {
                const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
                const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
                if (across > 1 && down > 4) faults.add(`overlap: ${words}, ${said} in ${name}`);
            }
            level.push([box, words]);
        }
    };
    document.querySelectorAll(".bi-figure svg").forEach(check);
    for (const template of document.querySelectorAll(".bi-explore template")) {
        const svg = template.content.firstElementChild.cloneNode(true);
        template.parentElement.querySelector(".bi-frame").replaceChildren(svg);
        check(svg);
    }
    return [...faults];
}"""


@pytest.mark.parametrize("name", PAGES)
def test_equations_menus_and_figures_fit_and_can_be_read(visit, name):
    page = visit(f"{name}.html", viewport=PHONE)
    page.evaluate(UNFOLD)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    equations = [each for each in page.evaluate(EQUATIONS) if each["cut"] or each["pixels"] < 14]
    assert equations + page.evaluate(CUT_MENUS) + page.evaluate(FIGURES) == []
