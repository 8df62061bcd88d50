"""The named answers of a notebook, from the syntax of its checks and from what they printed."""

import ast
import json
import re
import warnings
from contextlib import suppress
from typing import Any

from brinflation.language import say

from ..answers import RECORD, Asked, Value
from .cells import Cell

# Longer than any honest cell of answers, and short enough to parse at once.
_LONGEST_CELL = 20_000
CHECK = "check_answers("
# What stands for an answer that is not typed out, and for one that is not even Python.
_VARIABLE, _UNREADABLE = object(), object()


def read_answers(code: list[Cell], wanted: tuple[Asked, ...]) -> tuple[dict[str, Value], list[str]]:
    """The answers that have the right form, and notes for the lecturer.

    A value that is typed out counts as it stands. A variable counts as the check printed it. Of
    several checks that give an answer, the one that was run last counts.
    """
    given: dict[str, Any] = {}
    stale: set[str] = set()
    notes, answering, last = [], 0, max((cell.run for cell in code), default=0)
    names = [asked.name for asked in wanted]
    for cell in sorted((cell for cell in code if CHECK in cell.source), key=lambda cell: cell.run):
        if (typed := _arguments(cell.source)) is None:
            notes.append(say("Its cell of answers is not valid Python, so each was read alone."))
            typed = _one_by_one(cell.source, names)
        printed = {n: v for n, v in _record(cell).items() if typed.get(n, _VARIABLE) is _VARIABLE}
        own = {n: v for n, v in (typed | printed).items() if v is not ... and v is not None}
        stale = stale - {*own} | ({*printed} if 0 < cell.run < last else set())
        given, answering = given | own, answering + bool(own)

    answers = {}
    for asked in (asked for asked in wanted if asked.name in given):
        answer = list(given[asked.name]) if type(given[asked.name]) is set else given[asked.name]
        with suppress(ValueError):  # An integer too long to print.
            if (value := asked.read(answer)) is not None:
                answers[asked.name] = value
    if answering > 1:
        notes.append(say("It has several cells of answers, and the one that was run last counts."))
    if listed := ", ".join(name for name in names if name in stale):
        warning = say(
            "Cells were run after the check, so {names!s} may have changed.", names=listed
        )
        notes.append(warning)
    unread = [name for name in names if given.get(name) is _VARIABLE]
    if listed := ", ".join(unread):
        notes.append(say("No saved check shows the value of {names!s}.", names=listed))
    if listed := ", ".join(n for n in names if n in given and n not in [*answers, *unread]):
        notes.append(say("The form is wrong for {names!s}.", names=listed))
    return answers, list(dict.fromkeys(notes))


def _record(cell: Cell) -> dict[str, Any]:
    with suppress(ValueError, TypeError, RecursionError):
        return {**json.loads(cell.printed.split(RECORD)[-1].partition("\n")[0])}
    return {}


def _arguments(source: str) -> dict[str, Any] | None:
    """The arguments of a cell's checks, or None if it is not valid Python."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(re.sub(r"(?m)^[%!].*", "", source[:_LONGEST_CELL]))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    checks = (call for call in calls if getattr(call.func, "id", "") == CHECK[:-1])
    return {str(word.arg): _literal(word.value) for call in checks for word in call.keywords}


def _literal(expression: ast.expr) -> Any:
    try:
        return ast.literal_eval(expression)
    except ValueError:
        return _VARIABLE
    except (ArithmeticError, TypeError, RecursionError, MemoryError):
        return _UNREADABLE


def _one_by_one(source: str, names: list[str]) -> dict[str, Any]:
    """Each argument by itself, so that one slip, such as a decimal comma, costs no other answer."""
    call = re.sub("#.*", "", source[:_LONGEST_CELL].rpartition(CHECK)[2]).replace("−", "-")
    _, *parts = re.split(rf"\b({'|'.join(names)}) *=", call)
    found = {}
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        line = text.strip().partition("\n")[0]
        tries = (text, line, re.sub(r"(?<=\d),(?=\d)", ".", line))
        read = (_arguments(f"{CHECK}{name}={each}{end}") for each in tries for end in (")", ""))
        found[name] = next(filter(None, read), {}).get(name, _UNREADABLE)
    return found
