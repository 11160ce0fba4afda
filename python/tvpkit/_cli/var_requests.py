"""Reads and checks the dates, signs and paths that ``tvpkit var`` is given as text."""

import argparse
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._analysis.sign_restrictions import SignRestrictions
from .._arguments import FloatArray
from .._dates import date_positions
from .._reader.names import match_names


def positions_of(flag: str, dates: Sequence[Any], time: pd.Index) -> list[int]:
    if time.dtype.kind == "i":
        dates = [int(date) if str(date).isdecimal() else date for date in dates]
    try:
        return sorted(set(date_positions(time, dates)))
    except ValueError as error:
        raise ValueError(f"{flag}: {error}") from None


def sign_restrictions(args: argparse.Namespace, variables: list[str]) -> SignRestrictions | None:
    if not args.sign:
        return None
    shocks: dict[str, dict[str, str]] = {}
    for text in args.sign:
        shock, _, rules = (part.strip() for part in text.partition(":"))
        names, equals, signs = zip(
            *(rule.rpartition("=") for rule in rules.split(",")), strict=True
        )
        if not shock or not all(equals):
            raise ValueError(f"--sign {text!r} is not of the form policy:tbill=+,inflation=-")
        if shock in shocks:
            raise ValueError(f"--sign names the shock {shock!r} twice; give its signs together")
        matched = _variables("--sign", names, variables)
        shocks[shock] = dict(zip(matched, map(str.strip, signs), strict=True))
    options = {"horizons": args.sign_horizons, "tries": args.sign_tries}
    try:
        restrictions = SignRestrictions(shocks, **{key: x for key, x in options.items() if x})
        restrictions._shocks(variables)
    except ValueError as error:
        raise ValueError(f"--sign: {error}") from None
    return restrictions


def conditions(args: argparse.Namespace, variables: list[str]) -> dict[str, FloatArray]:
    names, paths = [], []
    for text in args.condition or []:
        name, _, values = text.rpartition("=")
        try:
            path = np.array([float(value.strip() or "nan") for value in values.split(",")])
        except ValueError:
            path = np.empty(0)
        if not name or np.isnan(path).all() or np.isinf(path).any():
            raise ValueError(f"--condition {text!r} is not of the form tbill=0.5,0.75")
        if len(path) > args.forecast:
            raise ValueError(f"--condition {text!r} is longer than --forecast {args.forecast}")
        names.append(name)
        paths.append(path)
    return dict(zip(_variables("--condition", names, variables), paths, strict=True))


def future_exog(ahead: pd.DataFrame, steps: int) -> FloatArray | None:
    if ahead.columns.empty:
        return None
    values = ahead.to_numpy(dtype=float)[:steps]
    if (known := np.isfinite(values).all(axis=1).cumprod().sum()) < steps:
        raise ValueError(
            f"--forecast {steps} needs --exog as far ahead, and the data have {known}; "
            "end the file with rows that hold only the exogenous columns"
        )
    return values


def _variables(flag: str, names: Sequence[str], variables: list[str]) -> list[str]:
    try:
        return match_names(variables, names, "variable")
    except ValueError as error:
        raise ValueError(f"{flag}: {error}") from None
