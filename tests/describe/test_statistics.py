import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("error")


def noise(rows, columns=1, seed=1):
    return pd.DataFrame(np.random.default_rng(seed).normal(size=(rows, columns))).add_prefix("s")


def noted(found, *words):
    return any(all(word in note for word in words) for note in found.notes)


def dense_criteria(values, most):
    """Least squares on the rows that have all `most` lags."""
    rows = [t for t in range(most, len(values)) if not np.isnan(values[t - most : t + 1]).any()]
    n, table = len(rows), []
    for lags in range(most + 1):
        x = np.array([np.r_[1, values[t - lags : t].ravel()] for t in rows])
        coef = np.linalg.lstsq(x, values[rows])[0]
        errors = values[rows] - x @ coef
        fit = np.linalg.slogdet(errors.T @ errors / n)[1]
        table.append([fit + c * coef.size / n for c in (2, np.log(n), 2 * np.log(np.log(n)))])
    return table


@pytest.fixture(scope="module")
def macro():
    return tk.datasets.us_macro()


@pytest.fixture(scope="module")
def found(macro):
    return tk.describe(macro)


def test_moments_and_correlations(macro, found):
    expected = [macro.mean(), macro.std(), macro.min(), macro.median(), macro.max()]
    expected += [stats.skew(macro), stats.kurtosis(macro)]
    assert_allclose(found.moments.iloc[:, 2:].T, expected)
    assert_allclose(found.correlations, np.corrcoef(macro.T))
    normality = found.tests.xs("jarque_bera", level="test")[["statistic", "p_value"]]
    assert_allclose(normality.T, tuple(stats.jarque_bera(macro, axis=0)))


def test_ljung_box_is_statsmodels(macro, found):
    from statsmodels.stats.diagnostic import acorr_ljungbox

    x = macro["inflation"]
    for test, values in (("ljung_box", x), ("ljung_box_squares", (x - x.mean()) ** 2)):
        ours = found.tests.loc[("inflation", test), ["statistic", "p_value"]].astype(float)
        assert_allclose(ours, acorr_ljungbox(values, [8]).iloc[0])


@pytest.mark.parametrize("trend", [False, True])
def test_unit_root_tests_against_dense_formulas(macro, trend):
    tests = tk.describe(macro, trend=trend).tests
    for name, column in macro.items():
        x, n = column.to_numpy(), len(column)
        dx, terms = np.diff(x), np.vander(np.arange(n), 1 + trend)

        def regression(lags, first, x=x, dx=dx, terms=terms):
            rows = np.arange(first, len(dx))
            z = np.column_stack([x[rows], terms[rows], *(dx[rows - j - 1] for j in range(lags))])
            coef, (squares,), *_ = np.linalg.lstsq(z, dx[rows])
            variance = squares / (len(z) - len(coef)) * np.linalg.inv(z.T @ z)[0, 0]
            return len(z) * np.log(squares) + 2 * lags, coef[0] / np.sqrt(variance)

        lags = min(range(16), key=lambda lags: regression(lags, 15)[0])
        assert tests.loc[(name, "adf"), "lags"] == lags
        assert tests.loc[(name, "adf"), "statistic"] == pytest.approx(regression(lags, lags)[1])

        errors, kpss = x - terms @ np.linalg.lstsq(terms, x)[0], tests.loc[name, "kpss"]
        apart = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
        long_run = errors @ np.clip(1 - apart / (kpss["lags"] + 1), 0, 1) @ errors / n
        assert kpss["statistic"] == pytest.approx(np.sum(errors.cumsum() ** 2) / n**2 / long_run)


def test_lag_criteria_share_one_sample(macro, found):
    assert_allclose(found.lag_criteria, dense_criteria(macro.to_numpy(), 8))
    best = np.argmin(dense_criteria(macro.to_numpy(), 8), axis=0)
    assert found.best_lags == dict(zip(("aic", "bic", "hq"), best, strict=True))


