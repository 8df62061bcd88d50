"""Each paper's claims and our verdicts: the one source of the chapters, scorecard and front page.

Each paper keeps its evidence in its own folder. Its module here has only the names that released
chapters import.
"""

from collections.abc import Iterator

import pandas as pd

from brinflation.errors import check_choice
from brinflation.papers.judging import (
    Claim,
    Evidence,
    Statement,
    Support,
    among,
    claims_table,
    judged,
    words,
)
from brinflation.papers.registry import ABOUT, Paper
from brinflation.papers.studies import study

__all__ = ["Claim", "Evidence", "Statement", "Support", "among", "claims", "summary", "worded"]


def claims(paper: Paper | None = None) -> pd.DataFrame:
    """Judge the claims in the papers' abstracts and conclusions.

    Parameters
    ----------
    paper
        As in :func:`scorecard`. By default all.

    Returns
    -------
    pandas.DataFrame
        A row for each ``paper`` and ``claim``, with three answers. ``published`` says whether the
        paper's own reading gives the claim on our data. ``verdict`` and ``finding`` judge it with
        other choices, in ``held`` of whose ``readings`` it is true. ``since`` is a sentence on
        later data. A paper's main claim comes first. For it, ``authors_share`` and ``rival_share``
        say how often the evidence is as strong as Brazil's in a simulated world where the claim is
        true, and in one where it is false, and ``rival`` says what follows. Where we have not made
        a test, its sentence is empty and its share NaN.

    Examples
    --------
    >>> bi.claims("cribari_cassiano").loc[0, ["published", "verdict"]].tolist()
    ['reproduced', 'depends']
    """
    if paper is not None:
        check_choice(paper, "paper", ABOUT)
    tables = [claims_table(name, study(name).evidence()) for name in ([paper] if paper else ABOUT)]
    return pd.concat(tables, ignore_index=True)


def summary(paper: str) -> str:
    """What a paper says and what we find, for a visitor."""
    return " ".join(words(paper)["summary"].split())


def worded(paper: Paper) -> Iterator[Claim]:
    """A paper's claims, from its evidence and its words."""
    return judged(paper, study(paper).evidence())
