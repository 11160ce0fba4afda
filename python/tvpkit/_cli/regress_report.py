"""Estimates the model of ``tvpkit regress``, and leaves its tables and figures."""

import argparse
import secrets
import warnings
from functools import partial
from statistics import NormalDist

import pandas as pd
import xarray as xr

from .. import priors
from .._plots.bands import band_levels, band_of
from .._regression.model import TVPRegression
from .._regression.stability import CusumOfSquares
from .console import say
from .csv_files import tidy, write_csv
from .output import OutputFolder
from .sampling import SAMPLING_FILES, sample_and_save


def report(model: TVPRegression, args: argparse.Namespace) -> OutputFolder:
    levels, sampled = band_levels(args.quantiles), args.method == "mcmc"
    if not sampled and (levels[0] == 0 or levels[2] == 1):
        raise ValueError("--quantiles of a normal band must lie strictly between 0 and 1")
    test = _stability_test(model)
    names = ["coefficients"] * bool(model._design.varying.size) + ["volatility"] * sampled
    names += ["cusum"] * (test is not None)
    folder = OutputFolder(
        args,
        (SAMPLING_FILES if sampled else ["summary.csv"]) + [f"{name}.csv" for name in names],
        names,
    )
    with folder.naming_what_is_kept():
        bands = (_sample if sampled else _fit)(model, args, folder, levels)
        if test is not None:
            columns = {"residual": model.recursive_residuals().dropna("time")}
            columns |= {"path": test.path, "lower": test.lower, "upper": test.upper}
            write_csv(folder, "cusum.csv", xr.Dataset(columns).to_dataframe())
            say(f"CUSUM of squares: {test.statistic:.3f}, p-value {test.p_value:.3f}", args.quiet)
        if folder.wants_figures:
            _write_figures(folder, str(model._design.y.name), bands, test)
    return folder


def _write_figures(
    folder: OutputFolder, y: str, bands: dict[str, xr.DataArray], test: CusumOfSquares | None
) -> None:
    from .._plots.regression import coefficients_figure, cusum_figure, volatility_figure

    folder.write_figures(
        {
            "coefficients": lambda: coefficients_figure(bands["coefficients"]),
            "volatility": lambda: volatility_figure(bands["volatility"], y),
        }
        | ({} if test is None else {"cusum": partial(cusum_figure, test._band(), test.p_value)})
    )


def _stability_test(model: TVPRegression) -> CusumOfSquares | None:
    try:
        return model.cusum_of_squares()
    except ValueError as error:
        warnings.warn(f"the CUSUM of squares is left out: {error}", stacklevel=1)
        return None


def _fit(
    model: TVPRegression, args: argparse.Namespace, folder: OutputFolder, levels: list[float]
) -> dict[str, xr.DataArray]:
    seed = secrets.randbelow(2**31) if args.seed is None else args.seed
    if args.method == "mcem":
        say(f"Monte Carlo EM with --seed {seed}", args.quiet)
    fit = model.fit(args.method, max_iterations=args.max_iterations or 1_000, rng=seed)
    summary = fit.summary()
    table = summary.astype(object)
    table.loc["loglike"] = pd.Series({"estimate": fit.loglike})
    write_csv(folder, "summary.csv", table)
    shown = summary.assign(at_bound=summary["at_bound"].map({True: "yes", False: ""}))
    text = shown.rename_axis(None).to_string(float_format="{:.6g}".format, na_rep="")
    say(f"\n{text}\n\nLog likelihood by {args.method}: {fit.loglike:.3f}", args.quiet)
    if not fit.mean.size:
        return {}
    z = xr.DataArray([NormalDist().inv_cdf(level) for level in levels], {"quantile": levels})
    band = z * fit.sd + fit.mean
    write_csv(folder, "coefficients.csv", tidy(band, mean=fit.mean, sd=fit.sd))
    return {"coefficients": band}


def _sample(
    model: TVPRegression, args: argparse.Namespace, folder: OutputFolder, levels: list[float]
) -> dict[str, xr.DataArray]:
    options = {
        "volatility": (args.volatility or "ar1").replace("-", "_"),
        "prior": priors.NakajimaRegression() if args.prior == "nakajima" else None,
    }
    fit = sample_and_save(partial(model.sample, **options), args, folder)  # type: ignore[arg-type]
    draws = fit.volatility()
    bands = {"volatility": band_of(draws, levels)}
    table = tidy(bands["volatility"], mean=draws.mean(("chain", "draw")))
    write_csv(folder, "volatility.csv", table)
    if model._design.varying.size:
        bands["coefficients"] = band_of(fit.posterior["coef"], levels)
        table = tidy(bands["coefficients"], mean=fit.mean["coef"], sd=fit.sd["coef"])
        write_csv(folder, "coefficients.csv", table)
    return bands
