import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import brinflation as bi

EARLY, LATE = pd.Series([1.0, 3.0]), pd.Series([10.0, 30.0])


def scaled(sample=LATE, divisor=2):
    return {"mean": float(sample.mean()) / divisor, "size": len(sample)}


def curve(**options):
    samples = bi.Choice("Data used", {"early": EARLY, "late": LATE})
    return bi.specification_curve(scaled, sample=samples, divisor=[1, 2, 0], **options)


def test_a_row_has_its_choices_then_its_results_or_why_it_failed():
    table = curve().table
    assert list(table) == ["sample", "divisor", "mean", "size", "failure"]
    assert table["sample"].tolist() == ["early"] * 3 + ["late"] * 3
    np.testing.assert_array_equal(table["mean"], [2, 1, np.nan, 20, 10, np.nan])
    assert table["failure"].str.startswith("ZeroDivisionError").tolist() == [0, 0, 1] * 2
    assert "2 of 6 readings failed" in curve().flags()[0]


def test_the_baseline_is_the_functions_defaults():
    assert curve().baseline[["sample", "divisor", "mean"]].tolist() == ["late", 2, 10]
    assert bi.specification_curve(lambda a: a, a=[3, 4]).baseline["estimate"] == 3
    assert bi.specification_curve(lambda a=9: a, a=[3, 4]).baseline is None


def test_workers_do_not_change_the_table():
    pd.testing.assert_frame_equal(curve(n_jobs=2).table, curve().table)


effects = st.lists(st.integers(-50, 50), min_size=2, max_size=4, unique=True)


@given(effects, effects, effects)
def test_when_effects_add_up_a_choices_influence_is_the_range_of_its_own(a, b, c):
    found = bi.specification_curve(lambda a, b, c: a + b + c, a=a, b=b, c=c)
    assert found.table["estimate"].tolist() == [sum(each) for each in itertools.product(a, b, c)]
    assert found.influence().to_dict() == {"a": np.ptp(a), "b": np.ptp(b), "c": np.ptp(c)}
    assert found.influence().is_monotonic_decreasing


def test_influence_averages_the_ranges_over_the_other_choices():
    found = bi.specification_curve(lambda a, b: a * b, a=[0, 1], b=[1, 2, 9])
    assert found.influence().to_dict() == {"a": (1 + 2 + 9) / 3, "b": (0 + 8) / 2}


@pytest.mark.parametrize("gap", [np.nan, np.float32("nan"), pd.NA])
@pytest.mark.parametrize("beside", [{}, {"other": 1.0}])
def test_a_missing_number_is_in_no_count_that_needs_it(gap, beside):
    found = bi.specification_curve(lambda a: {"x": gap if a > 2 else a} | beside, a=[1, 2, 3, 4])
    assert str(found.count(lambda rows: rows["x"] > 0)) == "2 of 2 readings"
    assert str(found.count(lambda rows: ~(rows.x > 0))) == "0 of 2 readings"
    assert "2 of 4 readings" in found.flags()[0]
    if beside:
        assert str(found.count(lambda rows: rows["other"] > 0)) == "4 of 4 readings"
    assert bi.specification_curve(lambda a: gap, a=[1]).failed.all()


@pytest.mark.parametrize(
    ("values", "readings"),
    [
        ([6, 12, 6, 6.0], 2),
        ({"early": EARLY, "late": LATE, "again": EARLY.copy()}, 2),
        ([1, True, "1", None, [1, 2], [1, 2], [2, 1]], 6),
    ],
)
def test_a_value_that_is_listed_twice_is_one_reading(values, readings):
    assert bi.specification_curve(lambda a: 1, a=values).nobs == readings


@pytest.mark.parametrize("holder", [pd.Series, pd.DataFrame, np.array, lambda x: [pd.Series(x)]])
def test_the_baseline_is_found_among_values_that_print_alike(holder):
    plain, bumped = np.zeros(2_000), np.eye(2_000)[1_000]
    default, options = holder(bumped), {"plain": holder(plain), "bumped": holder(bumped)}
    assert bi.specification_curve(lambda a=default: 1, a=options).baseline["a"] == "bumped"


def test_a_choice_that_only_flips_the_sign_still_counts():
    found = bi.specification_curve(lambda a, b, c: a * b + c, a=[-1, 1], b=[-2, 2], c=[0, 1])
    assert found.influence().to_dict() == {"a": 4, "b": 4, "c": 1}


