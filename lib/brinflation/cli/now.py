"""The command that says what inflation is doing."""

import json
import textwrap
from argparse import Namespace
from typing import Any

import pandas as pd

from brinflation.estimators.results import Summary, in_words
from brinflation.language import say, term, written
from brinflation.now.report import NOT_ADVICE, Answer, Report, named, report
from brinflation.now.series import is_late
from brinflation.now.words import line

from .saving import check_targets, save


def run(arguments: Namespace) -> int:
    check_targets(arguments)
    found = report(arguments.latest)
    title = say("Brazil now: data to {month}", month=named(found.month))
    late = [line("calendar.late", month=found.month + 1)] * is_late(found.month)
    print(title, *late, term(NOT_ADVICE), "", sep="\n")
    # What changes each month comes first.
    answers = {"prices": found.prices, "outlook": found.outlook}
    answers |= {topic: found.answers[topic] for topic in ("target", "forecast")} | found.answers
    for answer in answers.values():
        print(textwrap.fill(answer.headline, 88, initial_indent="- ", subsequent_indent="  "))
    path, parts = found.answers["forecast"].drawn, _parts(title, found, answers, late)
    for part in parts:
        _print(part)
    # A table can hold only the forecast. JSON holds everything.
    everything = json.dumps(_plain(found, answers), ensure_ascii=False, indent=1)
    save(arguments, path, lambda: _figure(found), parts, everything)
    return 0


def _parts(title: str, found: Report, answers: dict[str, Answer], late: list[str]) -> list[Summary]:
    """Each answer's tables and words, and then the list of series."""
    tables = {topic: {topic.capitalize(): answer.table} for topic, answer in answers.items()}
    forecast = answers["forecast"]
    tables["forecast"] = {"Forecast": forecast.drawn, "Track record": forecast.table}
    parts = [Summary(title, {}, tables[t], answers[t].text.split("\n\n"), late) for t in answers]
    return [*parts, Summary(title, tables={"Series": found.sources.set_index("Title")})]


def _print(part: Summary) -> None:
    notes = (textwrap.fill(paragraph, 88) for paragraph in part.notes)
    print(f"\n{term(next(iter(part.tables))).upper()}", *notes, sep="\n")
    for table in (table for topic, table in part.tables.items() if topic != "Target"):
        cells = in_words(table).to_string(float_format=lambda x: written(x, 2), na_rep="")
        print("\n" * bool(part.notes) + cells)


def _plain(found: Report, told: dict[str, Answer]) -> dict[str, Any]:
    def rows(table: pd.DataFrame) -> Any:
        return json.loads(table.rename(index=str).to_json(orient="index"))

    answers = {
        topic: {"headline": answer.headline, "text": answer.text, "table": rows(answer.table)}
        for topic, answer in told.items()
    }
    answers["forecast"]["path"] = rows(found.answers["forecast"].drawn)
    return {
        "month": str(found.month),
        "late": is_late(found.month),
        **answers,
        "series": rows(found.sources),
    }


def _figure(found: Report) -> Any:
    from brinflation.now.figures import fan_chart

    return fan_chart(found)
