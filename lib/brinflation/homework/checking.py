"""The last cell of an assignment, in which a student names the answers and checks their form."""

import json
from typing import Any

import numpy as np

from brinflation.errors import check_choice

from .answers import RECORD
from .assignments import ASSIGNMENTS

INSTRUCTIONS = """\
## Your answers

Put each answer in place of its `...`, either typed out or as the variable that holds it. Two
decimals are enough. Keep the library's default seeds and replications, unless a question gives
others.

**Then run the cell, and save the notebook.** The check looks only at the form of your answers, and
does not know whether they are right. Your written answers are read from the text cells under each
question."""


def answer_cell(chapter: str) -> str:
    lines = ["from brinflation.homework.checking import check_answers", "", "check_answers("]
    lines.append(f'    "{chapter}",')
    for asked in ASSIGNMENTS[chapter].ASKED:
        lines.append(f"    # Question {asked.question}, {asked.quantity}: {asked.form}")
        lines.append(f"    {asked.name}=...,")
    return "\n".join([*lines, ")"])


def check_answers(chapter: str, /, **answers: Any) -> None:
    """Say which answers are missing or have the wrong form, and print them for the marker."""
    check_choice(chapter, "assignment", ASSIGNMENTS)
    wanted = {asked.name: asked for asked in ASSIGNMENTS[chapter].ASKED}
    for name in answers:
        check_choice(name, "answer", wanted)
    recorded = {}
    for name, asked in wanted.items():
        given = answers.get(name, ...)
        if given is ... or given is None:
            print(f"Question {asked.question}: {name} has no answer yet.")
        elif (value := asked.read(_plain(given))) is None:
            found = " ".join(repr(given).split())[:60]
            print(f"Question {asked.question}: {name} must be {asked.form}, not {found}.")
        else:
            recorded[name] = value
    print(f"{len(recorded)} of {len(wanted)} answers have the right form.")
    print(RECORD + json.dumps(recorded))


def _plain(given: Any) -> Any:
    """Arrays, series, sets and numpy's numbers, as a list of Python's own."""
    try:
        return np.ravel(np.array(list(given) if isinstance(given, set) else given)).tolist()
    except ValueError:
        return None
