"""A paper as a function of its data: what every paper's study has, and ``study`` itself."""

import importlib
import inspect
from abc import abstractmethod
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial, wraps
from typing import Any, ClassVar, TypeVar

import numpy as np
import pandas as pd

from brinflation.errors import InputError, check_choice
from brinflation.estimators.replications import Seed
from brinflation.estimators.results import Result, Summary, describe_sample, labelled, raised
from brinflation.estimators.specifications import SpecificationCurve
from brinflation.estimators.worlds import Worlds, simulate_worlds
from brinflation.language import say
from brinflation.reuse import shared

from .editing import same_code
from .inputs import as_rates
from .judging import Evidence, claims_table
from .registry import ABOUT, Paper

T = TypeVar("T")
# Takes the study and random numbers, and gives one sample shaped like the study's data.
World = Callable[..., Any]

_STEPS = ("estimate", "reading", "rival")


def study(paper: Paper, data: Any = None, **choices: Any) -> Any:
    """Run a paper, on its own data or on yours.

    Parameters
    ----------
    paper
        ``"cribari_cassiano"``, ``"trompieri_castelar_linhares"``, ``"lima"``, ``"aragon_medeiros"``
        or ``"bedim_lima"``.
    data
        Months or quarters from any country, with their dates, and by default the paper's own.
        Inflation is in percent a month or a quarter. The first and last papers take inflation
        alone, and the others a table, as each one's study says below.
    **choices
        The keywords of that paper's study, below.

    Returns
    -------
    Study
        Each part is computed when you ask for it.

    Examples
    --------
    >>> services = bi.study("bedim_lima", bi.load("ipca_services")["2004":"2025"])
    >>> list(services.tables())
    ['Table 1', 'Table 2', 'Table 3', 'Table 4']
    """
    check_choice(paper, "paper", ABOUT)
    kind = importlib.import_module(f"{__package__}.{paper}.study").STUDY
    for name in choices:
        check_choice(name, "keyword", inspect.signature(kind).parameters)
    return kind(data, **choices)


def kept(method: Callable[..., T]) -> Callable[..., T]:
    """Compute a part of a study once. A build stores it, if the data are the paper's own."""

    @wraps(method)
    def remembered(self: "Study") -> T:
        # An edited step may read anything, so its results are never taken to be still valid.
        if self.edited:
            return method(self)
        if self.original:
            return _of_the_original(self.paper, method.__name__)
        if method.__name__ not in self._computed:
            self._computed[method.__name__] = method(self)
        return self._computed[method.__name__]

    return remembered


@shared
def _of_the_original(paper: Paper, part: str) -> Any:
    original = study(paper)
    return getattr(type(original), part).__wrapped__(original)


