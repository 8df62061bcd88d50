"""Tables for a dissertation: LaTeX with booktabs, and a workbook from which Word can paste."""

import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from brinflation.errors import InputError, check_choice
from brinflation.language import speaking, state, written

# The characters and the lines that fit on a page, in small type.
_WIDTH, _HEIGHT = 78, 40
_LONGEST_CELL = 40
# pandas' own escaping leaves out the Greek letters and signs at which pdflatex stops.
_TEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    # At the start of a row these would be read as arguments of the line break before it.
    | {sign: f"{{{sign}}}" for sign in "[*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {'"': r"\texttt{\char34}", "`": r"\textasciigrave{}", "ο": "o", "ς": r"$\varsigma$"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "−": "$-$"}
    | {"≤": r"$\leq$", "≥": r"$\geq$", "≈": r"$\approx$", "≠": r"$\neq$", "∞": r"$\infty$"}
    | {
        letter: f"$\\{name.title() if letter.isupper() else name}$"
        for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
        for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
    }
)


@dataclass(frozen=True)
class Sheet:
    """One table, with its words as they are to be read.

    ``decimals`` has a number for each column, or is empty if each number may choose its own.
    """

    caption: str
    frame: pd.DataFrame
    decimals: Sequence[int] = ()
    facts: Mapping[str, object] = field(default_factory=dict)
    notes: Sequence[str] = ()
    name: str | None = None
    language: str = field(default_factory=lambda: state.language)

    def flattened(self) -> tuple[pd.DataFrame, list[int | None], int]:
        """The table with its labels as columns, each column's decimals, and how many are labels."""
        index = self.frame.index
        numbered = isinstance(index, pd.RangeIndex) and index.name is None
        levels = [] if numbered else [index.get_level_values(i) for i in range(index.nlevels)]
        columns = [*levels, *(column for _, column in self.frame.items())]
        cells = pd.DataFrame(
            {place: list(map(_value, each)) for place, each in enumerate(columns)}, dtype=object
        )
        cells.columns = [_label(each.name) for each in columns]
        decimals = [*[None] * (len(columns) - len(self.decimals)), *self.decimals]
        return cells, decimals, len(levels)


class Exportable(ABC):
    """What can leave the notebook as tables."""

    @abstractmethod
    def sheets(self) -> list[Sheet]:
        """The tables to write.

        :meta private:
        """

    def to_latex(self, path: str | Path | None = None) -> str | None:
        r"""The tables in LaTeX, with their captions and notes.

        Parameters
        ----------
        path
            A file to write, for ``\input``. The document needs the package ``booktabs``, and
            ``longtable`` if a table is longer than a page. One that is wider is cut into panels.

        Returns
        -------
        str or None
            The LaTeX, unless it went to a file.
        """
        text = "\n".join(map(_latex, self._each_in_its_language()))
        if path is None:
            return text
        writable(Path(path).expanduser()).write_text(text, encoding="utf-8")
        return None

    def to_excel(self, path: str | Path) -> None:
        """Write a workbook, with each table on a sheet of its own between its caption and notes.

        Parameters
        ----------
        path
            A file whose name ends in ``.xlsx``. Its numbers keep all their digits.

        Returns
        -------
        None
        """
        check_choice(Path(path).suffix.lower(), f"file type for {path}:", [".xlsx"])
        with pd.ExcelWriter(writable(Path(path).expanduser()), engine="openpyxl") as workbook:
            for number, sheet in enumerate(self._each_in_its_language(), 1):
                title = re.sub(r"[][:*?/\\']", "", _one_line(sheet.caption.rpartition(": ")[2]))
                title = title[:31].strip()
                taken = [name.lower() for name in workbook.sheets]
                _worksheet(workbook, str(number) if title.lower() in ["", *taken] else title, sheet)

    def _each_in_its_language(self) -> Iterator[Sheet]:
        for sheet in self.sheets():
            with speaking(sheet.language):
                yield sheet


def writable(path: Path) -> Path:
    """The path, unless its folder is missing."""
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist. Make it first.")
    return path


def keep_as_text(cell: Any) -> None:
    """Keep a workbook from running a cell's text, even if it looks like a formula."""
    if isinstance(cell.value, str):
        cell.data_type, cell.quotePrefix = "s", True


