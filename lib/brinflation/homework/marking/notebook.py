"""What a saved notebook says: whose it is, its named answers, and its words and pictures."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from brinflation.language import say

from ..answers import Value
from ..assignments import ASSIGNMENTS, stem
from .cells import PICTURE, Cell, read_cells
from .files import MEGABYTE
from .named import CHECK, read_answers

MADE_FOR = re.compile(r'(?:For|Para) <span class="mathjax_ignore">([^<]{0,2000})</span>')
_HEADING = re.compile(r"(?m)^(#{1,3}) *([1-4])\. (.*)")
# No more than this is kept of one question's text, or of one notebook's pictures.
_LONGEST_TEXT, _MOST_PICTURES = 50_000, 5 * MEGABYTE


@dataclass
class Notebook:
    """The ``answers`` that have the right form, by name, and the ``words`` under each question.

    ``made_for`` is the student in its heading, and ``notes`` are for the lecturer. Words that
    stand under no question are under 0. Each ``PICTURE`` among a question's words stands for the
    next of its ``pictures``, which is empty if it cannot be shown.
    """

    chapter: str
    made_for: str
    answers: dict[str, Value] = field(default_factory=dict)
    words: dict[int, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    has_answer_cell: bool = False
    pictures: dict[int, list[str]] = field(default_factory=dict)


def read_notebook(content: bytes, place: str) -> Notebook:
    """Raises ValueError, with what is wrong with the file, if it is no assignment's notebook."""
    try:
        found = _read(read_cells(content), place)
    # Whatever is wrong with one student's file must not stop the others.
    except Exception:
        meant = ".ipynb" in place.lower().rpartition("/")[2]
        raise ValueError(
            say("is a broken notebook") if meant else say("is not a notebook")
        ) from None
    if found is None:
        raise ValueError(say("is a notebook, but not of any assignment"))
    return found


def _read(cells: list[Cell], place: str) -> Notebook | None:
    prose = "\n".join(cell.source for cell in cells if not cell.is_code)
    code = [cell for cell in cells if cell.is_code]
    if not (chapter := _chapter(prose, "\n".join(cell.source for cell in code), place)):
        return None
    named = MADE_FOR.search(prose)
    found = Notebook(chapter, html.unescape(named[1]) if named else "")
    found.has_answer_cell = any(CHECK in cell.source for cell in code)
    found.answers, found.notes = read_answers(code, ASSIGNMENTS[chapter].ASKED)
    if not any(cell.was_run for cell in code):
        found.notes.insert(0, say("It was never run, or its outputs were cleared."))
    elif any(cell.failed for cell in code):
        found.notes.insert(0, say("A cell ended in an error."))

    texts: dict[int, str] = {}
    room = _MOST_PICTURES
    for question, text, pictures in _passages(cells):
        if len(before := texts.get(question, "")) < _LONGEST_TEXT:
            texts[question] = before + (kept := text[:_LONGEST_TEXT]) + "\n\n"
            for picture in pictures[: kept.count(PICTURE)]:
                fits = len(picture) <= room
                found.pictures.setdefault(question, []).append(picture if fits else "")
                room -= len(picture) * fits
    found.words = {question: text.splitlines() for question, text in texts.items()}
    return found


def _passages(cells: list[Cell]) -> Iterator[tuple[int, str, list[str]]]:
    """Each stretch of text, with its question and its pictures."""
    # A student may number headings too, so a question starts at those that are most like its own.
    best: dict[str, tuple[bool, ...]] = {}
    for heading in (
        h for cell in cells if not cell.is_code for h in _HEADING.finditer(cell.source)
    ):
        best[heading[2]] = max(best.get(heading[2], ()), _likeness(heading))
    question = 0
    for cell in cells:
        if cell.is_code:
            # What is drawn before the first question is the plot that every student was given.
            if question and cell.pictures:
                yield question, PICTURE * len(cell.pictures), cell.pictures
            continue
        start = shown = 0
        for heading in _HEADING.finditer(cell.source):
            if _likeness(heading) == best[heading[2]] and int(heading[2]) != question:
                yield (
                    question,
                    (text := cell.source[start : heading.start()]),
                    cell.pictures[shown:],
                )
                question, start = int(heading[2]), heading.start()
                shown += text.count(PICTURE)
        yield question, cell.source[start:], cell.pictures[shown:]


def _likeness(heading: re.Match[str]) -> tuple[bool, ...]:
    has_marks = re.search(r"\(\d (marks|pontos)\)", heading[3]) is not None
    return has_marks, heading[1] == "##", heading.start() == 0


def _chapter(prose: str, code: str, place: str) -> str | None:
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
    return None
