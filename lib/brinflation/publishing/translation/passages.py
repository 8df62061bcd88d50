"""The words of a page, apart from its code, its equations and its structure."""

import ast
import json
import re
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from brinflation.catalogues import same_numbers
from brinflation.language import WORD, local_figures

from ..source.myst import CODE, Edit, Node, Page

_CODE_OR_FORMULA = r"(?:\{[\w:]+\})?`[^`]+`|(?<!\\)\$[^$]+\$"
# What a translation must leave as it is: roles, code, formulas, addresses and a slide's exhibits.
_FIXED = re.compile(rf'({_CODE_OR_FORMULA}|!\[[^]]*\]\([^)]*#[^)]*\)|\]\([^)]+\)|href="[^"]*")')
_WORDS_IN_FORMULA = re.compile(r"(?<=\\text\{)[^}]*")
_COMMENT = re.compile(r"^ *# (.*(?:\n *# .*)*)|  # (.*)", re.M)
_PROMPT = re.compile(r'"code_prompt_\w+": "([^"]*)"')
_SETTING = re.compile(r"^[ -]*(?:title|author|caption|nb_code_prompt_\w+|what|omitted): (.*)", re.M)
_REMARK = re.compile(r"\b(?:note|edition|year(?= = \{\D)) = \{([^{}]*)\}")
# A comma beside a decimal number, in a list.
_LISTING = re.compile(r"(\d\.\d+\)?),(?=[\s\\,;]*-?\d)|(?<=\d),(?=[\s\\,;]*-?\d\.\d)")


@dataclass(frozen=True)
class Passage:
    """A ``message`` to translate, which stands from ``start`` to ``end``.

    ``written`` makes a translation fit for that place. ``is_code`` if it is a string in a program.
    """

    start: int
    end: int
    message: str
    written: Callable[[str], str] = str
    is_code: bool = False

    def accepts(self, translation: str) -> bool:
        """Whether it has the message's values, formulas, references, citations and numbers."""
        split = _fields if self.is_code else _fixed_parts
        (theirs, translated), (ours, english) = split(translation), split(self.message)
        return bool(translation.strip()) and theirs == ours and same_numbers(english, translated)


def passages(page: Page) -> list[Passage]:
    """Paragraphs, titles and cells of tables, words in equations, comments, and what is printed."""
    found: list[Passage] = []
    for node in page.nodes:
        if node.kind == "text" and _has_words(node.content):
            # A deck's source has this sign before the speaker's notes.
            message = re.sub(r"\s*\n\s*", " ", node.content).removeprefix("Notes: ")
            start = node.start + len("Notes: ") * node.content.startswith("Notes: ")
            found.append(Passage(start, node.end, message))
        elif node.is_equation:
            found += _matches(_WORDS_IN_FORMULA, page, node)
        elif node.kind == "code" or (node.is_directive(*CODE) and "remove-cell" not in node.tags):
            found += [*_matches(_PROMPT, page, node), *_comments(page, node), *_printed(page, node)]
    return sorted(found, key=lambda passage: passage.start)


def settings(text: str) -> list[Passage]:
    """The words in ``_config.yml``, ``_toc.yml`` or the list of a paper's items."""

    def quoted(words: str) -> str:
        return json.dumps(words, ensure_ascii=False)

    return [Passage(*found.span(1), found[1], quoted) for found in _SETTING.finditer(text)]


def remarks(text: str) -> list[Passage]:
    """Our own words in ``references.bib``."""
    return [Passage(*found.span(1), found[1], is_code=True) for found in _REMARK.finditer(text)]


def decimal_commas(page: Page) -> Iterator[Edit]:
    """The numbers that no translator sees: those in formulas, and those that stand alone."""
    for node in page.nodes:
        text = page.text[node.start : node.end]
        if node.is_equation:
            yield Edit(node.start, node.end, _formula(text))
        elif node.kind == "text":
            parts = _FIXED.split(text)
            parts[1::2] = (_formula(part) if part[0] == "$" else part for part in parts[1::2])
            parts[::2] = parts[::2] if _has_words(text) else map(local_figures, parts[::2])
            yield Edit(node.start, node.end, "".join(parts))


def _formula(tex: str) -> str:
    # In braces, a comma gets no space after it.
    marks = {".": "{,}", "{,}": "."}
    listed = _LISTING.sub(r"\1;", tex)
    return re.sub(r"(?<=\d)(\.|\{,\})(?=\d)", lambda mark: marks[mark[0]], listed)


def _has_words(text: str) -> bool:
    return any(WORD.search(part) for part in _FIXED.split(text)[::2]) or " <" in text


def _fixed_parts(text: str) -> tuple[Counter[str], str]:
    """What must stay as it is, and the words around it."""
    parts = _FIXED.split(text)
    # A bar would start a new cell of a table, and a new line perhaps a new block.
    kept = Counter(re.findall(r"[|\n]", text))
    for place, part in list(enumerate(parts))[1::2]:
        reference = re.fullmatch(r"(\{\w+\})`(.*) (<.*>)`", part)
        kept[reference[1] + reference[3] if reference else _WORDS_IN_FORMULA.sub("", part)] += 1
        parts[place] = reference[2] if reference else "{}"
    return kept, "".join(parts)


def _fields(string: str) -> tuple[Counter[str], str]:
    return Counter(re.findall(r'\{[^}]*\}|\\.|["{}\n]', string)), string


def _matches(pattern: re.Pattern[str], page: Page, node: Node) -> Iterator[Passage]:
    for found in pattern.finditer(page.text, node.start, node.end):
        yield Passage(*found.span(pattern.groups), found[pattern.groups])


def _comments(page: Page, node: Node) -> Iterator[Passage]:
    for found in _COMMENT.finditer(page.text, node.start, node.end):
        if found[2]:
            yield Passage(*found.span(2), found[2])
            continue
        opening = page.text[found.start() : found.start(1)]

        def wrapped(words: str, opening: str = opening) -> str:
            return f"\n{opening}".join(textwrap.wrap(words, 88 - len(opening)))

        yield Passage(*found.span(1), re.sub(r"\n *# ", " ", found[1]), wrapped)


def _printed(page: Page, node: Node) -> Iterator[Passage]:
    """The strings that are given straight to ``print``, and so can be no key and no name."""
    calls: list[ast.Call] = []
    with suppress(SyntaxError):
        calls = [each for each in ast.walk(ast.parse(node.content)) if isinstance(each, ast.Call)]
    printed = (x for call in calls if ast.unparse(call.func) == "print" for x in call.args)
    for string in (each for each in printed if isinstance(each, ast.Constant | ast.JoinedStr)):
        source = ast.get_source_segment(node.content, string) or ""
        for words in re.findall(r'"((?:[^"\\\n]|\\.)*)"', source):
            line = page.text.split("\n", node.line + string.lineno - 1)[-1]
            start = page.text.find(f'"{words}"', len(page.text) - len(line), node.end) + 1
            if start and WORD.search(re.sub(r"\{[^}]*\}", "", words)):
                yield Passage(start, start + len(words), words, is_code=True)
