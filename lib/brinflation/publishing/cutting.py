"""Taking pages out of a copy of the book, so that what is left still builds and reads well."""

import posixpath
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from brinflation.errors import InputError, check_choice
from brinflation.language import say

from .source.companions import FOLDER, PAPER_OF
from .source.contents import chapters, leave_out, pages
from .source.myst import Edit, Node, Page
from .source.plain import labels

# These draw on every paper, so they come along with all five, or when they are asked for.
_OVERVIEWS = ("book/closing", "book/now")
# In the lists of these pages, each item offers the first thing that it links to.
_SIGNPOSTS = ("book/index", "book/teaching")


def unwanted(book: Path, wanted: Collection[str]) -> list[str]:
    """The pages to leave out of a copy that is to have the chapters with these short names."""
    optional = {Path(page).name: page for page in [*chapters(book), *_OVERVIEWS]}
    for name in wanted:
        check_choice(name, "chapter", optional)
    if all(optional[name] in _OVERVIEWS for name in wanted):
        raise InputError("A copy needs at least one paper. Add its chapter, such as persistence.")
    left_out = [page for name, page in optional.items() if name not in wanted]
    left_out += [f"{FOLDER}/{paper}" for page, paper in PAPER_OF.items() if page in left_out]
    return [] if set(left_out) <= set(_OVERVIEWS) else left_out


def cut(book: Path, left_out: Collection[str]) -> None:
    """Delete these pages and their decks, and turn each reference to them into plain words."""
    numbers = chapters(book)
    gone: dict[str, str] = {}
    for name in left_out:
        page = Page.read(book / f"{name}.md")
        gone |= {node.name: "" for node in page.nodes if node.kind == "target"}
        gone |= labels(page, numbers.get(name)) | {name: ""}
        page.path.unlink()
        page.path.with_suffix(".yml").unlink(missing_ok=True)
        if name in numbers:
            deck = f"slides/{numbers[name]}-{page.path.stem}"
            (book / "book" / f"{deck}.md").unlink(missing_ok=True)
            gone[deck] = ""
    gone.pop("", None)
    leave_out(book, left_out)
    for name in pages(book):
        page = Page.read(book / f"{name}.md")
        edits = list(_unlinked(page, name, gone))
        if name in _SIGNPOSTS:
            edits += _dead_items(page, name, edits)
        if name == "book/index" and len(kept := chapters(book)) < len(numbers):
            opening = next(node for node in page.nodes if node.kind == "paragraph")
            edits.append(Edit(opening.end, opening.end, _notice(kept)))
        page.path.write_text(page.edited(edits), encoding="utf-8")
    stems = tuple(f"{Path(name).name}#" for name in left_out)
    for path in (book / "book" / "slides").glob("*.md"):
        deck_page = Page.read(path)
        path.write_text(deck_page.edited(_borrowing_slides(deck_page, stems)), encoding="utf-8")


def _notice(kept: Mapping[str, int]) -> str:
    names = {file: say("chapter {number}", number=number) for file, number in kept.items()}
    notice = say(
        "This copy holds only part of the book: {kept!s}. The chapters keep the numbers that they "
        "have in the whole. {{doc}}`The glossary <glossary>` explains the terms that come from the "
        "others.",
        kept=", ".join(f"{{doc}}`{name} </{file}>`" for file, name in names.items()),
    )
    return f"\n\n```{{note}}\n{notice}\n```"


def _references(page: Page, name: str) -> Iterator[tuple[int, int, str, str]]:
    """Where each reference starts and ends, its own words if any, and its label or its page."""

    def located(address: str) -> str:
        whole = posixpath.normpath(posixpath.join("/", posixpath.dirname(name), address))
        return posixpath.splitext(whole)[0].lstrip("/")

    for node in page.nodes:
        if node.is_role("ref", "numref", "eq", "doc"):
            words, _, label = map(str.strip, node.content.removesuffix(">").rpartition("<"))
            yield node.start, node.end, words, located(label) if node.name == "doc" else label
        elif node.kind == "link" and node.end > node.start:
            start = page.text.rindex("[", 0, node.start)
            yield start, node.end + 1, page.text[start + 1 : node.start - 2], located(node.name)
    # Sphinx does not know the decks, so the guide links to them in HTML.
    for link in re.finditer(r'<a href="([^"{]+)">([^<]*)</a>', page.text):
        yield *link.span(), link[2], located(link[1])


def _unlinked(page: Page, name: str, gone: Mapping[str, str]) -> Iterator[Edit]:
    for start, end, words, target in _references(page, name):
        if target in gone:
            elsewhere = say("{part!s} of the whole book", part=gone[target] or target)
            yield Edit(start, end, words or elsewhere)


def _dead_items(page: Page, name: str, dead: list[Edit]) -> list[Edit]:
    starts = sorted(start for start, *_ in _references(page, name))

    def first_link(item: Node) -> int | None:
        return next((start for start in starts if item.start <= start < item.end), None)

    items = [node for node in page.nodes if node.kind == "item"]
    return [Edit(i.start, i.end + 1) for i in items if first_link(i) in {e.start for e in dead}]


def _borrowing_slides(deck: Page, stems: tuple[str, ...]) -> Iterator[Edit]:
    """The slides that show an exhibit of a page that is gone."""
    starts = [node.start for node in deck.nodes if node.kind == "heading" and node.top]
    borrowed = [n.start for n in deck.nodes if n.kind == "image" and n.name.startswith(stems)]
    for start, end in zip(starts, [*starts[1:], len(deck.text)], strict=True):
        if any(start < place < end for place in borrowed):
            yield Edit(start, end)
