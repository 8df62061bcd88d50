"""The command that marks homework."""

from argparse import Namespace
from pathlib import Path

from brinflation.data.spreadsheets import as_text
from brinflation.errors import InputError, check_choice
from brinflation.exports import writable
from brinflation.homework.assignments import stem
from brinflation.homework.marking.marks import collect, table
from brinflation.homework.marking.page import how_to_assign, written_answers
from brinflation.homework.marking.workbook import write_workbook
from brinflation.language import LANGUAGES, say, speaking
from brinflation.publishing.translation.edition import SETTING_THE_LANGUAGE


def run(arguments: Namespace) -> int:
    sheet, page = arguments.output, arguments.output.with_suffix(".html")
    check_choice(sheet.suffix.lower(), f"file type for {sheet}:", [".csv", ".xlsx"])
    for path in (writable(sheet), page):
        # The lecturer may have added marks of their own.
        if path.exists():
            raise InputError(f"{path} exists, so nothing was written. Give another --output.")
    with speaking(arguments.language or _language_of(arguments.folder)):
        _mark(arguments, sheet, page)
    return 0


def _mark(arguments: Namespace, sheet: Path, page: Path) -> None:
    scripts, strays = collect(arguments.folder, arguments.submissions, dict(arguments.assign or []))
    for script in (script for script in scripts if script.notes):
        print(
            _printable(f"{script.student.name}, {stem(script.chapter)}: {' '.join(script.notes)}")
        )
    for stray in strays:
        print(_printable(say("Not marked: {stray!s}", stray=stray)))
    if strays:
        print(how_to_assign())
    marks = table(scripts).map(lambda cell: _printable(cell) if isinstance(cell, str) else cell)
    written = written_answers(scripts, strays)
    if sheet.suffix.lower() == ".xlsx":
        write_workbook(marks, list(map(_printable, strays)), sheet)
    else:
        # A spreadsheet in Portuguese splits a line at semicolons.
        safe = marks.map(lambda x: as_text(x.replace(";", ",")) if isinstance(x, str) else x)
        # The mark at the start makes Excel read accents rightly.
        safe.to_csv(
            sheet, index=False, float_format="%.2f", encoding="utf-8-sig", lineterminator="\n"
        )
    page.write_text(written, encoding="utf-8", errors="replace")
    counts = {"marked": marks["total"].count(), "all": len(marks)}
    print(say("Marked the computed answers of {marked} of {all} assignments.", **counts))
    print(say("Wrote {sheet!s}, and the written answers to {page!s}.", sheet=sheet, page=page))


def _language_of(homework: Path) -> str:
    """The language that the first of the students' notebooks sets."""
    for handout in sorted(homework.glob("students/*/*.ipynb"))[:1]:
        text = handout.read_text(encoding="utf-8", errors="replace").replace("\\", "")
        for language in LANGUAGES:
            if SETTING_THE_LANGUAGE.format(language).splitlines()[-1] in text:
                return language
    return "en"


def _printable(text: str) -> str:
    """A file's name may hold codes that act on a terminal, or that a workbook cannot store."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)
