import _thread
import pickle
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")


@pytest.fixture
def data():
    return tk.datasets.us_macro().iloc[:60]


def quick(model, draws=50, **options):
    return model.sample(draws, **{"burn": 20, "chains": 2, "rng": 1} | options)


def test_labels(data):
    fit = quick(tk.TVPVAR(data.set_axis(["p", "x", "i"], axis=1), lags=2), keep=10)
    assert fit.posterior["coef"].dims == ("chain", "draw", "time", "equation", "regressor")
    assert list(fit.mean["regressor"].values[:5]) == ["const", "p.L1", "x.L1", "i.L1", "p.L2"]
    assert list(fit.mean["pair"].values) == ["x:p", "i:p", "i:x"]
    assert fit.mean.indexes["time"].equals(data.index[2:])
    assert (fit.posterior.sizes["draw"], fit.trace.sizes["draw"]) == (10, 50)
    assert fit.summary().loc["a_drift_var[i:x]", "mean"] == pytest.approx(
        fit.mean["a_drift_var"][2]
    )


@pytest.mark.parametrize("coef_drift", ["diagonal", "full"])
def test_moments_use_every_draw_whatever_is_kept(data, coef_drift):
    model = tk.TVPVAR(data, 1, coef_drift=coef_drift)
    whole, thinned = quick(model, keep=50), quick(model, keep=5)
    xr.testing.assert_allclose(thinned.mean, whole.posterior.mean(("chain", "draw")))
    xr.testing.assert_allclose(thinned.sd, whole.posterior.std(("chain", "draw"), ddof=1))
    xr.testing.assert_identical(thinned.posterior, whole.posterior.isel(draw=slice(0, 50, 10)))
    xr.testing.assert_identical(thinned.trace, whole.posterior[list(whole.trace)])


def test_the_seed_alone_fixes_the_draws(data):
    model = tk.TVPVAR(data, 1)
    first = quick(model, chains=3, threads=1).posterior
    copied = pickle.loads(pickle.dumps(model))
    for rng in (1, np.random.SeedSequence(1), np.random.default_rng(1)):
        xr.testing.assert_identical(quick(copied, chains=3, threads=3, rng=rng).posterior, first)
    assert not quick(model, chains=3, rng=2).posterior.equals(first)
    assert len(np.unique(first["h"][:, 0, 0, 0])) == 3


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("coef_drift", ["diagonal", "full"])
def test_the_default_prior_is_unit_free(data, intercept, coef_drift):
    scale, shift = np.array([1e-7, 1, 1e6]), np.array([3e-6, 400, -2e7]) * intercept
    plain, changed = (
        quick(tk.TVPVAR(frame, 2, intercept=intercept, coef_drift=coef_drift), 10, burn=0)
        for frame in (data, data * scale + shift)
    )
    close = {"rtol": 1e-6, "atol": 1e-6}
    np.testing.assert_allclose(changed.mean["h"] - 2 * np.log(scale), plain.mean["h"], **close)
    np.testing.assert_allclose(changed.irf(4) / scale[:, None], plain.irf(4), **close)

    def fitted(fit):
        series = fit.model.data.to_numpy()
        x = np.hstack([np.ones((58, int(intercept))), series[1:-1], series[:-2]])
        return np.einsum("tij,tj->ti", fit.mean["coef"], x)

    np.testing.assert_allclose((fitted(changed) - shift) / scale, fitted(plain), **close)


@pytest.mark.parametrize("k", [1, 2, 6])
def test_recovers_a_constant_var_with_correlated_shocks(k):
    rng = np.random.default_rng(k)
    factor = np.tril(rng.uniform(0.3, 0.8, (k, k))) * np.arange(1, k + 1)[:, None]
    series = np.zeros((400, k))
    for t in range(1, len(series)):
        series[t] = 1 + 0.5 * series[t - 1] + factor @ rng.normal(size=k)
    fit = quick(tk.TVPVAR(series, 1), 200, burn=100)
    draws = fit.irf(1, quantiles=None, dates=200).stack(sample=("chain", "draw"))[0]
    error = np.abs(draws.mean("sample") - np.array([factor, 0.5 * factor]))
    assert (error <= 4 * draws.std("sample")).all()
    assert (draws[0].std("sample") < 0.25 * np.linalg.norm(factor, axis=1)[:, None]).all()


def test_log_levels_beside_an_interest_rate():
    levels = 100 * np.log(tk.datasets.us_consumption())
    fit = quick(tk.TVPVAR(levels.join(tk.datasets.us_macro()["tbill"], how="inner"), 2), 200)
    ratio = fit.residual_sd().median(("chain", "draw", "time")) / fit.model.data.diff().std().values
    assert ((ratio > 0.3) & (ratio < 1.2)).all()
    assert np.abs(fit.irf(12)).max() < 3


def test_a_stuck_rate_is_finite_and_named():
    data = tk.datasets.us_macro()
    data.iloc[-30:, 2] = 0.25
    with pytest.warns(tk.ConvergenceWarning) as caught:
        fit = quick(tk.TVPVAR(data, 2), 300, burn=300)
    collapses = [str(w.message) for w in caught if "collapses" in str(w.message)]
    assert len(collapses) == 1
    assert "'tbill'" in collapses[0]
    assert np.isfinite(fit.posterior["h"]).all()


def test_a_long_run_of_exact_zeros_stays_finite():
    returns = np.random.default_rng(1).normal(size=300)
    returns[100:140] = 0
    with pytest.warns(tk.ConvergenceWarning, match="'y1' collapses"):
        fit = quick(tk.TVPVAR(returns, 1, intercept=False), 500, burn=500)
    assert np.isfinite(fit.posterior["h"]).all()


