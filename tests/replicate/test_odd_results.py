"""Results and truths that could turn into wrong numbers unnoticed."""

import numpy as np
import pandas as pd
import pytest

import tvpkit as tk


def study(result):
    return tk.replicate(lambda rng: result, 3, rng=1, workers=1, errors="raise")


def test_masked_values_are_missing():
    table = study({"a": np.ma.array([1, 99], mask=[False, True]), "b": np.ma.masked})
    np.testing.assert_array_equal(table["a"][0], [1, np.nan])
    assert table["b"].isna().all()


@pytest.mark.parametrize("result", [pd.Series([1, 2], [1, 1]), {1: 1, "1": 2}])
def test_no_result_replaces_another(result):
    with pytest.raises(ValueError, match="two results are named '1'"):
        study(result)


def test_a_truth_is_not_spread_over_the_replications():
    with pytest.raises(ValueError, match=r"truth of 'x' must be numbers of shape \(\)"):
        tk.summarise(study({"x": 1.0}), truth={"x": [0, 1, 2]})
