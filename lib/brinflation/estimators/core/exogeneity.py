"""Tests of weak exogeneity: that some variables do not adjust to the relations."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from brinflation.errors import InputError
from brinflation.estimators.inputs import flat, listed, positions

from .evaluation import SeriesOfTests
from .johansen import Concentrated
from .restrictions import Restrictions
from .system import System


def weak_exogeneity(system: System, restrictions: Restrictions, variables: Any) -> SeriesOfTests:
    """The likelihood ratio for zero rows in alpha, with a degree of freedom for each zero."""
    names, rank = list(system.data.columns), restrictions.rank
    if not rank:
        raise InputError("At rank 0 there is no relation to adjust to. Fit a higher rank.")
    groups = {name: [place] for place, name in enumerate(names)}
    if variables is not None:
        places = sorted(set(positions(listed(variables, names), names, "variable")))
        if not 0 < len(places) <= len(names) - rank:
            raise InputError(
                f"Something must adjust to the relations, so name from 1 to {len(names) - rank} "
                f"variables, not {len(places)}."
            )
        together = ", ".join(str(names[place]) for place in places)
        groups = {names[places[0]] if len(places) == 1 else together: places}

    concentrated, spans = Concentrated.of(system), restrictions.standardised(system)
    # A variable's change is its row of the loading times the standardised changes.
    ratios = [
        concentrated.cost_of_exogeneity(rank, spans, system.loading[places].T)[0]
        for places in groups.values()
    ]
    stat = pd.Series(np.maximum(ratios, 0), flat(groups))
    pvalue = pd.Series(chdtrc([rank * len(places) for places in groups.values()], stat), stat.index)
    return SeriesOfTests._of(pvalue, "Tests of weak exogeneity", stat, pvalue, system.nobs, groups)
