"""The command that says what inflation is doing."""

import json
import textwrap
from argparse import Namespace
from typing import Any

import pandas as pd

from brinflation.now.report import NOT_ADVICE, Report, named, report

from .saving import check_targets, save


def run(arguments: Namespace) -> int:
    check_targets(arguments)
    found = report(arguments.latest)
    print(f"Brazil now: data to {named(found.month)}\n{NOT_ADVICE}\n")
    for answer in found.answers.values():
        print(textwrap.fill(answer.headline, 88, initial_indent="- ", subsequent_indent="  "))
    for topic, answer in found.answers.items():
        paragraphs = (textwrap.fill(paragraph, 88) for paragraph in answer.text.split("\n\n"))
        print(f"\n{topic.upper()}", *paragraphs, sep="\n")
        if topic != "target":
            print(f"\n{answer.table.to_string(float_format='{:.2f}'.format, na_rep='')}")
    print(f"\nSERIES\n{found.sources.to_string()}")
    # A table can hold only the forecast. JSON holds everything.
    everything = json.dumps(_plain(found), ensure_ascii=False, indent=1)
    save(arguments, found.answers["forecast"].drawn, lambda: _figure(found), everything)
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
