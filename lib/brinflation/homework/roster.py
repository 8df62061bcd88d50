"""Reading a class list, and giving each student a folder name that is safe anywhere."""

import csv
import re
import unicodedata
import warnings
from collections import Counter
from contextlib import suppress
from pathlib import Path

from brinflation.data.reader.cells.text import decode
from brinflation.data.reader.dates import fold
from brinflation.errors import InputError

# Headings, as fold leaves them.
_STUDENT = r"(alun[oa]|estudante|discente)s?( ?\(a\))?"
NAME = re.compile(
    r"((full|first|given|student'?s?) )?names?|students?"
    rf"|(primeiro )?nomes?( completo)?( d[oa](\(a\))? ({_STUDENT}|participante))?|{_STUDENT}"
    r"|participante?s?"
)
SURNAME = re.compile(r"(last|family) name|surname|sobrenome|ultimo nome")
# The last line of the heading in a gradebook from Canvas.
_MARKS_AVAILABLE = ("points possible", "pontos possiveis")

# Each line's number, and its cells.
Rows = list[tuple[int, list[str]]]


def read_class(path: Path, column: str | None = None) -> list[str]:
    """The names in a file with one a line, or in a column of a CSV.

    That is the one with the heading ``column``, by default such a word as name or nome.
    """
    names = []
    for line, name in _listed(_decoded(path).splitlines(), path, column):
        if not name.strip() or ":" in name:
            found = repr(name) if name.strip() else "a blank"
            raise InputError(
                f"Line {line} of {path} has {found} in place of a name. "
                "Correct it or delete the line, or choose another column with --column."
            )
        names.append(name)
    names = [unicodedata.normalize("NFC", " ".join(name.split())) for name in names]
    if not names:
        raise InputError(f"{path} has no names. Put one student on each line.")
    (name, count), *_ = Counter(map(fold, names)).most_common(1)
    if count > 1:
        raise InputError(
            f"{path} lists {name!r} {count} times, and they would get the same data. "
            "Add a surname or a student number to tell them apart."
        )
    return names


def folder_name(number: int, name: str) -> str:
    """Such as ``07-joao-da-silva``. The number keeps apart names that spell alike."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return f"{number:02}-{'-'.join(re.findall('[a-z0-9]+', letters))}"[:48].rstrip("-")


def _decoded(path: Path) -> str:
    if not path.is_file():
        raise InputError(
            f"There is no class list at {path}. Give a text file with one name a line."
        )
    with suppress(InputError):
        text = decode(path.read_bytes(), None).removeprefix("\ufeff")
        if not re.search("[\x00-\x08\x0e-\x1f]", text):
            return text
    raise InputError(f"{path} is not plain text. Save the list as CSV, or one name a line.")


def _listed(lines: list[str], path: Path, column: str | None) -> list[tuple[int, str]]:
    """Each student's line, and what stands there for a name."""
    tables = {separator: _rows(lines, separator) for separator in ";\t,"}
    headings = [
        (row[0], separator, top, places)
        for separator, rows in tables.items()
        for top, row in enumerate(rows[:15])
        if (places := _name_places(row[1], column))
    ]
    if headings:
        _, separator, top, places = min(headings, key=lambda found: found[0])
        return _under(tables[separator], top, places, separator, path)
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if column is not None:
        start = filled[0][1][:100] if filled else ""
        raise InputError(f"{path} has no column {column!r}. It starts with {start!r}.")
    # Without a heading, "Silva, Ana" is taken for one name only if some lines have no comma.
    has_fields = all(len(cells) > 1 for _, cells in tables[","])
    signs = r"[;\t@|]|,.*,|,\S|,.*\d|\d.*," + "|," * has_fields
    if table := next((line for _, line in filled if re.search(signs, line)), None):
        raise InputError(
            f"{path} seems to have several columns, as in {table[:50]!r}. Give the heading of the "
            "names with --column, or head them with name or nome."
        )
    return [(number, line.strip('"')) for number, line in filled]


def _rows(lines: list[str], separator: str) -> Rows:
    # Each line is read alone, so that a stray quotation mark cannot swallow the students below.
    with suppress(csv.Error):
        rows = enumerate((next(csv.reader([line], delimiter=separator)) for line in lines), 1)
        return [(number, cells) for number, cells in rows if "".join(cells).strip()]
    return []


def _name_places(cells: list[str], column: str | None) -> list[int]:
    return [
        place
        for place, cell in enumerate(map(fold, cells))
        if (NAME.fullmatch(cell) if column is None else cell == fold(column))
    ]


def _under(
    rows: Rows, top: int, places: list[int], separator: str, path: Path
) -> list[tuple[int, str]]:
    """The names under the heading in row ``top``."""
    heading, body = rows[top][1], rows[top + 1 :]
    if len(places) > 1:
        choices = " or ".join(repr(heading[place]) for place in places)
        raise InputError(f"In {path} the names could be under {choices}. Choose with --column.")
    if NAME.fullmatch(fold(heading[places[0]])):
        places += [j for j, cell in enumerate(heading) if SURNAME.fullmatch(fold(cell))][:1]
    marks = [i for i, (_, cells) in enumerate(body[:3], 1) if fold(cells[0]) in _MARKS_AVAILABLE]
    first = max(marks, default=0)
    for number, cells in rows[:top] + body[:first]:
        text = separator.join(cells).strip()[:50]
        warnings.warn(f"Line {number} is taken for a heading: {text!r}.", stacklevel=4)

    def name(cells: list[str]) -> str:
        if len(heading) == 1:
            return separator.join(cells)
        return " ".join(cells[place] for place in places if place < len(cells))

    # A list set for print repeats its heading on each page.
    return [(number, name(cells)) for number, cells in body[first:] if cells != heading]
