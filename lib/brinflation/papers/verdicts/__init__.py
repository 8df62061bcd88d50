"""Each paper's claims and our verdicts: the one source of the chapters, scorecard and front page.

A paper has two files here. In ``NAME.py``, ``evidence()`` counts the readings in which each claim
of its abstract and conclusion is true. ``NAME.toml`` has the words for each, the main claim first.
Only the first takes time, so a change of words computes nothing.
"""

import importlib
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from brinflation.errors import check_choice
from brinflation.estimators.specifications import Count, SpecificationCurve
from brinflation.papers.registry import ABOUT, Paper
from brinflation.reuse import shared

Verdict = Literal["holds", "depends", "fails", "cannot be tested"]

# A claim holds, or fails, if no more than this share of its readings says otherwise.
EXCEPTIONS = 0.1

# For each claim, by its name in the file of words: its count, or None if it cannot be tested, and
# the values of the fields in its remark.
Evidence = dict[str, tuple[Count | None, dict[str, Any]]]

# The sentences that this process was last given for each paper. A build replaces them in a stored
# page when their words change.
handed_out: dict[str, list[str]] = {}


@dataclass(frozen=True)
class Claim:
    """What a paper says, our verdict, what we found, and the count behind it if there is one."""

    text: str
    verdict: Verdict
    finding: str
    count: Count | None = None

    @classmethod
    def counted(cls, text: str, count: Count, remark: str = "", *, brief: bool = False) -> "Claim":
        """A claim whose verdict follows from the share of its readings in which it is true.

        The finding says what the exceptions share, unless ``brief`` leaves that to the remark.
        """
        verdict: Verdict = "depends"
        if count.readings - count.held <= EXCEPTIONS * count.readings:
            verdict = "holds"
        elif count.held <= EXCEPTIONS * count.readings:
            verdict = "fails"
        # Exceptions that share more than three choices are a corner, not worth a sentence.
        worth_saying = not brief and 0 < len(count.only_when) < 4
        when = f", and false only when {count.exceptions}" if worth_saying else ""
        return cls(text, verdict, f"True in {count}{when}. {remark}".strip(), count)


def among(curve: SpecificationCurve, holds: Callable[[pd.DataFrame], Any], which: str) -> str:
    """The count in the readings that the query ``which`` selects, as in "3 of 8"."""
    rows = curve.table[~curve.failed].query(which)
    return f"{holds(rows).sum()} of {len(rows)}"


def claims(paper: Paper | None = None) -> pd.DataFrame:
    """Judge the claims in the papers' abstracts and conclusions.

    Parameters
    ----------
    paper
        As in :func:`scorecard`. By default all.

    Returns
    -------
    pandas.DataFrame
        A row for each claim: ``paper``, ``claim``, ``verdict`` and ``finding``. Where the verdict
        comes from a specification curve, the claim was true in ``held`` of its ``readings``.

    Examples
    --------
    >>> bi.claims("lima").columns.tolist()
    ['paper', 'claim', 'verdict', 'finding', 'held', 'readings']
    """
    if paper is not None:
        check_choice(paper, "paper", ABOUT)
    return pd.concat([_judge(name) for name in ([paper] if paper else ABOUT)], ignore_index=True)


def worded(paper: str) -> Iterator[Claim]:
    """A paper's claims, from its evidence and its words."""
    file = Path(__file__).with_name(f"{paper}.toml")
    words, evidence = tomllib.loads(file.read_text(encoding="utf-8")), _evidence(paper)
    if odd := words.keys() ^ evidence.keys():
        raise LookupError(f"{file.name} and its module must name the same claims: {sorted(odd)}")
    for name, said in words.items():
        count, fields = evidence[name]
        text, remark = (" ".join(said.get(part, "").split()) for part in ("claim", "remark"))
        remark = remark.format(**fields)
        if count is None:
            yield Claim(text, "cannot be tested", remark)
        else:
            yield Claim.counted(text, count, remark, brief=said.get("brief", False))


def sentences(paper: str) -> list[str]:
    """Each of a paper's claims and findings."""
    return [sentence for claim in worded(paper) for sentence in (claim.text, claim.finding)]


@shared
def _evidence(paper: str) -> Evidence:
    return importlib.import_module(f"{__name__}.{paper}").evidence()


def _judge(paper: str) -> pd.DataFrame:
    found, handed_out[paper] = list(worded(paper)), sentences(paper)
    return pd.DataFrame(
        {
            "paper": paper,
            "claim": [claim.text for claim in found],
            "verdict": [claim.verdict for claim in found],
            "finding": [claim.finding for claim in found],
            "held": pd.array([claim.count and claim.count.held for claim in found], "Int64"),
            "readings": pd.array(
                [claim.count and claim.count.readings for claim in found], "Int64"
            ),
        }
    )
