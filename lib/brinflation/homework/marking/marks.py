"""Whose each notebook is, and what its computed answers earn."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from brinflation.data.reader.dates import fold
from brinflation.errors import InputError

from ..answers import agree
from ..assignments import ASSIGNMENTS, marks, stem
from .files import File, handed_in
from .key import Student, read_key
from .notebook import Notebook, read_notebook

# The share of a question's marks that the rubric gives for its computation.
COMPUTED_SHARE = 0.4


@dataclass
class Script:
    """One student's assignment: the ``notebook`` that is marked, if any, and its ``place``."""

    student: Student
    chapter: str
    notebook: Notebook | None = None
    place: str = ""
    notes: list[str] = field(default_factory=list)

    def verdicts(self, question: int) -> dict[str, bool]:
        """Whether each of a question's answers is right, if the key has it."""
        key, given = self.student.key[self.chapter], self.notebook.answers if self.notebook else {}
        asked = [a.name for a in ASSIGNMENTS[self.chapter].ASKED if a.question == question]
        return {
            name: agree(given.get(name), key[name].value, key[name].tolerance)
            for name in asked
            if name in key
        }


def collect(homework: Path, submissions: Path) -> tuple[list[Script], list[str]]:
    """A script for each student, in each assignment that anyone handed in, and the stray files."""
    students = read_key(homework)
    strays: list[str] = []
    versions: dict[tuple[Student, str], list[tuple[File, Notebook]]] = defaultdict(list)
    unread: dict[Student, list[str]] = defaultdict(list)
    for file in handed_in(submissions):
        filed_under = _named_in(file.place, students)
        try:
            if file.fault:
                raise ValueError(file.fault)
            notebook = read_notebook(file.content, file.place)
            student = _owner(notebook, filed_under, students)
        except ValueError as fault:
            (unread[filed_under[0]] if len(filed_under) == 1 else strays).append(
                f"{file.place} {fault}."
            )
            continue
        versions[student, notebook.chapter].append((File(file.place, file.saved), notebook))
    set_work = [name for name in ASSIGNMENTS if any(name == chapter for _, chapter in versions)]
    if not set_work:
        faults = [*strays, *(fault for own in unread.values() for fault in own)]
        raise InputError(
            f"{submissions} has no notebook of this class's homework. Check both paths. "
            + " ".join(faults[:20])
        )
    scripts = [
        _script(student, chapter, versions[student, chapter], unread[student])
        for chapter in set_work
        for student in students
        if chapter in student.key
    ]
    return scripts, strays


def _named_in(place: str, students: list[Student]) -> list[Student]:
    """Those whose whole name is in the outermost part of a path that has any, longest first.

    A platform may put the surname first, and may run the words together.
    """
    for part in place.split("/"):
        words = _words(part)[:40]
        runs = {"".join(words[i:j]) for j in range(len(words) + 1) for i in range(j)}
        lengths = {}
        for student in students:
            name = _words(student.name)
            if runs & {"".join(name[turn:] + name[:turn]) for turn in range(len(name))}:
                lengths[student] = len("".join(name))
        if lengths:
            return [student for student in lengths if lengths[student] == max(lengths.values())]
    return []


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", fold(text))


def _owner(notebook: Notebook, filed_under: list[Student], students: list[Student]) -> Student:
    """The student whom the path names, since a platform vouches for that, or else the heading's."""
    made_for = [student for student in students if fold(student.name) == fold(notebook.made_for)]
    # A path that says only "Ana" does not contradict a notebook made for Ana Silva.
    shortened = any({*_words(one.name)} <= {*_words(notebook.made_for)} for one in filed_under)
    candidates = filed_under if len(filed_under) == 1 and not (made_for and shortened) else made_for
    if not candidates:
        raise ValueError("names nobody in the class: put the student's name in the file's")
    if notebook.chapter not in (owner := candidates[0]).key:
        raise ValueError(f"is homework {stem(notebook.chapter)}, which this key lacks")
    if notebook.made_for and owner not in made_for:
        notebook.notes.append(f"The notebook was made for {notebook.made_for[:80]}.")
    return owner


def _script(
    student: Student, chapter: str, versions: list[tuple[File, Notebook]], unread: list[str]
) -> Script:
    if not versions:
        return Script(student, chapter, notes=["No notebook to mark.", *unread])

    def fullest_then_latest(version: tuple[File, Notebook]) -> tuple:
        file, notebook = version
        return len(notebook.answers), file.saved, sum(map(len, notebook.words.values()))

    *others, (file, notebook) = sorted(versions, key=fullest_then_latest)
    notes = [*notebook.notes, *(f"Another version, not marked: {f.place}." for f, _ in others)]
    keyed = student.key[chapter]
    if not notebook.has_answer_cell:
        notes.append("It has no cell of named answers: mark its numbers by the key on the page.")
    elif lacking := [a.name for a in ASSIGNMENTS[chapter].ASKED if a.name not in keyed]:
        notes.append(f"This key lacks {', '.join(lacking)}, which must be marked by hand.")
    elif not notebook.answers:
        notes.append("Its cell of named answers gives none.")
    return Script(student, chapter, notebook, file.place, notes + unread)


def table(scripts: list[Script]) -> pd.DataFrame:
    """The marks for each question's computation. They are blank where nothing could be marked."""
    rows = []
    for script in scripts:
        markable = script.notebook is not None and script.notebook.has_answer_cell
        earned, possible, wrong = {}, 0.0, []
        for question, worth in marks(script.chapter).items():
            count = sum(asked.question == question for asked in ASSIGNMENTS[script.chapter].ASKED)
            verdicts, each = script.verdicts(question), COMPUTED_SHARE * worth / max(count, 1)
            counted = markable and verdicts
            earned[f"question {question}"] = each * sum(verdicts.values()) if counted else None
            possible += each * len(verdicts)
            wrong += [name for name, right in verdicts.items() if markable and not right]
        rows.append(
            {
                "student": script.student.name,
                "assignment": stem(script.chapter),
                **earned,
                "total": sum(filter(None, earned.values())) if markable else None,
                "out of": possible,
                "wrong or missing": ", ".join(wrong),
                "file": script.place,
                "notes": " ".join(script.notes),
            }
        )
    return pd.DataFrame(rows)
