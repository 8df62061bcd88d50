"""Writing each student's folder, and the lecturer's key."""

import csv
import hashlib
import io
import re
import shutil
import string
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import ModuleType

import numpy as np
import pandas as pd
from nbformat.v4 import new_code_cell, new_markdown_cell

from brinflation.data.reader.dates import fold
from brinflation.data.spreadsheets import as_text
from brinflation.errors import InputError, check_choice
from brinflation.estimators.replications import progress
from brinflation.publishing.folders import filling
from brinflation.publishing.source_to_notebooks.cells import notebook_json
from brinflation.publishing.source_to_notebooks.wheel import write_wheel

from . import Facts, bvar, closing, core, noncausal, persistence, phillips
from .roster import folder_name

ASSIGNMENTS: dict[str, ModuleType] = {
    "persistence": persistence,
    "core": core,
    "bvar": bvar,
    "phillips": phillips,
    "noncausal": noncausal,
    "closing": closing,
}
SAFE_LENGTH = 12
_COLUMNS = ("student", "folder", "chapter", "quantity", "truth", "a correct analysis finds")
_START = """\
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import brinflation as bi

bi.use_style()
data = pd.read_csv("{file}", index_col="t")
data.plot(subplots=True, linewidth=0.8, figsize=(7, 1 + 1.5 * data.shape[1]));"""


def write_homework(
    names: Sequence[str], folder: Path, seed: str, chapters: Sequence[str] = tuple(ASSIGNMENTS)
) -> None:
    """Write ``students/NAME/`` for each name, and ``key.csv``, into a new or empty folder."""
    for chapter in chapters:
        check_choice(chapter, "chapter", ASSIGNMENTS)
    if not seed.strip():
        raise InputError("The seed is empty. Give a phrase that your students cannot guess.")
    key: list[tuple[str, ...]] = [_COLUMNS]
    with filling(folder), progress(len(names), "Writing homework") as bar:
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
        wheel.unlink()
        # The mark at the start makes Excel read accents rightly.
        with (folder / "key.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(key)


def mystery(chapter: str, name: str, seed: str) -> tuple[str, Facts]:
    """One student's data as CSV, and its truth. Nobody else in the class has any bearing on it."""
    # A slow hash, so that a student cannot try many seeds against their own sample.
    salt = f"{chapter}\n{fold(name)}".encode()
    secret = hashlib.pbkdf2_hmac("sha256", seed.encode(), salt, 100_000)
    data, truth = ASSIGNMENTS[chapter].simulate(np.random.default_rng(int.from_bytes(secret)))
    data.index = pd.RangeIndex(1, len(data) + 1, name="t")
    return data.to_csv(float_format="%.3f", lineterminator="\n"), truth


def _assign(chapter: str, name: str, seed: str, folder: Path) -> Iterator[tuple[str, str, str]]:
    """Write one assignment, and yield its rows of the key."""
    stem = f"{list(ASSIGNMENTS).index(chapter) + 1}-{chapter}"
    sample, truth = mystery(chapter, name, seed)
    (folder / f"{stem}.csv").write_bytes(sample.encode())
    (folder / f"{stem}.ipynb").write_bytes(_notebook(chapter, name, f"{stem}.csv").encode())
    # The key reads the rounded file, as the student will.
    found = ASSIGNMENTS[chapter].analyse(pd.read_csv(io.StringIO(sample), index_col="t"))
    for quantity, value in found.items():
        yield quantity, _shown(truth.get(quantity, "")), _shown(value)


def _notebook(chapter: str, name: str, file: str) -> str:
    text = (Path(__file__).parent / "questions" / f"{chapter}.md").read_text(encoding="utf-8")
    opening, *questions = re.split(r"\n(?=## )", text)
    title, story = opening.split("\n", 1)
    # As character references, a name's signs cannot act as Markdown, HTML or TeX.
    student = "".join(f"&#{ord(c)};" if c in string.punctuation else c for c in name)
    heading = f'{title}\n\nFor <span class="mathjax_ignore">{student}</span>.\n{story}'
    cells = [new_markdown_cell(heading.strip()), new_code_cell(_START.format(file=file))]
    for question in questions:
        cells += [new_markdown_cell(question.strip()), new_code_cell()]
        cells.append(new_markdown_cell("*Your answer, in words.*"))
    return notebook_json(cells)


def _shown(value: str | float) -> str:
    return f"{value:z.3f}" if isinstance(value, float) else str(value)
