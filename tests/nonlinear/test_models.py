"""Built-in and user-written models, the growth model, and hard inputs."""

import numpy as np
import pytest
from scipy import stats

import tvpkit as tk
from monte_carlo import assert_mean

pytestmark = pytest.mark.filterwarnings("ignore::tvpkit.ConvergenceWarning")
METHODS = ["ekf", "grid", "importance", "particle", "rejection", "mcmc", "quasi"]
Normal = tk.dists.Normal
EXOG = {"exog": np.column_stack([np.ones(9), np.arange(9)]), "beta": [1, -0.2]}
BUILT_IN = [
    tk.models.AR1Noise(0.7, obs_var=2, **EXOG),
    tk.models.StochasticVolatility(0.9, state_var=0.3, obs_var=2, **EXOG),
    tk.models.ARCHNoise(0.6, **EXOG),
    tk.models.Growth(),
    tk.models.PermanentConsumption(
        1 + np.arange(9) / 100,
        discount=0.98,
        risk_aversion=2,
        euler_var=0.01,
        obs_var=4,
        initial=(4, 0.01),
    ),
]


class InPython(tk.NonlinearModel):
    def __init__(self, presample, transition, observation):
        self.parts = presample, transition, observation

    def presample(self):
        return self.parts[0]()

    def transition(self, t, prev):
        return self.parts[1](t, prev)

    def observation(self, t, state):
        return self.parts[2](t, state)


def random_walk(transition=lambda t, x: Normal(x), observation=lambda t, x: Normal(x)):
    return InPython(Normal, transition, observation)


@pytest.mark.parametrize("model", BUILT_IN, ids=lambda model: type(model).__name__)
def test_a_built_in_model_equals_its_python_twin(model):
    twin = InPython(model.presample, model.transition, model.observation)
    y = model.simulate(9, rng=1).observations
    np.testing.assert_allclose(twin.simulate(9, rng=1).observations, y)
    y[3] = np.nan
    runs = [(method, {}) for method in METHODS if method != "rejection"]
    for method, options in [
        *runs,
        *(("mcmc", {"proposal": name}) for name in ("transition", "ekf", "random_walk")),
        ("quasi", {"proposal": "ekf"}),
    ]:
        ours, theirs = (m.smooth(y, method, size=40, rng=2, **options) for m in (model, twin))
        np.testing.assert_allclose(ours.mean, theirs.mean, rtol=1e-6, atol=1e-8)
        np.testing.assert_allclose(ours.loglike, theirs.loglike)


@pytest.mark.sanitized
@pytest.mark.parametrize("threshold", [0.5, 1])
def test_the_inline_particle_filter_equals_the_plain_one_over_several_batches(threshold):
    model = BUILT_IN[1]
    twin = InPython(model.presample, model.transition, model.observation)
    y = model.simulate(9, rng=1).observations
    ours, theirs = (m.filter(y, size=2051, ess_threshold=threshold, rng=2) for m in (model, twin))
    np.testing.assert_allclose(ours.mean, theirs.mean, atol=1e-8)
    np.testing.assert_allclose(ours.loglike, theirs.loglike)


def test_a_variance_whose_inverse_overflows_only_shifts_the_likelihood():
    def loglike(var):
        model = tk.models.AR1Noise(0.7, state_var=var, obs_var=var, initial=(0, 0))
        return model.loglike(np.zeros(6), method="particle", size=101, rng=1)

    assert loglike(1e-310) == pytest.approx(loglike(1) - 3 * np.log(1e-310))


@pytest.mark.sanitized
@pytest.mark.parametrize("periods", [1, 2, 6, 8])
@pytest.mark.parametrize("initial", [(1, 2), (1, 0)])
def test_the_single_site_samplers_agree_at_the_ends_of_the_path(periods, initial):
    model = tk.models.ARCHNoise(0.6, initial=initial)
    twin = InPython(model.presample, model.transition, model.observation)
    y = model.simulate(periods, rng=1).observations
    ours, theirs = (m.sample_states(y, 600, "mcmc", proposal="ekf", rng=2) for m in (model, twin))
    np.testing.assert_allclose(ours, theirs, atol=1e-8)


