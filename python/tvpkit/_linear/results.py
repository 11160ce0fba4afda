"""What the linear filters and smoothers return. Arrays are labelled when first asked for."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr

from .._arguments import FloatArray
from .._errors import warn
from .._tables import date_text
from .labels import Observations, as_observations, future_index, over_time
from .system import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .model import StateSpace


def warn_of_imprecision() -> None:
    warn(
        "the smoothed covariances have lost precision where the data cut a variance by a factor "
        "above 1e5, as they do after a long gap; sample_states is not affected"
    )


class Moments:
    """Means and covariances over time.

    An element that the data do not yet identify has a mean of NaN and an infinite variance.
    """

    def __init__(
        self, arrays: Mapping[str, Any], time: pd.Index, dim: str, names: Sequence[Any]
    ) -> None:
        self._arrays, self._time, self._dim, self._names = arrays, time, dim, names

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {len(self._time)} periods, {self._dim} {list(self._names)}>"
        )

    def _label(self, values: FloatArray, name: str) -> xr.DataArray:
        return over_time(values, self._time, self._dim, self._names, name)

    @cached_property
    def mean(self) -> xr.DataArray:
        """Dimensions (time, state), or (time, variable) for observations."""
        return self._label(self._arrays["mean"], "mean")

    @cached_property
    def cov(self) -> xr.DataArray:
        """Dimensions (time, state, other_state), or (time, variable, other_variable)."""
        return self._label(self._arrays["cov"], "cov")

    @cached_property
    def sd(self) -> xr.DataArray:
        """Standard deviations, shaped like `mean`."""
        # An element that is known exactly can have a variance of minus rounding.
        return self._label(np.sqrt(np.abs(self._arrays["cov"].diagonal(0, 1, 2))), "sd")

    def to_numpy(self) -> tuple[FloatArray, FloatArray]:
        """The means and covariances without labels, which cost more than a short filter does."""
        return self._arrays["mean"], self._arrays["cov"]

    def plot(self, *, level: float = 0.95) -> "Figure":
        """Draw each element's mean over time, with a band of probability `level`."""
        from .._plots.states import plot_normal_bands

        return plot_normal_bands(self.mean, self.sd, level)


class Prediction(Moments):
    """Predictive moments of the observations.

    Attributes
    ----------
    states : Moments
        Those of the states.
    """

    def __init__(
        self, arrays: Mapping[str, Any], time: pd.Index, names: Sequence[str], states: Sequence[str]
    ) -> None:
        super().__init__(arrays, time, "variable", names)
        of_states = {"mean": arrays["state_mean"], "cov": arrays["state_cov"]}
        self.states = Moments(of_states, time, "state", states)


def _follows(later: pd.Index, earlier: pd.Index) -> bool:
    """As far as dates can tell. Daily data may skip holidays."""
    if type(later) is not type(earlier) or not isinstance(later, pd.PeriodIndex | pd.DatetimeIndex):
        return True
    expected = future_index(earlier, 1)
    regular = isinstance(later, pd.PeriodIndex) or (
        isinstance(expected, pd.DatetimeIndex) and (expected[0] - earlier[-1]).days > 6
    )
    return bool(later[0] == expected[0] if regular else later[0] > earlier[-1])


