"""What a saved notebook says: whose it is, its named answers, and its words."""

import ast
import html
import json
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ..answers import RECORD, Value
from ..assignments import ASSIGNMENTS, stem

# Longer than any honest cell of answers, and short enough to parse at once.
_LONGEST_CELL = 20_000
MADE_FOR = re.compile(r'(?:For|Para) <span class="mathjax_ignore">([^<]{0,2000})</span>')
_QUESTION = re.compile(r"#{1,3} *([1-4])\. ")


@dataclass
class Notebook:
    """The ``answers`` that have the right form, by name, and the ``words`` under each question.

    ``made_for`` is the student in its heading, and ``notes`` are for the lecturer. Words that
    stand under no question are under 0.
    """

    chapter: str
    made_for: str
    answers: dict[str, Value] = field(default_factory=dict)
    words: dict[int, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    has_answer_cell: bool = False


@dataclass(frozen=True)
class _Cell:
    is_code: bool
    source: str
    printed: str
    was_run: bool
    failed: bool


def read_notebook(content: bytes, place: str) -> Notebook:
    """Raises ValueError, with what is wrong with the file, if it is no assignment's notebook."""
    cells = _cells(content, place)
    prose = "\n".join(cell.source for cell in cells if not cell.is_code)
    code = [cell for cell in cells if cell.is_code]
    named = MADE_FOR.search(prose)
    chapter = _chapter(prose, "\n".join(cell.source for cell in code), place)
    found = Notebook(chapter, html.unescape(named[1]) if named else "")
    question = 0
    for line in (line for c in cells if not c.is_code for line in [*c.source.splitlines(), ""]):
        if heading := _QUESTION.match(line):
            question = int(heading[1])
        found.words.setdefault(question, []).append(line)
    if not any(cell.was_run for cell in code):
        found.notes.append("It was never run, or its outputs were cleared.")
    elif any(cell.failed for cell in code):
        found.notes.append("A cell ended in an error.")
    checks = [cell for cell in code if "check_answers(" in cell.source]
    found.has_answer_cell = bool(checks)
    for cell in checks:
        _read_answers(cell, found)
    return found


def _cells(content: bytes, place: str) -> list[_Cell]:
    try:
        listed = json.loads(content)["cells"]
        return [
            _Cell(
                cell["cell_type"] == "code",
                _text(cell.get("source", "")),
                "".join(_text(output.get("text", "")) for output in cell.get("outputs", [])),
                bool(cell.get("outputs") or cell.get("execution_count")),
                any(output.get("output_type") == "error" for output in cell.get("outputs", [])),
            )
            for cell in listed
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        meant = ".ipynb" in place.lower().rpartition("/")[2]
        raise ValueError("is a broken notebook" if meant else "is not a notebook") from None


def _text(lines: Any) -> str:
    # JSON can hold half of a character, which no file can.
    return "".join(lines).encode("utf-8", "replace").decode()


def _chapter(prose: str, code: str, place: str) -> str:
    """The assignment, by the first of these that survives: its check, title, data or file name."""
    for pattern, text in (
        (r"""check_answers\(\s*["']{name}""", code),
        (r"(?m)^# (?:Homework|Lista) {number}:", prose),
        (r"{stem}\.csv", code),
        (r"{stem}", place),
    ):
        for number, name in enumerate(ASSIGNMENTS, 1):
            if re.search(pattern.format(name=name, number=number, stem=stem(name)), text):
                return name
    raise ValueError("is a notebook, but not of any assignment")


def _read_answers(cell: _Cell, found: Notebook) -> None:
    """A value that is typed out counts as it stands. A variable counts as the check printed it."""
    given: dict[str, Any] = {}
    with suppress(ValueError, TypeError, RecursionError):
        given |= json.loads(cell.printed.split(RECORD)[-1].partition("\n")[0])
    unread = []
    for keyword in _keywords(cell.source, found):
        try:
            given[str(keyword.arg)] = ast.literal_eval(keyword.value)
        except (ValueError, TypeError, RecursionError):
            unread += [] if keyword.arg in given else [str(keyword.arg)]
    misshapen = []
    for asked in ASSIGNMENTS[found.chapter].ASKED:
        answer = given.get(asked.name, ...)
        with suppress(ValueError):  # An integer too long to print.
            if (value := asked.read(list(answer) if type(answer) is set else answer)) is not None:
                found.answers[asked.name] = value
            elif answer is not ... and answer is not None:
                misshapen.append(asked.name)
    if unread := [asked.name for asked in ASSIGNMENTS[found.chapter].ASKED if asked.name in unread]:
        found.notes.append(f"No saved check shows the value of {', '.join(unread)}.")
    if misshapen:
        found.notes.append(f"The form is wrong for {', '.join(misshapen)}.")


def _keywords(source: str, found: Notebook) -> list[ast.keyword]:
    """The arguments of the check, from the cell's syntax alone."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(re.sub(r"(?m)^[%!].*", "", source[:_LONGEST_CELL]))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        found.notes.append("Its cell of answers is not valid Python.")
        return []
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    checks = (call for call in calls if getattr(call.func, "id", "") == "check_answers")
    return [keyword for call in checks for keyword in call.keywords]
