"""`transform`, against pandas and against numbers worked by hand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("error")

MONTHS = pd.period_range("2000-01", periods=30, freq="M", name="date")
DATA = pd.DataFrame(np.random.default_rng(1).uniform(90, 110, (30, 2)), MONTHS, ["a", "b"])
LOG = np.log(DATA)


@pytest.mark.parametrize(
    ("names", "expected", "label"),
    [
        (["level", 1], DATA, None),
        (["log", 4], LOG, "log"),
        (["log100"], 100 * LOG, "100 x log"),
        (["difference", "diff", 2], DATA.diff(), "difference"),
        (["growth", ["log100", "diff"]], 100 * LOG.diff(), "growth, %"),
        (["annualised", "Annualized"], 1200 * LOG.diff(), "annualised growth, %"),
        (["yoy", "year on year"], 100 * LOG.diff(12), "year-on-year growth, %"),
        (["simple-growth", "simple_growth"], 100 * DATA.pct_change(), "simple growth, %"),
        (
            ["simple-annualized"],
            100 * ((1 + DATA.pct_change()) ** 12 - 1),
            "simple annualised growth, %",
        ),
        (["simple-yoy"], 100 * DATA.pct_change(12), "simple year-on-year growth, %"),
        (["demean", "demeaned"], DATA - DATA.mean(), "demeaned"),
        (["standardise", "standardized"], (DATA - DATA.mean()) / DATA.std(), "standardised"),
        ([3, "3", ("diff", "diff")], DATA.diff().diff(), "second difference"),
        ([5, "code5", np.int64(5), ["log", "diff"]], LOG.diff(), "log difference"),
        ([6], LOG.diff().diff(), "second log difference"),
        ([7], DATA.pct_change().diff(), "difference of simple growth"),
    ],
)
def test_each_transformation_is_pandas(names, expected, label):
    for name in names:
        found = tk.transform(DATA, name)
        pd.testing.assert_frame_equal(found, expected.dropna(), atol=1e-9)
        assert found.attrs.get("transformations") == (label and dict.fromkeys(DATA, label))
    assert DATA.attrs == {}


def test_by_column_and_in_turn_with_the_moments_of_the_rows_that_are_left():
    found = tk.transform(DATA.assign(c=1.0), {"A": ["growth", "standardise"], "b": "yoy"})
    growth = LOG["a"].diff()[12:]
    assert_allclose(found["a"], (growth - growth.mean()) / growth.std())
    assert found.index.equals(MONTHS[12:])
    assert (found["c"] == 1).all()
    assert found.attrs["transformations"]["a"] == "standardised growth"
    assert found.attrs["notes"][-1] == "those changes use up the first 12 rows"
    again = tk.transform(found, {"b": "demean"})
    assert again.attrs["transformations"]["b"] == "demeaned year-on-year growth, %"


@pytest.mark.parametrize(
    ("index", "year"),
    [
        (pd.period_range("2000Q1", periods=30, freq="Q"), 4),
        (pd.date_range("2000-01-01", periods=30, freq="BME"), 12),
        (pd.date_range("2000-01-01", periods=30, freq="QS"), 4),
        (pd.date_range("2000-01-01", periods=30, freq="W"), 52),
        (pd.Index(range(1970, 2000)), 1),
        (MONTHS.astype(str), 12),
    ],
)
def test_the_index_gives_the_periods_of_a_year(index, year):
    found = tk.transform(DATA["a"].set_axis(index), "annualised")
    assert_allclose(found, 100 * year * LOG["a"].diff()[1:])
    assert found.name == "a"
    assert list(found.index) == list(index[1:])


def test_a_missing_value_spoils_only_the_changes_that_touch_it():
    found = tk.transform(pd.DataFrame({0: [1, 2, np.nan, 8, 16.0]}), "simple-growth")
    assert_allclose(found[0], [100, np.nan, np.nan, 100])


def test_codes_come_from_the_table_and_apply_once():
    data = DATA.copy()
    data.attrs["codes"] = {"a": 6, "b": 1}
    found = tk.transform(data, "codes")
    assert_allclose(found, np.c_[LOG["a"].diff().diff(), DATA["b"]][2:], atol=1e-12)
    with pytest.raises(ValueError, match="'a' has no transformation code"):
        tk.transform(found, "codes")


@pytest.mark.parametrize(
    ("data", "how", "message"),
    [
        (DATA, "grow", "no transformation 'grow'; choose from level, log"),
        (DATA, 8, "a code from 1 to 7"),
        (DATA, {"c": "log"}, "no column 'c'"),
        (DATA, ["diff", "log"], r"'a' is -[\d.]+ at 2000-02, which has no log"),
        (DATA * 0, "simple-growth", "'a' is 0 at 2000-01"),
        (DATA * 0 + 0.1, "standardise", "does not vary"),
        (DATA[:12], "yoy", "use up 12 rows, and the data have 12"),
        (DATA[::-1], "growth", "not in order"),
        (DATA.drop(MONTHS[4]), "growth", "skips the periods after 2000-04"),
        (DATA.to_numpy(), "yoy", "has no dates"),
        (DATA.set_axis(pd.bdate_range("2020-01-01", periods=30)), "annualised", "daily data"),
    ],
)
def test_refusals_name_the_cause_and_no_flag(data, how, message):
    with pytest.raises(ValueError, match=message) as caught:
        tk.transform(data, how)
    assert "--" not in str(caught.value)