@pytest.mark.parametrize("size", [9, 16, 203])
@pytest.mark.parametrize("proposal", ["transition", "ekf"])
def test_the_quasi_chain_run_in_stretches_equals_the_chain_run_in_order(proposal, size):
    """A multivariate normal of one dimension has the same draws, but takes the plain loop."""
    model = tk.models.Growth()

    def transition(t, prev):
        mean = prev / 2 + 25 * prev / (1 + prev**2) + 8 * np.cos(1.2 * (t - 1))
        return tk.dists.MultivariateNormal(mean[:, None], [[10.0]])

    y = model.simulate(12, rng=1).observations
    twins = [
        InPython(model.presample, f, model.observation) for f in (transition, model.transition)
    ]
    plain, *others = (
        m.smooth(y, "quasi", size=size, proposal=proposal, rng=2) for m in (*twins, model)
    )
    for other in others:
        np.testing.assert_allclose(other.mean, plain.mean, atol=1e-5)
        np.testing.assert_allclose(other.health.to_dataarray(), plain.health.to_dataarray())


@pytest.mark.parametrize(("method", "size"), [("mcmc", 300), ("particle", 2500)])
def test_moments_summed_in_passing_equal_those_of_the_draws(method, size):
    level = 1e6
    model = InPython(
        lambda: Normal([level, 0.0]),
        lambda t, x: Normal(np.column_stack([x[:, 0], 0.5 * x[:, 1]])),
        lambda t, x: Normal(x.sum(axis=1)),
    )
    result = model.smooth(level + np.arange(3.0), method, size=size, rng=1)
    mean = result.expect(lambda x: x - [level, 0]).values
    square = result.expect(lambda x: (x - [level, 0])[:, None] * (x - [level, 0])[..., None]).values
    np.testing.assert_allclose(result.mean - [level, 0], mean, atol=1e-7)
    np.testing.assert_allclose(result.cov, square - mean[:, None] * mean[..., None], atol=1e-7)


def test_permanent_consumption_obeys_the_euler_equation():
    model = tk.models.PermanentConsumption(
        1.03, discount=0.98, risk_aversion=3, euler_var=0.04, obs_var=1, initial=(0, 0)
    )
    growth = np.diff(model.simulate(20_000, rng=1).states[:, 0])
    errors = 0.98 * 1.03 * np.exp(-3 * growth) - 1
    assert abs(errors.mean()) < 4 * errors.std() / len(errors) ** 0.5
    assert abs(errors.var() - 0.04) < 4 * (errors**2).std() / len(errors) ** 0.5


@pytest.mark.parametrize(("method", "size"), [("particle", 1000), ("mcmc", 300)])
def test_growth_smoothers_are_typically_within_15_percent_of_the_grid(method, size):
    model, excess = tk.models.Growth(), []
    for seed in range(12):
        sample = model.simulate(50, rng=seed)
        y, truth = sample.observations.values, sample.states.values
        runs = (model.smooth(y, "grid", size=200), model.smooth(y, method, size=size, rng=seed))
        best, ours = (np.mean((run.mean.values - truth) ** 2) for run in runs)
        excess.append(ours - 1.15**2 * best)
    # The mean is ruled by the rare sample that loses a mode; bench/growth_model.py measures that.
    assert np.median(excess) < 0


