"""The command that marks homework."""

from argparse import Namespace

from brinflation.data.spreadsheets import as_text
from brinflation.errors import InputError, check_choice
from brinflation.homework.assignments import stem
from brinflation.homework.marking.marks import collect, table
from brinflation.homework.marking.page import written_answers


def run(arguments: Namespace) -> int:
    sheet, page = arguments.output, arguments.output.with_suffix(".html")
    check_choice(sheet.suffix.lower(), f"file type for {sheet}:", [".csv"])
    if not sheet.parent.is_dir():
        raise InputError(f"The folder {sheet.parent} does not exist. Make it first.")
    for path in (sheet, page):
        # The lecturer may have added marks of their own.
        if path.exists():
            raise InputError(f"{path} exists, so nothing was written. Give another --output.")
    scripts, strays = collect(arguments.folder, arguments.submissions)
    for script in scripts:
        if script.notes:
            print(
                _printable(
                    f"{script.student.name}, {stem(script.chapter)}: {' '.join(script.notes)}"
                )
            )
    for stray in strays:
        print(_printable(f"Not marked: {stray}"))
    marks = table(scripts)
    # The mark at the start makes Excel read accents rightly.
    marks.map(lambda cell: as_text(_printable(cell)) if isinstance(cell, str) else cell).to_csv(
        sheet, index=False, float_format="%.2f", encoding="utf-8-sig", lineterminator="\n"
    )
    page.write_text(written_answers(scripts, strays), encoding="utf-8", errors="replace")
    print(f"Marked the computed answers of {marks['total'].count()} of {len(marks)} assignments.")
    print(f"Wrote {sheet}, and the written answers to {page}.")
    return 0


def _printable(text: str) -> str:
    """A file's name may hold codes that act on a terminal, or that start a spreadsheet's cell."""
    shown = "".join(letter if letter.isprintable() else "?" for letter in text)
    # A spreadsheet in Portuguese splits a line at semicolons.
    return shown.replace(";", ",")
