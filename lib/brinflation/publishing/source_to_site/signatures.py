"""Mending what autodoc makes of our types and attributes, for the API reference."""

import re
from typing import Any

from numpy.typing import ArrayLike
from sphinx.application import Sphinx
from sphinx.util.typing import stringify_annotation

from brinflation.estimators.inputs import Floats

# Python expands an alias before Sphinx sees it, and ArrayLike's expansion fills four lines.
_ALIASES: dict[str, Any] = {"ArrayLike": ArrayLike, "ndarray": Floats}


def name_types(app: Sphinx, _kind: str, name: str, *_rest: object) -> None:
    """Shorten the annotations that autodoc has just recorded for ``name``."""
    recorded = app.env.temp_data.get("annotations", {}).get(name, {})
    for parameter in recorded:
        for short, alias in _ALIASES.items():
            expansion = stringify_annotation(alias, "smart")
            recorded[parameter] = recorded[parameter].replace(expansion, short)


def join_attributes(
    _app: Sphinx, _kind: str, _name: str, _item: object, _options: object, lines: list[str]
) -> None:
    """Join attributes that share a description: Sphinx reads "a, b" as a type and a name."""
    lines[:] = [re.sub(r"^:ivar [^:]+", lambda m: m[0].replace(", ", "/"), line) for line in lines]
