"""Every public function says what it takes and returns, and every method where it comes from."""

import importlib
import inspect
import re
from importlib.metadata import version

import pytest

import brinflation as bi
from brinflation.runtime import BOOK

PACKAGES = [
    importlib.import_module(f"brinflation.estimators.{name}")
    for name in ("persistence", "core", "bvar", "phillips", "noncausal")
]
PUBLIC = {
    name: item
    for module in (bi, *PACKAGES)
    for name in module.__all__
    if callable(item := getattr(module, name)) and not name.endswith("Error")
}
METHODS = {
    f"{name}.{method}": getattr(item, method)
    for name, item in PUBLIC.items()
    if inspect.isclass(item)
    for method in vars(item)
    if not method.startswith("_")
    and method != "summary"
    and inspect.isroutine(getattr(item, method))
    and callable(getattr(item, method))
}
# What a user calls or constructs, as against the results that come back.
CALLED = {
    name: item
    for name, item in (PUBLIC | METHODS).items()
    if ":meta private:" not in inspect.getdoc(item)
    and not (inspect.isclass(item) and (hasattr(item, "summary") or hasattr(item, "of")))
}


def section(item, heading):
    found = re.search(
        rf"^{heading}\n-+\n(.*?)(?=^\w[\w ]*\n-+\n|\Z)", inspect.getdoc(item), re.S | re.M
    )
    return found[1] if found else ""


@pytest.mark.parametrize("name", CALLED)
def test_the_docstring_is_complete(name):
    item = CALLED[name]
    signature = inspect.signature(item)
    described = set(
        re.findall(r"\w+", " ".join(re.findall(r"^\S.*", section(item, "Parameters"), re.M)))
    )
    assert described == set(signature.parameters) - {"self"}
    if not inspect.isclass(item) and signature.return_annotation is not None:
        assert section(item, "Returns")
    if name in PUBLIC and ".estimators." in item.__module__ and item is not bi.Choice:
        assert section(item, "Notes")
        assert section(item, "References")


@pytest.mark.parametrize("name", CALLED)
def test_an_option_is_a_literal_type(name):
    for parameter in inspect.signature(CALLED[name]).parameters.values():
        assert not (parameter.annotation is str and isinstance(parameter.default, str))


def test_the_version_is_the_installed_and_the_cited_one():
    assert bi.__version__ == version("brinflation")
    assert f"version: {bi.__version__}\n" in (BOOK / "CITATION.cff").read_text("utf-8")
    assert f"brinflation_release: {bi.__version__}\n" in (BOOK / "_config.yml").read_text("utf-8")
