"""Which notebook is marked for each student, and what its computed answers earn."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from brinflation.data.reader.dates import fold
from brinflation.errors import InputError
from brinflation.language import say

from ..answers import agree
from ..assignments import ASSIGNMENTS, marks, stem
from .files import File, handed_in
from .key import Student, read_key
from .notebook import Notebook, read_notebook
from .owners import COPY, Claim, Ground, settle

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


def collect(
    homework: Path, submissions: Path, assigned: Mapping[str, str] | None = None
) -> tuple[list[Script], list[str]]:
    """A script for each student, in each assignment that anyone handed in, and the stray files.

    ``assigned`` gives the student whose file or folder each of some paths is.
    """
    students = read_key(homework)
    # The files are read twice, so that only those which are marked need be kept.
    surveyed = [_survey(file) for file in handed_in(submissions)]
    claims = [claim for claim, _, _ in surveyed]
    settle(claims, students, assigned or {})
    strays: list[str] = []
    versions: dict[tuple[Student, str], list[Claim]] = defaultdict(list)
    remarks: dict[tuple[Student | None, str], list[str]] = defaultdict(list)
    for claim, fault, _ in sorted(surveyed, key=lambda each: each[2]):
        owner, chapter, place = claim.owner, claim.chapter, claim.place
        if fault:
            (strays if claim.doubt else remarks[owner, ""]).append(f"{place} {fault}.")
        elif claim.doubt or not owner:
            strays.append(say("{file!s} is in doubt: {why!s}.", file=place, why=claim.doubt))
            remarks[owner, chapter].append(say("In doubt, and not marked: {file!s}.", file=place))
        elif chapter not in owner.key:
            about = {"file": place, "homework": stem(chapter)}
            strays.append(say("{file!s} is homework {homework!s}, which this key lacks.", **about))
        else:
            versions[owner, chapter].append(claim)
    keyed = {chapter for student in students for chapter in student.key}
    set_work = [name for name in ASSIGNMENTS if name in keyed & {c.chapter for c in claims}]
    if not set_work:
        faults = [*strays, *(fault for own in remarks.values() for fault in own)]
        raise InputError(
            f"{submissions} has no notebook of this class's homework. Check both paths. "
            + " ".join(faults[:20])
        )
    chosen = {own[-1] for own in versions.values()}
    notebooks = {
        claim: read_notebook(file.content, file.place)
        for claim, file in zip(claims, handed_in(submissions), strict=True)
        if claim in chosen
    }
    scripts = []
    for chapter, student in ((c, s) for c in set_work for s in students if c in s.key):
        scripts.append(script := _script(student, chapter, versions[student, chapter], notebooks))
        script.notes += remarks[student, chapter] + remarks[student, ""]
    return scripts, sorted(strays)


def _survey(file: File) -> tuple[Claim, str, tuple]:
    """A file's claim, any fault, and its rank among versions: the fullest, and then the latest."""
    try:
        if file.fault:
            raise ValueError(file.fault)
        notebook = read_notebook(file.content, file.place)
    except ValueError as fault:
        return Claim(file.place), str(fault), ()
    copy = int(number[1]) if (number := COPY.search(file.place)) else 0
    rank = len(notebook.answers), file.saved, copy, sum(map(len, notebook.words.values()))
    return Claim(file.place, notebook.chapter, notebook.made_for), "", rank


def _script(
    student: Student, chapter: str, versions: list[Claim], notebooks: Mapping[Claim, Notebook]
) -> Script:
    if not versions:
        return Script(student, chapter, notes=[say("No notebook to mark.")])
    *others, claim = versions
    notes = list((notebook := notebooks[claim]).notes)
    if claim.ground == Ground.HEADING:
        notes.append(say("Nothing but the notebook itself says whose it is."))
    elif fold(claim.heading) not in ("", fold(student.name)):
        notes.append(say("The notebook was made for {name!s}.", name=claim.heading[:80]))
    notes += [say("Another version, not marked: {file!s}.", file=other.place) for other in others]
    lacking = [a.name for a in ASSIGNMENTS[chapter].ASKED if a.name not in student.key[chapter]]
    if not notebook.has_answer_cell:
        notes.append(say("It has no cell of named answers: mark its numbers by the page's key."))
    elif names := ", ".join(lacking):
        notes.append(say("This key lacks {names!s}, which must be marked by hand.", names=names))
    elif not notebook.answers:
        notes.append(say("Its cell of named answers gives none."))
    return Script(student, chapter, notebook, claim.place, notes)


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
