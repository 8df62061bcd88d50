"""Workbooks: xlsx, xls and ods. calamine reads their values, and ``formats`` what it cannot see."""

import datetime
import io
import pickle
import re
import subprocess
import sys
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from brinflation.errors import InputError, check_choice

from ..dates import parse_date, parse_part
from . import formats
from .sheet import MOST_CELLS, MOST_UNPACKED_BYTES, PROBE, Sheet, Typed

ZIP, OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_SECONDS = 300

# For each sheet's name, the line of its first row, and the rows' values.
Sheets = dict[str, tuple[int, Iterable[Iterable[Any]]]]


def read_workbook(data: bytes, name: str | None) -> Sheet:
    """The named sheet, or else the only one that holds dates."""
    try:
        found = _open(data, name)
        if name is not None:
            check_choice(name, "sheet", found)
            found = {name: found[name]}
        sheets = {title: Sheet([], []).with_rows(_rows(*sheet)) for title, sheet in found.items()}
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook can fail anywhere in the zip, XML or spreadsheet layers.
        raise _damaged(str(error)) from None
    dated = [title for title, sheet in sheets.items() if _holds_dates(sheet)]
    if len(dated) > 1:
        raise InputError(f"Several sheets hold dates: {', '.join(map(repr, dated))}. Set sheet.")
    filled = [title for title, sheet in sheets.items() if sheet.rows]
    if not filled:
        return Sheet([], [])
    if data.startswith(OLD_WORKBOOK):
        formats.warn_of_percentages(data, (dated or filled)[0])
    return sheets[(dated or filled)[0]]


def _open(data: bytes, name: str | None) -> Sheets:
    if data.startswith(OLD_WORKBOOK):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise _locked()
        return _calamine(data, name)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to over the limit of {MOST_UNPACKED_BYTES // 10**6} MB. "
            "Save the one sheet that you need as CSV."
        )
    parts = archive.namelist()
    if "content.xml" in parts:
        return _calamine(formats.ods_as_shown(archive), name)
    if not any(part.lower().startswith("xl/") for part in parts):
        raise InputError("This is a zip archive, and not a workbook. Unpack it first.")
    if not formats.matter_in(archive):
        # openpyxl also copes with a sheet whose few cells lie too far apart for calamine.
        with suppress(InputError):
            return _calamine(data, name)
    return formats.xlsx_as_shown(data)


def _calamine(data: bytes, name: str | None) -> Sheets:
    program = [sys.executable, "-P", str(Path(__file__).with_name("opener.py")), str(MOST_CELLS)]
    done = subprocess.run(
        program, input=pickle.dumps((data, name)), capture_output=True, timeout=MOST_SECONDS
    )
    said = done.stderr.decode(errors="replace").strip()
    if done.returncode == 0:
        return pickle.loads(done.stdout)
    # calamine has a limit of its own, over which it says only that it cannot detect the format.
    repeated = re.search(rb'(?:rows|columns)-repeated="\d{4}', data) and "Cannot detect" in said
    if repeated or re.search("MemoryError|memory allocation", said):
        raise InputError(
            f"The workbook is damaged, or over the limit of {MOST_CELLS:,} cells, counting the "
            "empty ones between the others. Set sheet, or save the table alone as CSV."
        )
    raise _locked() if "PasswordError" in said else _damaged(said.rpartition("\n")[2][:200])


def _locked() -> InputError:
    return InputError("The workbook has a password. Save it again without one.")


def _damaged(cause: str) -> InputError:
    return InputError(f"This is not a readable workbook ({cause}). Save it again as xlsx or CSV.")


def _rows(first_line: int, rows: Iterable[Iterable[Any]]) -> Iterator[tuple[int, list[str]]]:
    return enumerate((list(map(_text, row)) for row in rows), first_line)


def _text(value: Any) -> str:
    if isinstance(value, float | int) and not isinstance(value, bool):
        return Typed(str(value).removesuffix(".0"))
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()


def _holds_dates(sheet: Sheet) -> bool:
    return any(
        sum(map(bool, row)) > 1 and any(parse_date(c) or parse_part(c) for c in row[:PROBE])
        for row in islice(sheet.rows, PROBE)
    )
