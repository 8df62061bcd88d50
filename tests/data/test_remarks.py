"""A remark beside a row is no label to carry down, and a complete row lends its date to none."""

import io

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import brinflation as bi

MONTHS = pd.period_range("2021-01", periods=8, freq="M")
REMARKS = st.lists(st.sampled_from(["", "", "extra", "revisado"]), min_size=8, max_size=8)


def read(*lines, **options):
    return bi.read_table(io.StringIO("\n".join(lines)), **options)


def rows(dates, remarks):
    return [
        f"{date};{place},5;{remark}"
        for place, (date, remark) in enumerate(zip(dates, remarks, strict=True))
    ]


@given(REMARKS, st.integers(1, 7))
def test_a_row_without_a_date_is_refused_whatever_the_remarks(remarks, bare):
    dates = [*MONTHS[:bare], "", *MONTHS[bare + 1 :]]
    with pytest.raises(bi.InputError, match=f"line {bare + 2} lacks a date"):
        read("mes;ipca;obs", *rows(dates, remarks))


@given(st.sampled_from(["", "provisorio"]), st.integers(1, 7))
def test_a_month_that_is_given_twice_is_refused_although_one_has_a_remark(first, twice):
    dates, remarks = [*MONTHS[:twice], *MONTHS[twice - 1 : -1]], [first, *[""] * 7]
    remarks[twice] = "revisado"
    with pytest.raises(bi.InputError, match=f"{MONTHS[twice - 1]} is given twice"):
        read("mes;ipca;obs", *rows(dates, remarks))


def test_a_label_that_is_written_once_still_heads_a_shorter_block():
    table = read("mes;ipca;local", *rows([*MONTHS[:6], *MONTHS[:2]], ["SP", *[""] * 5, "RJ", ""]))
    assert table.count().to_dict() == {"SP": 6, "RJ": 2} and table["RJ"].iloc[1] == 7.5


@pytest.mark.parametrize(
    ("heading", "first", "second", "name"),
    [
        ("Peso", "0.61234567890123", "0.38765432109877", "Pan"),
        ("Weight", "61.2", "38.8", "Pan"),
        ("", "0.6123", "0.3877", "Pan"),
        ("Item", "1.1", "1.2", "1.1 - Pan"),
    ],
)
def test_a_weight_is_no_part_of_a_name_but_a_code_is(heading, first, second, name):
    lines = (
        f"{heading},Grupo,ene-21,feb-21,mar-21",
        f"{first},Pan,0.1,0.2,0.3",
        f"{second},Luz,0.4,0.5,0.6",
    )
    assert read(*lines)[name].tolist() == [0.1, 0.2, 0.3]
