"""Four priors share each pass of the filter, and must not disturb each other."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numba import njit

from brinflation.estimators.bvar.kalman import error_sums
from brinflation.estimators.bvar.lanes import LANES, side_by_side
from brinflation.estimators.bvar.search import Equation


def mixed(a, b):
    total = (2 - a) * b / (b + 0.5)
    total -= 1 / a
    total += a * 3
    return total


def test_each_lane_has_numpys_arithmetic_wherever_the_array_starts():
    in_code = njit(mixed)

    @njit
    def overwrite(floats):
        first, second = side_by_side(floats)
        for i in range(len(first)):
            first[i] = in_code(first[i], second[i])

    numbers = np.random.default_rng(0).uniform(1, 2, 6 * LANES + 3)
    for start in range(4):
        floats = numbers.copy()[start : start + 6 * LANES].reshape(2, 3, LANES)
        expected = mixed(*floats), floats[1].copy()
        overwrite(floats)
        np.testing.assert_allclose(floats, expected, rtol=1e-12)


@given(st.integers(1, 9), st.integers(0, 99), st.sampled_from(["theil_u", "likelihood"]))
def test_a_priors_results_are_the_same_in_any_company(count, seed, criterion):
    rng = np.random.default_rng(seed)
    equation = Equation.of(rng.standard_normal((30, 3)), 1, 3, 4, criterion)
    rows = rng.uniform(0.01, 1, (count, 11))
    rows[0, 3] = np.nan

    def results(rows):
        sums = error_sums(equation.target, equation.z, 1, 3, rows)
        return np.column_stack([*equation.losses(rows), sums.T])

    alone = np.vstack([results(row[None]) for row in rows])
    np.testing.assert_allclose(results(rows), alone, rtol=1e-10)
    assert np.isfinite(alone[1:]).all() and alone[0, 0] == np.inf
