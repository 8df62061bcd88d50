"""From the evidence on a paper's claims, and its file of words, to a verdict on each.

The count of readings alone gives the verdict. The main claim, which comes first, also has the
shares of simulated worlds that give evidence as strong as the data's. They never change it.
"""

import math
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from brinflation.estimators.results import raised
from brinflation.estimators.specifications import Count, SpecificationCurve

Verdict = Literal["holds", "depends", "fails", "cannot be tested"]
Statement = Callable[[pd.DataFrame], Any]

# A claim holds, or fails, if no more than this share of its readings says otherwise.
EXCEPTIONS = 0.1
_PUBLISHED = {True: "reproduced", False: "not reproduced", None: "cannot be checked"}
# On other data there is nothing to reproduce.
_NEUTRAL = _PUBLISHED | {True: "the claim is true", False: "the claim is false"}
_PARTS = ("claim", "finding", "since", "rival")
# The sentences that any claim may get, on any data.
STOCK = {
    "finding": "True in {count}.",
    "rival": "Evidence as strong as the data's comes in {authors_share:.1%} of samples from the "
    "authors' world, and in {share:.1%} from the rival world. If either of these is near 0% or "
    "100%, that world is unlike the data.",
    "choice": "The count varies most with “{label}”.",
    "lost": "Readings that could not be computed, and are left out: {count.failed}.",
    "borderline": "With one or two readings reversed, the verdict would change.",
}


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
    authors_share: float = math.nan

    @classmethod
    def of(
        cls,
        curve: SpecificationCurve,
        holds: Statement,
        rival_share: float = math.nan,
        authors_share: float = math.nan,
        **fields: Any,
    ) -> "Support":
        """From a curve whose baseline is the paper's own reading."""
        true = curve.truth(holds).to_dict()
        own = None if curve.baseline is None else true.get(curve.baseline.name)
        return cls(own, curve.count(holds), fields, rival_share, authors_share)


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
    authors_share: float = math.nan

    @classmethod
    def counted(cls, text: str, count: Count, remark: str = "", *, brief: bool = False) -> "Claim":
        """A claim judged by its count alone, with what the exceptions share unless ``brief``."""
        worth_saying = not brief and 0 < len(count.only_when) < 4
        when = f", and false only when {count.exceptions}" if worth_saying else ""
        return cls(text, _verdict(count), f"True in {count}{when}. {remark}".strip(), count)


def among(curve: SpecificationCurve, holds: Statement, which: str) -> str:
    """The count in the readings that the query ``which`` selects, as in "3 of 8"."""
    true = curve.truth(holds).filter(curve.table.query(which).index)
    return f"{true.sum()} of {len(true)}"


def words(paper: str) -> dict[str, Any]:
    """A paper's ``summary``, and then the words for each claim, the main one first."""
    return tomllib.loads((Path(__file__).parent / paper / "words.toml").read_text("utf-8"))


def judged(paper: str, evidence: Evidence, neutral: bool = False) -> Iterator[Claim]:
    """A paper's claims. ``neutral`` leaves out all that we say of Brazil in particular."""
    written = {name: said for name, said in words(paper).items() if name != "summary"}
    if odd := evidence.keys() - written.keys() if neutral else evidence.keys() ^ written.keys():
        raise LookupError(f"The words and the evidence of {paper} differ in: {sorted(odd)}")
    for place, (name, said) in enumerate(written.items()):
        if (found := evidence.get(name)) is None:
            continue
        if unknown := said.keys() - {*_PARTS, "neutral"}:
            raise LookupError(f"{paper}, {name}: there is no part called {sorted(unknown)}.")
        # On other data the statistic may not exist, and there are then no shares.
        simulated = not math.isnan(found.rival_share)
        if not neutral and not (place == 0) == ("rival" in said) == simulated:
            raise LookupError(f"{paper}, {name}: the main claim, and no other, needs a rival.")
        if neutral:
            rival = STOCK["rival"] * simulated
            said = {"claim": said["neutral"], "finding": STOCK["finding"], "rival": rival}
        fields = vars(found) | {"share": found.rival_share} | found.fields
        text, finding, since, rival = (
            " ".join(said.get(part, "").format(**fields).split()) for part in _PARTS
        )
        finding = " ".join([finding, *_cautions(found.count)])
        published = (_NEUTRAL if neutral else _PUBLISHED)[found.published]
        answers = published, since, rival, found.rival_share, found.authors_share
        yield Claim(text, _verdict(found.count), finding, found.count, *answers)


def claims_table(paper: str, evidence: Evidence, neutral: bool = False) -> pd.DataFrame:
    """The rows of :func:`claims` for one paper."""
    found = list(judged(paper, evidence, neutral))
    rows = pd.DataFrame(map(vars, found)).rename(columns={"text": "claim"}).assign(paper=paper)
    for name in ("held", "readings"):
        rows[name] = pd.array([getattr(claim.count, name, None) for claim in found], "Int64")
    first = ["paper", "claim", "verdict", "finding", "held", "readings"]
    return rows[[*first, "published", "since", "rival", "rival_share", "authors_share"]]


def _verdict(count: Count | None, change: int = 0) -> Verdict:
    """``change`` is added to the readings in which the claim is true."""
    # Unless most readings could be computed, the rest do not stand for them.
    if count is None or count.readings <= count.failed:
        return "cannot be tested"
    held, allowed = count.held + change, EXCEPTIONS * count.readings
    if count.readings - held <= allowed:
        return "holds"
    return "fails" if held <= allowed else "depends"


def _cautions(count: Count | None) -> list[str]:
    """The sentences that must follow a finding."""
    if count is None:
        return []
    needed = {
        STOCK["choice"]: _verdict(count) == "depends" and count.turns_on,
        STOCK["lost"]: count.failed,
        STOCK["borderline"]: _verdict(count, -2) != _verdict(count, 2),
    }
    return [sentence.format(label=count.turns_on, count=count) for sentence in raised(needed)]
