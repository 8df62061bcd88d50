"""The lists of the papers' items, against counts taken from the papers."""

import pytest

from brinflation.papers.scoring import PAPERS, misprints, published
from brinflation.publishing.source.companions import read_items
from brinflation.runtime import BOOK


def upto(last, prefix=""):
    return {f"{prefix}{number}" for number in range(1, last + 1)}


# Each paper's equations, and how many sections, tables, and figures or graphs it has.
CONTENTS = {
    "cribari_cassiano": (upto(4), 8, 8, 4),
    "trompieri_castelar_linhares": (upto(22) - {"14"}, 7, 7, 3),
    "lima": (upto(11) - {"4", "5"} | {"3′", "8′"}, 11, 10, 2),
    "aragon_medeiros": (upto(23), 5, 6, 0),
    "bedim_lima": (upto(5, "2.") | upto(18, "3.") | upto(19, "4."), 5, 4, 2),
}


@pytest.mark.parametrize("paper", PAPERS)
def test_nothing_of_the_paper_is_missing(paper):
    items = read_items(BOOK, paper)

    def numbers(*kinds):
        return [key.partition("-")[2] for key in items if key.startswith(kinds)]

    equations, sections, tables, figures = CONTENTS[paper]
    assert set(numbers("equation")) == equations and set(numbers("section")) >= upto(sections)
    assert set(numbers("table")) == upto(tables) and len(numbers("figure", "graph")) == figures
    assert {table.lower().replace(" ", "-") for table in published(paper)["table"]} <= set(items)
    assert sum(len(misprints(paper, key)) for key in items) == len(misprints(paper))


@pytest.mark.parametrize("paper", PAPERS)
def test_each_entry_says_what_it_is_and_leads_somewhere_or_says_why_not(paper):
    for key, item in read_items(BOOK, paper).items():
        assert {"what"} < set(item) <= {"what", "same", "see", "code", "omitted"}, key
