"""Section 4 of Tanizaki's TVP paper: the US consumption function, on the bundled data."""

from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

import tvpkit as tk

from .._plots.studies import line_panels
from .common import Report, Settings
from .comparison import compare, convergence_warnings, unconverged_note

_RUNS = 10
_YEARS = pd.RangeIndex(1958, 1998, name="year")  # 1958 is the state before the sample
_PRINTED_OLS = {"const": -127.205, "income": 0.94812, "obs_var": 3435.84}
_PRINTED_TVP = {"obs_var": 72.8722, "R11": 298.145, "R12": -0.208469, "R22": 0.000172402}
# fmt: off
_PRINTED_PROPENSITY = (
    .846607, .846676, .847673, .844320, .846434, .850015, .846800, .849834, .854015, .846736,
    .858577, .863982, .850770, .849073, .862359, .843784, .842523, .850174, .871122, .883948,
    .876688, .871185, .859056, .846916, .852510, .879432, .860114, .879922, .893487, .907061,
    .906352, .909993, .908857, .902978, .904457, .922881, .934885, .934273, .938966, .946021,
)
_PRINTED_SD = (
    .0453, .0436, .0415, .0390, .0364, .0339, .0309, .0285, .0268, .0253,
    .0241, .0231, .0221, .0211, .0200, .0186, .0189, .0187, .0180, .0175,
    .0166, .0162, .0162, .0160, .0160, .0157, .0145, .0141, .0138, .0136,
    .0131, .0129, .0129, .0131, .0129, .0129, .0127, .0125, .0122, .0119,
)
# fmt: on


def annual_data() -> pd.DataFrame:
    """Annual means over the paper's sample."""
    quarters = tk.datasets.us_consumption()
    return quarters.groupby(quarters.index.year).mean().loc[_YEARS[1:]].assign(const=1.0)


def estimate(
    rng: np.random.Generator | None, method: Literal["ml", "mcem"], max_iterations: int = 1_000
) -> dict[str, Any]:
    data = annual_data()
    model = tk.TVPRegression(data["consumption"], data[["const", "income"]], drift="full")
    with convergence_warnings() as unconverged:
        fit = model.fit(method, max_iterations=max_iterations, rng=rng)
    cov, before = np.asarray(fit.drift_cov), fit.presample.sel(regressor="income")
    return {
        "obs_var": fit.obs_var,
        "R11": cov[0, 0],
        "R12": cov[0, 1],
        "R22": cov[1, 1],
        "loglike": fit.loglike,
        "propensity": np.append(before["mean"], fit.mean.sel(regressor="income")),
        "sd": np.append(before["sd"], fit.sd.sel(regressor="income")),
        "unconverged": bool(unconverged),
    }


def run(settings: Settings, max_iterations: int = 1_000) -> Report:
    task = partial(estimate, method="mcem", max_iterations=max_iterations)
    runs = settings.replicate("tanizaki-consumption", task, _RUNS)
    ours, best = compare(tk.summarise(runs)), estimate(None, "ml")
    names = [*_PRINTED_TVP, "loglike"]
    variances = ours.loc[names].assign(paper=pd.Series(_PRINTED_TVP), ml=[best[x] for x in names])
    path, sd = (ours.filter(like=f"{x}[", axis=0).set_axis(_YEARS) for x in ("propensity", "sd"))
    path = path.assign(
        paper=_PRINTED_PROPENSITY, sd=sd["ours"], paper_sd=_PRINTED_SD, ml=best["propensity"]
    )
    labels = {"ours": "Monte Carlo EM", "paper": "The paper", "ml": "Maximum likelihood"}
    figure = line_panels(
        "Marginal propensity to consume",
        {"United States": path[list(labels)].rename(columns=labels)},
    )
    notes = [
        "The data are annual means for 1959-1997 in 2005 dollars. The paper's are an earlier "
        "vintage in 1992 dollars, so the figures are comparable and not the same.",
        "ours is the mean over runs of Monte Carlo EM on those data, and ml is maximum likelihood"
        + (", which did not converge." if best["unconverged"] else "."),
        "Monte Carlo noise can meet the 0.1% rule short of the maximum: compare the loglike row.",
        unconverged_note(runs),
    ]
    tables = {"ols": _least_squares(), "variances": variances.rename_axis("parameter")}
    return Report(tables | {"table2": path}, {"figure1": figure}, notes)


def _least_squares() -> pd.DataFrame:
    data = annual_data()
    coef, squares, *_ = np.linalg.lstsq(data[["const", "income"]], data["consumption"], rcond=None)
    ours = [*coef, squares[0] / (len(data) - 2)]
    table = pd.DataFrame({"ours": ours, "mc_error": 0.0, "paper": pd.Series(_PRINTED_OLS)})
    return table.rename_axis("parameter")
