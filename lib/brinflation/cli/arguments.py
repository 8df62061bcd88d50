"""The commands and their options."""

import argparse
import pkgutil
from pathlib import Path

from brinflation.language import LANGUAGES

METHODS = {
    "persistence": ("measure how much of a shock lasts", "ipca --start 1995 --horizons 12 24"),
    "noncausal": ("weigh lags against leads", "ipca --start 1996 --quarterly compound"),
    "phillips": (
        "estimate a hybrid Phillips curve; the columns are inflation, cost, then other instruments",
        "curve.csv --column ipca --column share",
    ),
    "core": (
        "extract common trends; the last column is the one whose core is reported",
        "selic ipca --start 1995 --rank 1",
    ),
    "bvar": (
        "fit a Bayesian VAR with drifting coefficients",
        "ipca selic --start 2003 --lags 3 --levels selic",
    ),
}


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="brinflation",
        description="The methods of 'Brazilian Inflation in Five Executable Papers'.",
        epilog="example: brinflation persistence my_series.csv",
    )
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, function: str, text: str, example: str) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name, help=text, description=text, epilog=f"example: brinflation {name} {example}"
        )
        # The function's module is imported only when it runs, so that --help is quick.
        target = f"brinflation.cli.{function}"
        command.set_defaults(run=lambda arguments: pkgutil.resolve_name(target)(arguments))
        return command

    method = {name: add(name, f"methods:{name}", *texts) for name, texts in METHODS.items()}
    method["persistence"].add_argument(
        "--horizons", type=int, nargs="+", metavar="K", help="by default those that fit the sample"
    )
    method["noncausal"].add_argument(
        "--order", type=int, help="lags plus leads; by default Schwarz's choice"
    )
    method["noncausal"].add_argument(
        "--likelihood", choices=["approximate", "exact"], default="approximate"
    )
    curve = method["phillips"].add_argument
    curve(
        "--expectations",
        type=_text,
        metavar="COLUMN",
        help="a survey; by default expectations are rational",
    )
    curve("--calibration", choices=["matched", "simulated", "asymptotic"], default="matched")
    method["core"].add_argument("--rank", type=int, help="by default the trace test's choice")
    method["core"].add_argument("--diff-lags", type=int, default=2, help="lagged differences (2)")
    method["core"].add_argument("--deterministic", default="constant", help="as in CommonTrends")
    method["core"].add_argument("--seasons", type=int, default=0, help="seasonal dummies, as in 4")
    method["core"].add_argument("--bootstrap", action="store_true", help="for the trace test")
    method["bvar"].add_argument("--lags", type=int, default=6, help="lags of each variable (6)")
    method["bvar"].add_argument(
        "--average", action="store_true", help="average over the priors, instead of tuning them"
    )
    method["bvar"].add_argument(
        "--levels",
        type=_text,
        nargs="*",
        metavar="COLUMN",
        help="whose responses are not to be cumulated",
    )
    for command in method.values():
        _add_input(command)

    card = add(
        "scorecard",
        "scorecard:run",
        "compare the papers' printed numbers with ours",
        "bedim_lima --output card.csv",
    )
    card.add_argument("paper", nargs="?", help="by default all")
    data = add(
        "data",
        "series:run",
        "list the bundled series, show one, or download fresh copies",
        "update ipca",
    )
    data.add_argument("action", nargs="?", choices=["list", "show", "update"], default="list")
    data.add_argument("names", nargs="*", metavar="SERIES")
    data.add_argument("--latest", action="store_true", help="show the updated copy")
    now = add(
        "now",
        "now:run",
        "say what inflation is doing, and forecast the next twelve months",
        "--latest --output now.json --plot now.svg",
    )
    now.add_argument("--latest", action="store_true", help="use the copies from 'data update'")
    for command in (*method.values(), card, data, now):
        command.add_argument(
            "--plot", type=Path, metavar="FILE", help="save a figure: .png, .svg or .pdf"
        )
        command.add_argument(
            "--output",
            type=Path,
            metavar="FILE",
            help="the numbers as .csv or .json, or the tables as .tex or .xlsx",
        )

    copy = add(
        "copy",
        "book:copy",
        "write a working copy of the book into a new folder",
        "course --no-solutions",
    )
    copy.add_argument("folder", type=Path)
    copy.add_argument("--no-solutions", action="store_true", help="make the students' edition")
    copy.add_argument(
        "--chapters", nargs="+", metavar="NAME", help="those to keep, such as core bvar"
    )
    homework = add(
        "homework",
        "book:homework",
        "write each student assignments on mystery data, and a key for the lecturer",
        'class.txt homework --seed "a phrase of your own"',
    )
    homework.add_argument(
        "students", type=Path, help="one name a line, or a CSV with a name column"
    )
    homework.add_argument("folder", type=Path, help="a new folder")
    homework.add_argument(
        "--seed", type=_text, required=True, help="a secret phrase, which decides the data"
    )
    homework.add_argument("--column", type=_text, metavar="NAME", help="the heading of the names")
    homework.add_argument(
        "--chapter", action="append", metavar="NAME", help="such as core; by default all six"
    )
    mark = add(
        "mark",
        "marking:run",
        "mark the computed answers of homework, and set the written ones side by side",
        "homework handed-in.zip --output marks.xlsx",
    )
    mark.add_argument("folder", type=Path, help="the folder that 'homework' wrote")
    mark.add_argument("submissions", type=Path, help="a folder, a zip file or one notebook")
    mark.add_argument(
        "--output",
        type=Path,
        default=Path("marks.csv"),
        metavar="FILE",
        help="CSV or xlsx (marks.csv)",
    )
    mark.add_argument("--language", choices=LANGUAGES, help="default: the homework's")
    mark.add_argument(
        "--assign",
        nargs=2,
        action="append",
        metavar=("PATH", "STUDENT"),
        help="say whose a file or folder is; may be repeated",
    )
    for writing in (*method.values(), now, copy, homework):
        writing.add_argument("--language", choices=LANGUAGES, default="en", help="default: en")
    build = add("build", "book:build", "build a copy of the book into its _build/html", "course")
    build.add_argument("folder", type=Path, nargs="?", default=Path())
    build.add_argument(
        "--language", choices=[*LANGUAGES, "all"], help="pt goes into _build/html/pt"
    )
    build.add_argument("--fresh", action="store_true", help="forget every stored result first")
    extent = build.add_mutually_exclusive_group().add_argument
    extent("--only", metavar="PAGE", help="preview one page, such as notebooks/core.md")
    extent("--pdf", action="store_true", help="also print the book to _build/book.pdf")
    return top


