"""The one-step errors of a least-squares VAR that is refitted at each date (Lima's section 8)."""

import math

import numpy as np

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import DEPENDENT, Floats, lag_matrix


def recursive_errors(y: Floats, lags: int) -> Floats:
    """A row for each of ``y[lags:]``, NaN until the regression has a degree of freedom."""
    # With a constant, neither origin nor units matter. Starting from zero makes a variable that
    # is pegged at first exactly zero there, so that it has no coefficient until it moves.
    moved = y - y[0]
    units = np.abs(moved).max(axis=0)
    x = moved / units
    rows = np.column_stack([np.ones(len(y) - lags), lag_matrix(x, lags), x[lags:]])
    regressors = rows.shape[1] - y.shape[1]
    errors = units * _errors_then_update(rows, regressors)
    errors[: regressors + 1] = np.nan
    return errors


@compiled
def _errors_then_update(rows: Floats, regressors: int) -> Floats:
    """Predict each row [x, y] from those before it, and then add it to their QR factorisation.

    ``triangle`` is [R, Q'y] for the rows so far. Givens rotations add a row at a cost that does
    not grow with their number.
    """
    nobs, width = rows.shape
    triangle, errors = np.zeros((regressors, width)), np.empty((nobs, width - regressors))
    for t in range(nobs):
        # Eliminating x with the rows of the triangle leaves y - x R^-1 Q'y, the forecast error.
        left = rows[t].copy()
        for i in range(regressors):
            if triangle[i, i] > 0:
                multiple = left[i] / triangle[i, i]
                for j in range(i, width):
                    left[j] -= multiple * triangle[i, j]
        for j in range(regressors, width):
            errors[t, j - regressors] = left[j]

        row = rows[t].copy()
        for i in range(regressors):
            length = math.hypot(triangle[i, i], row[i])
            if length > DEPENDENT:
                cos, sin = triangle[i, i] / length, row[i] / length
                for j in range(i, width):
                    old, new = triangle[i, j], row[j]
                    triangle[i, j], row[j] = cos * old + sin * new, cos * new - sin * old
    return errors
