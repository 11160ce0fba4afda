"""Connectedness of any VAR: its measures by date, the averaged table and the noise floor."""

from abc import abstractmethod
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
import xarray as xr

from .._arguments import RandomSource, flag, generator, one_of, whole_number
from .._execution import check_memory, progress_bar
from .._native import core
from .._plots.bands import BAND
from .bands import Quantiles, Query
from .methods import VarAnalysis
from .responses import Responses

# In the core's order, with their dimensions.
_MEASURES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("total", "corrected_total", "joint_total"), ()),
    **dict.fromkeys(("to_others", "from_others", "net", "transmits_to"), ("variable",)),
    **dict.fromkeys(("joint_to", "joint_from", "joint_net"), ("variable",)),
    **dict.fromkeys(("pairwise", "net_pairwise", "pairwise_index"), ("response", "shock")),
}
_USUAL = ("total", "to_others", "from_others", "net", "pairwise", "net_pairwise")


class VarConnectedness(VarAnalysis):
    # What the table and the floor average by default, and how many refits the floor takes.
    _ESTIMATE: ClassVar[Literal["point", "mean"]] = "point"
    _REFITS: ClassVar[int] = 10

    @abstractmethod
    def _refit(self, data: pd.DataFrame, rng: np.random.Generator) -> "VarConnectedness":
        """A fit of the same model to other data on the same dates, with no warning."""

    def _refit_shifted(self, rng: np.random.Generator, threads: int | None) -> "VarConnectedness":
        """A refit to unrelated series like these."""
        return self._refit(self._shifted_data(rng), rng)

    def _shifted_data(self, rng: np.random.Generator) -> pd.DataFrame:
        return _shifted(self._paths.design.data, rng)

    def connectedness(
        self,
        horizon: int = 12,
        *,
        generalised: bool = True,
        quantiles: Quantiles = BAND,
        dates: Any = None,
        stable: bool = False,
        measures: str | Sequence[str] = _USUAL,
        bands: Sequence[float] | None = None,
        extended_joint: bool = False,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.Dataset:
        """Diebold and Yilmaz's (2014) measures, in percent, from the `fevd` at `horizon`.

        Parameters
        ----------
        horizon, generalised
            As in `fevd`.
        quantiles, dates, stable, threads, progress
            As in `irf`.
        measures : str or sequence of str
            Any of those below, or "all". Fewer take less time and memory.
        bands : sequence of float, optional
            The edges of frequency bands, in periods, from 1 to infinity (Barunik and Krehlik 2018).
            ``(1, 5, np.inf)`` gives the frequencies from pi / 5 to pi, both included, and the rest.
            It adds a dimension ``band``, over which the shares add up to those of no bands.
        extended_joint : bool
            Rescale the shares of the others in each variable to its ``joint_from`` (Balcilar,
            Gabauer and Umar 2021).

        Returns
        -------
        Dataset
            By quantile and time: ``to_others``, ``from_others`` and ``net`` for each variable;
            ``total``, their average; ``pairwise`` (response, shock), the shares themselves; and
            ``net_pairwise``, what the shock's variable gives the response less what it takes.
            On request: ``corrected_total``, the total times k / (k - 1); ``pairwise_index``;
            ``transmits_to``, how many others a variable drives; and Lastrapes and Wiesen's (2021)
            ``joint_total``, ``joint_to``, ``joint_from`` and ``joint_net``.
        """
        steps, kind = whole_number("horizon", horizon, 1), flag("generalised", generalised)
        if isinstance(measures, str):
            every = [x for x in _MEASURES if (kind and bands is None) or "joint" not in x]
            measures = every if measures == "all" else [measures]
        names = [one_of("measures", name, _MEASURES) for name in dict.fromkeys(measures)]
        if not names:
            raise ValueError("measures is empty")
        labels, frequencies = _frequency_bands(bands, steps)
        query = Query(self._paths, quantiles, dates, threads, progress)
        variables = query.paths.design.variables
        found = Responses(query, steps - 1, stable=stable).by_date(
            core.connectedness,
            [list(_MEASURES).index(name) for name in names],
            kind,
            flag("extended_joint", extended_joint),
            frequencies,
        )
        result, start = {}, 0
        found = found.split("band", labels) if labels else found
        for name in names:
            part = slice(start, start := start + len(variables) ** len(_MEASURES[name]))
            result[name] = found.label(name, dict.fromkeys(_MEASURES[name], variables), part)
        return xr.Dataset(result, attrs=found.attrs)

    def connectedness_table(
        self,
        horizon: int = 12,
        *,
        generalised: bool = True,
        estimate: Literal["point", "mean"] | None = None,
        dates: Any = None,
        stable: bool = False,
        bands: Sequence[float] | None = None,
        joint: bool = False,
        extended_joint: bool = False,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> pd.DataFrame:
        """The table of connectedness as papers print it: the shares averaged over time, in percent.

        Parameters
        ----------
        horizon, generalised, stable, extended_joint, threads, progress
            As in `connectedness`.
        estimate : {"point", "mean"}, optional
            The shares at the point estimate, or their posterior mean. By default the mean for an
            MCMC fit, and otherwise the point.
        dates : label or sequence of labels, optional
            Those to average. By default all of them.
        bands : sequence of float, optional
            As in `connectedness`. The rows are then by band, and the bands add up to the table.
        joint : bool
            Add the averages of the joint measures.

        Returns
        -------
        DataFrame
            Its first k rows and columns are the shares: a row a response, summing to 100, and a
            column a shock. Then come the column ``From others`` and the rows ``To others``,
            ``Including own``, ``Net to others``, ``Transmits to``, ``Total connectedness`` and
            ``Corrected total``. ``attrs`` has the ``total`` and the ``corrected_total`` too.
        """
        measures = ["pairwise"] + ["joint_from", "joint_to"] * flag("joint", joint)
        mean = self.connectedness(
            horizon,
            generalised=generalised,
            quantiles=self._estimate(estimate),
            dates=dates,
            stable=stable,
            measures=measures,
            bands=bands,
            extended_joint=extended_joint,
            threads=threads,
            progress=progress,
        )
        return averaged_table(mean)

    def connectedness_floor(
        self,
        horizon: int = 12,
        *,
        generalised: bool = True,
        estimate: Literal["point", "mean"] | None = None,
        extended_joint: bool = False,
        refits: int | None = None,
        rng: RandomSource = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> xr.DataArray:
        """The total connectedness that this estimator finds among unrelated series like these.

        Estimated shares are squares, so it is never zero. Each refit shifts every column round in
        time by a random amount of its own, which keeps its dynamics and breaks its relations.

        Parameters
        ----------
        horizon, generalised, estimate, extended_joint, threads, progress
            As in `connectedness_table`.
        refits : int, optional
            By default 10, or for an MCMC fit 4, each one chain of up to 1,000 draws.
        rng : int, SeedSequence or Generator, optional

        Returns
        -------
        DataArray
            The total of each refit, averaged over time. Dimension (refit).
        """
        refits = self._REFITS if refits is None else whole_number("refits", refits, 1)
        source, totals = generator(rng), []
        options: dict[str, Any] = {"generalised": generalised, "extended_joint": extended_joint}
        options |= {"quantiles": self._estimate(estimate), "threads": threads, "progress": False}
        self.connectedness(horizon, dates=self._paths.time[-1:], **options)  # checks the options
        with progress_bar(progress, refits, "Noise floor", " refits") as report:
            for done in range(refits):
                fit = self._refit_shifted(source, threads)
                totals.append(fit.connectedness(horizon, measures="total", **options).total.mean())
                if report is not None:
                    report(done + 1)
        return xr.DataArray(np.array(totals), {"refit": range(refits)}, ["refit"], name="floor")

    def _estimate(self, estimate: str | None) -> Any:
        return (
            self._ESTIMATE if estimate is None else one_of("estimate", estimate, ("point", "mean"))
        )


def averaged_table(measures: xr.Dataset) -> pd.DataFrame:
    """From ``pairwise`` by date, and the joint measures if they are there."""
    mean = measures.mean("time")
    if "band" not in mean.dims:
        return _table(mean)
    tables = {band: _table(mean.sel(band=band)) for band in mean["band"].values.tolist()}
    table = pd.concat(tables, names=["band"])
    table.attrs = {
        name: sum(each.attrs[name] for each in tables.values())
        for name in ("total", "corrected_total")
    }
    return table


def _table(mean: xr.Dataset) -> pd.DataFrame:
    shares, names = mean["pairwise"].values, mean["response"].values.tolist()
    k, others = len(names), shares - np.diag(np.diag(shares))
    to, taken = others.sum(axis=0), others.sum(axis=1)
    totals = {"total": taken.mean(), "corrected_total": taken.sum() / max(k - 1, 1)}
    rows = {
        "To others": [*to, to.sum()],
        "Including own": [*shares.sum(axis=0), np.nan],
        "Net to others": [*(to - taken), np.nan],
        "Transmits to": [*(shares > shares.T).sum(axis=0), np.nan],
        "Total connectedness": [*[np.nan] * k, totals["total"]],
        "Corrected total": [*[np.nan] * k, totals["corrected_total"]],
    }
    if "joint_from" in mean:
        joint_to, joint_from = mean["joint_to"].values, mean["joint_from"].values
        totals["joint_total"] = joint_from.mean()
        rows |= {
            "Joint from": [*joint_from, np.nan],
            "Joint to": [*joint_to, np.nan],
            "Joint net": [*(joint_to - joint_from), np.nan],
            "Joint total": [*[np.nan] * k, joint_from.mean()],
        }
    values = np.vstack([np.column_stack([shares, taken]), *rows.values()])
    table = pd.DataFrame(
        values, pd.Index([*names, *rows], name="response"), [*names, "From others"]
    )
    table.attrs = {name: float(value) for name, value in totals.items()}
    return table


def _frequency_bands(edges: Any, steps: int) -> tuple[list[str], list[int]]:
    """The bands' labels, and the band of each Fourier frequency 2 pi n / steps from 0 to pi."""
    if edges is None:
        return [], []
    values = np.atleast_1d(edges)
    numeric = values.dtype.kind in "iuf" and values.ndim == 1 and values.size > 1
    if not (numeric and values[0] == 1 and values[-1] == np.inf and all(values[:-1] < values[1:])):
        raise ValueError(f"bands must rise from 1 to infinity, as (1, 5, np.inf), not {edges!r}")
    check_memory(8 * steps**2, "the frequency bands", "shorten the horizon")
    bands = np.sum(2 * np.arange(steps // 2 + 1)[:, None] * values[1:-1] < steps, axis=1)
    labels = [f"{short:g}-{long:g}" for short, long in pairwise(values)]
    if empty := [label for band, label in enumerate(labels) if band not in bands]:
        raise ValueError(
            f"a horizon of {steps} has no frequency in the band {empty[0]}; raise the horizon"
        )
    return labels, bands.tolist()


def _shifted(data: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Each column takes a slot of its own, so no two shifts are close. Gaps stay where they are."""
    values, k = data.to_numpy(copy=True), data.shape[1]
    for column, share in zip(values.T, (rng.permutation(k) + rng.random(k) / 2) / k, strict=True):
        seen = ~np.isnan(column)
        column[seen] = np.roll(column[seen], int(share * seen.sum()))
    return pd.DataFrame(values, data.index, data.columns)
