"""The last cell of an assignment, in which a student names the answers and checks their form."""

import json
from typing import Any

import numpy as np

from brinflation.errors import check_choice
from brinflation.language import say

from .answers import RECORD
from .assignments import ASSIGNMENTS


def instructions() -> str:
    return say(
        "## Your answers\n\n"
        "Put each answer in place of its `...`, either typed out or as the variable that holds it. "
        "Two decimals are enough. Keep the library's default seeds and replications, unless a "
        "question gives others.\n\n"
        "**Then run the cell, and save the notebook.** The check looks only at the form of your "
        "answers, and does not know whether they are right. Your written answers are read from the "
        "text cells under each question."
    )


def answer_cell(chapter: str) -> str:
    lines = ["from brinflation.homework.checking import check_answers", "", "check_answers("]
    lines.append(f'    "{chapter}",')
    for asked in ASSIGNMENTS[chapter].ASKED:
        about = say("Question {question}, {quantity}: {form!s}", form=asked.form, **vars(asked))
        lines += [f"    # {about}", f"    {asked.name}=...,"]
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
            print(say("Question {question}: {name!s} has no answer yet.", **vars(asked)))
        elif (value := asked.read(_plain(given))) is None:
            about = vars(asked) | {"form": asked.form, "found": " ".join(repr(given).split())[:60]}
            print(say("Question {question}: {name!s} must be {form!s}, not {found!s}.", **about))
        else:
            recorded[name] = value
    print(say("{good} of {all} answers have the right form.", good=len(recorded), all=len(wanted)))
    print(RECORD + json.dumps(recorded))


def _plain(given: Any) -> Any:
    """Arrays, series, sets and numpy's numbers, as a list of Python's own."""
    try:
        return np.ravel(np.array(list(given) if isinstance(given, set) else given)).tolist()
    except ValueError:
        return None
