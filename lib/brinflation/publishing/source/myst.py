"""A MyST page, parsed by markdown-it with MyST's own plugins, as a list of nodes.

Each node knows its place in the text. An output replaces the nodes that it must, and leaves the
rest of the author's Markdown as it was written.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins import amsmath, colon_fence, deflist, dollarmath, footnote, front_matter
from mdit_py_plugins.myst_blocks import myst_block_plugin
from mdit_py_plugins.myst_role.index import myst_role

from brinflation.errors import InputError

# The directives whose content is not Markdown.
CODE = {"code-cell", "code-block", "code", "sourcecode"}
_VERBATIM = {*CODE, "raw-cell", "raw", "math", "eval-rst", "csv-table", "mermaid", "toctree"}
# Those whose argument is no title.
_UNTITLED = {*_VERBATIM, "solution", "solution-start", "figure", "image", "include", "bibliography"}
_UNTITLED |= {"items"}
# A formula is not Markdown, but the book lets it hold inline values.
_VALUE_IN_FORMULA = re.compile(r"\{eval\}`([^`]+)`")
_BLOCKS = {
    "front_matter": "front matter",
    "heading_open": "heading",
    "paragraph_open": "paragraph",
    "list_item_open": "item",
    "math_block": "equation",
    "math_block_label": "equation",
    "amsmath": "amsmath",
    "fence": "code",
    "myst_target": "target",
    "myst_line_comment": "comment",
    "myst_block_break": "break",
    "dl_open": "definition list",
    "footnote_reference_open": "footnote",
}


class Edit(NamedTuple):
    """New text for the characters from ``start`` up to ``end``."""

    start: int
    end: int
    text: str = ""


@dataclass(eq=False)
class Node:
    """A ``"directive"``, ``"role"``, ``"link"`` or ``"image"``, or one of the blocks above.

    A ``"text"`` is what a paragraph, a title or a table's cell says, without its markers.

    ``name`` is a directive's or a role's, a heading's tag, or the label of an equation or target.
    A directive has its ``argument`` on its first line, and its ``content`` at the places ``body``.
    A block starts after the ``margin`` of any list or quotation, and is ``top`` if in no other.
    """

    kind: str
    line: int
    start: int
    end: int
    name: str = ""
    content: str = ""
    argument: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    body: tuple[int, int] = (0, 0)
    margin: str = ""
    top: bool = False

    def is_directive(self, *names: str) -> bool:
        return self.kind == "directive" and self.name in names

    def is_role(self, *names: str) -> bool:
        return self.kind == "role" and self.name in names

    def holds(self, other: "Node") -> bool:
        return self.start <= other.start and other.end <= self.end

    @property
    def is_equation(self) -> bool:
        return self.kind in ("equation", "amsmath") or self.is_directive("math")

    @property
    def tags(self) -> list[str]:
        return list(self.options.get("tags") or [])


class Page:
    """A page's ``text``, and its ``nodes`` in order, each before those that it holds."""

    def __init__(self, text: str, path: Path = Path("page.md")) -> None:
        self.text, self.path = text, path
        self._starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self.nodes: list[Node] = []
        for node in self._blocks(text, 0, top=True):
            self.nodes.append(node)
            if node.is_equation:
                for found in _VALUE_IN_FORMULA.finditer(text, node.start, node.end):
                    self.nodes.append(self._inline("role", *found.span(), "eval", found[1]))

    @classmethod
    def read(cls, path: Path) -> "Page":
        return cls(path.read_text(encoding="utf-8"), path)

    @property
    def cells(self) -> list[Node]:
        """The code cells that are run."""
        return [node for node in self.nodes if node.is_directive("code-cell") and node.top]

    def where(self, node: Node) -> str:
        return f"{self.path.name}, line {node.line}"

    def edited(self, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
        """The text, or a stretch of it, after these edits. One within another is passed over."""
        end, pieces = len(self.text) if end is None else end, []
        for edit in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
            if start <= edit.start and edit.end <= end:
                pieces += [self.text[start : edit.start], edit.text]
                start = edit.end
        return "".join([*pieces, self.text[start:end]])

    def spans(self, name: str) -> list[tuple[Node, int]]:
        """Each such directive, whole or as ``name-start`` and ``name-end``, and where it ends."""
        found = []
        for place, node in enumerate(self.nodes):
            if node.is_directive(name):
                found.append((node, node.end))
            elif node.is_directive(f"{name}-start"):
                ends = (each for each in self.nodes[place:] if each.is_directive(f"{name}-end"))
                if not (last := next(ends, None)):
                    raise InputError(f"{self.where(node)}: this has no {{{name}-end}}. Add one.")
                found.append((node, last.end))
        return found

    def _blocks(self, text: str, above: int, top: bool) -> Iterator[Node]:
        """The nodes of some text that stands in the page with this many lines above it."""
        before, row = "", None
        # Only the page itself can start with front matter.
        for token in _PARSER.parse(text if top else f"\n{text}"):
            if not token.map:
                continue
            first, stop = (above + line - (not top) for line in token.map)
            if token.type == "amsmath":
                # Its plugin leaves the last line out of the count.
                stop = first + token.content.count("\n") + 1
            if token.type == "inline":
                # The cells of a table's row share a line.
                before, row = before if row == first else "", first
                yield from self._inlines(token, first, before)
                before += token.content
            elif token.type in ("fence", "colon_fence") and token.info.strip().startswith("{"):
                yield from self._directive(token, first, stop, top and not token.level)
            elif kind := _BLOCKS.get(token.type):
                node = self._node(kind, token, first, stop, top and not token.level)
                labels = {"heading": token.tag, "target": token.content, "equation": token.info}
                node.name = labels.get(kind, "")
                yield node

    def _node(self, kind: str, token: Token, first: int, stop: int, top: bool) -> Node:
        start, end = self._starts[first], self._starts[min(stop, len(self._starts) - 1)] - 1
        margin = re.match(r"(?:[ \t>]|(?:[-*+:]|\d+[.)])[ \t])*", self.text[start:end])
        skipped = margin[0] if margin and not top and kind != "item" else ""
        # Below its first line, a list's bullet is blank.
        blank = re.sub(r"[^>\t]", " ", skipped)
        return Node(
            kind, first + 1, start + len(skipped), end, content=token.content, margin=blank, top=top
        )

    def _directive(self, token: Token, first: int, stop: int, top: bool) -> Iterator[Node]:
        node = self._node("directive", token, first, stop, top)
        name, _, argument = token.info.strip().partition("}")
        node.name, node.argument = name[1:], argument.strip()
        lines = token.content.removesuffix("\n").split("\n") if token.content else []
        node.options, count = _options(lines)
        node.content = "\n".join(lines[count:])
        body = first + 1 + count
        node.body = self._starts[body] - 1, self._starts[first + 1 + len(lines)] - 1
        yield node
        title = self._inlines(_PARSER.parseInline(node.argument)[0], first, f"{name}}}")
        yield from (each for each in title if each.kind != "text" or node.name not in _UNTITLED)
        if node.name not in _VERBATIM:
            yield from self._blocks(node.content, body, top=False)

    def _inlines(self, token: Token, first: int, before: str) -> Iterator[Node]:
        """The roles, links and images in a block whose source starts on this line.

        The parser has taken the margins out of the block, so a place in it is found again in the
        page by counting how often the same opening comes before it.
        """

        def find(opening: str, place: int) -> int:
            found = self._starts[first] - 1
            for _ in range((before + token.content[:place]).count(opening) + 1):
                found = self.text.find(opening, found + 1)
            return found

        if lines := [line.strip() for line in token.content.split("\n") if line.strip()]:
            start = find(lines[0], 0)
            last = start if len(lines) == 1 else self._starts[first + token.content.count("\n")]
            # A table's cell with an escaped bar is not in the page as the parser gives it.
            if start >= 0 and (end := self.text.find(lines[-1], last)) >= 0:
                yield self._inline("text", start, end + len(lines[-1]), "", token.content)
        cursor = 0
        for child in token.children or []:
            if child.type == "myst_role":
                kind, name, cursor = "role", child.meta["name"], child.meta["end"]
                raw = token.content[child.meta["start"] : cursor]
                opening, ticks = f"{{{name}}}`", raw[len(raw.rstrip("`")) :]
                start = find(opening, child.meta["start"])
                end = self.text.index(ticks, start + len(opening) + len(ticks)) + len(ticks)
            elif child.type in ("image", "link_open"):
                # Of a link or an image, the node is the address alone.
                kind, name = ("image", "src") if child.type == "image" else ("link", "href")
                name = str(child.attrs[name])
                cursor = token.content.find(f"]({name}", cursor) + 1
                start = find(f"]({name}", cursor - 1) + 2 if cursor else self._starts[first]
                end = start + len(name) if cursor else start
            else:
                formula = child.content if child.type == "math_inline" else ""
                for found in _VALUE_IN_FORMULA.finditer(formula):
                    cursor = token.content.index(found[0], cursor) + 1
                    start = find("{eval}`", cursor - 1)
                    yield self._inline("role", start, start + len(found[0]), "eval", found[1])
                continue
            yield self._inline(kind, start, end, name, child.content)

    def _inline(self, kind: str, start: int, end: int, name: str, content: str) -> Node:
        return Node(kind, self.text.count("\n", 0, start) + 1, start, end, name, content)


def _options(lines: list[str]) -> tuple[dict[str, Any], int]:
    """A directive's options, in either of MyST's two forms, and how many lines they take."""
    if lines[:1] == ["---"] and "---" in lines[1:]:
        count = lines.index("---", 1) + 1
        listed = lines[1 : count - 1]
    else:
        count = next(
            (i for i, line in enumerate(lines) if not re.match(":(?!::)", line)), len(lines)
        )
        listed = [line[1:] for line in lines[:count]]
    try:
        return dict(yaml.safe_load("\n".join(listed)) or {}), count
    except (yaml.YAMLError, ValueError):
        # MyST allows a colon in a value, which YAML does not.
        return {key: value.strip() for key, _, value in (x.partition(":") for x in listed)}, count


def _located_role(state: StateInline, silent: bool) -> bool:
    start, found = state.pos, myst_role(state, silent)
    if found and not silent:
        state.tokens[-1].meta |= {"start": start, "end": state.pos}
    return found


# The rules that MyST enables for this book's _config.yml. Its own package would bring Sphinx along.
_PARSER = (
    MarkdownIt("commonmark")
    .enable("table")
    .use(front_matter.front_matter_plugin)
    .use(myst_block_plugin)
    .use(footnote.footnote_plugin)
    .disable(["footnote_inline", "footnote_tail"])
    .use(dollarmath.dollarmath_plugin)
    .use(colon_fence.colon_fence_plugin)
    .use(amsmath.amsmath_plugin)
    .use(deflist.deflist_plugin)
)
_PARSER.inline.ruler.before("backticks", "myst_role", _located_role)
vars(_PARSER)["normalizeLink"] = str