def test_kpss_beyond_its_table_is_a_bound():
    data = noise(300, 2)
    data["s1"] = (data["s1"] + 0.3).cumsum()
    found = tk.describe(data)
    kpss = found.tests.xs("kpss", level="test")
    assert kpss[["p_bound", "p_value"]].to_numpy().tolist() == [[">", 0.1], ["<", 0.01]]
    assert set(found.tests.drop("kpss", level="test")["p_bound"]) == {""}
    assert ">0.10" in repr(found)
    assert "<0.01\n" in repr(found)


@pytest.mark.parametrize("unit", [1e-9, 1e12, 1e-200, 1e200])
def test_units_change_no_test(macro, found, unit):
    scaled = tk.describe(macro * [unit, 1, unit])
    pd.testing.assert_frame_equal(scaled.tests, found.tests, rtol=1e-8)
    assert_allclose(scaled.correlations, found.correlations)
    assert_allclose(scaled.moments["sd"], found.moments["sd"] * [unit, 1, unit])
    assert_allclose(scaled.lag_criteria, found.lag_criteria + 4 * np.log(unit))


def test_ragged_ends_leave_each_series_its_own_sample(macro):
    ragged = macro.copy()
    ragged.iloc[:30, 0] = ragged.iloc[-5:, 0] = np.nan
    found, alone = tk.describe(ragged), tk.describe(ragged.iloc[30:-5])
    pd.testing.assert_frame_equal(found.tests.iloc[:5], alone.tests.iloc[:5])
    assert_allclose(found.lag_criteria, alone.lag_criteria)
    assert found.moments["missing"].tolist() == [35, 0, 0]
    assert noted(found, "lag criteria use")
    assert not noted(found, "inside")


def test_holes_are_not_spliced(macro):
    holed = macro.copy()
    holed.iloc[[20, 21, 50], 0] = np.nan
    found, name = tk.describe(holed), macro.columns[0]
    x = (holed[name] - holed[name].mean()).to_numpy()
    n, products = len(x) - 3, [x[lag:] * x[:-lag] for lag in range(1, 9)]
    terms = [(np.nansum(p) / np.nansum(x**2)) ** 2 / np.isfinite(p).sum() for p in products]
    tests = found.tests.loc[name]
    assert tests.loc["ljung_box", "statistic"] == pytest.approx(n * (n + 2) * sum(terms))
    stretch = tk.describe(macro.iloc[51:]).tests.loc[name]
    pd.testing.assert_frame_equal(tests.loc[["adf", "kpss"]], stretch.loc[["adf", "kpss"]])
    assert_allclose(found.lag_criteria, dense_criteria(holed.to_numpy(), 8))
    assert noted(found, repr(name), "missing inside")

    dropped = tk.describe(holed, gaps="drop", ljung_box_lags=10)
    pd.testing.assert_frame_equal(
        dropped.tests, tk.describe(dict(holed.dropna().reset_index(drop=True))).tests
    )
    assert noted(dropped, "3 rows", "consecutive")


def test_ljung_box_keeps_its_size_with_holes():
    data = noise(200, 100)
    data = data.mask(np.random.default_rng(2).random(data.shape) < 0.4)
    p = tk.describe(data).tests.xs("ljung_box", level="test")["p_value"]
    assert stats.kstest(p, "uniform").pvalue > 0.001


def test_a_slower_series_has_only_the_lags_that_it_shows():
    data = noise(240)
    data[data.index % 3 > 0] = np.nan
    found = tk.describe(data, ljung_box_lags=12)
    assert found.tests.loc[("s0", "ljung_box"), "lags"] == 4
    assert noted(found, "4 of its 12")
    assert noted(found, "gaps='drop'")
    assert noted(found, "no ADF or KPSS")
    assert noted(found, "no lag criteria", "gaps")


def test_constant_and_empty_columns_leave_the_others_alone(macro, found):
    rounding = np.diff(0.1 * np.arange(len(macro) + 1))
    more = tk.describe(macro.assign(one=0.1, step=rounding, zero=0, none=np.nan))
    pd.testing.assert_frame_equal(more.tests.iloc[:15], found.tests)
    assert more.tests["statistic"].iloc[15:].isna().all()
    assert_allclose(more.lag_criteria, found.lag_criteria)
    assert_allclose(more.moments["sd"].iloc[3:], [0, 0, 0, np.nan])
    assert noted(more, "'one', 'step' and 'zero': constant")
    assert noted(more, "'none': no values")


