"""A mixture of t distributions that imitates a posterior, for the sampler to propose points from.

One bell fits badly when any of several drifts, but not none, could explain the data.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from brinflation.estimators.inputs import Floats, transposed

DEGREES, ROUNDS = 8, 6
# Each part counts this many points of the whole sample as its own, so that none can collapse.
BORROWED = 10


class Mixture(NamedTuple):
    """Each part's probability, its centre, and its scale matrix's root and that one's inverse."""

    weights: Floats
    centres: Floats
    roots: Floats
    inverse_roots: Floats

    @classmethod
    def fitted(cls, points: Floats, groups: np.ndarray) -> "Mixture":
        """From a first grouping, alternately fit the parts and share the points out among them."""
        shares = np.eye(groups.max() + 1)[:, groups]
        for _ in range(ROUNDS):
            counts = shares.sum(axis=1, keepdims=True) + BORROWED
            centres = (shares @ points + BORROWED * points.mean(axis=0)) / counts
            gaps = points - centres[:, None]
            squares = transposed(gaps * shares[..., None]) @ gaps + BORROWED * np.cov(points.T)
            roots = np.linalg.cholesky(squares / counts[..., None])
            mixture = cls(counts[:, 0] / counts.sum(), centres, roots, np.linalg.inv(roots))
            shares = softmax(mixture._parts(points), axis=0)
        return mixture

    def log_density(self, points: Floats) -> Floats:
        """Up to a constant."""
        return np.logaddexp.reduce(self._parts(points), axis=0)

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        parts = rng.choice(len(self.weights), count, p=self.weights)
        normals = rng.standard_normal((count, self.centres.shape[1], 1))
        spreads = np.sqrt(DEGREES / rng.chisquare(DEGREES, (count, 1)))
        steps = (self.roots[parts] @ normals)[..., 0]
        return self.centres[parts] + spreads * steps

    def _parts(self, points: Floats) -> Floats:
        """The logarithm of each part's weight times its density, indexed (part, point)."""
        standard = (points - self.centres[:, None]) @ transposed(self.inverse_roots)
        heights = np.log(self.weights * self.inverse_roots.diagonal(0, 1, 2).prod(axis=1))
        tails = np.log1p(np.einsum("ijk,ijk->ij", standard, standard) / DEGREES)
        return heights[:, None] - (DEGREES + points.shape[1]) / 2 * tails
