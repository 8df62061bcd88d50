"""One of every kind of result, on data with an awkward name."""

import pandas as pd

import brinflation as bi
from brinflation.estimators import core
from brinflation.estimators.noncausal import NoncausalProcess
from brinflation.estimators.phillips import kleibergen, linear_gmm

ODD = "$\\oops$"
DATA = pd.DataFrame({ODD: bi.load("ipca"), "rate": bi.load("selic")})["2005":"2014"]
Y, X = DATA[ODD], DATA["rate"]
Z = pd.DataFrame({"y 1": Y.shift(1), "x 1": X.shift(1), "x 2": X.shift(2)})
PRIORS = dict.fromkeys(DATA, bi.DriftPrior(tightness=(0.1, 0.1), level_drift=0.01))


def trends():
    return bi.CommonTrends(DATA).fit()


def drifting():
    return bi.DriftingVAR(DATA, 2, levels=["rate"]).at(PRIORS)


def curve():
    return bi.HybridPhillipsCurve(Y - Y.mean(), X - X.mean(), Z - Z.mean())


FITS = {
    "campbell_mankiw": lambda: bi.campbell_mankiw(X),
    "CommonTrends": trends,
    "DriftingVAR": drifting,
    "averaged DriftingVAR": lambda: bi.DriftingVAR(DATA, 1).sample(20, steps=30),
    "filter": lambda: drifting().filters[ODD],
    "HybridPhillipsCurve": lambda: curve().fit(),
    "gmm": lambda: curve().gmm(),
    "linear_gmm": lambda: linear_gmm(X, Y, Z, intercept=True),
    "NoncausalAR": lambda: bi.NoncausalAR(X, 1, 1).fit(),
}
TESTS = {
    "random_walk_tests": lambda: bi.random_walk_tests(Y, replications=99),
    "adf": lambda: core.adf(Y),
    "unit_root_with_impulse": lambda: core.unit_root_with_impulse(Y, "2010-01", replications=19),
    "rank_test": lambda: bi.rank_test(DATA),
    "bootstrapped rank_test": lambda: bi.rank_test(DATA, calibration="bootstrap", replications=19),
    "weak_exogeneity": lambda: trends().weak_exogeneity(),
    "core_conditions": lambda: core.core_conditions(Y, X),
    "diebold_mariano": lambda: core.diebold_mariano(Y, X),
    "kleibergen": lambda: kleibergen(Y, X, Z),
    "anderson_rubin": lambda: bi.anderson_rubin(Y, Z),
}
OTHERS = {
    "variance_ratios": lambda: bi.variance_ratios(Y),
    "simulate_variance_ratios": lambda: bi.simulate_variance_ratios(replications=9, quantiles=0.1),
    "bootstrap": lambda: trends().bootstrap(replications=9),
    "responses": lambda: trends().responses(bands=True, replications=9),
    "confidence_set": lambda: curve().fit().confidence_set,
    "NoncausalProcess": lambda: NoncausalProcess([0.5], [0.5]),
    "select_split": lambda: bi.select_split(Y),
    "forecast": lambda: bi.NoncausalAR(Y, 0, 1).fit().forecast(4, replications=999),
}
