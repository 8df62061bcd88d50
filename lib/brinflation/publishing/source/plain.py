"""MyST's directives, roles and equations, in the plain Markdown that every viewer knows."""

import base64
import mimetypes
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from brinflation.language import say

from .citations import cite
from .myst import CODE, Edit, Node, Page

_ADMONITIONS = {"attention", "caution", "danger", "error", "hint", "important", "note", "seealso"}
_ADMONITIONS |= {"tip", "warning"}
_TITLED = {"admonition", "dropdown", "topic", "sidebar", "margin", "table", "rubric"}
_UNSEEN = {"exercise-end", "solution-end", "bibliography", "index"}
_EXERCISES, _SOLUTIONS = ("exercise", "exercise-start"), ("solution", "solution-start")
_ROLES = {"math": "${}$", "sub": "<sub>{}</sub>", "sup": "<sup>{}</sup>", "kbd": "<kbd>{}</kbd>"}
_ROLES |= dict.fromkeys(["code", "file", "func", "class", "meth", "mod"], "`{}`")


def numbered(page: Page, chapter: int | None = None) -> dict[Node, str]:
    """What the site calls each numbered equation and exercise of a page, such as "(2.3)"."""
    prefix = f"{chapter}." if chapter else ""
    equations = [node for node in page.nodes if node.is_equation and _has_number(node)]
    exercises = [
        n for n in page.nodes if n.is_directive(*_EXERCISES) and "nonumber" not in n.options
    ]
    return {node: f"({prefix}{place})" for place, node in enumerate(equations, 1)} | {
        node: say("Exercise {number!s}", number=prefix + str(place))
        for place, node in enumerate(exercises, 1)
    }


def labels(page: Page, chapter: int | None = None) -> dict[str, str]:
    """What a reference to each label of a page shows: a number, or a section's title."""
    found = {_label(node): name for node, name in numbered(page, chapter).items()}
    for node, following in zip(page.nodes, page.nodes[1:], strict=False):
        if node.kind == "target" and following.kind == "heading":
            found[node.name] = f"“{_title(page, following)}”"
    figures = [node for node in page.nodes if node.is_directive("figure", "table")]
    names = {"figure": say("the figure"), "table": say("the table")}
    return found | {_label(node): names[node.name] for node in figures}


