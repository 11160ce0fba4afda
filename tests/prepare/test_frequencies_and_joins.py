"""`to_frequency` and `join_tables`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tvpkit as tk

pytestmark = pytest.mark.filterwarnings("error")


def counting(index, *names, source=None):
    table = pd.DataFrame({name: np.arange(1.0, len(index) + 1) for name in names}, index)
    table.attrs = {"source": [source]} if source else {}
    return table


def months(first, count):
    return pd.period_range(first, periods=count, freq="M")


@pytest.mark.parametrize("how", ["last", "first", "mean", "sum"])
@pytest.mark.parametrize(
    ("frequency", "rule"),
    [("weekly", "W-FRI"), ("monthly", "ME"), ("quarterly", "QE"), ("annual", "YE")],
)
def test_whole_periods_are_pandas(frequency, rule, how):
    days = pd.bdate_range("2018-01-02", "2021-12-31")  # It lacks only New Year's Day.
    data = pd.Series(np.random.default_rng(1).normal(size=len(days)), days)
    found, expected = tk.to_frequency(data, frequency, how=how), data.resample(rule).agg(how)
    assert_allclose(found, expected)
    dates = expected.index if frequency == "weekly" else expected.index.to_period()
    assert list(found.index) == list(dates)


@pytest.mark.parametrize(
    ("how", "kept", "lost"),
    [
        ("mean", {"2000Q2": 4}, "2000Q1 and 2000Q3"),
        ("last", {"2000Q1": 2, "2000Q2": 5}, "2000Q3"),
        ("first", {"2000Q2": 3, "2000Q3": 6}, "2000Q1"),
    ],
)
def test_a_period_must_have_what_is_taken_of_it(how, kept, lost):
    data = counting(months("2000-02", 7), "a")["a"]
    with pytest.warns(UserWarning, match=f"left out {lost}, as .* \\(keep_partial=True"):
        assert tk.to_frequency(data, "quarterly", how=how).rename(str).to_dict() == kept
    with pytest.warns(UserWarning, match="kept what is covered only in part"):
        assert len(tk.to_frequency(data, "quarterly", how=how, keep_partial=True)) == 3


@pytest.mark.parametrize(
    ("dates", "count", "told"),
    [
        (pd.bdate_range("2021-01-01", "2021-03-15"), 2, "left out 2021-03"),
        (pd.bdate_range("2021-01-01", "2021-03-30"), 3, "took 2021-03 as whole"),
        (pd.date_range("2021-01-01", "2021-03-30"), 2, "left out 2021-03"),
        (pd.date_range("2021-01-01", "2021-04-23", freq="W-FRI"), 3, "left out 2021-04"),
    ],
)
def test_the_last_month_of_faster_data(dates, count, told):
    with pytest.warns(UserWarning, match=told):
        assert len(tk.to_frequency(counting(dates, "a"), "monthly")) == count


def test_missing_values_and_ragged_ends_by_column():
    data = counting(months("2000-01", 9), "a", "b", "c")
    data.iloc[4, :2] = data.iloc[8, 2] = np.nan
    data.attrs["codes"] = {"a": 5}
    with pytest.warns(UserWarning, match="set to missing c in 2000Q3.*values: 1 of a.*sum: 1 of b"):
        found = tk.to_frequency(data, "quarterly", how={"a": "mean", "b": "sum"})
    assert_allclose(found, [[2, 6, 3], [5, np.nan, 6], [8, 24, np.nan]])
    assert found.attrs["codes"] == {"a": 5}


def test_dates_as_text_go_by_time_and_not_by_the_alphabet():
    data = counting(months("2000-01", 6).strftime("%b %Y"), "a")
    assert_allclose(tk.to_frequency(data[::-1], "quarterly")["a"], [3, 6])


def test_a_rate_keeps_the_period_that_it_was_of():
    growth = tk.transform(counting(months("1999-12", 7), "a"), "growth")
    found = tk.to_frequency(growth, "quarterly", how="mean")
    assert found.attrs["transformations"] == {"a": "mean monthly growth, %"}


@pytest.mark.parametrize(
    ("dates", "kind"), [("common", "inner"), ("all", "outer"), ("first", "left")]
)
def test_trading_calendars_are_joined_as_pandas_does(dates, kind):
    days = pd.bdate_range("2021-01-04", periods=20)
    a, b = counting(days.delete([3, 19]), "a"), counting(days.delete([0, 7, 8]), "b")
    in_tokyo = b.set_axis((b.index + pd.Timedelta(hours=6)).tz_localize("Asia/Tokyo"))
    told = {"common": "3 of table1, 2 of table2", "all": "2 of table1, 3 of table2"}
    with pytest.warns(UserWarning, match=told.get(dates, "2 of table2.*3 of table2")):
        found = tk.join_tables(a, in_tokyo[::-1], dates=dates)
    pd.testing.assert_frame_equal(found, a.join(b, how=kind), check_freq=False)


def test_names_that_clash_take_their_files_stems_with_their_codes_and_labels():
    a = counting(months("2000-01", 6), "Close", "Volume", source="BRK.B.csv")
    a.attrs["codes"] = {"Close": 5}
    b = counting(months("1999-12", 7).to_timestamp(), "Close", source="MSFT.csv.gz")
    found = tk.join_tables(a, tk.transform(b, "growth"))
    assert list(found) == ["BRK.B Close", "Volume", "MSFT"]
    assert found.attrs["codes"] == {"BRK.B Close": 5}
    assert found.attrs["transformations"] == {"MSFT": "growth, %"}
    assert found.attrs["source"] == ["BRK.B.csv", "MSFT.csv.gz"]
    assert list(tk.join_tables(b, b)) == ["table1 Close", "table2 Close"]


def test_different_frequencies_need_one_to_change_to():
    slow = counting(pd.period_range("2000Q1", periods=2, freq="Q"), "gdp")
    fast = counting(months("2000-01", 6), "rate")
    with pytest.raises(ValueError, match="table2 is monthly; set frequency='quarterly'"):
        tk.join_tables(slow, fast)
    found = tk.join_tables(slow, fast, frequency="quarterly", how={"rate": "mean"})
    assert_allclose(found, [[1, 2], [2, 5]])


def weeks(day):
    return counting(pd.date_range("2021-01-04", periods=9, freq=f"W-{day}"), day)


def test_weeks_of_different_days_meet_on_friday():
    with pytest.raises(ValueError, match=r"no date in common.*frequency='weekly'"):
        tk.join_tables(weeks("WED"), weeks("FRI"))
    found = tk.join_tables(weeks("WED"), weeks("FRI"), frequency="weekly")
    assert found.index.equals(weeks("FRI").index)
    assert found["WED"].equals(found["FRI"])


YEAR = counting(months("2000-01", 12), "a")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tk.to_frequency(YEAR, "weekly"), "monthly data, which cannot be made weekly"),
        (lambda: tk.to_frequency(YEAR, "hourly"), "frequency must be one of"),
        (lambda: tk.to_frequency(YEAR, "annual", how="max"), "how must be one of"),
        (lambda: tk.to_frequency(YEAR[:5], "annual"), "no whole period; set keep_partial=True"),
        (lambda: tk.to_frequency(YEAR.to_numpy(), "annual"), "has no dates"),
        (lambda: tk.join_tables(YEAR, np.ones(12)), "table2 has no dates"),
        (lambda: tk.join_tables(YEAR[:3], YEAR[6:]), "no date in common.*dates='all'"),
        (lambda: tk.join_tables(YEAR, YEAR.iloc[[0, 0, 1]]), "table 2 has row 2000-01 twice"),
    ],
)
def test_refusals_name_the_cause_and_no_flag(call, message):
    with pytest.raises(ValueError, match=message) as caught:
        call()
    assert "--" not in str(caught.value)
