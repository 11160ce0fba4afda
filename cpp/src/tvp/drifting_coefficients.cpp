#include "tvpkit/tvp/drifting_coefficients.hpp"

#include <algorithm>
#include <utility>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/covariance_moves.hpp"
#include "tvpkit/tvp/short_columns.hpp"
#include "tvpkit/tvp/shrinkage.hpp"

namespace tvpkit {
namespace {

// The likelihood of a regression's coefficients. Its arrays are T x k and whitened.
class GaussianLikelihood : public PathLikelihood {
 public:
  GaussianLikelihood(const Equations& data, const Matrix& path)
      : x_(data.x.transpose()),
        factors_(data.noise_factor.transpose()),
        residuals_(data.y.transpose()),
        direction_(Matrix::Zero(data.x.rows(), data.y.rows())) {
    const Index k = residuals_.cols();
    for (Index i = 0; i < k; ++i) {
      add_fitted(data.x, &path(i * x_.cols(), 0), path.rows(), -1, &residuals_(0, i));
      factors_.col(i + i * k) = factors_.col(i + i * k).cwiseInverse();
    }
    for (Index t = 0; t < residuals_.rows(); ++t) {
      if (!std::isnan(data.y.col(t).sum())) continue;
      residuals_.row(t).setZero();
      factors_.row(t).setZero();
    }
    whiten(residuals_);
  }

  void aim(const Vector& direction, const Array& signal) override {
    std::copy_n(direction.data(), direction.size(), direction_.data());
    effect_ = product(x_, direction_);
    effect_.array().colwise() *= signal;
    whiten(effect_);
    pull_ = dot(effect_.data(), residuals_.data(), effect_.size());
    stiffness_ = effect_.squaredNorm();
  }
  [[nodiscard]] double at(double step) const override {
    return step * (pull_ - 0.5 * step * stiffness_);
  }
  void follow(double step) override { residuals_ -= step * effect_; }

 private:
  void whiten(Matrix& values) const {
    const Index k = values.cols();
    for (Index i = 0; i < k; ++i) {
      for (Index j = 0; j < i; ++j)
        values.col(i) -= factors_.col(i + j * k).cwiseProduct(values.col(j));
      values.col(i).array() *= factors_.col(i + i * k).array();
    }
  }