class Study(Result):
    """One paper's tables, specification curve, simulated worlds and claims, for one set of data.

    Attributes
    ----------
    data
        The sample, checked.
    per_year
        12 for months, and 4 for quarters.
    extended
        The paper's own data up to their latest date. For other data, all that was given.
    estimate, reading, rival
        The three steps that the paper's chapter shows, and that :meth:`use` replaces.
    """

    paper: ClassVar[Paper]
    # The label of the statistic that the paper reports, and how many samples a world has.
    _statistic_label: ClassVar[str]
    _replications: ClassVar[int]
    # The argument that turns the rival world into the authors'.
    _as_the_authors_say: ClassVar[dict[str, Any]]
    # The place of inflation among the columns.
    _inflation: ClassVar[int] = -1
    estimate: Callable[..., Any]
    reading: Callable[..., Any]
    rival: World

    def __init__(self, data: Any, own: Any, latest: Any, checked: Callable = as_rates) -> None:
        data = own if data is None else checked(data)
        self._own_data = all(map(pd.Index.equals, data.axes, own.axes)) and np.allclose(
            data, own, rtol=1e-10, atol=1e-10
        )
        self.data, self.extended = (own, latest) if self._own_data else (data, data)
        self.per_year = 12 if data.index.freqstr == "M" else 4
        steps = importlib.import_module(f"{__package__}.{self.paper}.steps")
        self._steps = {name: getattr(steps, name) for name in _STEPS}
        self._computed: dict[str, Any] = {}
        self._once: dict[tuple, Any] | None = None
        vars(self).update(self._steps)

    @property
    def nobs(self) -> int:
        """The number of dates."""
        return len(self.data)

    @property
    def edited(self) -> list[str]:
        """The steps whose code is no longer the library's."""
        return [
            name for name, own in self._steps.items() if not same_code(own, getattr(self, name))
        ]

    @property
    def original(self) -> bool:
        """Whether the data, the choices and the steps are all the paper's own."""
        return self._own_data and not self.edited

    def use(self, **steps: Callable[..., Any]) -> None:
        """Replace some of the steps with your own, for all that is computed from now on.

        Parameters
        ----------
        **steps
            Any of ``estimate``, ``reading`` and ``rival``, with the arguments that it has in the
            paper's chapter.
        """
        for name, step in steps.items():
            check_choice(name, "step", _STEPS)
            needed = list(inspect.signature(self._steps[name]).parameters)
            try:
                inspect.signature(step).bind(**dict.fromkeys(needed))
            except TypeError:
                raise InputError(f"{name} must be a function of {', '.join(needed)}.") from None
        vars(self).update(steps)

    def once(self, function: Callable[..., T], *arguments: Hashable) -> T:
        """Call a function, which a run of :meth:`worlds` does for its first sample alone.

        Parameters
        ----------
        function, *arguments
            The part of a world that draws nothing, such as a fit to the data. Whatever differs
            between the two worlds must be among its arguments.

        Returns
        -------
        object
            What the function returns.
        """
        known, key = {} if self._once is None else self._once, (function.__code__, *arguments)
        if key not in known:
            known[key] = function(*arguments)
        return known[key]

    def tables(self) -> dict[str, pd.DataFrame]:
        """Each of the paper's tables that depends on data.

        Returns
        -------
        dict of pandas.DataFrame
            By the paper's names, such as ``"Table 2"``, and laid out as it prints them.
        """
        return {name: labelled(table, self._names) for name, table in self._tables().items()}

    def curve(self) -> SpecificationCurve:
        """The main claim under other choices.

        Returns
        -------
        SpecificationCurve
            Its baseline is the paper's own reading.
        """
        return replace(self._curve(), _names=self._names)

    def worlds(
        self,
        replications: int | None = None,
        *,
        seed: Seed = 0,
        n_jobs: int | None = None,
        world: World | Mapping[str, World] | None = None,
        statistic: Callable[[Any], float] | None = None,
    ) -> Worlds:
        """The paper's statistic in two simulated worlds, ``"authors"`` and ``"rival"``.

        Parameters
        ----------
        replications, seed, n_jobs
            How many samples of each world, by default as many as in the chapter; from which seed;
            and on how many workers.
        world
            A rival of your own: a function of the study and a numpy ``Generator``, which returns
            one sample, as ``rival`` does. A dictionary of such functions replaces both worlds.
        statistic
            A function from a sample to a number, in place of the paper's own.

        Returns
        -------
        Worlds
        """
        if (replications, seed, n_jobs, world, statistic) == (None, 0, None, None, None):
            return self._worlds()
        return self._simulated(replications, seed, n_jobs, world, statistic)

    def claims(self) -> pd.DataFrame:
        """Judge the paper's claims on these data.

        Returns
        -------
        pandas.DataFrame
            The columns of :func:`claims`. Unless the study is ``original``, each claim has a
            neutral statement, and those that only Brazil's data can answer are left out.
        """
        return claims_table(self.paper, self.evidence(), neutral=not self.original)

    @abstractmethod
    def evidence(self) -> Evidence:
        """The counts and shares behind each claim.

        :meta private:
        """

    def flags(self) -> list[str]:
        edits = [
            say(
                "You have edited {step!s}(), so the printed numbers and our sentences about Brazil "
                "are left out.",
                step=name,
            )
            for name in self.edited
        ]
        tiny = pd.DataFrame(self.data).iloc[:, self._inflation].std() < 0.03
        fraction = say("Inflation hardly varies. Is it a fraction? Give percent.")
        return edits + raised({fraction: tiny})

    def summary(self) -> Summary:
        whose = "the paper's own data" if self._own_data else "your data"
        title, facts = ABOUT[self.paper].authors, {"Sample": describe_sample(self.data.index)}
        return Summary(f"{title}, on {whose}", facts, self._tables(), (), self.flags(), self._names)

    @property
    def _names(self) -> list[Hashable]:
        """The labels that the user chose, which are never translated."""
        return [] if self._own_data else list(getattr(self.data, "columns", []))

    @abstractmethod
    def _tables(self) -> dict[str, pd.DataFrame]: ...

    @abstractmethod
    def _curve(self) -> SpecificationCurve: ...

    @abstractmethod
    def _statistic(self, sample: Any) -> float:
        """The evidence that the paper reports for its main claim. Higher is stronger."""

    @property
    def _observed(self) -> Any:
        """The real counterpart of a world's sample."""
        return self.data

    @kept
    def _worlds(self) -> Worlds:
        return self._simulated(None, 0, None, None, None)

    def _simulated(
        self, replications: int | None, seed: Seed, n_jobs: int | None, world: Any, statistic: Any
    ) -> Worlds:
        authors = partial(self.rival, **self._as_the_authors_say)
        rival = self.rival if world is None else world
        worlds = world if isinstance(world, Mapping) else {"authors": authors, "rival": rival}
        if not worlds or not all(map(callable, worlds.values())):
            raise InputError("world must be a function, as in lambda study, rng: ...")
        draws = {name: partial(self._sample, each) for name, each in worlds.items()}
        label = "statistic" if statistic else self._statistic_label
        measure = statistic or self._statistic
        count = self._replications if replications is None else replications
        observed, self._once = measure(self._observed), {}
        try:
            samples = simulate_worlds(draws, measure, count, seed, n_jobs)
            return Worlds(label, observed, samples, tuple(world) if world is worlds else ())
        finally:
            self._once = None

    def _sample(self, world: World, rng: np.random.Generator) -> Any:
        values, like = np.asarray(world(self, rng)), self._observed
        if values.shape != like.shape:
            raise InputError(
                f"A world must return {' by '.join(map(str, like.shape))} values, with a row for "
                f"each date, but this one's sample has the shape {values.shape}."
            )
        return type(like)(values, *like.axes)
