"""The forms of the named answers, the student's check, and the tolerances."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brinflation import InputError
from brinflation.data.reader.dates import fold
from brinflation.homework.answers import PORTUGUESE, Asked, agree
from brinflation.homework.assignments import ASSIGNMENTS
from brinflation.homework.checking import answer_cell, check_answers

NUMBER, SHARE = Asked(1, "x", "x"), Asked(1, "x", "x", share=True)
MONTHS, SPAN = Asked(1, "x", "x", count=3, whole=True), Asked(1, "x", "x", ("empty",), count=2)
SERIES = Asked(1, "x", "x", ("output", "money"), several=True)


@pytest.mark.parametrize(
    ("asked", "answer", "value"),
    [
        (NUMBER, "0,25", (0.25,)),
        (NUMBER, "−1", (-1.0,)),
        (NUMBER, float("nan"), None),
        (NUMBER, True, None),
        (SHARE, 35, None),
        (MONTHS, [9, 2.0, 4], (2.0, 4.0, 9.0)),
        (MONTHS, [9, 2.5, 4], None),
        (SPAN, "0.5 to 0.7", (0.5, 0.7)),
        (SPAN, " Empty", ("empty",)),
        (SERIES, ["money", "Output"], ("output", "money")),
        (SERIES, [], ()),
        (SERIES, ["prices"], None),
        (SERIES, "Moeda e produto", ("output", "money")),
        (SERIES, "nenhuma", ()),
        (SPAN, "0,5 a 0,7", (0.5, 0.7)),
        (SPAN, "0,5; 0,7", (0.5, 0.7)),
        (SPAN, "VAZIO", ("empty",)),
    ],
)
def test_an_answer_is_read_as_a_student_would_mean_it(asked, answer, value):
    assert asked.read(answer) == value


@pytest.mark.parametrize(
    "asked", [a for each in ASSIGNMENTS.values() for a in each.ASKED if a.words]
)
def test_each_word_counts_in_either_language_whatever_its_case_and_accents(asked):
    for word in asked.words:
        assert word in PORTUGUESE or re.search(r"\d", word)
        for typed in (word, *PORTUGUESE.get(word, ())):
            assert asked.read(typed.upper()) == asked.read(fold(typed)) == (word,)


ANYTHING = st.recursive(st.none() | st.floats() | st.integers() | st.text(), st.lists, max_leaves=4)


@given(st.sampled_from([a for each in ASSIGNMENTS.values() for a in each.ASKED]), ANYTHING)
def test_any_answer_is_refused_or_reads_back_as_itself(asked, answer):
    value = asked.read(answer)
    assert value is None or asked.read(list(value)) == value


@given(st.floats(-1e4, 1e4))
def test_two_decimals_are_enough_and_a_real_slip_is_not_forgiven(right):
    allowed = NUMBER.tolerance((right,))
    assert agree((round(right, 2),), (round(right, 3),), allowed)
    assert not agree((right + 0.02 + 0.01 * abs(right),), (right,), allowed)


@pytest.mark.parametrize(("right", "slip"), [(0.5, 0.011), (50, 0.06), (-2000, 2.1)])
def test_a_slip_just_past_the_stated_tolerance_is_wrong(right, slip):
    assert not agree((right + slip,), (float(right),), NUMBER.tolerance((float(right),)))


@pytest.mark.parametrize("asked", [SHARE, NUMBER])
def test_a_simulation_four_standard_errors_out_is_wrong(asked):
    draws = np.arange(400) % 2.0
    error = np.sqrt(0.25 / 400 + 0.25 / 400)
    allowed = asked.tolerance((0.5,), draws)
    assert agree((0.5 + 3 * error,), (0.5,), allowed)
    assert not agree((0.5 + 4 * error,), (0.5,), allowed)


@pytest.mark.parametrize("truth", [0.01, 0.1, 0.5])
def test_an_honest_simulation_is_hardly_ever_marked_wrong(truth):
    key, student = np.random.default_rng(0).random((2, 2_000, 100)) < truth
    right = [
        agree((own.mean(),), (draws.mean(),), SHARE.tolerance((draws.mean(),), draws))
        for draws, own in zip(key, student, strict=True)
    ]
    assert np.mean(right) > 0.99


def test_the_check_names_what_is_missing_or_misshapen_and_knows_no_truth(capsys):
    exec(answer_cell("core"))
    assert "0 of 8 answers" in capsys.readouterr().out
    check_answers("core", rank=np.int64(4), core="high", weakly_exogenous=pd.Index(["money"]))
    said = capsys.readouterr().out
    assert "Question 3: core must be a number, not 'high'." in said
    assert "Question 4: short_rank has no answer yet." in said
    assert '{"rank": [4.0], "weakly_exogenous": ["money"]}' in said
    with pytest.raises(InputError, match="'rnak'"):
        check_answers("core", rnak=1)
