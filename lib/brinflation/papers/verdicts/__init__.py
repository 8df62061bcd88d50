"""Each paper's claims and our verdicts: the one source of the chapters, scorecard and front page.

A paper has two files here. In ``NAME.py``, ``evidence()`` tests each claim of its abstract and
conclusion. ``NAME.toml`` has the words for each, the main claim first. Only the first takes time,
so a change of words computes nothing.
"""

import importlib
import math
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from brinflation.errors import check_choice
from brinflation.estimators.results import raised
from brinflation.estimators.specifications import Count, SpecificationCurve
from brinflation.papers.registry import ABOUT, Paper
from brinflation.reuse import shared

Verdict = Literal["holds", "depends", "fails", "cannot be tested"]
Statement = Callable[[pd.DataFrame], Any]

# A claim holds, or fails, if no more than this share of its readings says otherwise. It does not
# hold if a larger share of the samples from a rival world gives evidence as strong as Brazil's.
EXCEPTIONS = 0.1
_PUBLISHED = {True: "reproduced", False: "not reproduced", None: "cannot be checked"}


@dataclass(frozen=True)
class Support:
    """The evidence on one claim.

    ``published`` is whether the claim is true in the paper's own reading, and ``count`` how often
    with other choices. Each is None if we cannot tell. ``fields`` has the numbers for its words.
    """

    published: bool | None = None
    count: Count | None = None
    fields: dict[str, Any] = field(default_factory=dict)
    rival_share: float = math.nan

    @classmethod
    def of(
        cls, curve: SpecificationCurve, holds: Statement, rival_share: float = math.nan, **rest: Any
    ) -> "Support":
        """From a curve whose baseline is the paper's own reading."""
        true = curve.truth(holds).to_dict()
        own = None if curve.baseline is None else true.get(curve.baseline.name)
        return cls(own, curve.count(holds), rest, rival_share)


# For each claim, by its name in the file of words.
Evidence = dict[str, Support]


@dataclass(frozen=True)
class Claim:
    """What a paper says, and our answers. They are described in :func:`claims`."""

    text: str
    verdict: Verdict
    finding: str
    count: Count | None = None
    published: str = _PUBLISHED[None]
    since: str = ""
    rival: str = ""
    rival_share: float = math.nan

    @classmethod
    def counted(cls, text: str, count: Count, remark: str = "", *, brief: bool = False) -> "Claim":
        """A claim judged by its count alone, with what the exceptions share unless ``brief``."""
        worth_saying = not brief and 0 < len(count.only_when) < 4
        when = f", and false only when {count.exceptions}" if worth_saying else ""
        verdict = _verdict(count.held, count.readings)
        return cls(text, verdict, f"True in {count}{when}. {remark}".strip(), count)


def among(curve: SpecificationCurve, holds: Statement, which: str) -> str:
    """The count in the readings that the query ``which`` selects, as in "3 of 8"."""
    true = curve.truth(holds).filter(curve.table.query(which).index)
    return f"{true.sum()} of {len(true)}"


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
        later data. ``rival`` describes a simulated world in which the claim is false, and
        ``rival_share`` is how often that world gives evidence as strong as Brazil's. Where we have
        not made a test, its sentence is empty and its share NaN.

    Examples
    --------
    >>> bi.claims("bedim_lima").loc[0, ["published", "verdict"]].tolist()
    ['reproduced', 'depends']
    """
    if paper is not None:
        check_choice(paper, "paper", ABOUT)
    return pd.concat([_table(name) for name in ([paper] if paper else ABOUT)], ignore_index=True)


def summary(paper: str) -> str:
    """What a paper says and what we find, for a visitor."""
    return " ".join(_words(paper)["summary"].split())


def worded(paper: str) -> Iterator[Claim]:
    """A paper's claims, from its evidence and its words."""
    words, evidence = _words(paper), _evidence(paper)
    del words["summary"]
    if odd := words.keys() ^ evidence.keys():
        raise LookupError(f"{paper}.toml and its module must name the same claims: {sorted(odd)}")
    for name, said in words.items():
        found = evidence[name]
        fields = found.fields | {"count": found.count, "share": found.rival_share}
        text, finding, since, rival = (
            " ".join(said.get(part, "").format(**fields).split())
            for part in ("claim", "finding", "since", "rival")
        )
        verdict, cautions = _judged(found)
        answers = _PUBLISHED[found.published], since, rival, found.rival_share
        yield Claim(text, verdict, " ".join([finding, *cautions]), found.count, *answers)


def _words(paper: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{paper}.toml").read_text(encoding="utf-8"))


@shared
def _evidence(paper: str) -> Evidence:
    return importlib.import_module(f"{__name__}.{paper}").evidence()


def _verdict(held: int, readings: int, rival_share: float = math.nan) -> Verdict:
    if readings - held <= EXCEPTIONS * readings and not rival_share > EXCEPTIONS:
        return "holds"
    return "fails" if held <= EXCEPTIONS * readings else "depends"


def _judged(found: Support) -> tuple[Verdict, list[str]]:
    """The verdict, and the sentences that must follow its finding."""
    if (count := found.count) is None:
        return "cannot be tested", []
    fewer, verdict, more = (
        _verdict(count.held + change, count.readings, found.rival_share) for change in (-2, 0, 2)
    )
    barred = verdict != _verdict(count.held, count.readings)
    lost = "one reading" if count.failed == 1 else f"{count.failed} readings"
    cautions = {
        "By the count alone the claim would hold, but the rival world below prevents it.": barred,
        f"The count leaves out {lost} that could not be computed.": count.failed > 0,
        "This is borderline: with one or two readings reversed, the verdict would change.": (
            fewer != more
        ),
    }
    return verdict, raised(cautions)


def _table(paper: str) -> pd.DataFrame:
    found = list(worded(paper))
    rows = pd.DataFrame(map(vars, found)).rename(columns={"text": "claim"}).assign(paper=paper)
    for name in ("held", "readings"):
        rows[name] = pd.array([getattr(claim.count, name, None) for claim in found], "Int64")
    first = ["paper", "claim", "verdict", "finding", "held", "readings"]
    return rows[[*first, "published", "since", "rival", "rival_share"]]
