"""Poor starts, reordered labels and exact fits must not give a wrong number."""

import numpy as np
import pandas as pd
import pytest

import tvpkit as tk


def test_maximum_likelihood_from_a_start_in_the_wrong_units():
    y = tk.datasets.us_macro()["inflation"]
    plain, scaled = (
        tk.maximum_likelihood(
            lambda v: tk.StateSpace(1, v[0], 1, v[1]), unit * y, [1, 1], bounds=[(0, None)] * 2
        )
        for unit in (1, 1e4)
    )
    assert scaled.converged
    np.testing.assert_allclose(scaled.params / 1e8, plain.params, rtol=1e-3)


def test_a_labelled_drift_cov_is_matched_by_name():
    rng = np.random.default_rng(0)
    x = pd.DataFrame(rng.normal(size=(20, 2)), columns=["a", "b"])
    model, names = tk.TVPRegression(rng.normal(size=20), x), ["b", "a"]
    for given in (pd.Series([1, 4], names), pd.DataFrame(np.diag([1, 4]), names, names)):
        np.testing.assert_array_equal(model.smooth(1, given).drift_cov, np.diag([4, 1]))


def test_cusum_of_squares_refuses_rounding_errors():
    x = np.random.default_rng(0).normal(size=(100, 2))
    with pytest.raises(ValueError, match="fit y exactly"):
        tk.TVPRegression(x @ [0.3, 0.7], x).cusum_of_squares()