  Matrix x_;
  Matrix factors_;  // T x k^2: C_t, with its diagonal inverted
  Matrix residuals_;
  Matrix direction_;  // m x k
  Matrix effect_;
  double pull_ = 0;
  double stiffness_ = 0;
};

}  // namespace

DriftingCoefficients::DriftingCoefficients(DriftPrior prior, Index periods)
    : prior_(std::move(prior)) {
  const Index n = prior_.size();
  const Index p = prior_.drifting();
  require(prior_.initial_cov.rows() == n && prior_.initial_cov.cols() == n,
          "the initial covariance does not match the initial mean");
  require(is_full() ? prior_.scale.rows() == p && prior_.scale.cols() == p
                    : static_cast<Index>(prior_.variances.size()) == p,
          "the drift prior does not match the initial mean");
  path.setZero(n, periods);
  variances.setZero(p);
  if (is_full()) covariance.setZero(p, p);
  if (prior_.transition.size() > 0) {
    require(prior_.transition.rows() == p && prior_.transition.cols() == p,
            "the transition matrix does not match the drifting coefficients");
    law_.transition.setIdentity(n, n);
    law_.transition.topLeftCorner(p, p) = prior_.transition;
  }
  law_.initial_mean = prior_.initial_mean;
  law_.initial.set(prior_.initial_cov, "the prior covariance of the first period's coefficients");
}

void DriftingCoefficients::shrink(const Shrinkage& shrinkage, Index first) {
  if (!shrinkage.is_active()) return;
  require(!is_full() && prior_.transition.size() == 0, "shrinkage needs independent random walks");
  shrinkage.write(first, prior_);
  law_.initial.set_diagonal(prior_.initial_cov.diagonal());
}

void DriftingCoefficients::start(Generator& rng) {
  path.colwise() = prior_.initial_mean;
  if (is_full()) {
    const double excess = prior_.degrees - static_cast<double>(prior_.drifting() - 1);
    covariance = prior_.scale * (std::exp(rng.normal()) / (excess + 2));
    variances = covariance.diagonal();
  } else {
    for (Index i = 0; i < variances.size(); ++i)
      variances[i] = prior_.may_drift(i) ? prior_.variances[i].dispersed(rng) : 0;
  }
}

void DriftingCoefficients::draw_path(Generator& rng, const Equations& data) {
  const Index n = prior_.size();
  const Index p = prior_.drifting();
  if (is_full()) {
    Matrix drift = Matrix::Zero(n, n);
    drift.topLeftCorner(p, p) = covariance;
    law_.drift.set(drift, "the drift covariance");
  } else {
    Vector drift = Vector::Zero(n);
    drift.head(p) = variances;
    law_.drift.set_diagonal(drift);
  }
  if (prior_.stationary) {
    const double inflation = 1 / (1 - prior_.transition(0, 0) * prior_.transition(0, 0));
    law_.initial.set(inflation * (is_full() ? covariance : Matrix(variances.asDiagonal())),
                     "the drift covariance");
  }
  smoother_.draw(rng, data, law_, path);
}

void DriftingCoefficients::draw_covariance(Generator& rng) {
  const Index p = prior_.drifting();
  const Index steps = path.cols() - 1;
  if (p == 0) return;
  // Column t is the mean of the coefficients of period t + 1 given those of period t.
  const bool random_walk = prior_.transition.size() == 0;
  Matrix moved;
  // A stationary first period counts as one more step, once it is scaled to the drift covariance.
  Vector first_step = Vector::Zero(p);
  if (prior_.stationary) {
    const double persistence = prior_.transition(0, 0);
    moved = persistence * path;
    first_step = std::sqrt(1 - persistence * persistence) * path.col(0);
  } else if (!random_walk) {
    moved = product(prior_.transition, path.topRows(p));
  }
  const Index count = prior_.stationary ? steps + 1 : steps;
  const Matrix& expected = random_walk ? path : moved;
  if (is_full()) {
    const Matrix scale =
        prior_.scale + outer_square(first_step) +
        outer_square(path.topRightCorner(p, steps) - expected.topLeftCorner(p, steps));
    const Matrix drawn =
        draw_inverse_wishart(rng, prior_.degrees + static_cast<double>(count), scale);
    covariance = drawn;  // by copy: the sampler's blocks point into it
    variances = covariance.diagonal();
    return;
  }
  sums_of_squares_ = first_step.cwiseAbs2();
  for (Index t = 0; t < steps; ++t) {
#pragma omp simd
    for (Index i = 0; i < p; ++i) {
      const double increment = path(i, t + 1) - expected(i, t);
      sums_of_squares_[i] += increment * increment;
    }
  }
  for (Index i = 0; i < p; ++i) {
    if (variances[i] > 0) prior_.variances[i].update(rng, count, sums_of_squares_[i], variances[i]);
  }
}

void DriftingCoefficients::move_covariance(Generator& rng, const Equations& data) {
  if (!is_full() || prior_.transition.size() > 0) return;
  // A prior this tight leaves the conjugate draw mixing well on its own.
  const auto periods = static_cast<double>(path.cols());
  if (prior_.degrees - static_cast<double>(prior_.drifting()) > std::max(16.0, periods / 10))
    return;
  // The best spacing depends on the covariance, so it is scattered from 8 periods to all of them.
  const double spacing = 8 * std::pow(periods / 8, rng.uniform());
  GaussianLikelihood likelihood(data, path);
  move_drift_covariance(rng, prior_.degrees, prior_.scale, static_cast<Index>(spacing), likelihood,
                        path, covariance);
  variances = covariance.diagonal();
}

std::pair<double, double> DriftingCoefficients::prior_along(const Matrix& change) const {
  const Vector first = change.col(0).cwiseQuotient(prior_.initial_cov.diagonal());
  double pull = first.dot(prior_.initial_mean - path.col(0));
  double stiffness = first.dot(change.col(0));
  const Vector precisions = variances.cwiseInverse();
  for (Index t = 1; t < path.cols(); ++t) {
#pragma omp simd reduction(+ : pull, stiffness)
    for (Index i = 0; i < path.rows(); ++i) {
      const double step = change(i, t) - change(i, t - 1);
      pull -= precisions[i] * step * (path(i, t) - path(i, t - 1));
      stiffness += precisions[i] * step * step;
    }
  }
  return {pull, stiffness};
}

double DriftingCoefficients::own_persistence(Index i) const {
  const Matrix& transition = prior_.transition;
  if (transition.size() == 0) return 1;
  for (Index j = 0; j < transition.rows(); ++j) {
    if (j != i && (transition(i, j) != 0 || transition(j, i) != 0)) return kNaN;
  }
  return std::abs(transition(i, i)) <= 1 ? transition(i, i) : kNaN;
}

}  // namespace tvpkit
