"""Stage 1: from a file's bytes to rows of text."""

import os
import re
from pathlib import Path
from typing import IO

from brinflation.errors import InputError

from .records import read_records
from .sheet import MOST_BYTES, MOST_CELLS, MOST_UNPACKED_BYTES, Sheet
from .text import decode, split
from .workbooks import OLD_WORKBOOK, ZIP, read_workbook

__all__ = ["MOST_BYTES", "MOST_CELLS", "MOST_UNPACKED_BYTES", "Source", "read_cells"]

Source = str | os.PathLike | IO

# How a file that we do not read begins, what it is, and the way round.
_OTHER_FORMATS = [
    (rb"%PDF", "a PDF", "Look for the same table as CSV or as a workbook"),
    (rb"\x1f\x8b|Rar!|7z\xbc\xaf|\xfd7zXZ", "a compressed archive", "Unpack it first"),
    (rb"PAR1", "a Parquet file", "Use pandas.read_parquet"),
    (rb"<stata_dta>", "a Stata file", "Use pandas.read_stata"),
    (rb"(?i)<(!doctype|html|table|head|meta)", "a web page", "Use pandas.read_html"),
    (rb"<\?xml", "XML", "Open it in a spreadsheet and save it as xlsx, or use pandas.read_xml"),
]


def read_cells(
    source: Source, sheet: str | None, encoding: str | None, separator: str | None
) -> Sheet:
    """The cells of a text file, a workbook or JSON, whatever its name says that it is."""
    data = _read(source)
    if isinstance(data, bytes) and data.startswith((ZIP, OLD_WORKBOOK)):
        return read_workbook(data, sheet)
    text = (data if isinstance(data, str) else decode(data, encoding)).lstrip("\ufeff")
    starts = [text[:200].lstrip().encode(errors="replace"), data[:8]]
    for pattern, kind, remedy in _OTHER_FORMATS:
        if any(isinstance(start, bytes) and re.match(pattern, start) for start in starts):
            raise InputError(f"This is {kind}, whatever its name says. {remedy}.")
    if re.match(r'\s*(\[\s*[\[{\]]|\{\s*")', text):
        return read_records(text)
    return split(text, separator)


def _read(source: Source) -> bytes | str:
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).expanduser().open("rb") as file:
                too_big = os.fstat(file.fileno()).st_size > MOST_BYTES
                data: bytes | str = b"" if too_big else file.read(MOST_BYTES + 1)
        elif hasattr(source, "read"):
            too_big, data = False, source.read(MOST_BYTES + 1)
        else:
            raise TypeError(f"expected a path or an open file, got {type(source).__name__}")
    except UnicodeError:
        raise InputError("The file was opened as text, and is not. Pass its path.") from None
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"The file cannot be opened ({cause}). Check its path.") from None
    if too_big or len(data) > MOST_BYTES:
        raise InputError(f"The file is over the limit of {MOST_BYTES // 10**6} MB. Export less.")
    return data