class Filtered(Moments):
    """The moments of each period's state given the data up to that period.

    Attributes
    ----------
    loglike : float
        Of all the observations so far, those before an `extend` included.
    """

    def __init__(
        self,
        system: System,
        data: Observations,
        states: Sequence[str],
        start: Any = None,
        offset: int = 0,
    ) -> None:
        periods = len(data.values)
        system.require_periods(offset + periods)
        arrays = system.from_period(offset).native(periods).filter(data.values, start)
        super().__init__(arrays, data.time, "state", states)
        self.loglike: float = arrays["loglike"]
        self._system, self._variables, self._end = system, data.names, offset + periods

    @cached_property
    def residuals(self) -> xr.DataArray:
        """Standardised one-step prediction errors, (time, variable).

        Each is conditional on the variables before it too, so all are independent N(0, 1).
        They are NaN where y is missing, or its prediction is diffuse or exact.
        """
        values = self._arrays["residuals"]
        return over_time(values, self._time, "variable", self._variables, "residuals")

    def extend(self, y: Any, *, model: "StateSpace | None" = None) -> "Filtered":
        """Carry on with new observations, at the cost of those alone.

        Parameters
        ----------
        y : array, Series or DataFrame
            The periods that follow, one a row.
        model : StateSpace, optional
            The system matrices of the new periods, if the first model's do not reach that far.
            Its `initial` is not used.

        Returns
        -------
        Filtered
            For the new periods. This result is left as it was.
        """
        data = as_observations(y)
        time, names = data.time, data.names
        if not hasattr(y, "iloc"):
            time, names = future_index(self._time, len(time)), self._variables
        elif not _follows(time, self._time):
            first, last = date_text(time[0]), date_text(self._time[-1])
            raise ValueError(f"y starts at {first}, and the filter ended at {last}")
        elif isinstance(y, pd.DataFrame) and names != self._variables:
            raise ValueError(f"y has columns {names}, and the filter had {self._variables}")
        if np.isnan(self._system.state_intercept[: self._end][-1]).any():
            raise ValueError("to extend this model, give it an input that covers the new periods")
        system, offset = (self._system, self._end) if model is None else (model._system, 0)
        data = Observations(data.values, time, names)
        return Filtered(system, data, self._names, self._arrays["state"], offset)


class Smoothed(Moments):
    """The moments of each period's state given all the data.

    Attributes
    ----------
    loglike : float
    """

    def __init__(
        self, arrays: Mapping[str, Any], system: System, data: Observations, states: Sequence[str]
    ) -> None:
        super().__init__(arrays, data.time, "state", states)
        self.loglike: float = arrays["loglike"]
        self._system, self._data = system, data

    @cached_property
    def _details(self) -> dict[str, Any]:
        details = self._system.native(len(self._time)).smooth(self._data.values, True)
        if details["imprecise"]:
            warn_of_imprecision()
        return details

    @cached_property
    def lag_one_cov(self) -> xr.DataArray:
        """Cov(state at t, other_state at t - 1) given all the data. NaN in the first period."""
        steps = len(self._time) - 1
        covs = np.full_like(self._arrays["cov"], np.nan)
        with np.errstate(invalid="ignore"):  # 0 * inf, for states that are not identified
            covs[1:] = (
                self._system.transition[:steps] @ self._details["cov"][:steps]
                + self._system.selection[:steps] @ self._details["disturbance_state_cov"][:steps]
            )
        return self._label(covs, "lag_one_cov")

    @cached_property
    def state_disturbances(self) -> Moments:
        """Those of the disturbance that takes the state from t to t + 1."""
        arrays = {"mean": self._details["disturbance"], "cov": self._details["disturbance_cov"]}
        return Moments(arrays, self._time, "disturbance", range(arrays["mean"].shape[1]))

    @cached_property
    def obs_disturbances(self) -> Moments:
        """Those of the measurement errors, missing elements included."""
        arrays = self._system.native(len(self._time)).measurement_errors(self._data.values)
        return Moments(arrays, self._time, "variable", self._data.names)


class Simulation:
    """A simulated sample."""

    def __init__(
        self, arrays: Mapping[str, FloatArray], time: pd.Index, names: Sequence[str]
    ) -> None:
        self._arrays, self._time, self._names = arrays, time, names

    @cached_property
    def states(self) -> xr.DataArray:
        """Dimensions (time, state)."""
        return over_time(self._arrays["states"], self._time, "state", self._names, "states")

    @cached_property
    def observations(self) -> xr.DataArray:
        """Dimensions (time, variable)."""
        values = self._arrays["observations"]
        names = [f"y{j + 1}" for j in range(values.shape[1])]
        return over_time(values, self._time, "variable", names, "observations")