def _one_line(text: str) -> str:
    """Neither format allows control characters."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]+", " ", unicodedata.normalize("NFC", text))


def _label(label: Any) -> str:
    parts = label if isinstance(label, tuple) else [label]
    return _one_line(", ".join(filter(None, map(written, parts))))


def _value(cell: Any) -> Any:
    """A finite number as it is, and anything else as text."""
    is_number = isinstance(cell, Real) and not isinstance(cell, bool) and math.isfinite(cell)
    return cell if is_number else _label(cell)


def _tex(text: str) -> str:
    return re.sub("-(?=-)", "-{}", _one_line(text).translate(_TEX))


def _latex(sheet: Sheet) -> str:
    panels = list(_panels(sheet))
    caption = rf"\caption{{{_tex(sheet.caption)}}}"
    if name := re.sub(r"[^0-9A-Za-z:_-]", "-", sheet.name or ""):
        caption += rf"\label{{{name}}}"
    facts = " ".join(f"{key}: {written(value)}." for key, value in sheet.facts.items())
    notes = [rf"\par\smallskip\noindent {_tex(note)}" for note in [facts, *sheet.notes] if note]
    below = "\n".join([r"{\raggedright\footnotesize", *notes, r"\par}", ""]) if notes else ""
    if len(panels) * (len(sheet.frame) + 3) <= _HEIGHT:
        body = "\\par\\medskip\n".join(panels)
        opening = f"% \\usepackage{{booktabs}}\n\\begin{{table}}[!htbp]\n\\centering\n{caption}\n"
        return f"{opening}\\small\\smallskip\n{body}\\par\n{below}\\end{{table}}\n"
    # pandas' longtable says "Continued on next page", in English.
    long = [
        panel.replace("{tabular}", "{longtable}").replace("\\midrule\n", "\\midrule\\endhead\n")
        for panel in panels
    ]
    heading = long[0][long[0].index(r"\toprule") : long[0].index(r"\endhead")]
    long[0] = long[0].replace(r"\toprule", f"{caption}\\\\\n{heading}\\endfirsthead\n\\toprule", 1)
    body = "\\addtocounter{table}{-1}\n".join(long)
    opening = "% \\usepackage{booktabs,longtable}\n{\\small\\setlength{\\LTcapwidth}{\\linewidth}\n"
    return f"{opening}{body}{below}}}\n"


def _panels(sheet: Sheet) -> Iterator[str]:
    """A tabular for each run of columns that fits across a page. Each repeats the rows' labels."""
    cells, decimals, labels = sheet.flattened()
    texts, widths, formats = {}, [], []
    for place, (heading, column) in enumerate(cells.items()):
        shown = [_signed(cell, decimals[place]) for cell in column]
        texts[place], longest = [_tex(text) for text in shown], max(map(len, [heading, *shown]))
        numeric = place >= labels and not all(isinstance(cell, str) for cell in column)
        wrapped = rf"p{{{_LONGEST_CELL / _WIDTH:.2f}\linewidth}}"
        formats.append(wrapped if longest > _LONGEST_CELL else "r" if numeric else "l")
        widths.append(min(longest, _LONGEST_CELL) + 3)
    runs = [list(range(labels))]
    for place in range(labels, len(widths)):
        if len(runs[-1]) > labels and sum(widths[each] for each in [*runs[-1], place]) > _WIDTH:
            runs.append(list(range(labels)))
        runs[-1].append(place)
    for run in runs:
        panel = pd.DataFrame(texts)[run].set_axis([_tex(cells.columns[i]) for i in run], axis=1)
        columns = "".join(formats[place] for place in run)
        yield panel.style.hide().to_latex(column_format=columns, hrules=True)


def _signed(cell: Any, decimals: int | None) -> str:
    return cell if isinstance(cell, str) else re.sub("^-", "−", written(cell, decimals))


def _worksheet(workbook: pd.ExcelWriter, title: str, sheet: Sheet) -> None:
    from openpyxl.styles import Alignment, Border, Font, Side

    cells, decimals, labels = sheet.flattened()
    cells.to_excel(workbook, sheet_name=title, startrow=1, index=False)
    page, last, rule = workbook.sheets[title], len(cells) + 2, Side("thin")
    page["A1"] = _one_line(sheet.caption)
    for key, value in sheet.facts.items():
        page.append([_one_line(key), _value(value)])
    for note in sheet.notes:
        page.append([_one_line(note)])
    for cell in (cell for row in page for cell in row):
        inside, place = 2 <= cell.row <= last, cell.column - 1
        keep_as_text(cell)
        if isinstance(cell.value, float):
            digits = decimals[place] if inside else None
            cell.number_format = _number_format(cell.value, digits)
        if inside:
            cell.font = Font(cell.font.name, cell.font.size, bold=cell.row == 2)
            cell.alignment = Alignment("left" if place < labels else "right")
            top, bottom = cell.row == 2, cell.row in (2, last)
            cell.border = Border(top=rule if top else None, bottom=rule if bottom else None)
    for place, (heading, column) in enumerate(cells.items()):
        beside = sheet.facts if place == 0 else ()
        texts = [heading, *beside, *(written(cell, decimals[place]) for cell in column)]
        letter = page.cell(2, place + 1).column_letter
        page.column_dimensions[letter].width = min(max(map(len, texts)) + 4, 60)


def _number_format(value: float, decimals: int | None) -> str:
    """The spreadsheet's code for what :func:`written` shows. It supplies its own decimal mark."""
    if decimals is None:
        return "0.000E+00" if "e" in written(value) else "0.0000"
    return "#,##0" + f".{'0' * decimals}" * bool(decimals)