def test_a_count_leaves_out_failures_and_says_what_its_exceptions_share():
    count = curve().count(lambda rows: rows["mean"] > 5)
    assert str(count) == "2 of 4 readings"
    assert count.exceptions == "the data used is early"
    assert curve().count(lambda rows: rows["mean"] > 0).exceptions == ""


def test_a_missing_estimate_is_a_failure_and_names_may_clash():
    found = bi.specification_curve(lambda estimate: estimate, estimate=[1.0, np.nan])
    assert found.failed.tolist() == [False, True]
    assert list(found.table) == ["estimate", "estimate (model)", "failure"]


def test_the_figure_sorts_the_estimates_over_their_choices_and_marks_the_baseline():
    top, grid = bi.plot(curve(), baseline="the paper's").axes
    assert top.lines[0].get_xydata().tolist() == [[1, 1], [2, 2], [3, 10], [4, 20]]
    assert top.get_legend_handles_labels()[0][0].get_xydata().tolist() == [[3, 10]]
    assert top.get_title("left").endswith("Data used")
    rows = [label.get_text() for label in grid.get_yticklabels()]
    marks = [(x, rows[int(y)]) for x, y in grid.lines[0].get_xydata()]
    assert marks[:4] == [(1, "early"), (1, "2"), (2, "early"), (2, "1")]
    assert "2 more could not be computed" in grid.get_xlabel()
    wanted, others = bi.plot(curve(), threshold=5, wanted="below").axes[0].lines[1:3]
    assert (wanted.get_ydata().tolist(), others.get_ydata().tolist()) == ([1, 2], [10, 20])


def test_a_curve_with_no_answer_prints_its_reason_and_refuses_a_figure():
    found = bi.specification_curve(lambda a: 1 / a, a=[0])
    assert "ZeroDivisionError" in repr(found)
    with pytest.raises(bi.InputError, match="ZeroDivisionError"):
        bi.plot(found)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bi.specification_curve(scaled), "something to vary"),
        (lambda: bi.specification_curve(scaled(), divisor=[1]), "must be a function"),
        (lambda: bi.specification_curve(scaled, divsor=[1]), "divsor"),
        (lambda: bi.specification_curve(scaled, divisor=2), "must list its values"),
        (lambda: bi.specification_curve(lambda a: [a], a=[1]), "a number or a dictionary"),
        (lambda: curve().influence("maen"), "Did you mean 'mean'"),
        (lambda: curve().count(lambda rows: rows["mean"]), "True or False"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(bi.InputError, match=message):
        call()


def test_an_option_overturns_a_statement_if_most_of_its_readings_deny_it():
    found = bi.specification_curve(
        lambda size, step: 12 / size + step, size=[0, 1, 4, 12], step=[0, 1, 2, 3]
    )
    count = found.count(lambda rows: rows["estimate"] > 4)
    # With a size of 4 it is true in exactly half, which does not overturn it.
    assert count.overturned_by == {"Size": ["12"], "Step": ["0", "1"]}
    assert (count.held, count.readings, count.failed) == (6, 12, 4)
    assert found.count(lambda rows: rows["estimate"] > 1).overturned_by == {}


@given(st.lists(st.booleans(), min_size=12, max_size=12))
def test_the_options_that_overturn_are_those_of_a_direct_tally(truths):
    grid = np.reshape(truths, (3, 4))
    found = bi.specification_curve(lambda row, col: grid[row, col], row=range(3), col=range(4))
    expected = {
        label: [str(place) for place, line in enumerate(lines) if 2 * (~line).sum() > len(line)]
        for label, lines in {"Row": grid, "Col": grid.T}.items()
    }
    overturned_by = found.count(lambda rows: rows["estimate"]).overturned_by
    assert overturned_by == {label: options for label, options in expected.items() if options}


def test_a_choice_that_changes_nothing_is_flagged_for_each_estimate_that_it_leaves_alone():
    def estimate(size, unit, only):
        return {"level": size * unit, "share": size * unit * 0.1 / (unit * 0.3)}

    found = bi.specification_curve(estimate, size=[1, 7], unit=[1, 3, 1e9], only=["one"])
    (flag,) = found.flags()
    assert "'Unit' changes nothing in 'share'" in flag and flag in found.summary().warnings
