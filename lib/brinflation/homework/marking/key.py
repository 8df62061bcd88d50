"""Reading ``key.csv``, in any of its formats, even after a spreadsheet has saved it."""

import csv
import io
from dataclasses import dataclass, field
from pathlib import Path

from brinflation.data.reader.cells.text import decode
from brinflation.errors import InputError

from ..answers import Value
from ..assignments import ASSIGNMENTS
from ..writing import FINDS

# Formats 1 and 2 gave each row only a description. This lists them as they were, and never changes.
_DESCRIPTIONS = Path(__file__).with_name("descriptions.csv")


@dataclass(frozen=True)
class Right:
    """What a correct analysis finds, as a ``value`` and as the key's own ``text``."""

    value: Value
    text: str
    tolerance: float


@dataclass(eq=False)
class Student:
    """A student's ``key`` has each of their assignments, with its right answers by name."""

    name: str
    folder: Path
    key: dict[str, dict[str, Right]] = field(default_factory=dict)


def read_key(homework: Path) -> list[Student]:
    path = homework / "key.csv"
    if not path.is_file():
        raise InputError(f"{homework} has no key.csv. Give the folder that 'homework' wrote.")
    text = decode(path.read_bytes(), None).removeprefix("\ufeff")
    separator = ";" if ";" in text.partition("\n")[0] else ","
    rows, students = csv.DictReader(io.StringIO(text, newline=""), delimiter=separator), {}
    old = csv.reader(_DESCRIPTIONS.read_text(encoding="utf-8").splitlines())
    names = {(chapter, quantity): name for chapter, quantity, name in old}
    try:
        for row in (row for row in rows if any(str(cell or "").strip() for cell in row.values())):
            folder = homework / "students" / row["folder"]
            if folder not in students:
                students[folder] = Student(row["student"].removeprefix("'"), folder)
            known = {asked.name: asked for asked in ASSIGNMENTS[row["chapter"]].ASKED}
            asked = known[row.get("name") or names[row["chapter"], row["quantity"]]]
            if (value := asked.read(row[FINDS])) is None:
                raise ValueError
            stated = row.get("tolerance")
            tolerance = float(stated.replace(",", ".")) if stated else asked.tolerance(value)
            if not tolerance >= 0:
                raise ValueError
            own = students[folder].key.setdefault(row["chapter"], {})
            own[asked.name] = Right(value, row[FINDS], tolerance)
    except (KeyError, TypeError, AttributeError, ValueError, csv.Error):
        raise InputError(
            f"Line {rows.line_num} of {path} is not as 'homework' wrote it. Mend it, or run "
            "'homework' again into a new folder, with the same list and seed."
        ) from None
    return list(students.values())
