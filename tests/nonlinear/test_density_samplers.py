import numpy as np
import pytest
from scipy import stats

import tvpkit as tk
from monte_carlo import assert_distribution, assert_gaussian, assert_mean
from tvpkit import dists, sampling

pytestmark = pytest.mark.filterwarnings("error::tvpkit.ConvergenceWarning")
MEAN, COV = np.array([1.0, -2.0]), np.array([[1.0, 0.6], [0.6, 2.0]])
# Many short chains, whose last draws are independent. They are too short to be diagnosed.
SHORT = {"chains": 2000, "burn": 200, "draws": 1, "rng": 0}


def kernel(x):
    return -(x**2) / 2


def last_draws(sampler, *arguments, **options):
    with pytest.warns(tk.ConvergenceWarning, match="too few draws"):
        return sampler(*arguments, **options, **SHORT).draws.values[:, -1]


def test_importance_finds_moments_and_the_integral():
    runs = [sampling.importance(kernel, dists.StudentT(4, 0.5), 3000, rng=i) for i in range(50)]
    estimates = [[run.expect(np.square), np.exp(run.log_integral)] for run in runs]
    assert_mean(estimates, [1, np.sqrt(2 * np.pi)])
    with pytest.warns(tk.ConvergenceWarning, match="are worth"):
        sampling.importance(kernel, dists.Normal(12), 1000, rng=0)


def test_rejection_is_exact_and_reports_its_faults():
    bound, wide = np.log(2 * np.sqrt(2 * np.pi)), dists.Normal(0, 2)
    result = sampling.rejection(kernel, wide, 5000, log_bound=bound, rng=0)
    assert_distribution(result.draws, stats.norm)
    assert_mean(np.arange(round(5000 / result.acceptance)) < 5000, 0.5)
    with pytest.warns(tk.ConvergenceWarning, match="exceeded log_bound"):
        assert sampling.rejection(kernel, wide, 100, log_bound=0, rng=0).bound_exceeded > 0
    with pytest.raises(tk.NumericalError, match="500 candidates gave 0 of the 100"):
        sampling.rejection(kernel, wide, 100, log_bound=50, tries=5, rng=0)


def test_rejection_of_vectors():
    target, wide = stats.multivariate_normal(MEAN, COV), dists.MultivariateNormal(MEAN, 2 * COV)
    result = sampling.rejection(target.logpdf, wide, 3000, log_bound=np.log(2), rng=0)
    assert_gaussian(result.draws, MEAN, COV)


@pytest.mark.parametrize(
    ("kind", "proposal"),
    [("random_walk", dists.Normal(0.4, 1.5)), ("independence", dists.StudentT(4, [0, -1], 2))],
)
def test_metropolis_hastings_corrects_for_its_proposal(kind, proposal):
    target = stats.multivariate_normal(MEAN, COV).logpdf
    draws = last_draws(sampling.metropolis_hastings, target, proposal, [0, 0], kind=kind)
    assert_gaussian(draws, MEAN, COV)


def test_gibbs_with_blocks_of_two_sizes():
    conditionals = {
        "x": lambda now: dists.Normal(now["level"][:, None] + MEAN, 1),
        "level": lambda now: dists.Normal((now["x"] - MEAN).sum(axis=1) / 3, 3**-0.5),
    }
    draws = last_draws(sampling.gibbs, conditionals, {"level": 5, "x": [0, 0]})
    assert_gaussian(draws, [*MEAN, 0], 1 + np.diag([1, 1, 0]))


def test_a_users_exception_arrives_intact():
    error = ValueError("mine")

    def fail(_):
        raise error

    for call in [
        lambda: sampling.importance(fail, dists.Normal(), 10),
        lambda: sampling.rejection(fail, dists.Normal(), 10, log_bound=0),
        lambda: sampling.metropolis_hastings(fail, dists.Normal(), 0),
        lambda: sampling.gibbs({"a": fail}, {"a": 0}),
    ]:
        with pytest.raises(ValueError, match=r"^mine$") as caught:
            call()
        assert caught.value is error


def test_bad_densities_are_named():
    with pytest.raises(ValueError, match="one value a point"):
        sampling.metropolis_hastings(kernel, dists.Normal(), [0, 0])
    with pytest.raises(tk.NumericalError, match="log_density is nan"):
        sampling.importance(lambda x: x * np.nan, dists.Normal(), 10)
    with pytest.raises(ValueError, match="minus infinity at start"):
        sampling.metropolis_hastings(stats.expon.logpdf, dists.Normal(), -1)
    with pytest.raises(ValueError, match="conditional of 'a'"):
        sampling.gibbs({"a": lambda now: 1.0}, {"a": 0})
