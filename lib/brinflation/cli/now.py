"""The command that says what inflation is doing."""

import json
import textwrap
from argparse import Namespace
from typing import Any

import pandas as pd

from brinflation.estimators.results import Summary, in_words
from brinflation.language import say, term, written
from brinflation.now.report import NOT_ADVICE, Report, named, report

from .saving import check_targets, save


def run(arguments: Namespace) -> int:
    check_targets(arguments)
    found = report(arguments.latest)
    title = say("Brazil now: data to {month}", month=named(found.month))
    print(title, term(NOT_ADVICE), "", sep="\n")
    for answer in found.answers.values():
        print(textwrap.fill(answer.headline, 88, initial_indent="- ", subsequent_indent="  "))
    parts = [
        Summary(title, tables={topic.capitalize(): answer.table}, notes=answer.text.split("\n\n"))
        for topic, answer in found.answers.items()
    ]
    parts.append(Summary(title, tables={"Series": found.sources}, names=found.sources.index))
    for part in parts:
        ((topic, table),) = part.tables.items()
        print(f"\n{term(topic).upper()}", *(textwrap.fill(x, 88) for x in part.notes), sep="\n")
        if topic != "Target":
            cells = in_words(table).to_string(float_format=lambda x: written(x, 2), na_rep="")
            print("\n" * bool(part.notes) + cells)
    # A table can hold only the forecast. JSON holds everything.
    everything = json.dumps(_plain(found), ensure_ascii=False, indent=1)
    save(arguments, found.answers["forecast"].drawn, lambda: _figure(found), parts, everything)
    return 0


def _plain(found: Report) -> dict[str, Any]:
    def rows(table: pd.DataFrame) -> Any:
        return json.loads(table.rename(index=str).to_json(orient="index"))

    answers = {
        topic: {"headline": answer.headline, "text": answer.text, "table": rows(answer.table)}
        for topic, answer in found.answers.items()
    }
    answers["forecast"]["path"] = rows(found.answers["forecast"].drawn)
    return {"month": str(found.month), **answers, "series": rows(found.sources)}


def _figure(found: Report) -> Any:
    from brinflation.now.figures import fan_chart

    return fan_chart(found)
