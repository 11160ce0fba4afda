"""``tvpkit var --evaluate``: out-of-sample scores, and the choice of lags by them."""

import argparse
from typing import Any

import pandas as pd

from .._evaluation import recursive as evaluation
from .._evaluation.scores import BATCHES
from .._var.model import TVPVAR
from .console import say
from .csv_files import write_csv
from .output import OutputFolder
from .sampling import progress
from .var_requests import positions_of


class VarEvaluation:
    """Checks at once that every model can be fitted to the data before the first forecast."""

    def __init__(self, model: TVPVAR, args: argparse.Namespace) -> None:
        self._args, self._model = args, {_name(model.lags): model}
        self.tables = ["evaluation", "evaluation_scores"] + ["lags"] * bool(args.compare_lags)
        if args.draws < BATCHES:
            raise ValueError(f"--evaluate needs --draws of at least {BATCHES}")
        index = model.data.index
        (first,) = positions_of("--evaluate", [args.evaluate], index)
        self._start, self._periods = index[first], len(index) - first
        self._horizons = args.evaluate_horizons or [h for h in (1, 4) if h <= self._periods]
        if max(self._horizons) > self._periods:
            raise ValueError(
                f"--evaluate-horizons can be at most {self._periods}, the periods left"
            )
        try:
            self._rivals = {_name(n): _with_lags(model, n) for n in args.compare_lags or []}
        except ValueError as error:
            raise ValueError(f"--compare-lags: {error}") from None
        try:
            evaluation._first_row(self._model | self._rivals, index, self._start)
        except ValueError as error:
            raise ValueError(f"--evaluate: {error}") from None

    def write(self, seed: int, folder: OutputFolder) -> None:
        args = self._args
        options = {"draws": args.draws, "burn": args.burn, "rng": seed, "workers": args.threads}
        options["progress"] = progress(args)
        fits = self._periods * (1 + len(self._rivals))
        say(f"Evaluating forecasts from {args.evaluate} on: {fits} more fits", args.quiet)
        result = evaluation.evaluate_forecasts(
            self._model, self._start, horizons=self._horizons, **options
        )
        self._report(folder, "evaluation", result.summary().droplevel("model"))
        scores = result.scores.isel(model=0, drop=True).drop_vars(["failure", "observed"])
        table = scores.to_dataframe(["origin", "horizon", "variable"])
        write_csv(folder, "evaluation_scores.csv", table)
        if self._rivals:
            ranking = evaluation.compare_models(self._rivals, self._start, **options)
            self._report(folder, "lags", ranking)

    def _report(self, folder: OutputFolder, name: str, table: pd.DataFrame) -> None:
        write_csv(folder, f"{name}.csv", table)
        say(f"\n{table.to_string(float_format='{:.4g}'.format, na_rep='-')}\n", self._args.quiet)


def _name(lags: int) -> str:
    return f"{lags} lag{'s' * (lags > 1)}"


def _with_lags(model: TVPVAR, lags: int) -> TVPVAR:
    options: dict[str, Any] = model._options() | {"lags": lags}
    return TVPVAR(model.data, exog=model.exog, prior=model.prior, **options)
