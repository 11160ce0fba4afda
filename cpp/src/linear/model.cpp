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

void simulate(const LinearModel& model, Generator& rng, MatrixSpan states,
              MatrixSpan observations) {
  model.require_periods(states.cols());
  Vector normals(std::max(model.observations(), std::max(model.states(), model.disturbances())));
  const auto add_noise = [&](double* out, const Matrix& factor) {
    rng.fill_normal(normals.data(), factor.cols());
    for (Index j = 0; j < factor.cols(); ++j)
      add_scaled(out, normals[j], &factor(0, j), factor.rows());
  };
  const auto apply = [](double* out, const double* intercept, const MatrixView& rows,
                        const double* x) {
    for (Index i = 0; i < rows.cols(); ++i)
      out[i] = intercept[i] + dot(rows.col(i).data(), x, rows.rows());
  };
  Matrix obs_factor;
  Matrix state_factor;
  states.col(0) = model.initial_mean;
  add_noise(states.data(), semidefinite_factor(model.initial_cov));
  for (Index t = 0; t < states.cols(); ++t) {
    if (t == 0 || model.obs_cov.varies())
      obs_factor = semidefinite_factor(model.obs_cov.transposed(t));
    if (t == 0 || model.selection.varies() || model.state_cov.varies()) {
      state_factor =
          product(model.selection.matrix(t), semidefinite_factor(model.state_cov.transposed(t)));
    }
    apply(&observations(0, t), model.obs_intercept.at(t), model.design.transposed(t),
          &states(0, t));
    add_noise(&observations(0, t), obs_factor);
    if (!observations.col(t).allFinite()) {
      throw NumericalError("the simulated series overflows" + in_period(t));
    }
    if (t + 1 == states.cols()) break;
    apply(&states(0, t + 1), model.state_intercept.at(t), model.transition.transposed(t),
          &states(0, t));
    add_noise(&states(0, t + 1), state_factor);
    if (t % 256 == 255) heartbeat();
  }
}

}  // namespace tvpkit
