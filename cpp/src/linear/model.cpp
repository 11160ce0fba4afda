#include "tvpkit/linear/model.hpp"

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {

void LinearModel::require_periods(Index periods) const {
  for (const SystemMatrix* matrix :
       {&design, &obs_intercept, &obs_cov, &transition, &state_intercept, &selection, &state_cov}) {
    require(!matrix->varies() || matrix->count >= periods, "a system matrix has too few periods");
  }
}

void StateEquation::work_out(Index t) {
  const LinearModel& model = *model_;
  const Index n = model.states();
  const bool first = transition.size() == 0;
  const bool noise_varies = model.selection.varies() || model.state_cov.varies();
  varies_ = noise_varies || model.transition.varies() || model.state_intercept.varies();
  if (first || model.transition.varies()) {
    transition = model.transition.transposed(t).transpose();
    is_identity = transition == Matrix::Identity(n, n);
  }
  if (first || noise_varies) {
    noise_cov = sandwich(model.selection.matrix(t), model.state_cov.transposed(t));
    noise_is_diagonal = noise_cov.isDiagonal(0);
  }
  has_intercept = !model.state_intercept.vector(t).isZero(0);
}

Simulator::Simulator(const LinearModel& model, Generator& rng)
    : state(model.initial_mean), model_(model), rng_(rng) {
  add_noise(semidefinite_factor(model.initial_cov), state.data());
}

void Simulator::add_noise(const Matrix& factor, double* out) {
  for (Index j = 0; j < factor.cols(); ++j)
    add_scaled(out, rng_.normal(), &factor(0, j), factor.rows());
}

void Simulator::observe(Index t, double* y) {
  if (t == 0 || model_.obs_cov.varies())
    obs_factor_ = semidefinite_factor(model_.obs_cov.transposed(t));
  const Index n = state.size();
  for (Index i = 0; i < model_.observations(); ++i) {
    y[i] = model_.obs_intercept.at(t)[i] + dot(model_.design.at(t) + i * n, state.data(), n);
    if (!std::isfinite(y[i])) throw NumericalError("the simulated series overflows" + in_period(t));
  }
  add_noise(obs_factor_, y);
}

void Simulator::advance(Index t) {
  if (t == 0 || model_.selection.varies() || model_.state_cov.varies()) {
    state_factor_ =
        product(model_.selection.matrix(t), semidefinite_factor(model_.state_cov.transposed(t)));
  }
  const Index n = state.size();
  work_ = state;
  for (Index i = 0; i < n; ++i) {
    state[i] =
        model_.state_intercept.at(t)[i] + dot(model_.transition.at(t) + i * n, work_.data(), n);
  }
  add_noise(state_factor_, state.data());
}

void simulate(const LinearModel& model, Generator& rng, MatrixSpan states,
              MatrixSpan observations) {
  model.require_periods(states.cols());
  Simulator simulator(model, rng);
  for (Index t = 0; t < states.cols(); ++t) {
    if (t > 0) simulator.advance(t - 1);
    states.col(t) = simulator.state;
    simulator.observe(t, &observations(0, t));
    if (t % 256 == 255) heartbeat();
  }
}

}  // namespace tvpkit
