"""The numbers that a page's prose takes from its computation, through MyST's ``eval`` role."""

import re
from collections.abc import Mapping

from .myst import Edit, Node, Page

# Each expression of a page, with its value at each place where it stands.
Values = Mapping[str, list[str]]


def expressions(page: Page) -> list[Node]:
    return [node for node in page.nodes if node.is_role("eval")]


def fill(page: Page, values: Values) -> list[Edit]:
    """The edits that put each value in its role's place, for as long as the values last."""
    remaining = {expression: iter(found) for expression, found in values.items()}
    return [
        Edit(node.start, node.end, re.sub(r"^-(?=\d)", "−", value))
        for node in expressions(page)
        if (value := next(remaining.get(node.content, iter(())), None)) is not None
    ]
