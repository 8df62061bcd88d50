"""A confidence set on a grid, which need not be an interval or even exist."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from brinflation.estimators.results import Result, Summary
from brinflation.language import say, term

from .calvo import reduced_form


def implied(theta: np.ndarray, omega: np.ndarray, beta: float) -> pd.DataFrame:
    """Each pair of parameters with its coefficients and the mean duration of a price."""
    columns = {"theta": theta, "omega": omega, **reduced_form(theta, omega, beta)}
    return pd.DataFrame(columns | {"duration": 1 / (1 - theta)})


@dataclass(frozen=True, repr=False, eq=False)
class ConfidenceSet(Result):
    """The pairs (theta, omega) that a test of size 1 - ``level`` does not reject.

    ``accepted`` has a row for each theta and a column for each omega. ``(0.9, 0.6) in the_set``
    asks about a point of the grid.
    """

    accepted: pd.DataFrame
    level: float
    beta: float

    def __contains__(self, point: tuple[float, float]) -> bool:
        return bool(np.isclose(self.points[["theta", "omega"]], point).all(axis=1).any())

    def __len__(self) -> int:
        return int(self.accepted.to_numpy().sum())

    @property
    def is_empty(self) -> bool:
        """Whether every pair is rejected, and with them the model or its instruments."""
        return len(self) == 0

    @property
    def pieces(self) -> int:
        """The number of separate regions. Diagonal neighbours count as joined."""
        from scipy.ndimage import label

        return int(label(self.accepted.to_numpy(), np.ones((3, 3)))[1])

    @property
    def edges(self) -> list[str]:
        """The edges of the grid that the set touches. There the grid, not the data, bounds it."""
        inside = self.accepted.to_numpy()
        sides = {"lowest theta": inside[0], "highest theta": inside[-1]}
        sides |= {"lowest omega": inside[:, 0], "highest omega": inside[:, -1]}
        return [name for name, side in sides.items() if side.any()]

    @property
    def points(self) -> pd.DataFrame:
        """A row for each accepted pair, with all that it implies."""
        rows, columns = np.nonzero(self.accepted.to_numpy())
        theta, omega = self.accepted.index.to_numpy(), self.accepted.columns.to_numpy()
        return implied(theta[rows], omega[columns], self.beta)

    @property
    def intervals(self) -> pd.DataFrame:
        """The least and greatest value of each quantity over the set, or NaN if it is empty."""
        points = self.points
        return pd.DataFrame({"lower": points.min(), "upper": points.max()})

    def describe(self) -> str:
        """The shape of the set, in a sentence.

        Returns
        -------
        str
        """
        facts = {"level": 100 * self.level, "kept": len(self), "all": self.accepted.size}
        if self.is_empty:
            return say(
                "The {level:g}% confidence set is empty: the test rejects every point of the grid.",
                **facts,
            )
        text = say("The {level:g}% confidence set holds {kept} of {all} grid points", **facts)
        text += say(", in {pieces} pieces", pieces=self.pieces) if self.pieces > 1 else ""
        edges = ", ".join(map(term, self.edges))
        text += say(", and touches the grid's edge ({edges!s})", edges=edges) if edges else ""
        return f"{text}."

    def flags(self) -> list[str]:
        return [self.describe()] if self.is_empty else []

    def summary(self) -> Summary:
        if self.is_empty:
            return Summary("Confidence set", warnings=self.flags())
        tables = {"Projected intervals": self.intervals}
        return Summary("Confidence set", tables=tables, notes=[self.describe()])