@pytest.mark.filterwarnings("error::tvpkit.ConvergenceWarning")
def test_the_default_grid_loses_no_mass_on_the_growth_model_and_the_papers_warns():
    model = tk.models.Growth()
    y = model.simulate(100, rng=1).observations
    fine, default = model.smooth(y, "grid", size=900), model.smooth(y, "grid")
    np.testing.assert_allclose(default.mean, fine.mean, atol=1e-3)
    assert default.loglike == pytest.approx(fine.loglike, abs=1e-3)
    with pytest.warns(tk.ConvergenceWarning) as caught:
        model.filter(y, "grid", nodes="ekf", spread=9, size=100)
    assert any("edge of the grid" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("proposal", ["transition", "ekf"])
def test_the_quasi_filter_is_exact_when_the_state_has_no_memory(proposal):
    y = np.array([1.0, -2, 0.5])
    for task in (tk.models.AR1Noise(0).filter, tk.models.AR1Noise(0).smooth):
        runs = np.array([task(y, "quasi", proposal=proposal, rng=i).mean[:, 0] for i in range(40)])
        assert (np.abs(runs.mean(axis=0) - y / 2) < 4.5 * runs.std(axis=0) / 40**0.5).all()


def test_the_quasi_likelihood_is_the_same_estimate_however_it_is_asked_for():
    model, y = tk.models.AR1Noise(0), np.array([1.0, -2, 0.5])
    options = {"method": "quasi", "proposal": "ekf"}
    assert model.smooth(y, rng=1, **options).loglike == model.loglike(y, rng=1, **options)
    ratios = [model.filter(y, rng=i, **options).loglike for i in range(40)]
    assert_mean(np.exp(ratios - stats.norm(0, 2**0.5).logpdf(y).sum()), 1)


def test_the_quasi_likelihood_is_that_of_the_model_as_it_was():
    persistence = [0.1]
    model = random_walk(transition=lambda t, x: Normal(persistence[0] * x))
    y, options = np.array([1.0, -2, 0.5]), {"method": "quasi", "proposal": "ekf", "rng": 1}
    result, expected = model.filter(y, **options), model.loglike(y, **options)
    persistence[0] = 0.9
    assert result.loglike == expected


@pytest.mark.parametrize("proposal", ["transition", "ekf"])
def test_the_quasi_filter_refuses_impossible_data(proposal):
    with pytest.raises(tk.NumericalError, match="zero at every point in period 2"):
        tk.models.StochasticVolatility(0.9).filter([1, 1e200, 1], "quasi", proposal=proposal, rng=1)


def test_rejection_finds_a_supremum_and_reports_a_wrong_one():
    model = tk.models.StochasticVolatility(0.9)
    twin = InPython(model.presample, model.transition, model.observation)
    y = model.simulate(10, rng=1).observations
    known, found = (m.smooth(y, "rejection", size=300, rng=1).health for m in (model, twin))
    assert not known["bound_exceeded"].any()
    assert not found["bound_exceeded"].any()
    np.testing.assert_allclose(found["acceptance"], known["acceptance"], atol=0.15)

    twin.log_supremum = lambda t, y: -9.0
    with pytest.warns(tk.ConvergenceWarning, match="exceeds the supremum"):
        twin.filter(y, "rejection", size=50, rng=1)
    assert model.filter(y, "rejection", tries=2, rng=1).health["fallbacks"].sum() > 0


def test_a_custom_distribution_equals_the_family_it_copies():
    def custom(t, x):
        def log_density(value):
            return -0.5 * ((value - x) ** 2 + np.log(2 * np.pi))

        return tk.dists.Custom(lambda rng, n: x + rng.normal(size=n), log_density, mean=x, var=1)

    y = [0.5, np.nan, 2.0]
    exact = random_walk().smooth(y, "ekf")
    for method in ("ekf", "grid"):
        ours = random_walk(custom, custom).smooth(y, method, size=60)
        np.testing.assert_allclose(ours.mean, exact.mean, atol=1e-5)


def test_a_positive_state_with_heavy_tailed_errors():
    model = InPython(
        lambda: tk.dists.Gamma(8, 8),
        lambda t, x: tk.dists.Gamma(8, 8 / np.sqrt(x)),
        lambda t, x: tk.dists.StudentT(3, np.log(x), 0.3),
    )
    y = model.simulate(10, rng=1).observations
    grid = model.filter(y, "grid", size=150)
    particles = model.filter(y, size=20_000, rng=1)
    error = grid.sd[:, 0] * np.sqrt(2 / particles.health["ess"])
    assert (np.abs(particles.mean - grid.mean)[:, 0] < 4.5 * error).all()


@pytest.mark.parametrize("method", METHODS)
def test_a_gap_widens_the_state_and_an_outlier_stays_finite(method):
    y = np.random.default_rng(1).normal(size=45)
    y[:2] = y[5:35] = np.nan
    y[40] = 45
    result = tk.models.AR1Noise(1).filter(y, method, size=100, rng=1)
    assert result.sd[34, 0] > 2.5 * result.sd[4, 0]
    assert np.isfinite(result.cov).all()
    assert np.isfinite(result.loglike) == (method != "mcmc")


def test_the_grid_follows_an_outlier_and_particles_warn_of_it():
    y, model = np.array([0, 0, 40, 39.0]), tk.models.AR1Noise(1)
    np.testing.assert_allclose(
        model.filter(y, "grid").mean[:2], model.filter(y, "ekf").mean[:2], atol=1e-7
    )
    assert model.filter(y, "grid").mean[2, 0] > 10
    with pytest.warns(tk.ConvergenceWarning, match="weights collapse .* first in period 3"):
        model.filter(y, rng=1)


def test_a_noiseless_element():
    model = InPython(
        lambda: Normal([0, 0], 1),
        lambda t, x: Normal(np.column_stack([0.5 * x[:, 0] + 0.3 * x[:, 1], x[:, 0]]), [1, 0]),
        lambda t, x: Normal(x[:, 0]),
    )
    y = model.simulate(5, rng=1).observations
    exact = model.smooth(y, "ekf")
    for result in (
        model.filter(y, "rejection", size=4000, rng=1),
        model.filter(y, size=4000, rng=1),
    ):
        np.testing.assert_allclose(result.mean[-1], exact.mean[-1], atol=0.1)
    np.testing.assert_allclose(
        model.smooth(y, size=9000, smoother="genealogy", rng=1).mean, exact.mean, atol=0.15
    )
    for method in ("particle", "rejection", "mcmc", "quasi"):
        with pytest.raises(ValueError, match=r"noiseless element.*smoother='genealogy'"):
            model.smooth(y, method, size=50, rng=1)


def test_a_grid_is_refused_beyond_three_dimensions():
    model = tk.StateSpace(np.ones(4), 1, np.eye(4), np.eye(4), initial=tk.Known(0, 1))
    with pytest.raises(ValueError, match="beyond 3 dimensions"):
        model.filter([1.0], "grid")


@pytest.mark.parametrize("method", METHODS)
def test_a_users_exception_arrives_intact(method):
    error = ValueError("mine")

    def transition(t, x):
        if t == 2:
            raise error
        return Normal(x)

    with pytest.raises(ValueError, match="mine") as caught:
        random_walk(transition).smooth([1.0, 2.0], method, size=20, rng=1)
    assert caught.value is error


@pytest.mark.parametrize(
    ("observation", "message"),
    [
        (
            lambda t, x: Normal(x[:7] if t == 3 else x),
            r"observation\(\) in period 3: .* shape \(7,\)",
        ),
        (
            lambda t, x: Normal(x * (np.nan if t == 2 else 1)),
            r"observation\(\) in period 2: .* NaN",
        ),
        (lambda t, x: Normal(x, -1), r"observation\(\) in period 1: .* negative"),
        (lambda t, x: tk.dists.Poisson(x), r"observation\(\) in period 1: Poisson needs"),
        (lambda t, x: x, r"observation\(\) in period 1: it gave ndarray"),
        (
            lambda t, x: tk.dists.Uniform(x - 9, x + 9),
            "the likelihood is zero at every point in period 3",
        ),
    ],
)
def test_faults_name_the_method_and_the_period(observation, message):
    with pytest.raises((ValueError, tk.NumericalError), match=f"method 'particle': {message}"):
        random_walk(observation=observation).filter([0.0, 0.0, 99.0], size=50, rng=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "unscented"}, "method must be one of"),
        ({"tries": 3}, "has no option 'tries'"),
        ({"ess_threshold": 50}, "between 0 and 1"),
        ({"proposal": "guided"}, "defines proposal"),
        ({"method": "mcmc", "proposal": "uniform"}, "needs bounds"),
        ({"size": 10**10}, "would need about"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises((ValueError, TypeError, MemoryError), match=message):
        tk.models.Growth().filter([1.0], **options)


def test_dates_and_plots():
    y = tk.datasets.us_macro()["inflation"].diff()
    result = tk.models.StochasticVolatility(0.95, state_var=0.1).forecast(y, 4, rng=1)
    assert str(result.mean.indexes["time"][0]) == "2009Q4"
    assert len(result.plot().axes) == 1


@pytest.mark.parametrize(
    ("model", "y"),
    [
        (tk.models.AR1Noise(1, initial=(0, 1e6)), np.zeros(5)),
        (tk.models.AR1Noise(1, state_var=0.0025), np.repeat([0.0, 6], 15)),
        (
            InPython(Normal, lambda t, x: tk.dists.Gamma(0.3, 1 + x**2), lambda t, x: Normal(x)),
            [1.0],
        ),
    ],
    ids=["vague start", "level break", "infinite density"],
)
def test_a_grid_that_is_wrong_says_so(model, y):
    with pytest.warns(tk.ConvergenceWarning, match="grid"):
        model.filter(y, "grid")


def test_states_are_never_rounded_and_impossible_data_never_pass():
    model = InPython(
        lambda: tk.dists.Categorical([0.5, 0.5]), lambda t, x: Normal(x), lambda t, x: Normal(x)
    )
    with pytest.raises(ValueError, match="the transition must be discrete"):
        model.filter([1.0], rng=1)
    with pytest.raises(tk.NumericalError, match="differs from its forecast in period 1"):
        random_walk(observation=lambda t, x: Normal(2, 0)).filter([1.0], "ekf")
