"""Every shape of table, in either language and either direction, and in every kind of file."""

import io
from itertools import zip_longest

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brinflation as bi
from brinflation.cli import main

KINDS = ["Brazilian CSV", "English CSV", "xlsx", "xls", "ods"]
WORDS = [
    {"year": "Ano", "M": "Mês", "Q": "Trimestre", "date": "Data", "total": "Acumulado"},
    {"year": "Year", "M": "Month", "Q": "Quarter", "date": "Date", "total": "Annual"},
]
MESES = "JAN FEV MAR ABR MAI JUN JUL AGO SET OUT NOV DEZ"
NAMED = {
    "M": [lambda p: MESES.split()[p.month - 1], lambda p: p.strftime("%B")],
    "Q": [lambda p: f"{p.quarter}º trimestre", lambda p: f"Q{p.quarter}"],
}
NUMBERED = {"M": lambda p: p.month, "Q": lambda p: p.quarter}


def once(cells):
    return [None if i and cell == cells[i - 1] else cell for i, cell in enumerate(cells)]


def spread(draw, table, words, frequency):
    part = draw(st.sampled_from([*NAMED[frequency], NUMBERED[frequency]]))
    years = draw(st.sampled_from([list, once]))(list(table.index.year))
    body = zip(years, map(part, table.index), table["Norte"], table["Sul"], strict=True)
    return [[words["year"], words[frequency], "Norte", "Sul"], *map(list, body)]


def long(draw, table, words, frequency):
    rows = [(date, name, table.at[date, name]) for date in table.index for name in table]
    by_date = draw(st.booleans())
    dates, names, values = zip(*sorted(rows, key=lambda row: row[not by_date]), strict=True)
    dates = [date.start_time.date() for date in dates]
    if draw(st.booleans()):
        dates, names = (once(dates), names) if by_date else (dates, once(names))
    return [[words["date"], "UF", "x"], *map(list, zip(dates, names, values, strict=True))]


def grid(draw, table, words, frequency):
    part = draw(st.sampled_from(NAMED[frequency]))
    whole_year = pd.period_range("2001-01", "2001-12", freq=frequency)
    rows = [[words["year"], "UF", *map(part, whole_year), words["total"]]]
    for year in table.index.year.unique():
        dates = pd.period_range(f"{year}-01", f"{year}-12", freq=frequency)
        rows += [[year, name, *map(table[name].get, dates), 9.99] for name in table]
    return rows


def side_by_side(draw, table, words, frequency):
    north, south = ([[str(d), v] for d, v in table[name].items()] for name in table)
    gap = draw(st.sampled_from([[], [None]]))
    rows = zip(
        [[words["date"], "Norte"], *north], [[words["date"], "Sul"], *south[::-1]], strict=True
    )
    return [[*left, *gap, *right] for left, right in rows]


@settings(max_examples=250)
@given(st.data(), st.sampled_from([spread, long, grid, side_by_side]), st.sampled_from("MQ"))
def test_any_shape_gives_the_table_back(saved, data, shape, frequency):
    draw = data.draw
    start = pd.Period("1990-01", frequency) + draw(st.integers(0, 99))
    dates = pd.period_range(start, periods=draw(st.integers(14, 30)), name="date")
    scale = draw(st.sampled_from([100, 250_000]))
    cents = np.random.default_rng(draw(st.integers(0, 99))).integers(-scale, scale, (len(dates), 2))
    table = pd.DataFrame(cents / 100, dates, ["Norte", "Sul"])
    rows = shape(draw, table, draw(st.sampled_from(WORDS)), frequency)
    if shape is not side_by_side and draw(st.booleans()):
        rows = list(zip_longest(*rows))
    rows = [[getattr(cell, "item", lambda cell=cell: cell)() for cell in row] for row in rows]
    title, note = draw(st.sampled_from([([], []), ([["Preços"], []], [["Fonte: FGV"]])]))
    found = bi.read_table(saved([*title, *rows, *note], draw(st.sampled_from(KINDS))))
    found = found.rename(columns=lambda name: name.removeprefix("x - "))
    pd.testing.assert_frame_equal(found, table)


def read(text, **options):
    table = bi.read_table(io.StringIO(text.replace("|", "\n")), **options)
    return {name: {str(d)[:10]: v for d, v in table[name].dropna().items()} for name in table}


