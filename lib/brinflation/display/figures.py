"""Matplotlib figures as captioned, accessible SVG that follows the page's colours."""

import base64
import io
import re
from dataclasses import dataclass
from html import escape

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from PIL import Image

from brinflation.language import READER, scope_of, translate
from brinflation.runtime import building_site

from .style import BLUE, INK, PAPER, tick_whole_years
from .translating import translate_figure

# Dots to the inch.
PNG_DOTS = 120


@dataclass(frozen=True, repr=False)
class Html:
    """Output that a notebook shows as HTML and a terminal as ``text``.

    In a build, a figure also has a ``png``, in base 64, for the notebook that the site offers.
    """

    html: str
    text: str
    png: str = ""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.html

    def _repr_png_(self) -> str | None:
        return self.png or None


def show(figure: Figure, caption: str, alt: str | None = None, name: str | None = None) -> Html:
    """A figure with its caption. Make this the last line of a cell.

    Parameters
    ----------
    figure
        The matplotlib figure, which is closed afterwards.
    caption
        Plain text printed under the figure.
    alt
        What the figure shows, for a reader who cannot see it. By default the caption.
    name
        The site numbers every figure. A ``ref`` to this name, on the same page, shows the number.

    Returns
    -------
    Html
        Output that a notebook shows as a figure.
    """
    scope = scope_of(caption)
    caption, alt = translate(caption, scope), alt and translate(alt, scope)
    markup = figure_markup(to_svg(figure, alt or caption, scope), escape(caption), name)
    return Html(markup, f"<Figure: {caption}>", to_png(figure) if building_site() else "")


def figure_markup(picture: str, caption: str, name: str | None = None) -> str:
    """A picture over its caption, both already HTML."""
    content = f"{picture}<figcaption>{caption}</figcaption>"
    return f'<figure class="bi-figure"{anchor(name)}>{content}</figure>'


def anchor(name: str | None) -> str:
    """The attribute by which a link finds a figure or table."""
    return f' id="{escape(name)}"' if name else ""


def to_svg(figure: Figure, alt: str, scope: str = READER) -> str:
    """The figure as one compact ``<svg>`` element, safe to repeat within a page."""
    for ax in figure.axes:
        tick_whole_years(ax)
    translate_figure(figure, scope)
    plt.close(figure)
    # savefig would draw the figure twice, the first time only to lay it out.
    insets = [inset for ax in figure.axes for inset in ax.child_axes]
    for background in [part.patch for part in (*figure.axes, *insets)] + [figure.patch]:
        background.set(facecolor="none", edgecolor="none")
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "brinflation"}):
        FigureCanvasSVG(figure).print_svg(buffer := io.StringIO())
    svg = buffer.getvalue()
    body = svg[svg.index("</metadata>") + len("</metadata>") :]
    # Matplotlib's style sheet would apply to the whole page, and its group names would repeat.
    body = re.sub(r"<style.*?</style>", "", body, flags=re.DOTALL)
    body = re.sub(r'<g id="[^"]*"', "<g", body)
    body = re.sub(r">\s*\n\s*<", "><", body)
    body = re.sub(r"<[^>]+>", _compact_tag, body)
    width, height = 72 * figure.get_size_inches()
    return (
        f'<svg role="img" aria-label="{escape(alt)}" viewBox="0 0 {width:g} {height:g}" '
        'class="tex2jax_ignore mathjax_ignore" stroke-linejoin="round" '
        f'font-family="DejaVu Sans, Verdana, sans-serif" '
        f'style="width:100%;max-width:{1.55 * width:.0f}px;height:auto">{body}'
    )


def to_png(figure: Figure) -> str:
    """A figure that :func:`to_svg` has laid out, on white, since GitHub shows no SVG in HTML."""
    figure.set_layout_engine(None)
    figure.set(dpi=PNG_DOTS, facecolor="white")
    (canvas := FigureCanvasAgg(figure)).draw()
    # A figure has few colours, and with a palette its file is a third of the size.
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3])
    picture.quantize(method=Image.Quantize.FASTOCTREE).save(buffer := io.BytesIO(), "png")
    return base64.b64encode(buffer.getvalue()).decode()


def _compact_tag(match: re.Match[str]) -> str:
    tag = re.sub(r"\s+", " ", match[0])
    tag = re.sub(r' (?:d|x|y)="[^"]*"', _round_coordinates, tag)
    tag = re.sub(r' transform="rotate\(-?0 [^"]*"', "", tag)
    tag = re.sub(r"font-family: 'DejaVu Sans', [^;\"]*;? ?", "", tag)
    tag = tag.replace(INK, "currentColor").replace(BLUE, f"var(--bi-blue,{BLUE})")
    return tag.replace(PAPER, "var(--pst-color-background,var(--jp-layout-color0,white))")


def _round_coordinates(match: re.Match[str]) -> str:
    return re.sub(r"\d+\.\d\d+", lambda number: f"{float(number[0]):.1f}", match[0])
