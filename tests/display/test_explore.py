import re
import sys

import ipywidgets
import matplotlib.pyplot as plt
import pandas as pd
import pytest

import brinflation as bi
from brinflation.display.tables import side_by_side
from brinflation.runtime import STATIC_SITE_VARIABLE

CHOICES = {"power": [1, 2, 3, 4], "name": ["a", "<b>", "c", "d"]}


def draw(name, power=2):
    fig, ax = plt.subplots()
    ax.plot([0, 1, 2**power])
    return fig, f"{name} to the power {power}"


def test_under_a_kernel_real_widgets_redraw_the_figure():
    slider, menu, picture = bi.explore(draw, **CHOICES).children
    assert isinstance(slider, ipywidgets.SelectionSlider)
    assert isinstance(menu, ipywidgets.Dropdown)
    assert "a to the power 2" in picture.value
    slider.label, menu.label = "3", "<b>"
    assert "&lt;b&gt; to the power 3" in picture.value
    assert not plt.get_fignums()


def test_few_options_are_buttons_with_words_and_a_reset_brings_back_the_start(monkeypatch):
    choices = {"name": bi.Choice("Who is it?", ["a", "b"]), "power": [1, 2, 3]}
    box = bi.explore(draw, **choices)
    name, power, picture = box.children
    assert isinstance(name, ipywidgets.ToggleButtons)
    assert name.description == "Who is it?"
    shown = []
    monkeypatch.setattr("brinflation.display.live.display", shown.append)
    box._ipython_display_()
    assert [each.children for each in shown] == [(box, box.reset)]
    assert len(box.get_state()["children"]) == 3
    name.label, power.label = "b", "3"
    box.reset.click()
    assert "a to the power 2" in picture.value
    monkeypatch.setenv(STATIC_SITE_VARIABLE, "1")
    html = bi.explore(draw, **choices).html
    assert html.count('type="radio"') == 5
    assert "<legend>Who is it?</legend>" in html


def test_the_start_stays_as_a_faint_line_only_where_the_axes_hold_still():
    figures = {}

    def panels(height):
        figures[height], (still, moving, declined) = plt.subplots(3)
        still.plot([0, 1], [0, height], [0, 1], [1, 1])
        still.axhline(height)
        moving.plot([0, height])
        declined.plot([0, height], gid="no-ghost")
        still.set_ylim(0, 3), declined.set_ylim(0, 3)
        return figures[height], "Lines."

    control, picture = bi.explore(panels, height=[1.5, 2]).children
    assert "faintly" not in picture.value
    control.label = "2"
    faint = [[line for line in ax.lines if line.get_alpha()] for ax in figures[2].axes]
    assert [[line.get_ydata().tolist() for line in lines] for lines in faint] == [
        [[0, 1.5]],
        [],
        [],
    ]
    assert "Lines. Height: 2 (drawn faintly: 1.5)." in picture.value


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        ("Paths.", "Paths. Prices: food. Year: 2008. Lags: 2."),
        ("food in 2008, at 2%", "food in 2008, at 2%. Lags: 2."),
        ("Cheap food.", "Cheap food. Prices: food. Year: 2008. Lags: 2."),
    ],
)
def test_a_caption_gains_each_setting_that_it_does_not_plainly_give(given, shown):
    choices = {"prices": ["food", "fuel"], "year": [2008, 2009], "lags": [2, 3]}
    box = bi.explore(lambda prices, year, lags: (plt.figure(), given), **choices)
    assert f"<figcaption>{shown}</figcaption>" in box.children[-1].value


def test_a_failure_while_redrawing_is_shown():
    slider, picture = bi.explore(lambda x: draw("a", 1 / x), x=[1, 0]).children
    slider.label = "0"
    assert "ZeroDivisionError" in picture.value


def test_without_ipywidgets_the_default_figure_is_shown(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    monkeypatch.delitem(sys.modules, "brinflation.display.live", raising=False)
    assert "a to the power 2. Power: 2. (Install ipywidgets" in bi.explore(draw, **CHOICES).html


def test_in_the_site_every_frame_is_drawn_and_the_default_is_outside_a_template(monkeypatch):
    monkeypatch.setenv(STATIC_SITE_VARIABLE, "1")
    bi.use_style()
    html = bi.explore(draw, **CHOICES).html
    assert html.count("<svg") == 16
    assert re.findall(r'class="bi-frame" data-state="(.*?)"', html) == ["1-0"]
    assert "currentColor" in html
    assert "&lt;b&gt;</option>" in html


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({}, "something to vary"),
        ({"name": ["a"], "powr": [1]}, "powr"),
        ({"name": "ab"}, "must list its values"),
        ({"name": ["a"], "power": [5]}, "not among its choices"),
        ({"name": range(200), "power": [1, 2, 3]}, "600 figures"),
    ],
)
def test_bad_choices_are_refused(choices, message, monkeypatch):
    monkeypatch.setenv(STATIC_SITE_VARIABLE, "1")
    with pytest.raises(bi.InputError, match=message):
        bi.explore(draw, **choices)


def test_tables_round_and_escape():
    html = bi.table(pd.DataFrame({"<i>": [-1.234, -0.001], "n": [1, 2]}), "<u>", {"<i>": 1}).html
    assert "<td>−1.2</td><td>1</td>" in html
    assert "<td>0.0</td>" in html
    assert "<i>" not in html
    assert "<u>" not in html


def test_our_number_gets_the_digits_of_the_printed_one():
    row = {"row": "r", "column": "c", "cell": "", "printed": "0.50", "published": 0.5}
    html = side_by_side(pd.DataFrame([row | {"computed": 0.5149, "status": "close"}]), "T.").html
    assert '0.50<br><span class="bi-close">0.51&nbsp;≈' in html
