"""The MCMC samplers. Our times are of whole calls to `sample`, diagnostics included."""

import itertools
import os
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import arviz
import numpy as np
from statsmodels.tsa.statespace.mlemodel import MLEModel
from statsmodels.tsa.statespace.simulation_smoother import SIMULATION_STATE

import tvpkit as tk
from outside import blas_of, r_package
from release_cases import effective_sizes
from timing import PeerAbsentError, Timer, alternate, check_agreement, per_unit, print_row

LAGS, PERIODS = 4, 120


def sweeps(
    model: tk.TVPVAR,
    draws: int,
    chains: int = 1,
    threads: int = 1,
    clock: Callable[[], float] = time.perf_counter,
) -> Timer:
    options = {
        "burn": 0,
        "chains": chains,
        "threads": threads,
        "keep": min(draws, 100),
        "progress": False,
    }
    return per_unit(lambda: model.sample(draws, rng=1, **options), draws * chains, clock=clock)


def _rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2)))


def var_sweep() -> None:
    data = tk.datasets.us_macro().to_numpy()[: LAGS + PERIODS]
    data = data - data.mean(axis=0)
    model = tk.TVPVAR(data, LAGS, intercept=False)

    # The peer draws the coefficients given our posterior means of everything else.
    fit = model.sample(5_000, chains=1, rng=1, progress=False)
    k, n = data.shape[1], LAGS * data.shape[1] ** 2
    x = np.hstack([data[LAGS - lag : -lag] for lag in range(1, LAGS + 1)])
    peer = MLEModel(data[LAGS:], k_states=n)
    peer["design"] = np.stack([np.kron(np.eye(k), row) for row in x], axis=-1)
    peer["obs_cov"] = np.ascontiguousarray(fit.residual_cov(quantiles="mean").values.T)
    peer["transition"] = peer["selection"] = np.eye(n)
    peer["state_cov"] = np.diag(fit.mean["coef_drift_var"].values.ravel())
    start = model._applied.coef  # the default prior, which is worked out from the data
    peer.ssm.initialize_known(start.mean, np.diag(start.variance))
    smoother = peer.simulation_smoother(simulation_output=SIMULATION_STATE)
    mean, sd = (moments["coef"].values.reshape(PERIODS, n) for moments in (fit.mean, fit.sd))
    theirs = peer.ssm.smooth().smoothed_state.T
    check_agreement("the RMS coefficient, in posterior sds,", _rms((theirs - mean) / sd), 0, 0.25)
    # Constant coefficients would miss by 1. Plugging in the means leaves a smaller gap.
    drifts = [path - path.mean(axis=0) for path in (mean, theirs)]
    check_agreement("the drift, relatively,", _rms(drifts[0] - drifts[1]) / _rms(drifts[0]), 0, 0.5)

    timed = alternate(sweeps(model, 5_000), per_unit(smoother.simulate, at_least=0.7))
    name = f"statsmodels' coefficient draw alone, on {blas_of('scipy.linalg')}"
    print_row("TVP-VAR sweep", name, *timed.cells())


def primiceri_sweep() -> None:
    data = tk.datasets.us_macro().to_numpy()[: LAGS + 40 + PERIODS]
    model = tk.TVPVAR(data, LAGS, prior=tk.priors.Primiceri())
    with closing(r_package("bvarsv")) as peer, tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "y.csv", data, delimiter=",")
        # The results are compared at one lag, where bvarsv converges in the time there is.
        small = tk.TVPVAR(data, 1, prior=tk.priors.Primiceri())
        ours = small.sample(2_000, chains=1, rng=1, progress=False).residual_sd(quantiles="mean")
        ratios = ours.median("time") / peer.ask(f"{path} 1000 1")[1:]
        check_agreement("the median residual sd, relatively,", ratios, 1, 0.25)
        our_sweep = sweeps(model, 4_000, clock=time.process_time)
        timed = alternate(our_sweep, lambda: peer.ask(f"{path} 100 {LAGS}")[0] / 100, 3)
    print_row("sweep with an intercept and Primiceri's prior", peer.name, *timed.cells())