@dataclass
class Plain:
    """The rewriting of one page for one ``output``, such as "a notebook".

    ``labels`` has those of all the pages. ``equation`` sets a displayed formula. ``exhibits``
    has the numbers of this page's figures and tables, if they are known.
    """

    page: Page
    output: str
    equation: str
    chapter: int | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    bibliography: Mapping[str, Any] = field(default_factory=dict)
    exhibits: Mapping[str, str] = field(default_factory=dict)

    def edits(self, made: list[Edit]) -> list[Edit]:
        """Those already ``made``, and more for every other node that plain Markdown lacks."""
        numbers, done = numbered(self.page, self.chapter), {edit.start for edit in made}
        nodes = [node for node in self.page.nodes if node.start not in done]
        edits = made + [edit for node in nodes for edit in self._edits(node, numbers.get(node))]
        equations = [node for node in nodes if node.is_equation]
        return edits + [_whole(n, self._equation(n, numbers.get(n), edits)) for n in equations]

    def _edits(self, node: Node, number: str | None) -> Iterator[Edit]:
        if node.kind == "directive" and not node.is_equation:
            yield from self._directive(node, number)
        elif node.kind == "role":
            yield _whole(node, self._role(node))
        elif node.kind == "image" and node.end > node.start:
            yield _whole(node, self._picture(node, node.name))
        elif node.kind in ("front matter", "target", "comment", "break"):
            yield _whole(node, "")
        elif node.kind in ("footnote", "definition list"):
            self._cannot_show(node, f"a {node.kind}")
        elif node.kind in ("link", "image") and not urlsplit(node.name).scheme:
            self._cannot_show(node, f"the {node.kind} {node.name}")

    def _equation(self, node: Node, number: str | None, edits: list[Edit]) -> str:
        formula = "\n".join(filter(str.strip, [node.argument, *node.content.split("\n")])).strip()
        formula = re.sub(r"^[ >]*>", "", formula, flags=re.M) if ">" in node.margin else formula
        for start, end, value in edits:
            if node.start <= start and end <= node.end:
                formula = formula.replace(self.page.text[start:end], value, 1)
        tag = rf"\tag{{{number.strip('()')}}}" + "\n" if number else ""
        if node.kind == "amsmath":
            # With a star the viewer adds no number of its own.
            kind, inside = re.findall(r"(?s)\\begin\{(\w+)\*?\}(.*)\\end", formula)[0]
            return f"\\begin{{{kind}*}}{inside}{tag}\\end{{{kind}*}}"
        if "\\\\" in formula and "\\begin" not in formula:
            formula = f"\\begin{{split}}\n{formula}\n\\end{{split}}"
        return self.equation.format(f"{formula}\n{tag}")

    def _directive(self, node: Node, number: str | None) -> Iterator[Edit]:
        name, title = node.name, node.argument
        # The words before the argument, after it, and after the content.
        before, after, closing = "**", "**\n", ""
        if name in CODE:
            yield _whole(node, f"````{title}\n{node.content}\n````")
            return
        if name in _UNSEEN:
            yield _whole(node, "")
            return
        if name in ("figure", "image"):
            before = f"![{node.options.get('alt', '')}]({self._picture(node, title)})"
            after, title = "\n", ""
        elif name in _EXERCISES:
            before, after = "### " + (number or say("Exercise")) + ": " * bool(title), ""
        elif name in _SOLUTIONS:
            before = say("### Solution to {exercise!s}", exercise=self.labels.get(title, title))
            after, title = "", ""
        elif name not in _ADMONITIONS | _TITLED:
            self._cannot_show(node, f"the directive {{{name}}}")
            return
        elif name == "dropdown" or re.search("dropdown|toggle", str(node.options.get("class"))):
            before = "<details><summary><b>" + ("" if title else name.title())
            after, closing = "</b> " + say("(click to show)") + "</summary>\n", "\n\n</details>"
        elif name in _ADMONITIONS or not title:
            before, after = f"**{name.title()}**" + "\n\n" * bool(title), "" if title else "\n"
        # The argument and the content stay where they are, for their own roles to be rewritten.
        argument = node.start + self.page.text[node.start : node.end].split("\n")[0].rindex(title)
        yield _within(node, node.start, argument, before)
        yield _within(node, argument + len(title), node.body[0], after)
        yield _within(node, node.body[1], node.end, closing)

    def _role(self, node: Node) -> str:
        if node.name.startswith("cite"):
            return cite(node.name, node.content, self.bibliography)
        if node.name in _ROLES:
            return _ROLES[node.name].format(node.content)
        if node.name == "eval":
            self._cannot_show(
                node, "a number that was never computed (run 'python tasks.py values')"
            )
            return "[?]"
        if node.name not in ("ref", "numref", "eq", "doc", "term"):
            self._cannot_show(node, f"the role {{{node.name}}}")
            return node.content
        words, _, label = (part.strip() for part in node.content.removesuffix(">").rpartition("<"))
        if label in self.exhibits:
            return self.exhibits[label]
        if words and node.name != "numref":
            return self._with_place(words, label, node)
        return self.labels.get(label, label)

    def _with_place(self, words: str, name: str, mention: Node) -> str:
        """The words for a figure or table that has no number, and where its cell is."""
        cells = (cell for cell in self.page.cells if f'name="{name}"' in cell.content)
        if not (cell := next(cells, None)):
            return words
        sections = [node for node in self.page.nodes if node.kind == "heading" and node.name > "h1"]
        own, other = ([s for s in sections if s.start < node.start] for node in (mention, cell))
        if own == other and cell.start < mention.start:
            return say("{exhibit!s} above", exhibit=words)
        if own == other:
            return say("{exhibit!s} below", exhibit=words)
        section = _title(self.page, other[-1]) if other else say("the opening")
        return say("{exhibit!s} in “{section!s}”", exhibit=words, section=section)

    def _picture(self, node: Node, address: str) -> str:
        """The address of a picture, or for a local file its contents, so that it travels along."""
        if urlsplit(address).scheme:
            return address
        if not (file := self.page.path.parent / address).is_file():
            self._cannot_show(node, f"the picture {address}, which is not beside the page")
            return address
        kind, data = mimetypes.guess_type(file)[0], base64.b64encode(file.read_bytes())
        return f"data:{kind};base64,{data.decode()}"

    def _cannot_show(self, node: Node, what: str) -> None:
        warnings.warn(f"{self.page.where(node)}: {self.output} cannot show {what}.", stacklevel=2)


def _whole(node: Node, text: str) -> Edit:
    return _within(node, node.start, node.end, text)


def _within(node: Node, start: int, end: int, text: str) -> Edit:
    return Edit(start, end, text.replace("\n", f"\n{node.margin}"))


def _has_number(equation: Node) -> bool:
    if equation.kind == "amsmath":
        return not equation.content.partition("}")[0].endswith("*")
    return bool(_label(equation))


def _label(node: Node) -> str:
    if node.kind == "directive":
        return str(node.options.get("label") or node.options.get("name") or "")
    return node.name


def _title(page: Page, heading: Node) -> str:
    return page.text[heading.start : heading.end].partition("\n")[0].strip("# ")
