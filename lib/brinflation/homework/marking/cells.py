"""The cells of a saved notebook, with their pictures."""

import json
import re
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

# A picture that is stored in a cell's own text, or attached to the cell.
_PASTED = re.compile(
    r"""(?:!\[[^\]\n]{0,200}\]\(|<img\b[^<>]{0,300}?src=["'])"""
    r"""(data:[^\s"')]*|attachment:[^"')\n]*)(?:["'][^<>]{0,300}>|[^)\n]{0,200}\))?"""
)
_SAFE = re.compile(r"data:image/(png|jpeg|gif|webp|svg\+xml);base64,[A-Za-z0-9+/=]+")
# What stands in a cell's text for each of its pictures.
PICTURE = "\ufffc"


@dataclass(frozen=True)
class Cell:
    """``run`` is its place in the order of running, or 0. ``pictures`` are data addresses."""

    is_code: bool
    source: str
    printed: str
    run: int
    was_run: bool
    failed: bool
    pictures: list[str]


def read_cells(content: bytes) -> list[Cell]:
    """A file that is no notebook may raise any error."""
    return [_cell(cell) for cell in json.loads(content)["cells"]]


def _cell(cell: dict[str, Any]) -> Cell:
    outputs, run = cell.get("outputs", []), cell.get("execution_count")
    source, is_code = (
        _text(cell.get("source", "")).replace(PICTURE, ""),
        cell["cell_type"] == "code",
    )
    pictures = [found for output in outputs for found in _drawn(output.get("data", {}))]

    def pasted(found: re.Match[str]) -> str:
        attached = cell.get("attachments", {}).get(found[1].removeprefix("attachment:"), {})
        pictures.append(next(_drawn(attached), found[1]))
        return PICTURE

    return Cell(
        is_code,
        source if is_code else _PASTED.sub(pasted, source),
        "".join(_text(output.get("text", "")) for output in outputs),
        run if isinstance(run, int) else 0,
        bool(outputs or run),
        any(output.get("output_type") == "error" for output in outputs),
        [picture if _SAFE.fullmatch(picture) else "" for picture in pictures],
    )


def _drawn(data: dict[str, Any]) -> Iterator[str]:
    """The picture among an output's forms. As an image, even SVG can run and fetch nothing."""
    for kind in ("image/png", "image/jpeg", "image/gif", "image/webp"):
        if kind in data:
            yield f"data:{kind};base64,{''.join(_text(data[kind]).split())}"
            return
    markup = _text(data.get("image/svg+xml") or data.get("text/html", ""))
    if 0 <= (start := markup.find("<svg")) < (end := markup.rfind("</svg>")):
        drawing = markup[start:end] + "</svg>"
        if "xmlns=" not in drawing:
            # Inside HTML, as bi.show writes it, a drawing need not name its vocabularies.
            named = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            drawing = drawing.replace("<svg", f"<svg {named}", 1)
        yield f"data:image/svg+xml;base64,{b64encode(drawing.encode()).decode()}"


def _text(lines: Any) -> str:
    # JSON can hold half of a character, which no file can.
    return "".join(lines).encode("utf-8", "replace").decode()
