"""What each release offered is still offered. Additions pass; removals and changes fail.

``fixtures/surface.txt`` and ``surface2.txt`` are this file's output under the first and second
releases, and are never made again.
"""

import argparse
import inspect
import json
import warnings
from pathlib import Path

import numpy as np
import pytest

import tvpkit as tk
from tvpkit._cli import _parser

MODULES = {"tk": tk} | {
    f"tk.{name}": getattr(tk, name)
    for name in ("datasets", "dists", "models", "priors", "sampling")
}


def instances():
    """A model of each kind, and an object of each class that a public call returns."""
    data = tk.datasets.us_macro().iloc[:40]
    y, normal = data["inflation"], tk.dists.Normal()
    short, quiet = {"burn": 2, "chains": 1, "rng": 1}, {"rng": 1, "progress": False}
    var, regression = tk.TVPVAR(data, 1), tk.TVPRegression(y, data[["unemployment"]])
    linear, nonlinear = tk.StateSpace(1, 1, 1, 1), tk.models.AR1Noise(0.5)
    markov = tk.models.MarkovSwitching([[0.9, 0.1], [0.1, 0.9]], [2, 6], 4)
    ar1, start = tk.models.AR1Noise, {"delta": 0.5}
    density, sampling = normal.log_density, tk.sampling
    return {
        "TVPVAR()": var,
        "TVPVAR.sample()": var.sample(8, **short),
        "TVPVAR.reordered()": tk.TVPVAR(data, 1, order_free=True)
        .sample(8, **short)
        .reordered(data.columns[::-1]),
        "DiscountVAR.fit()": tk.DiscountVAR(data, training=20).fit(),
        "KoopKorobilisVAR.fit()": tk.KoopKorobilisVAR(data).fit(),
        "RollingVAR.fit()": tk.RollingVAR(data, window=30).fit(),
        "describe()": tk.describe(data),
        "SignRestrictions()": tk.SignRestrictions({"demand": {"inflation": "+"}}),
        "evaluate_forecasts()": tk.evaluate_forecasts(
            {"var": var}, data.index[-1], horizons=[1], draws=20, burn=2, workers=1, **quiet
        ),
        "TVPRegression()": regression,
        "TVPRegression.smooth()": regression.smooth(1.0, [1.0]),
        "TVPRegression.fit()": regression.fit(),
        "TVPRegression.sample()": regression.sample(8, **short),
        "TVPRegression.cusum_of_squares()": regression.cusum_of_squares(),
        "Known()": tk.Known(0, 1),
        "StateSpace()": linear,
        "StateSpace.filter()": linear.filter(y),
        "StateSpace.smooth()": linear.smooth(y),
        "StateSpace.smooth_fixed_lag()": linear.smooth_fixed_lag(y, 1),
        "StateSpace.forecast()": linear.forecast(y, 1),
        "StateSpace.simulate()": linear.simulate(2, rng=1),
        "NonlinearModel.filter()": nonlinear.filter(y, "ekf"),
        "MarkovSwitching.filter()": markov.filter(y),
        "Custom()": tk.dists.Custom(None, density),
        "maximum_likelihood()": tk.maximum_likelihood(ar1, y, start, method="ekf"),
        "maximum_likelihood(grid)": tk.maximum_likelihood(
            ar1, y, start, method="ekf", grid={"delta": [0.5, 0.9]}
        ),
        "monte_carlo_em()": tk.monte_carlo_em(ar1, y[:5], start, iterations=10, draws=8, **quiet),
        "particle_mcmc()": tk.particle_mcmc(
            ar1, y, start, log_prior=lambda delta: 0, method="ekf", draws=8, **short
        ),
        "importance()": sampling.importance(density, normal, 10, rng=1),
        "rejection()": sampling.rejection(density, normal, 10, log_bound=0.1, rng=1),
        "metropolis_hastings()": sampling.metropolis_hastings(density, normal, 0, draws=8, **short),
    }


