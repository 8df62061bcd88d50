"""The command that lists the bundled series, shows one, or downloads fresh copies."""

from argparse import Namespace
from typing import Any

import pandas as pd

from brinflation.data.bundled import catalog, load, user_folder
from brinflation.data.updates import updates
from brinflation.errors import InputError
from brinflation.estimators.results import Summary

from .saving import check_targets, save
from .sources import describe


def run(arguments: Namespace) -> int:
    check_targets(arguments)
    if arguments.action == "show":
        if len(arguments.names) != 1:
            raise InputError("data show takes one series, as in: brinflation data show ipca")
        series = load(arguments.names[0], "latest" if arguments.latest else "bundled")
        describe(series)
        print(f"\n{series.tail(12).to_string()}")
        shown = Summary(catalog().at[series.name, "title"], tables={"Values": series.to_frame()})
        save(arguments, series.to_frame(), lambda: _figure(series), [shown])
        return 0
    if arguments.output or arguments.plot:
        raise InputError("--output and --plot go with 'data show'. Leave them out.")
    if arguments.action == "list":
        print(catalog()[["first", "last", "title"]].to_string())
        return 0
    print(f"Updating into {user_folder()}")
    failed = False
    for update in updates(arguments.names or None, timeout=60):
        print(f"{update.name}: {update.status}. {update.message}", flush=True)
        failed |= update.status == "failed"
    return int(failed)


def _figure(series: pd.Series) -> Any:
    return series.plot(
        xlabel="", ylabel=catalog().at[series.name, "unit"], title=series.name
    ).figure
