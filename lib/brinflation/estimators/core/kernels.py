"""The compiled linear algebra behind Johansen's method.

A bootstrap decomposes thousands of small matrices, and LAPACK's cost for each call is several times
that of the arithmetic. Modified Gram-Schmidt gives as accurate an R as LAPACK's reflections do.
"""

import math

import numpy as np

from brinflation.estimators.compiling import vectorised
from brinflation.estimators.inputs import Floats, transposed

_ORTHOGONAL, _MOST_SWEEPS = 1e-14, 30


def qr(matrices: Floats) -> tuple[Floats, Floats]:
    """Q and R of each matrix in a batch. R is square, with a positive diagonal."""
    *batch, height, width = matrices.shape
    columns = transposed(matrices).copy().reshape(math.prod(batch), width, height)
    triangles = _orthonormalise_each(columns)
    q = transposed(columns.reshape(*batch, width, height))
    return q, triangles.reshape(*batch, width, width)


def solve_upper(triangles: Floats, right: Floats) -> Floats:
    """R^-1 B for each upper triangular R and each B in a batch."""
    *batch, size, width = right.shape
    solved = right.copy().reshape(math.prod(batch), size, width)
    _back_substitute(np.ascontiguousarray(triangles).reshape(len(solved), size, size), solved)
    if not np.isfinite(solved).all():
        raise np.linalg.LinAlgError("A triangle is singular.")
    return solved.reshape(right.shape)


def leading_directions(matrices: Floats, count: int) -> Floats:
    """The first ``count`` left singular vectors of each matrix in a batch."""
    columns = transposed(matrices).copy()
    squares = _rotate_until_orthogonal(columns)
    samples, longest = np.arange(len(columns))[:, None], np.argsort(-squares)[:, :count]
    return qr(transposed(columns[samples, longest]))[0]


@vectorised
def _rotate_until_orthogonal(columns: Floats) -> Floats:
    """Jacobi's one-sided method: turn pairs of rows in their plane until all are orthogonal.

    The rows then point along the singular vectors. Returns their squared lengths.
    """
    count, width, height = columns.shape
    squares = np.zeros((count, width))
    for matrix in range(count):
        for _ in range(_MOST_SWEEPS):
            turned = False
            for i in range(width):
                for j in range(i):
                    first = second = overlap = 0.0
                    for t in range(height):
                        a, b = columns[matrix, i, t], columns[matrix, j, t]
                        first, second, overlap = first + a * a, second + b * b, overlap + a * b
                    if np.square(overlap) <= np.square(_ORTHOGONAL) * first * second:
                        continue
                    # The smaller of the two angles that make the pair orthogonal.
                    gap = (second - first) / 2
                    radius = math.sqrt(np.square(gap) + np.square(overlap))
                    tan = overlap / (gap + math.copysign(radius, gap))
                    cos, turned = 1 / math.sqrt(1 + np.square(tan)), True
                    for t in range(height):
                        a, b = columns[matrix, i, t], columns[matrix, j, t]
                        columns[matrix, i, t] = cos * (a - tan * b)
                        columns[matrix, j, t] = cos * (b + tan * a)
            if not turned:
                break
        for i in range(width):
            for t in range(height):
                squares[matrix, i] += np.square(columns[matrix, i, t])
    return squares


@vectorised
def _back_substitute(triangles: Floats, right: Floats) -> None:
    count, size, width = right.shape
    for matrix in range(count):
        for i in range(size - 1, -1, -1):
            for column in range(width):
                rest = right[matrix, i, column]
                for j in range(i + 1, size):
                    rest -= triangles[matrix, i, j] * right[matrix, j, column]
                right[matrix, i, column] = rest / triangles[matrix, i, i]


@vectorised
def _orthonormalise(columns: Floats, triangle: Floats) -> None:
    """Overwrite the rows of ``columns`` with those of Q', and write R into ``triangle``."""
    width, height = columns.shape
    for i in range(width):
        # Row i's products with itself and each later row. Two sums need not wait for each other.
        for j in range(i, width, 2):
            k, with_j, with_k = min(j + 1, width - 1), 0.0, 0.0
            for t in range(height):
                with_j += columns[i, t] * columns[j, t]
                with_k += columns[i, t] * columns[k, t]
            triangle[i, j], triangle[i, k] = with_j, with_k
        triangle[i, i] = length = math.sqrt(triangle[i, i])
        to_unit = 1 / length if length > 0 else 0.0
        for t in range(height):
            columns[i, t] *= to_unit
        for j in range(i + 1, width):
            triangle[i, j] = overlap = triangle[i, j] * to_unit
            for t in range(height):
                columns[j, t] -= overlap * columns[i, t]


@vectorised
def _orthonormalise_each(columns: Floats) -> Floats:
    count, width, _ = columns.shape
    triangles = np.zeros((count, width, width))
    for matrix in range(count):
        _orthonormalise(columns[matrix], triangles[matrix])
    return triangles


@vectorised
def regression_columns(y: Floats, lags: int, inside: Floats, outside: Floats) -> Floats:
    """The variables of the error-correction model, one a row, over the usable dates.

    In order: the ``outside`` terms; the changes at lags 1 to ``lags``; the levels at lag 1; the
    ``inside`` terms; and the current changes, which are to be explained.
    """
    n, (nobs, free) = y.shape[1], outside.shape
    first_level = free + n * lags
    first_change = first_level + n + inside.shape[1]
    columns = np.empty((first_change + n, nobs))
    for term in range(free):
        for t in range(nobs):
            columns[term, t] = outside[t, term]
    for term in range(inside.shape[1]):
        for t in range(nobs):
            columns[first_level + n + term, t] = inside[t, term]
    for variable in range(n):
        level = y[:, variable].copy()
        for lag in range(lags + 1):
            row = columns[(free + n * (lag - 1) if lag else first_change) + variable]
            now, before = level[lags + 1 - lag :], level[lags - lag :]
            for t in range(nobs):
                row[t] = now[t] - before[t]
        for t in range(nobs):
            columns[first_level + variable, t] = level[lags + t]
    return columns


@vectorised
def regression_triangles(samples: Floats, lags: int, inside: Floats, outside: Floats) -> Floats:
    """For each sample, the R of :func:`regression_columns`: all that least squares needs of it."""
    width = samples.shape[2] * (lags + 2) + inside.shape[1] + outside.shape[1]
    triangles = np.zeros((len(samples), width, width))
    for sample in range(len(samples)):
        columns = regression_columns(samples[sample], lags, inside, outside)
        _orthonormalise(columns, triangles[sample])
    return triangles