def test_the_chain_keeps_moving_at_an_outlier():
    data = tk.datasets.us_macro()
    data.iloc[150, 1] += 30 * data["unemployment"].diff().std()
    h = quick(tk.TVPVAR(data, 2), 400, burn=200, keep=400).posterior["h"][:, :, 148, 1]
    assert (h.diff("draw") != 0).mean() > 0.5
    assert abs(h[0].mean() - h[1].mean()) < h.std()


def test_three_draws_run_and_say_they_are_too_few(data):
    with pytest.warns(tk.ConvergenceWarning, match="(?i)too few") as caught:
        fit = quick(tk.TVPVAR(data, 1), 3, burn=0)
    assert caught[0].filename == __file__
    assert fit.summary()["r_hat"].isna().all()


def test_a_converged_run_does_not_warn(data):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        fit = quick(tk.TVPVAR(data.iloc[:, 1:], 1), 6_000, burn=500)
    assert fit.summary()["r_hat"].max() < 1.01


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_run_that_would_not_end(data, threads):
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        quick(tk.TVPVAR(data, 1), burn=10**12, threads=threads)


def test_progress_shows_on_request_only(data, capsys):
    quick(tk.TVPVAR(data, 1))
    assert not capsys.readouterr().err
    quick(tk.TVPVAR(data, 1), progress=True)
    assert "140/140" in capsys.readouterr().err


def with_value(data, value):
    data = data.astype(object)
    data.iloc[5, 1] = value
    return data


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.iloc[:5], "5 rows, too few for lags=2"),
        (lambda d: d.iloc[:0], "empty"),
        (lambda d: with_value(d, "n/a"), "'unemployment' of data has 'n/a' in row 1960Q3"),
        (lambda d: with_value(d, np.inf), "'unemployment' of data is infinite in row 1960Q3"),
        (lambda d: with_value(d, np.nan)[4:], "'unemployment' of data is missing in row 1960Q3"),
        (lambda d: d.assign(flat=2.0), "'flat' of data is constant"),
        (lambda d: d.assign(again=d["tbill"]), "'tbill' and 'again' of data are duplicates"),
        (lambda d: d.assign(real=d["tbill"] - d["inflation"]), "'inflation', 'tbill' and 'real'"),
        (lambda d: d.assign(row=np.arange(60)), "'row' of data follows exactly"),
        (lambda d: d.set_axis(["a", "b", "a"], axis=1), "two columns named 'a'"),
        (lambda d: d.reset_index(), "'date' of data .* dates go in the index"),
        (lambda d: d.iloc[::-1], "not in order"),
        (lambda d: d.set_axis(range(2000, 1940, -1)), "not in order"),
        (lambda d: d.set_axis(d.index.astype(str))[::-1], "not in order"),
        (lambda d: d.drop(d.index[9]).to_timestamp(), "skips the periods after 1961-04-01"),
        (lambda d: d.assign(change=d["tbill"].diff())[1:], "'change.L1'.* tied by an identity"),
        (lambda d: d.drop(d.index[9]), "skips the periods after 1961Q2"),
        (lambda d: pd.concat([d, d.iloc[-1:]]), "1974Q1 twice"),
        (lambda d: np.zeros((9, 2, 2)), "3 dimensions"),
    ],
)
def test_bad_data_are_named(data, spoil, message):
    with pytest.raises(ValueError, match=message):
        tk.TVPVAR(spoil(data), 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: tk.TVPVAR(d, 0), "lags must be at least 1"),
        (lambda d: tk.TVPVAR(d, 1.5), "lags must be a whole number"),
        (lambda d: tk.TVPVAR(d, prior="flat"), "prior must be"),
        (lambda d: tk.TVPVAR(d, coef_drift="dense"), "coef_drift must be one of"),
        (lambda d: tk.priors.Nakajima(h=(4, -1)), "the rate of h must be positive"),
        (lambda d: tk.priors.Nakajima(a=4), "a must be a pair"),
        (lambda d: tk.priors.UnitFree(coef_drift=np.nan), "coef_drift must be positive"),
        (lambda d: quick(tk.TVPVAR(d), keep=51), "keep .* cannot exceed draws"),
        (lambda d: quick(tk.TVPVAR(d), chains=0), "chains must be at least 1"),
        (lambda d: quick(tk.TVPVAR(d), rng="1"), "rng must be"),
        (lambda d: quick(tk.TVPVAR(d), 10**12), "would need about"),
    ],
)
def test_bad_arguments_are_named(data, call, message):
    with pytest.raises((ValueError, TypeError, MemoryError), match=message):
        call(data)


@pytest.mark.parametrize("k", [1, 3])
def test_a_saved_fit_comes_back_whole(data, tmp_path, k):
    prior = tk.priors.Nakajima(h=(5, 0.1))
    fit = quick(tk.TVPVAR(data.iloc[:, :k], 1, prior=prior, coef_drift="full"), keep=7)
    fit.save(tmp_path / "fit.nc")
    loaded = tk.load(tmp_path / "fit.nc")
    for group in ("mean", "sd", "posterior", "trace"):
        xr.testing.assert_identical(getattr(loaded, group), getattr(fit, group))
    xr.testing.assert_identical(loaded.irf(3), fit.irf(3))
    pd.testing.assert_frame_equal(loaded.model.data, fit.model.data)
    assert (loaded.model.prior, loaded.settings) == (prior, fit.settings)
    xr.testing.assert_identical(quick(loaded.model, keep=7).posterior, fit.posterior)

    import arviz

    opened = arviz.from_netcdf(tmp_path / "fit.nc")
    np.testing.assert_array_equal(opened.posterior["h"], fit.posterior["h"])