def arguments(function):
    """By name: its position or "keyword", its kind, and its default."""
    found = {}
    for position, one in enumerate(inspect.signature(function).parameters.values()):
        variadic = one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
        place = str(position) if one.kind < one.VAR_POSITIONAL else ""
        place += ("/", "", "*", "keyword", "**")[one.kind]
        required = one.default is one.empty and not variadic
        found[one.name] = place if required else f"{place}={'' if variadic else repr(one.default)}"
    return found


def members(label, thing):
    for name in dir(thing):
        if not name.startswith("_"):
            member = inspect.getattr_static(thing, name)
            written = inspect.isfunction(getattr(member, "__func__", member))
            yield f"{label}.{name}", arguments(getattr(thing, name)) if written else None


def flags(parser):
    """As `arguments`, so that an optional flag has "=" and its default."""
    found, positionals = {}, 0
    for action in parser._actions:
        choices = None if action.choices is None else sorted(action.choices)
        place = "flag" if action.option_strings else (positionals := positionals + 1)
        form = f"{place} nargs {action.nargs}"
        form += "" if action.required else f"={action.default!r}"
        for name in action.option_strings or [f"argument {place}"]:
            found[name] = form
            found |= {f"{name} {choice}": "choice=" for choice in choices or ()}
    return found


def surface():
    """Each name, with its arguments if it is called and None if it is read."""
    found, classes = {}, set()
    for prefix, module in MODULES.items():
        for name in module.__all__:
            label, thing = f"{prefix}.{name}", getattr(module, name)
            plain = inspect.ismodule(thing) or name.endswith(("Error", "Warning"))
            found[label] = None if plain else arguments(thing)
            if inspect.isclass(thing):
                bases = (x.__name__ for x in thing.__mro__[1:-1] if is_public(x))
                found |= {f"{label} is a {base}": None for base in bases}
                if not plain:
                    found |= members(label, thing)
                    classes.add(thing)
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        for label, thing in instances().items():
            known = dir(type(thing)) if type(thing) in classes else ()
            found |= {k: v for k, v in members(label, thing) if k.split(".")[-1] not in known}
    parser = _parser()
    (commands,) = (x for x in parser._actions if isinstance(x, argparse._SubParsersAction))
    found["tvpkit"] = flags(parser)
    return found | {f"tvpkit {name}": flags(one) for name, one in commands.choices.items()}


def is_public(kind):
    exported = (getattr(module, kind.__name__, None) is kind for module in MODULES.values())
    return kind.__module__ == "builtins" or any(exported)


def breaks(released, now):
    for name, before in released.items():
        if name not in now:
            yield f"{name} is gone"
        elif (before is None) != (now[name] is None):
            yield f"{name} has changed between an attribute and a method"
        elif before is not None:
            for key, form in before.items():
                if now[name].get(key) != form:
                    yield f"{name}: {key} was {form} and is {now[name].get(key, 'gone')}"
            for key, form in now[name].items():
                if key not in before and "=" not in form:
                    yield f"{name}: the new {key} is required"


@pytest.mark.parametrize("release", ["surface.txt", "surface2.txt"])
def test_the_released_surface_is_kept(release):
    lines = (Path(__file__).parents[1] / "fixtures" / release).read_text().splitlines()
    assert list(breaks(dict(map(json.loads, lines)), surface())) == []


@pytest.mark.parametrize(
    ("changed", "kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, *, d=0, c=2, **more: 0, True),
        (lambda a, b=1: 0, False),
        (lambda a, b=3, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_only_additions_pass(changed, kept):
    released = {"f": arguments(lambda a, b=1, *, c=2: 0)}
    assert (not list(breaks(released, {"f": arguments(changed)}))) == kept


if __name__ == "__main__":
    for entry in surface().items():
        print(json.dumps(entry, separators=(",", ":")))