@pytest.mark.parametrize("trend", [False, True])
def test_exact_patterns_get_no_unit_root_test(trend):
    t = np.arange(120)
    found = tk.describe({"line": 5 + 0.1 * t, "odd": t % 2, "first": t == 0}, trend=trend)
    assert found.tests.xs("adf", level="test")["statistic"].isna().all()
    assert np.isnan(found.tests.loc[("line", "kpss"), "statistic"]) == trend
    assert noted(found, "'line', 'odd' and 'first'", "no ADF")
    assert noted(found, "'odd'", "squared deviations")
    assert found.best_lags == {}


def test_an_identity_is_named(macro):
    found = tk.describe(macro.assign(real=macro["tbill"] - macro["inflation"]))
    assert found.lag_criteria.empty
    assert noted(found, "'inflation', 'tbill' and 'real' are tied")


@pytest.mark.parametrize("rows", [1, 2, 3, 11, 12, 13, 20])
def test_short_samples(macro, rows):
    found = tk.describe(macro.iloc[-rows:], trend=True)
    assert found.tests["statistic"].notna().sum() == 15 * (rows >= 12)
    assert noted(found, "under 50" if rows >= 12 else "under 12" if rows > 1 else "one obs")
    assert "Mean" in repr(found)
    assert "Mean" in found._repr_html_()


def test_many_series_limit_the_lags():
    found = tk.describe(noise(100, 12))
    assert found.lag_criteria.index[-1] == 2  # 49 columns of 97 rows would be over half
    assert found.best_lags["aic"] == 0
    assert noted(found, "stop at 2, not 8")
    asked = tk.describe(noise(100, 12), max_lags=20)
    assert_allclose(asked.lag_criteria, dense_criteria(noise(100, 12).to_numpy(), 6))
    assert noted(asked, "stop at 6, not 20")
    assert noted(asked, "favour long lags")
    assert noted(tk.describe(noise(30, 31)), "no lag criteria", "31 series")


@pytest.mark.parametrize(
    ("index", "lags"),
    [
        (pd.Index(range(1900, 2000)), (4, 4)),
        (pd.date_range("1990", periods=100, freq="QS"), (8, 8)),
        (pd.period_range("1990", periods=100, freq="M").astype(str), (12, 12)),
        (pd.period_range("1990", periods=100, freq="W"), (13, 8)),
        (pd.bdate_range("1990", periods=100, tz="UTC"), (20, 10)),
        (pd.RangeIndex(100), (10, 8)),
    ],
)
def test_default_lags_follow_the_frequency(index, lags):
    found = tk.describe(noise(100).set_axis(index))
    assert (found.tests["lags"].iloc[1], found.lag_criteria.index[-1]) == lags


def test_other_tables(macro, found):
    polars = pytest.importorskip("polars")
    columns = {"date": list(macro.index.astype(str))} | macro.to_dict("list")
    for table in (columns, polars.DataFrame(columns), macro.to_xarray()):
        pd.testing.assert_frame_equal(tk.describe(table).tests, found.tests)
    assert_allclose(tk.describe(macro.to_numpy()).moments, found.moments)
    assert_allclose(tk.describe(macro["tbill"].tolist()).moments, found.moments.loc[["tbill"]])


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"max_lags": 0}, ValueError, "max_lags must be at least 1"),
        ({"ljung_box_lags": 2.5}, TypeError, "ljung_box_lags must be a whole number"),
        ({"trend": "ct"}, TypeError, "True or False"),
        ({"gaps": "zero"}, ValueError, "'keep', 'drop'"),
        ({"gaps": "drop"}, ValueError, "leaves no rows"),
    ],
)
def test_bad_options(options, error, words):
    with pytest.raises(error, match=words):
        tk.describe([[1, np.nan], [np.nan, 2]], **options)
