"""What a workbook shows that its values do not say.

A cell that shows 0.79% stores 0.0079, and we want 0.79, as from the same sheet's CSV. A formula
that was never calculated, or that failed, stores nothing, and must not pass for a gap.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from brinflation.language import say

# In an xlsx sheet: a formula with no value, or an error.
_UNCALCULATED = re.compile(
    rb'(?:</(?:\w+:)?f>|/>)\s*<(?:\w+:)?v(?: ?/>|></)|f>\s*</(?:\w+:)?c>| t="e"'
)
_ODS_PERCENT = re.compile(rb'<[^<>]*value-type="percentage"[^<>]*>')
# The numbers of Excel's own two formats for percentages.
_PERCENT_FORMATS = (9, 10)


def matter_in(archive: zipfile.ZipFile) -> bool:
    """Whether an xlsx workbook may have percentages, errors or formulas without values."""
    for name in archive.namelist():
        if name.lower().endswith("styles.xml"):
            styles = archive.read(name).decode(errors="replace")
            in_use = re.findall(r'numFmtId="(\d+)"', styles.partition("cellXfs")[2])
            own = re.findall(r'formatCode="([^"]*)"', styles)
            if any(int(number) in _PERCENT_FORMATS for number in in_use) or "%" in "".join(own):
                return True
        elif "worksheets/" in name and _UNCALCULATED.search(archive.read(name)):
            return True
    return False


def xlsx_as_shown(data: bytes) -> dict[str, Any]:
    """The sheets through openpyxl, which is several times slower but sees formats and formulas."""
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        # openpyxl warns of styles and extensions that it drops, none of which hold data.
        warnings.simplefilter("ignore")
        values, formulas = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=cached)
            for cached in (True, False)
        )

    def rows(title: str) -> Iterator[list[Any]]:
        # Some writers state a sheet's size wrongly, and openpyxl would believe them.
        values[title].reset_dimensions()
        formulas[title].reset_dimensions()
        typed = formulas[title].iter_rows(values_only=True)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for cells, sources in zip(values[title].iter_rows(), typed, strict=True):
                yield [_shown(*pair) for pair in zip(cells, sources, strict=True)]

    return {sheet.title: (1, rows(sheet.title)) for sheet in values.worksheets}


def ods_as_shown(archive: zipfile.ZipFile) -> bytes:
    """The same workbook, with each percentage stored as it is shown."""

    def scaled(cell: re.Match[bytes]) -> bytes:
        return re.sub(
            rb':value="([^"]+)"', lambda m: b':value="%r"' % _in_percent(m[1].decode()), cell[0]
        )

    with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
        for name in archive.namelist():
            part = archive.read(name)
            written.writestr(
                name, _ODS_PERCENT.sub(scaled, part) if name == "content.xml" else part
            )
    return copy.getvalue()


def warn_of_percentages(xls: bytes, title: str) -> None:
    """Warn if one sheet of an old workbook shows a number as a percentage, or may do."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=xls, formatting_info=True, on_demand=True, logfile=io.StringIO()
        )
        rows = book.sheet_by_name(title).get_rows()
        styles = {
            cell.xf_index for row in rows for cell in row if cell.ctype == xlrd.XL_CELL_NUMBER
        }
        used = [book.format_map[book.xf_list[style].format_key].format_str for style in styles]
    except Exception:
        # The values have been read already, by a reader that forgives more.
        found = say("The formats of this .xls could not be read, so it may have percentages.")
    else:
        if not any(map(_is_percent, used)):
            return
        found = say("This .xls has cells formatted as percentages.")
    remedy = say(
        "A cell that shows 0.79% is read as 0.0079. To read 0.79, save the workbook as xlsx."
    )
    warnings.warn(f"{found} {remedy}", stacklevel=2)


def _shown(cell: Any, formula: object) -> Any:
    if cell.value is None:
        return None if cell.data_type in ("s", "str") else formula
    percent = cell.data_type == "n" and _is_percent(cell.number_format)
    return _in_percent(repr(cell.value)) if percent else cell.value


def _is_percent(number_format: str | None) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format or "")


def _in_percent(number: str) -> float:
    return float(Decimal(number) * 100)
