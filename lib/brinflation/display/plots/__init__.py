"""``plot``: the first figure for every fit and test. Each method's drawings have a module here."""

import inspect
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

from brinflation.display.style import use_style
from brinflation.errors import InputError, check_choice

from . import common, noncausal, persistence, phillips, specifications, systems
from .canvas import Canvas

_DRAWINGS: dict[type, Callable[..., None]] = (
    common.DRAWINGS
    | persistence.DRAWINGS
    | systems.DRAWINGS
    | phillips.DRAWINGS
    | noncausal.DRAWINGS
    | specifications.DRAWINGS
)


def plot(result: Any, ax: Any = None, **options: Any) -> Figure:
    """Draw the figure that a user of a method wants first.

    ============================ ============================================ ======================
    Result                       Figure                                       Options
    ============================ ============================================ ======================
    ``variance_ratios``          the ratios by horizon                        ``measures``
    ``random_walk_tests``        the statistics by horizon
    ``campbell_mankiw``          the level's response to a shock              ``horizon``
    ``CommonTrends``             each series and its permanent part           ``variables``,
                                                                              ``start``
    its ``bootstrap``            the errors of the long-run impacts
    ``DriftingVAR``              its responses                                as for ``responses``
    its ``sample``               the same, with bands
    ``responses``                a panel for each, with any bands             ``variables``,
                                                                              ``shocks``
    a ``filter``                 coefficients, filtered and smoothed          ``terms``
    ``HybridPhillipsCurve``      the confidence set
    GMM                          the estimates, with 95% intervals
    ``NoncausalAR``              the residuals, and a shock's footprint
    ``NoncausalProcess``         a shock's footprint                          ``horizon``
    ``select_split``             each split's distance from the best
    a noncausal ``forecast``     the median, with 50% and 90% bands           ``history``
    ``specification_curve``      the sorted estimates, over their choices     ``column``,
                                                                              ``threshold``,
                                                                              ``wanted``,
                                                                              ``baseline``,
                                                                              ``ylabel``
    a study's ``worlds``         each world's statistic, and the data's
    any other test               its statistic or p-value against 5%
    ============================ ============================================ ======================

    Parameters
    ----------
    result
        What one of those returned.
    ax
        Matplotlib axes to draw on, one for each panel. The legend is then left to you. By default
        a new figure is made, in the book's style.
    **options
        Those in the table. Most choose which panels or lines to draw. On a specification curve,
        readings on the ``wanted`` side of ``threshold``, ``"above"`` or ``"below"``, are blue.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it when it ends a cell. In a script, call its ``savefig`` or pyplot's
        ``show``.

    Examples
    --------
    >>> figure = bi.plot(bi.variance_ratios(bi.load("ipca")["1995":]), measures=["V1", "R1"])
    >>> figure.axes[0].get_ylabel()
    'variance ratio'
    """
    draw = _drawing(result)
    for name in options:
        check_choice(name, "option", list(inspect.signature(draw).parameters)[2:])
    canvas = Canvas(ax)
    # Names are text: a $ in one must not start a formula.
    with mpl.rc_context({"text.parse_math": False}):
        if ax is None:
            use_style()
        draw(canvas, result, **options)
        figure = canvas.finish()
    if ax is None and "inline" in mpl.get_backend():
        # A notebook would show the figure twice: as the cell's value, and as an open figure.
        plt.close(figure)
    return figure


def _drawing(result: Any) -> Callable[..., None]:
    if type(result) in _DRAWINGS:
        return _DRAWINGS[type(result)]
    if isinstance(result, pd.DataFrame) and result.index.name == "k":
        return persistence.ratios
    remedy = (
        "Call its fit() first" if hasattr(result, "fit") else "Pass a fit, a test or its responses"
    )
    raise InputError(f"plot has no figure for a {type(result).__name__}. {remedy}.")
