"""Writing each student's folder, and the lecturer's key."""

import csv
import hashlib
import io
import shutil
import string
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from brinflation.data.reader.dates import fold
from brinflation.data.spreadsheets import as_text
from brinflation.errors import InputError, check_choice
from brinflation.estimators.replications import progress
from brinflation.language import say, speaking, state
from brinflation.publishing.folders import filling
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_notebooks.cells import notebook_json
from brinflation.publishing.source_to_notebooks.wheel import write_wheel
from brinflation.publishing.translation.edition import (
    SETTING_THE_LANGUAGE,
    Edition,
    setting_for_our_code,
)
from brinflation.runtime import BOOK

from . import Facts
from .assignments import ASSIGNMENTS, sections, stem, wording
from .checking import answer_cell, instructions
from .roster import folder_name

SAFE_LENGTH = 12
FINDS = "a correct analysis finds"
# Format 1 of the key had only the first six, and format 2 lacked the last.
_COLUMNS = (
    *("student", "folder", "chapter", "quantity", "truth", FINDS),
    *("question", "tolerance", "name"),
)
_EXAMPLE = "the worked example"
_START = """\
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import brinflation as bi

bi.use_style()
data = pd.read_csv("{file}", index_col="t")
data.plot(subplots=True, linewidth=0.8, figsize=(7, 1 + 1.5 * data.shape[1]));"""


def write_homework(
    names: Sequence[str],
    folder: Path,
    seed: str,
    chapters: Sequence[str] = tuple(ASSIGNMENTS),
    language: str = "en",
) -> None:
    """Write ``students/NAME/`` for each name, ``key.csv`` and ``solutions/``, in a new folder.

    The data and the key are the same in every ``language``.
    """
    for chapter in chapters:
        check_choice(chapter, "chapter", ASSIGNMENTS)
    if not seed.strip():
        raise InputError("The seed is empty. Give a phrase that your students cannot guess.")
    key: list[tuple[str, ...]] = [_COLUMNS]
    with speaking(language), filling(folder), progress(len(names), "Writing homework") as bar:
        if len(seed) < SAFE_LENGTH:
            warnings.warn(
                "A student could find so short a seed by trying them all, and with it every truth. "
                f"For marked work, use a phrase of at least {SAFE_LENGTH} characters.",
                stacklevel=2,
            )
        wheel = write_wheel(folder)
        for number, name in enumerate(names, 1):
            own = folder / "students" / folder_name(number, name)
            own.mkdir(parents=True)
            shutil.copyfile(wheel, own / wheel.name)
            for chapter in dict.fromkeys(chapters):
                rows = _assign(chapter, name, seed, own)
                key += [(as_text(name), own.name, chapter, *row) for row in rows]
            bar.update()
        _write_solutions(chapters, seed, wheel, folder / "solutions")
        # The mark at the start makes Excel read accents rightly.
        with (folder / "key.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(key)


def in_words() -> str:
    return say("*Your answer, in words.*")


def mystery(chapter: str, name: str, seed: str) -> tuple[str, Facts]:
    """One student's data as CSV, and its truth. Nobody else in the class has any bearing on it."""
    # A slow hash, so that a student cannot try many seeds against their own sample.
    salt = f"{chapter}\n{fold(name)}".encode()
    secret = hashlib.pbkdf2_hmac("sha256", seed.encode(), salt, 100_000)
    data, truth = ASSIGNMENTS[chapter].simulate(np.random.default_rng(int.from_bytes(secret)))
    data.index = pd.RangeIndex(1, len(data) + 1, name="t")
    return data.to_csv(float_format="%.3f", lineterminator="\n"), truth


def _assign(chapter: str, name: str, seed: str, folder: Path) -> Iterator[tuple[str, ...]]:
    """Write one assignment, and yield its rows of the key."""
    sample, truth = mystery(chapter, name, seed)
    blanks = [[new_code_cell(), new_markdown_cell(in_words())] for _ in wording(chapter)[1:]]
    ending = [new_markdown_cell(instructions()), new_code_cell(answer_cell(chapter))]
    _write(chapter, name, sample, [*blanks, ending], folder)
    # The key reads the rounded file, as the student will.
    data, assignment = pd.read_csv(io.StringIO(sample), index_col="t"), ASSIGNMENTS[chapter]
    found = assignment.analyse(data)
    draws = assignment.stress(data, found) if hasattr(assignment, "stress") else {}
    found |= {quantity: float(each.mean()) for quantity, each in draws.items()}
    for asked in assignment.ASKED:
        quantity, right = asked.quantity, _shown(found[asked.quantity])
        allowed = asked.tolerance(asked.read(right) or (), draws.get(quantity))
        true = _shown(truth.get(quantity, ""))
        yield quantity, true, right, str(asked.question), _shown(allowed), asked.name


def _write_solutions(chapters: Sequence[str], seed: str, wheel: Path, folder: Path) -> None:
    """A worked notebook for each assignment, on a sample that no student has."""
    sources = BOOK / "book" / "solutions"
    if not sources.is_dir():
        wheel.unlink()
        warnings.warn(
            "This library came with a set of notebooks, and lacks the worked solutions. "
            "Install it from the project's repository to get them.",
            stacklevel=3,
        )
        return
    folder.mkdir()
    wheel.rename(folder / wheel.name)
    for chapter in chapters:
        english = (sources / f"{chapter}.md").read_text(encoding="utf-8")
        _, *parts = sections(Edition(state.language).text(f"book/solutions/{chapter}.md", english))
        worked = [list(_worked(Page(part.partition("\n")[2]))) for part in parts]
        worked[-1].insert(0, new_markdown_cell(instructions()))
        sample, _ = mystery(chapter, _EXAMPLE, seed)
        _write(chapter, say("the worked example"), sample, worked, folder, ours=True)


def _worked(part: Page) -> Iterator[NotebookNode]:
    start = 0
    for cell in part.cells:
        if prose := part.text[start : cell.start].strip():
            yield new_markdown_cell(prose)
        yield new_code_cell(cell.content.strip("\n"))
        start = cell.end
    if prose := part.text[start:].strip():
        yield new_markdown_cell(prose)


def _write(
    chapter: str,
    name: str,
    sample: str,
    answers: list[list[NotebookNode]],
    folder: Path,
    ours: bool = False,
) -> None:
    """The data, and a notebook with the cells of ``answers`` after each question and at the end."""
    opening, *questions = wording(chapter)
    title, story = opening.split("\n", 1)
    # As character references, a name's signs cannot act as Markdown, HTML or TeX.
    student = "".join(f"&#{ord(c)};" if c in string.punctuation else c for c in name)
    marked = f'<span class="mathjax_ignore">{student}</span>'
    whose = say("For {student!s}.", student=marked)
    start = _START.format(file=f"{stem(chapter)}.csv")
    if state.language != "en":
        setting = setting_for_our_code() if ours else SETTING_THE_LANGUAGE.format(state.language)
        start = start.replace("as bi\n\n", f"as bi\n{setting}\n")
    cells = [new_markdown_cell(f"{title}\n\n{whose}\n{story}"), new_code_cell(start)]
    for question, answer in zip(questions, answers[:-1], strict=True):
        cells += [new_markdown_cell(question), *answer]
    (folder / f"{stem(chapter)}.csv").write_bytes(sample.encode())
    (folder / f"{stem(chapter)}.ipynb").write_bytes(notebook_json(cells + answers[-1]).encode())


def _shown(value: str | float) -> str:
    return f"{value:z.3f}" if isinstance(value, float) else str(value)