def primiceri_draws() -> None:
    """Whole calls, for the slowest twentieth of the coefficients and log variances at 5 dates."""
    data, dates = tk.datasets.us_macro().to_numpy(), [0, 40, 80, 120, 159]
    burn, draws, seeds = 500, 2_000, itertools.count(1)
    model = tk.TVPVAR(data, 2, prior=tk.priors.Primiceri())

    def cost(seconds: float, paths: np.ndarray) -> float:
        return seconds / np.quantile(effective_sizes(paths.reshape(1, draws, -1)), 0.05)

    def ours() -> float:
        start = time.process_time()
        fit = model.sample(draws, burn=burn, chains=1, keep=draws, rng=next(seeds), progress=False)
        paths = [fit.posterior[x].values[0][:, dates].reshape(draws, -1) for x in ("coef", "h")]
        return cost(time.process_time() - start, np.hstack(paths))

    with closing(r_package("bvarsv")) as peer, tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "y.csv", data, delimiter=",")

        def theirs() -> float:
            answer = peer.ask(f"{path} {draws} 2 {burn} {' '.join(str(t + 1) for t in dates)}")
            return cost(answer[0], answer[1:])

        timed = alternate(ours, theirs, 2)
    print_row("Primiceri's prior: an effective draw of the paths", peer.name, *timed.cells())


def inefficiency() -> None:
    if "NAKAJIMA_DATA" not in os.environ:
        raise PeerAbsentError("NAKAJIMA_DATA is not set")
    data = tk.read_table(os.environ["NAKAJIMA_DATA"])
    model = tk.TVPVAR(data - data.mean(), LAGS, intercept=False, prior=tk.priors.Nakajima())
    start = time.perf_counter()
    fit = model.sample(10_000, burn=1_000, chains=2, threads=1, rng=1, progress=False)
    sweep = f"{(time.perf_counter() - start) / 22:.3g}"
    worst = fit.summary()["inefficiency"].max()
    print_row("a sweep under Nakajima's prior", "", sweep, "", f"worst inefficiency {worst:.1f}")


def stochastic_volatility() -> None:
    y = tk.models.StochasticVolatility(0.97, state_var=0.04).simulate(3_000, rng=1).observations
    draws, found, seeds = 3_000, {}, itertools.count(1)

    def seconds_an_effective_draw(name: str, seconds: float, chain: np.ndarray) -> float:
        found[name] = chain
        return seconds / min(arviz.ess(column[None]) for column in chain.T)

    def ours() -> float:
        start = time.process_time()
        trace = (
            tk.TVPRegression(y)
            .sample(draws, burn=200, chains=1, keep=10, rng=next(seeds), progress=False)
            .trace
        )
        chain = np.vstack([np.log(trace["gamma"]), trace["phi"], trace["sigma_eta"]]).T
        return seconds_an_effective_draw("ours", time.process_time() - start, chain)

    with closing(r_package("stochvol")) as peer, tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "y.csv", y.values)

        def theirs() -> float:
            seconds, *chain = peer.ask(f"{path} {draws}")
            return seconds_an_effective_draw("theirs", seconds, np.reshape(chain, (-1, 3)))

        ours(), theirs()
        means = (found[name].mean(axis=0) for name in found)
        check_agreement("a posterior mean", *means, found["theirs"].std(axis=0))
        timed = alternate(ours, theirs, 3)
    print_row("stochastic volatility, T = 3,000: an effective draw", peer.name, *timed.cells())


def two_threads() -> None:
    model = tk.TVPVAR(tk.datasets.us_macro(), 2)
    one, two = (model.sample(100, burn=0, threads=threads, rng=1).mean["h"] for threads in (1, 2))
    check_agreement("the mean on two threads", two, one, 0)
    timed = alternate(sweeps(model, 10_000, 4, threads=2), sweeps(model, 10_000, 4, threads=1), 3)
    print_row("four chains on two threads", "one thread", *timed.cells())
