"""A paper's items in its own order, from the list beside its companion page in ``book/papers``."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import yaml

from brinflation.language import say
from brinflation.papers.registry import ABOUT

from .myst import Edit, Page

FOLDER = "book/papers"
PAPER_OF = {f"notebooks/{about.chapter}": paper for paper, about in ABOUT.items()}


def read_items(book: Path, paper: str) -> dict[str, dict[str, Any]]:
    """The fields of each item, by a key such as ``equation-3.1``. Older copies have no list."""
    path = book / FOLDER / f"{paper}.yml"
    return yaml.load(path.read_bytes(), yaml.BaseLoader) if path.is_file() else {}


def anchor(key: str) -> str:
    return key.replace(".", "-").replace("′", "-prime")


def paper_numbers(book: Path, name: str, page: Page, markup: str, link: str) -> list[Edit]:
    """Under each equation of a chapter that is the paper's, a ``link`` for each of its numbers."""
    links, paper = defaultdict(list), PAPER_OF.get(name, "")
    for key, item in read_items(book, paper).items():
        for label in item.get("same", "").split():
            target = f"{paper}-{anchor(key)}"
            links[label].append(link.format(number=key.partition("-")[2], target=target))
    equations = [node for node in page.nodes if node.is_equation and node.name in links]
    words = (say("In the paper: {numbers!s}", numbers=", ".join(links[n.name])) for n in equations)
    return [Edit(n.end, n.end, markup.format(w)) for n, w in zip(equations, words, strict=True)]
