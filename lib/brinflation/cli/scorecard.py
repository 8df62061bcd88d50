"""The command that compares the papers' printed numbers with ours."""

from argparse import Namespace
from typing import Any

import pandas as pd

from brinflation.estimators.results import Summary
from brinflation.papers.scoring import scorecard, tally

from .saving import check_targets, save


def run(arguments: Namespace) -> int:
    check_targets(arguments)
    card = scorecard(arguments.paper)
    counts = tally(card, "table" if arguments.paper else "paper")
    print(f"Read {len(card):,} printed numbers.\n\n{counts.to_string()}\n")
    compared = card["status"].isin(["match", "close", "differs"]).sum()
    agreed = card["status"].isin(["match", "close"]).sum()
    print(f"{agreed:,} of the {compared:,} that can be compared match or are close.")
    save(
        arguments, card, lambda: _figure(counts), [Summary("Scorecard", tables={"Counts": counts})]
    )
    return 0


def _figure(counts: pd.DataFrame) -> Any:
    ax = counts.iloc[::-1].plot.barh(
        stacked=True, xlabel="printed numbers", ylabel="", legend=False
    )
    ax.figure.legend(loc="outside upper center", ncols=len(counts.columns))
    return ax.figure
