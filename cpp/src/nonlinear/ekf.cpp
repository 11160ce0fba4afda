#include "tvpkit/nonlinear/ekf.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

// The mean, then a step down and a step up in each element.
Points stencil(const Gaussian& around) {
  const Index d = around.mean.size();
  Points points = around.mean.transpose().replicate(2 * d + 1, 1);
  for (Index j = 0; j < d; ++j) {
    const double step =
        std::max(1e-4 * std::sqrt(std::abs(around.cov(j, j))), 1e-8 * std::abs(around.mean[j]));
    points(2 * j + 1, j) -= step;
    points(2 * j + 2, j) += step;
  }
  return points;
}

// The moments of a draw from `law`, which is conditional on the stencil of `input`, and the
// covariance of that draw with the input.
Gaussian push_through(const Law& law, const Points& points, const Gaussian& input,
                      Matrix& cross_cov, Index t) {
  Gaussian out;
  Vector below;
  Matrix jacobian = Matrix::Zero(law.dimension(), points.cols());
  for (Index j = 0; j < points.cols(); ++j) {
    const double width = points(2 * j + 2, j) - points(2 * j + 1, j);
    if (width == 0) continue;
    law.moments(2 * j + 1, below, out.cov);
    law.moments(2 * j + 2, out.mean, out.cov);
    jacobian.col(j) = (out.mean - below) / width;
  }
  law.moments(0, out.mean, out.cov);
  cross_cov = product(jacobian, input.cov);
  add_symmetric_product(out.cov, cross_cov, jacobian);
  if (!out.mean.allFinite() || !out.cov.allFinite()) {
    throw NumericalError("the extended Kalman filter overflows" + in_period(t - 1));
  }
  return out;
}

// W with W cov W' = I, but for zero rows where `cov` is singular. It is lower triangular.
Matrix whitening(const Matrix& cov) {
  const Ldl ldl(cov);
  Matrix rows = solve_lower(ldl.lower, Matrix::Identity(cov.rows(), cov.rows()));
  for (Index i = 0; i < cov.rows(); ++i)
    rows.row(i) *= ldl.pivots[i] > 0 ? 1 / std::sqrt(ldl.pivots[i]) : 0;
  return rows;
}

}  // namespace

ExtendedKalman::ExtendedKalman(ModelView& view)
    : predicted(view.periods() + 1),
      filtered(predicted),
      view_(view),
      cross_covs_(predicted.size()) {
  const Law& start = view.presample(1);
  require(!start.is_discrete(),
          "the extended Kalman filter cannot follow a discrete state; method='grid' can");
  start.moments(0, filtered[0].mean, filtered[0].cov);
  for (Index t = 1; t <= view.periods(); ++t) {
    predicted[t] = predict(t, filtered[t - 1], cross_covs_[t]);
    filtered[t] = update(t, predicted[t]);
    if (t % 64 == 0) heartbeat();
  }
}

Gaussian ExtendedKalman::predict(Index t, const Gaussian& previous, Matrix& cross_cov) {
  const Points points = stencil(previous);
  return push_through(view_.transition(t, points), points, previous, cross_cov, t);
}

Gaussian ExtendedKalman::update(Index t, const Gaussian& prior) {
  const double* y = view_.y(t);
  if (y == nullptr) return prior;
  const Points points = stencil(prior);
  Matrix cross_cov;
  Gaussian forecast = push_through(view_.observation(t, points), points, prior, cross_cov, t);
  Vector error = VectorView(y, forecast.mean.size()) - forecast.mean;
  for (Index i = 0; i < error.size(); ++i) {
    if (std::isnan(y[i])) error[i] = forecast.cov(i, i) = 0;
  }
  const Matrix whiten = whitening(forecast.cov);
  const Matrix white_error = product(whiten, error);
  const Matrix gain = product(whiten, cross_cov).transpose();
  Gaussian posterior = prior;
  add_product(posterior.mean, gain, white_error);
  add_symmetric_product(posterior.cov, gain, gain, -1);
  loglike -= 0.5 * white_error.squaredNorm();
  for (Index i = 0; i < error.size(); ++i) {
    if (whiten(i, i) > 0) loglike += std::log(whiten(i, i)) - kHalfLogTwoPi;
    if (forecast.cov(i, i) == 0 && std::abs(error[i]) > 1e-7 * std::abs(y[i])) {
      throw NumericalError("y has no variance, yet differs from its forecast" + in_period(t - 1));
    }
  }
  return posterior;
}

std::vector<Gaussian> ExtendedKalman::smoothed() const {
  std::vector<Gaussian> out = filtered;
  for (Index t = view_.periods(); t >= 1; --t) {
    const Matrix whiten = whitening(predicted[t].cov);
    const Matrix gain = product(product(whiten, cross_covs_[t]).transpose(), whiten);
    add_product(out[t - 1].mean, gain, out[t].mean - predicted[t].mean);
    out[t - 1].cov += sandwich(gain, out[t].cov - predicted[t].cov);
  }
  return out;
}

std::vector<Gaussian> ExtendedKalman::ahead(Index steps) {
  std::vector<Gaussian> out = filtered;
  Matrix unused;
  for (Index t = 1; t <= view_.periods(); ++t) {
    const Index origin = std::max<Index>(t - steps, 0);
    out[t] = filtered[origin];
    for (Index s = origin + 1; s <= t; ++s) out[t] = predict(s, out[t], unused);
    heartbeat();
  }
  return out;
}

}  // namespace tvpkit