QUARTERS = {f"2020Q{quarter}": quarter for quarter in (1, 2, 3, 4)}
TWO = {"2021-12": 1.5, "2022-01": 2.5}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Date;7 - x|12/2021;1,012|01/2022;1,047", {"7 - x": {"2021-12": 1012, "2022-01": 1047}}),
        (
            '"Data","Último"|"01.01.2022","1.340"|"01.12.2021","1.215"',
            {"Último": {"2021-12": 1215, "2022-01": 1340}},
        ),
        ("Data;x|12/2021;1,5|01/2022;2,5|02/2022;-|Fonte: IBGE", {"x": TWO}),
        ("Tabela 1 - Preços|Data;x|12/2021;1,5|01/2022;2,5|02/2022;-", {"x": TWO}),
        ("sasdate,x|Transform:,5|12/1/2021,1.5|1/1/2022,2.5", {"x": TWO}),
        ("date,x|factors,1|transform,5|12/1/2021,1.5|1/1/2022,2.5", {"x": TWO}),
        ("Mes,2021,2022|Enero,,2.5|Diciembre,1.5,", {"value": TWO}),
        (
            "Code,2019,2020|AGO,1.5,2|BRA,3.5,4|MAR,5.5,6",
            {
                code: {"2019": x - 0.5, "2020": x}
                for code, x in (("AGO", 2), ("BRA", 4), ("MAR", 6))
            },
        ),
        (
            "Code,Year,x|AGO,2019,1|MAR,2019,3|AGO,2020,2|MAR,2020,4",
            {"AGO": {"2019": 1, "2020": 2}, "MAR": {"2019": 3, "2020": 4}},
        ),
        ("Série;x|Código;433|12/2021;1,5|01/2022;2,5", {"x": TWO}),
        ('"","mes","x"|"7",2021-12-01,1.5|"9",2022-01-01,2.5', {"x": TWO}),
        ("Unnamed: 0,date,x|0,2021-12,1.5|1,2022-01,2.5", {"x": TWO}),
        ('"mes" "x"|"1" 2021-12-01 1.5|"2" 2022-01-01 2.5', {"x": TWO}),
        ('"Index" "x"|"dez 2021" 1.5|"jan 2022" 2.5', {"x": TWO}),
        ("date    x|2021-12   1.5|2022-01   2.5", {"x": TWO}),
        ("Data;x|12/2021;+ 1,5|01/2022;- R$ 2,5", {"x": TWO | {"2022-01": -2.5}}),
        ("SER;DIA;MES;ANO;x|A;1;12;2021;1,5|A;1;1;2022;2,5", {"x": TWO}),
        ("ano;mes;x|2021;12;1,5|2021;Total;9|2022;1;2,5", {"x": TWO}),
        ("ano;mes;divulgação;x|2021;12;10/01/2022;1,5|2022;1;09/02/2022;2,5", {"x": TWO}),
        ("Período;x|2021;|Dez;1,5|2022;|Jan;2,5", {"x": TWO}),
        ("Year,Period,x|2021,M12,1.5|2022,M01,2.5", {"x": TWO}),
        ("Ano;1;2;3;4;5;6;7;8;9;10;11;12|2021;;;;;;;;;;;;1,5|2022;2,5", {"value": TWO}),
        ("2022;2021;Mês|2,5;;Jan|;1,5;Dez", {"value": TWO}),
        (
            "a;Data;b;Data|1,5;12/2021;3;01/2022|2,5;01/2022;;02/2022",
            {"a": TWO, "b": {"2022-01": 3}},
        ),
        (
            "Ano;a;Data;b|2021;1,5;12/2021;3|2022;2,5;01/2022;",
            {"Ano": {"2021-12": 2021, "2022-01": 2022}, "a": TWO, "b": {"2021-12": 3}},
        ),
        (
            "Ano;Mês;a;Ano;Mês;b|2020;nov;1;2021;dez;1,5|2020;dez;2;2022;jan;2,5",
            {"a": {"2020-11": 1, "2020-12": 2}, "b": TWO},
        ),
        ("País;2019 (1);2020*;2021¹|x;1;2;3", {"x": {"2019": 1, "2020": 2, "2021": 3}}),
        ("sasdate,x|factors,0|transform,5|12/1/2021,1.5|1/1/2022,2.5", {"x": TWO}),
        (
            "Price,a,a|Ticker,P,V|Date,,|2021-12,1.5,|2022-01,2.5,3",
            {"a - P": TWO, "a - V": {"2022-01": 3}},
        ),
        ("Ano;I;II;III;IV|2020;1;2;3;4", {"value": QUARTERS}),
        ("Ano;Jan-Mar;Abr-Jun;Jul-Set;Out-Dez|2020;1;2;3;4", {"value": QUARTERS}),
        ("   Qtr1 Qtr2 Qtr3 Qtr4|2020 1 2 3 4", {"value": QUARTERS}),
        ("d;x|2020.I;1|2020.II;2|2020.III;3|2020.IV;4", {"x": QUARTERS}),
        ("ANO_REF;MES_REF;Dias|2021;12;1,5|2022;1;2,5", {"Dias": TWO}),
        ("01122021;A;1,5|03012022;A;2,5", {"value": TWO}),
        ("TIME,2021-M12,,2022-M01,,2022-M02|x,1.5,p,2.5,,:", {"x": TWO}),
        ("d,serie,x|2021-12,A,1.5|2022-01,A,2.5|2022-02,B,3", {"A": TWO, "B": {"2022-02": 3}}),
        (
            "Data,DataReferencia,x|2021-12,2022,1.5|2021-12,2023,3|2022-01,2022,2.5",
            {"2022": TWO, "2023": {"2021-12": 3}},
        ),
        (
            "d;2020;2021;2022;2023|x;1;2;3;4|2020;5",
            {"x": {f"202{i}": i + 1 for i in range(4)}, "2020": {"2020": 5}},
        ),
        ("Ano;2021;2022|Mês;12;1|Dia;31;31|x;1,5;2,5", {"x": TWO}),
        ("Ano;M1;M2|2021;1;2", {"M1": {"2021": 1}, "M2": {"2021": 2}}),
        (
            "Mês;2021;2022|Jan;1999;2001|Fev;2000;",
            {"value": {"2021-01": 1999, "2021-02": 2000, "2022-01": 2001}},
        ),
        ("data;datafim;x|01/12/2021;31/12/2021;1,5|01/01/2022;31/01/2022;2,5", {"x": TWO}),
        ("Ano;a;Ano;b|2020;1;2021;3|2021;2;;", {"a": {"2020": 1, "2021": 2}, "b": {"2021": 3}}),
        (
            "Data;a;Data Selic;b|12/2021;1,5;01/2022;3|01/2022;2,5;02/2022;4",
            {"a": TWO, "b": {"2022-01": 3, "2022-02": 4}},
        ),
        (
            "codigo;data;x|433;12/2021;1,5|189;12/2021;7|433;01/2022;2,5",
            {"433": TWO, "189": {"2021-12": 7}},
        ),
        (
            "d,UF,nome,a,b|2021-12,AC,Acre,1,2|2021-12,BA,Bahia,3,4",
            {
                "a - Acre": {"2021-12": 1},
                "a - Bahia": {"2021-12": 3},
                "b - Acre": {"2021-12": 2},
                "b - Bahia": {"2021-12": 4},
            },
        ),
        (
            "Code,Country,2020 [YR2020],2021 [YR2021],Latest|223,Alfa,1.5,..,2020",
            {"223 - Alfa": {"2020": 1.5}},
        ),
        ("trimestre;x|4/2020;1|1/2021;2|2/2021;3", {"x": {"2020Q4": 1, "2021Q1": 2, "2021Q2": 3}}),
        ("mes;x|1/2021;1|2/2021;2", {"x": {"2021-01": 1, "2021-02": 2}}),
        (
            '[{"data":"01/12/2021","valor":"1.500"},{"data":"01/01/2022","valor":2.5}]',
            {"valor": TWO},
        ),
        (
            '{"value":[{"SER":"A","VALDATA":"2021-12-01T00:00:00-03:00","x":1.5},{"SER":"A","VALDATA":"2022-01-01T00:00:00-02:00","x":2.5}]}',
            {"x": TWO},
        ),
    ],
)
def test_forms_that_people_save(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize("kind", KINDS)
def test_ibges_history_with_its_heading_on_every_page(saved, kind):
    def page(aside):
        return [
            [None, "SÉRIE HISTÓRICA DO ÍNDICE"],
            [None, None, None, None, aside],
            [None, None, None, "VARIAÇÃO"],
            ["ANO", "MÊS", "NÚMERO ÍNDICE", "(%)", None],
            [None, None, "(BASE = 100)", "NO", 3],
            [None, None, None, "MÊS", "MESES"],
            [],
        ]

    rows = [*page("(continua)"), [2021, "NOV", 100.11, 0.11, 0.3], [None, "DEZ", 100.24, 0.13, 0.4]]
    rows += [[], *page("(conclusão)"), [2022, "JAN", 100.39, 0.15, 0.5], ["Fonte: IBGE, exemplo"]]
    series = bi.read_series(saved(rows, kind), "no mês")
    assert (str(series.index[0]), series.tolist()) == ("2021-11", [0.11, 0.13, 0.15])
    assert bi.read_series(saved(rows, kind), "3 meses").tolist() == [0.3, 0.4, 0.5]


SWAPPED = "d,x|" + "|".join(f"{year}-01-{day:02},{day}" for year in (2021, 2022) for day in (1, 2))
QUOTES = "d,x|2021-01-04 13:05:00.0,2|2021-01-04 10:05:00.0,1|2021-01-29 09:00,6"


@pytest.mark.parametrize(
    ("text", "message", "option", "expected"),
    [
        (
            "Data,7 - y,x|2021-12,,5.356",
            "Set decimal",
            {"decimal": ".", "columns": "x"},
            {"2021-12": 5.356},
        ),
        ("Date;x|2021-12;1,012", "Set decimal", {"decimal": "."}, {"2021-12": 1012}),
        (
            "d,x|2021-11,987|2021-12,1.012",
            "Set decimal",
            {"decimal": ","},
            {"2021-11": 987, "2021-12": 1012},
        ),
        ('"Data","x"|"2021-12","1.012"', "Set decimal", {"decimal": ","}, {"2021-12": 1012}),
        (
            "d;x|1/2020;1|2/2020;2|1/2021;3",
            "Set frequency",
            {"frequency": "Q"},
            {"2020Q1": 1, "2020Q2": 2, "2021Q1": 3},
        ),
        (
            SWAPPED,
            "swapped.*frequency",
            {"frequency": "M"},
            {"2021-01": 1, "2021-02": 2, "2022-01": 1, "2022-02": 2},
        ),
        (QUOTES, "several quotes.*aggregate", {"aggregate": "mean"}, {"2021-01": 3.75}),
        (
            QUOTES,
            "several quotes",
            {"aggregate": "last", "frequency": "D"},
            {"2021-01-04": 2, "2021-01-29": 6},
        ),
        (
            "d,hora,x|2021-01-04,1:05 PM,2|2021-01-04,10:05 AM,1",
            "several quotes",
            {"aggregate": "last"},
            {"2021-01": 2},
        ),
        (
            "d,x|2021-01-04,1|2021-01-05,.|2021-01-06,3",
            'frequency to "D"',
            {"frequency": "D"},
            {"2021-01-04": 1, "2021-01-06": 3},
        ),
        ("d;x;Vol.|2021-12;1,5;12,40M", "set column", {"columns": "x"}, {"2021-12": 1.5}),
        (
            "Data;x;Data;y|2021-12;1;2021 T1;2|2022-01;3;2021 T2;4",
            "frequency. Set column",
            {"columns": "x"},
            {"2021-12": 1, "2022-01": 3},
        ),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(text, message, option, expected):
    with pytest.raises(bi.InputError, match=message):
        read(text)
    assert read(text, **option) == {"x": expected}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("data,x|44197,2001|44228,2003", "'44197'.*format those cells as dates"),
        ("ano;mes;x|2021;11;1|;12;2|;1;3", "'1' on line 4 has no year"),
        ("ano;mes;x|2021;11;1|2021;13;2", "'13' on line 3 is not a month"),
        ("ano;mes;x|2021;11;1|2O21;12;2", "line 3 has no year"),
        ("Ano;Jan;Fev|2021;1;2|2O22;3;4", "'2O22' on line 3 is not a year"),
        ("País;jna/21;fev/21;mar/21|x;0,1;0,2;0,3", "'jna/21' on line 1 is not a date"),
        ("Mês;a;;Ano;b|jan/21;1;;2020;4|fev/21;2;;2021;3", "differ in frequency"),
        ("Ano;Jan;Fev;Fev|2020;1;2;3", "'Fev' twice"),
        ("d,x|21-01-31,1|21-02-28,2|21-03-31,3", "start with its year"),
        ("Mês;x;y|jan/21;0,1;2,00% a.a.", "with ',' as its decimal"),
        ("Mês;x|Jan;1|Fev;2", "no years"),
        ("Dia;Jan;Fev|1;1,5;2,5", "grid of days by months.*pandas.melt"),
        ("Ano;Dia;Jan;Fev|2021;1;1,5;2,5", "grid of days by months"),
        ("Ano;Jan;Fevreiro;Mar|2021;1;2;3", "'Fevreiro' on line 1 is not a month"),
        ("Jahr;Januar;Februar;März;April;Mai|2021;1;2;3;4;5", "'Januar' on line 1 is not a month"),
        (
            "a,b,x|2021-01,2030-05,1|2021-01,2031-05,2|2021-02,2030-05,3|2021-02,2031-05,4",
            "Both 'a' and 'b' hold dates",
        ),
        ("Mês;Norte;;Sul;|;Taxa;Peso;Taxa;Peso|jan/21;0,1;10;0,5;50", "'Peso' on line 2.*Unmerge"),
        (
            ";;jan/21;fev/21|Norte;Taxa;1;2|;Peso;3;4|Sul;Taxa;5;6|;Peso;7;8",
            "'Peso' on line 3.*Unmerge",
        ),
        ("semestre;x|1/2020;1|2/2020;2", "half-years"),
        ("d,x|2021-01,1|,2|2021-03,3", "line 3 lacks a date"),
        ("d,UF,x|2021-01,AC,1|2021-01,BA,2|2021-01,AC,3", "given twice.*line 2.*line 4"),
        ("d,x|2021-11-01,1|2021-12-01,2|13/01/2021,3|14/01/2021,4", "swapped.*as text"),
        ("Norte|d;x|2021-01;1|Sul|d;x|2021-02;2", "'Sul' on line 4"),
        ('{"erro":{}}', "service's error"),
        ('{"a":{"2021":1}}', "pandas.read_json"),
        ('[{"data":"01/01/2021"', "damaged JSON"),
        ("\ufeff<table><tr>", "pandas.read_html"),
    ],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(bi.InputError, match=message):
        read(text)


def test_maturities_do_not_date_a_table_however_many_they_are():
    rows = [f"05/{year};{month};{year}" for month in TWO for year in range(2030, 2036)]
    table = read("|".join(["Vencimento;Data Base;x", *rows]))
    assert table == {f"05/{year}": dict.fromkeys(TWO, year) for year in range(2030, 2036)}


def test_the_remedy_for_two_columns_of_dates_works():
    rows = "2021-12,2030-05,1.5|2021-12,2031-05,2|2022-01,2030-05,2.5|2022-01,2031-05,4"
    assert read(f"a,maturity,x|{rows}")["2030-05"] == TWO
    assert read(f"release,b,x|{rows}")["2021-12"] == {"2030": 1.5, "2031": 2}


@pytest.mark.parametrize("name", ["{1} {0} {1}", "{0} {1} {1}"])
def test_a_long_name_can_be_pasted_from_the_message(name):
    north, south = (name.format(region, "muito longo " * 6 + "(%)") for region in ("Norte", "Sul"))
    text = f"data;{north};{south}\n2020-01;1,5;2,5"
    with pytest.raises(bi.InputError, match="2 series") as refusal:
        bi.read_series(io.StringIO(text))
    shown = str(refusal.value).split("'")[1::2]
    assert [bi.read_series(io.StringIO(text), each).item() for each in shown] == [1.5, 2.5]


def test_a_grids_column_that_is_no_month_or_total_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="'Meta'"):
        assert read("Ano;Jan;Fev;Meta|2021;1;2;4,5") == {"value": {"2021-01": 1, "2021-02": 2}}


def test_a_grid_whose_months_are_dates_of_some_year_gets_a_warning():
    with pytest.warns(UserWarning, match="If this is a grid"):
        read("Ano;2024-01-01;2024-02-01;2024-03-01|2020;1;2;3|2021;4;5;6")


def test_trading_days_go_straight_to_the_variance_ratio(tmp_path, capsys):
    days = pd.bdate_range("2020-01-01", periods=400).delete([7, 90])
    price = pd.Series(100 + np.random.default_rng(0).standard_normal(398).cumsum(), days, name="p")
    price.to_csv(path := tmp_path / "prices.csv", date_format="%d/%m/%Y")
    found = bi.read_series(path, frequency="D")
    assert bi.variance_ratios(found, [5]).equals(bi.variance_ratios(price.to_numpy(), [5]))
    np.testing.assert_allclose(bi.to_index(bi.to_rates(found)), 100 * price[1:] / price.iloc[0])
    assert main(["persistence", str(path), "--frequency", "D", "--end", "2020", "--rates"]) == 0
    assert "daily, 2020-01-02 to 2020-12-31" in capsys.readouterr().out
