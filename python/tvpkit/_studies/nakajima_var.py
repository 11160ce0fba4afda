"""Table 2 and Figures 5-9 of Nakajima (2011): the TVP-VAR, on data that the user supplies."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

import tvpkit as tk

from .._plots.studies import line_panels
from .common import Report, Settings
from .comparison import compare_posterior

_BAND = (0.025, 0.5, 0.975)
# The first two of each kind: mean, sd, the 95% interval and the inefficiency factor.
_PRINTED = {
    "coef_drift_var": [
        (0.0531e-2, 0.0123e-2, 0.0341e-2, 0.0824e-2, 3.97),
        (0.0567e-2, 0.0129e-2, 0.0361e-2, 0.0866e-2, 10.25),
    ],
    "a_drift_var": [
        (0.5575e-2, 0.4392e-2, 0.1487e-2, 1.7505e-2, 45.58),
        (0.6148e-2, 0.5439e-2, 0.1633e-2, 1.9004e-2, 60.34),
    ],
    "h_drift_var": [
        (0.4453, 0.2452, 0.1302, 1.0847, 33.64),
        (0.1300, 0.0808, 0.0304, 0.3377, 43.37),
    ],
}


def run(settings: Settings, draws: int = 10_000) -> Report:
    data = settings.data
    if data is None or data.shape[1] != 3:
        raise ValueError("--data must have three series: inflation, output and an interest rate")
    rng = np.random.default_rng(settings.seed)
    model = tk.TVPVAR(data - data.mean(), lags=4, intercept=False, prior=tk.priors.Nakajima())
    fit = model.sample(
        draws,
        burn=draws // 10,
        chains=1,
        keep=min(draws, 1_000),
        rng=rng,
        progress=settings.progress,
    )
    summary = fit.summary()
    printed = {
        name: row
        for kind, rows in _PRINTED.items()
        for name, row in zip(summary.index[summary.index.str.startswith(kind)], rows, strict=False)
    }
    figures = {
        "figure5": fit.plot_diagnostics(list(printed)),
        "figure6_8_volatility": fit.plot_volatility(quantiles=_BAND),
        "figure6_8_relations": fit.plot_relations(quantiles=_BAND),
        "figure7_9_constant": _constant_figure(model.constant_irf(12, quantiles=_BAND, rng=rng)),
        "figure7_9_varying": fit.plot_irf((1, 4, 8, 12)),
    }
    notes = [
        "Four lags, no intercept and the paper's prior. Each column's mean is subtracted, as in "
        "the author's programs.",
        "The paper's Table 2 and Figures 5-7 use a five-year bond yield, and Figures 8-9 the call "
        "rate. The column paper applies only to the first. Nothing here is multiplied by 100.",
        "Lines are posterior medians. The paper draws means.",
    ]
    return Report({"table2": compare_posterior(summary, draws, printed)}, figures, notes)


def _constant_figure(band: xr.DataArray) -> Figure:
    panels = {
        f"{shock} \N{RIGHTWARDS ARROW} {response}": pd.DataFrame(
            band.sel(shock=shock, response=response).transpose("horizon", "quantile").values,
            columns=["lower", "Median", "upper"],
        )
        for shock in band["shock"].values
        for response in band["response"].values
    }
    return line_panels(
        "Impulse responses of the constant VAR", panels, 3, xlabel="Horizon", zero=True
    )
