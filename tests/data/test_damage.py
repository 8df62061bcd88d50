"""Workbooks' own traps, the limits on size, and files of nonsense."""

import datetime
import io
import zipfile

import pytest
import xlrd
import xlwt
from hypothesis import example, given, settings
from hypothesis import strategies as st

import brinflation as bi
from brinflation.data.reader import cells

ROWS = [["Data", "x"], [datetime.date(2014, 1, 1), 0.0079], [datetime.date(2014, 2, 1), 1.234]]


def rewritten(workbook, part, old, new):
    with zipfile.ZipFile(workbook) as source, zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            target.writestr(
                name, source.read(name).replace(old, new) if name == part else source.read(name)
            )
    return io.BytesIO(copy.getvalue())


@pytest.mark.parametrize("percent", ["0.00%", "0.0%"])
def test_percentages_are_read_as_shown_or_else_with_a_warning(saved, percent, recwarn):
    for kind in ("xlsx", "ods", "xls"):
        assert bi.read_series(saved(ROWS, kind)).tolist() == [0.0079, 1.234]
    for kind in ("xlsx", "ods"):
        assert bi.read_series(saved(ROWS, kind, percent)).tolist() == [0.79, 123.4]
    assert not [warning for warning in recwarn if warning.category is UserWarning]
    with pytest.warns(UserWarning, match="percentages"):
        assert bi.read_series(saved(ROWS, "xls", percent)).tolist() == [0.0079, 1.234]


def test_formats_that_cannot_be_read_are_not_taken_to_be_plain(saved, monkeypatch):
    def refuse(**_):
        raise xlrd.XLRDError

    monkeypatch.setattr(xlrd, "open_workbook", refuse)
    with pytest.warns(UserWarning, match="could not be read, so it may have percentages"):
        assert bi.read_series(saved(ROWS, "xls", "0.00%")).tolist() == [0.0079, 1.234]


def test_a_failed_formula_is_no_gap(saved):
    with pytest.raises(bi.InputError, match="'#DIV/0!' on line 4"):
        bi.read_series(saved([*ROWS, [datetime.date(2014, 3, 1), "#DIV/0!"]], "xlsx"))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_fault_is_given_the_sheets_own_line(saved, kind):
    with pytest.raises(bi.InputError, match="'1O' on line 6"):
        bi.read_series(saved([[None], [None], *ROWS, [datetime.date(2014, 3, 1), "1O"]], kind))


def test_the_limits_refuse_before_reading(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as file:
        file.truncate(cells.MOST_BYTES + 1)
    with pytest.raises(bi.InputError, match=r"big\.csv.*50 MB"):
        bi.read_series(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("content.xml", bytes(cells.MOST_UNPACKED_BYTES + 1))
    with pytest.raises(bi.InputError, match="200 MB"):
        bi.read_series(path)


@pytest.mark.parametrize("side", [5_000, 16_000])
def test_a_small_ods_cannot_ask_for_a_huge_sheet(saved, side):
    value = 'office:value-type="float" office:value="1"'
    cell = f'<table:table-cell table:number-columns-repeated="{side}" {value}/>'
    row = f'<table:table-row table:number-rows-repeated="{side}">{cell}</table:table-row>'
    end = b"</table:table>"
    with pytest.raises(bi.InputError, match="limit of 20,000,000 cells"):
        bi.read_table(rewritten(saved(ROWS, "ods"), "content.xml", end, row.encode() + end))


def test_a_long_table_cannot_unfold_into_a_huge_one():
    rows = [
        f"{1700 + i // 12}-{i % 12 + 1:02},{label}{i},{value}"
        for i in range(4_000)
        for label, value in ("a1", "b2")
    ]
    text = "\n".join(["d,name,x", *rows, *rows])
    with pytest.raises(bi.InputError, match="limit of 20,000,000 cells"):
        bi.read_table(io.StringIO(text))


def test_a_stray_cell_far_away_does_not_fill_the_memory(saved):
    far = b'<row r="1000000"><c r="XFD1000000" t="inlineStr"><is><t>fim</t></is></c></row>'
    book = rewritten(
        saved(ROWS, "xlsx"), "xl/worksheets/sheet1.xml", b"</sheetData>", far + b"</sheetData>"
    )
    assert bi.read_series(book).tolist() == [0.0079, 1.234]


def test_an_archive_is_not_called_a_damaged_workbook():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("ipca.csv", "d,x")
    with pytest.raises(bi.InputError, match=r"zip archive.*Unpack"):
        bi.read_table(io.BytesIO(data.getvalue()))


def gives_data_or_an_input_error(data, **options):
    try:
        table = bi.read_table(io.BytesIO(data), **options)
    except bi.InputError as error:
        assert str(error)
    else:
        assert table.index.is_unique and table.index.is_monotonic_increasing
        assert table.columns.is_unique and table.notna().any(axis=None)


PIECES = ["2014", "01", "13", "1.5", "1,234", "jan", "T1", "Data", "Fonte", "2014-01", "01/02/03"]
CELLS = [*PIECES, "", "", "", "2015", "2", "fev", "ano", "mes", "dia", "cod", "Sul", "Total", "-"]
CELLS += ["2014-02", "2014-01-05 10:00", "2014-01-05", "10:30", "1/2014", "trimestre", "44197"]
soup = st.lists(st.sampled_from([*PIECES, *'\n\n\n;;;,,/.-" \t%[]{}:']), max_size=40).map("".join)
tables = st.lists(st.lists(st.sampled_from(CELLS), max_size=5).map(";".join), max_size=6).map(
    "\n".join
)
OPTIONS = [{}, {}, {"aggregate": "last"}, {"frequency": "D"}, {"frequency": "Q"}]


@pytest.mark.filterwarnings("ignore:Left out|Dropped as")
@settings(max_examples=2500)
@given(st.binary() | soup.map(str.encode) | tables.map(str.encode), st.sampled_from(OPTIONS))
@example(b"Fonte\n2014-01;1", {})
def test_any_bytes_give_data_or_an_input_error(data, options):
    gives_data_or_an_input_error(data, **options)


@pytest.mark.filterwarnings("ignore:This .xls", "ignore:The formats of this .xls")
@settings(max_examples=120)
@given(st.sampled_from(["xlsx", "xls", "ods"]), st.floats(0, 1), st.binary(min_size=1, max_size=4))
def test_any_damage_to_a_workbook_gives_data_or_an_input_error(saved, kind, share, damage):
    book = saved(ROWS, kind).getvalue()
    place = int(share * len(book))
    gives_data_or_an_input_error(book[:place] + damage + book[place + len(damage) :])


def test_a_percent_format_that_no_number_of_the_chosen_sheet_has_gives_no_warning(recwarn):
    book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0.00%")
    for title in ("level", "rate"):
        sheet = book.add_sheet(title)
        for row, month in enumerate(("2021-01", "2021-02")):
            sheet.write(row, 0, month)
            sheet.write(row, 1, 0.5, percent if title == "rate" else xlwt.Style.default_style)
        sheet.write(2, 1, None, percent)
    book.save(data := io.BytesIO())
    for title, warnings in (("level", 0), ("rate", 1)):
        assert bi.read_series(io.BytesIO(data.getvalue()), sheet=title).tolist() == [0.5, 0.5]
        assert sum(warning.category is UserWarning for warning in recwarn) == warnings