def _text(argument: str) -> str:
    """An argument as it was typed. Under an ASCII locale, Python leaves its accents undecoded."""
    typed = argument.encode("utf-8", "surrogateescape")
    try:
        return typed.decode("utf-8")
    except UnicodeDecodeError:
        return typed.decode("latin-1")


def _add_input(command: argparse.ArgumentParser) -> None:
    command.add_argument("sources", nargs="+", metavar="SOURCE", help="a file or a bundled series")
    add = command.add_argument_group("choosing the data").add_argument
    add(
        "--column",
        type=_text,
        action="append",
        help="a column's name or code; repeat it for several",
    )
    add("--start", metavar="DATE", help="such as 1995, 1995-03 or 1995Q2")
    add("--end", metavar="DATE")
    add("--latest", action="store_true", help="use updated copies of bundled series")
    add("--rates", action="store_true", help="turn an index into percentage changes")
    ways = ["compound", "mean", "sum", "last"]
    add("--quarterly", choices=ways, help="turn months into quarters")
    add = command.add_argument_group("settling an ambiguous file").add_argument
    for name in ("sheet", "encoding", "separator"):
        add(f"--{name}", type=_text)
    add("--decimal", choices=[".", ","], metavar="MARK", help="a point or a comma")
    add("--dayfirst", action=argparse.BooleanOptionalAction, help="whether 01/03/2011 is in March")
    add("--frequency", choices=["D", "M", "Q", "Y"], help="D keeps days as they are")
    add("--aggregate", choices=ways, help="turn days into months")
    add("--dash", choices=["missing", "zero"], help="what a - means")
